// Small projects, each with what the index must say of its calls. A comment right after a call
// holds that, in the words of `wordsFor` in cases.test.ts. `/*-*/` asks for silence.

const STORE = 'export class Store { async load() {} }';
const FAIL = 'throw new Error();';
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

export const CASES = {
  'ES imports': {
    'a.js': `export async function one() {} export const two = async () => {};
      export default async function () {} export function plain(x) { return x; }`,
    'b.js': `import main, { one, two as second, plain, absent } from './a.js';
      import * as all from './a.js';
      import { gone } from './gone.js';
      import { other } from 'package';
      main()/*promise*/; one()/*promise*/; second()/*promise*/; all.one()/*promise*/;
      all.default()/*promise*/; (await import('./a.js')).one()/*promise*/;
      plain()/*-*/; absent()/*-*/; gone()/*-*/; other()/*-*/;`,
  },
  'CommonJS imports': {
    'a.js': 'exports.one = async () => {}; module.exports.two = async () => {};',
    'b.js': 'module.exports = async function () {}; module.exports.extra = async () => {};',
    'c.js': `const a = require('./a'); const { two } = require('./a'); const b = require('./b');
      a.one()/*promise*/; two()/*promise*/; b()/*promise*/; b.extra()/*promise*/;
      require('./a').one()/*promise*/; a.three()/*-*/; require(name).one()/*-*/;`,
  },
  'CommonJS from an ES module': {
    'a.js': 'module.exports = { async one() {} };',
    'compiled.js': 'exports.__esModule = true; exports.default = async () => {};',
    'b.js': `import a, { one } from './a.js'; import main from './compiled.js';
      a.one()/*promise*/; one()/*promise*/; main()/*promise*/;`,
  },
  're-exports': {
    'a.js': 'export async function one() {} export async function two() {} export default one;',
    'index.js': `export * from './a.js'; export * as a from './a.js';
      export { one as first, default as main } from './a.js'; export function two(x) { return x; }`,
    'b.js': `import absent, { one, two, first, main, a } from './index.js';
      one()/*promise*/; first()/*promise*/; main()/*promise*/; a.two()/*promise*/;
      two()/*-*/; absent()/*-*/;`,
  },
  're-exports in a cycle, and beside a package': {
    'a.js': `export * from './b.js'; export * from 'package'; export async function one() {}`,
    'b.js': `export * from './a.js'; export async function two() {}`,
    'c.js': `import { one, two, three } from './a.js';
      one()/*promise*/; two()/*promise*/; three()/*-*/;`,
  },
  'a barrel of many modules and barrels': {
    ...Object.fromEntries(
      times(12, (i) => [
        [`${i}/index.js`, `export * from './own.js'; export const hidden${i} = (x) => x;`],
        [`${i}/own.js`, `export async function one${i}() {} export async function hidden${i}() {}`],
      ]).flat(),
    ),
    'old.js': 'exports.old = async () => {};',
    'index.js': `export * from './old.js'; ${times(12, (i) => `export * from './${i}';`).join(' ')}`,
    'b.js': `import { one0, one11, hidden3, old, absent } from './index.js';
      one0()/*promise*/; one11()/*promise*/; old()/*promise*/; hidden3()/*-*/; absent()/*-*/;`,
  },
  'more overrides than are followed': {
    'a.js': `class Base { async one() {} run() { this.one()/*-*/; } }
      ${times(300, (i) => `class Heir${i} extends Base { ${i < 299 ? 'async' : ''} one() {} }`).join(' ')}
      new Heir0().one()/*promise*/;`,
  },
  'exported objects and instances': {
    'a.js': `class Store { async load() {} } export const store = new Store();
      export default { users: { async find() {} }, async all() { this.users.find()/*promise*/; } };
      export const frozen = Object.freeze({ async get() {} });`,
    'b.js': `import api, { store, frozen } from './a.js';
      store.load()/*promise*/; api.users.find()/*promise*/; frozen.get()/*promise*/;
      api.find()/*-*/; api[key]()/*-*/;`,
  },
  'a name for module.exports': {
    'a.js': `const A = module.exports; A.one = async () => {};
      A.two = function () { return A.one()/*promise*/; };`,
    'b.js': 'const B = (module.exports = {}); B.one = async () => {};',
    'c.js': `require('./a').two()/*promise*/; require('./b').one()/*promise*/;`,
  },
  mixins: {
    'index.js': `const Accounts = module.exports; require('./close')(Accounts);
      Accounts.open = async () => {};`,
    'close.js': `module.exports = function (Accounts) {
      Accounts.close = async () => { Accounts.open()/*promise*/; }; };`,
    'b.js': `require('./index').close()/*promise*/; ({}).close()/*-*/;`,
  },
  'copies of objects': {
    'a.js': `export const base = { async one() {}, async two() {} };`,
    'b.js': `import { base } from './a.js';
      ({ ...base }).one()/*promise*/; Object.assign({}, base).one()/*promise*/;
      Object.create(base).one()/*promise*/; ({ ...base, two: (x) => x }).two()/*-*/;`,
  },
  'a copy that overwrites a member': {
    'a.js': `const plain = { one: (x) => x };
      ({ async one() {}, ...plain }).one()/*-*/;
      Object.assign({ async one() {} }, plain).one()/*-*/;`,
  },
  'static, private and inherited methods': {
    'a.js': `export class Base { static async make() {} async load() {} async #own() {}
      run() { this.#own()/*promise*/; } static go() { this.make()/*promise*/; } }`,
    'b.js': `import { Base } from './a.js';
      class Heir extends Base { save() { super.load()/*promise*/; this.load()/*promise*/; } }
      Heir.make()/*promise*/; new Heir().load()/*promise*/; Heir.load()/*-*/; new Heir().make()/*-*/;`,
  },
  'private methods of one name': {
    'a.js': `class Base { async #own() {} run() { this.#own()/*promise*/; } }
      class Heir extends Base { #own(x) { return x; } go() { this.#own()/*-*/; } }`,
  },
  overrides: {
    'a.js': `export class Base { async one() {} async two() {} three() { ${FAIL} }
      run() { this.one()/*promise*/; this.two()/*-*/; this.three()/*promise*/; } }`,
    'b.js': `import { Base } from './a.js'; class Middle extends Base {}
      class Heir extends Middle { async one() {} two(x) { return x; } async three() {} }`,
  },
  'a field of a superclass hides a method': {
    'a.js': `class Base { one = (x) => x; constructor() { this.two = (x) => x; } }
      class Heir extends Base { async one() {} async two() {} }
      class Other extends Base { one = async () => {}; }
      new Heir().one()/*-*/; new Heir().two()/*-*/; new Other().one()/*promise*/;`,
  },
  'overrides of static methods': {
    'a.js': `export class Base { static async one() {} static run() { this.one()/*-*/; } }
      Base.one()/*promise*/;`,
    'b.js': `import { Base } from './a.js'; class Heir extends Base { static one(x) { return x; } }`,
  },
  'an override from a second parent': {
    'a.js': `class Base { async one() {} run() { this.one()/*-*/; } } class Heir extends Base {}
      Object.assign(Heir.prototype, { one(x) { return x; } });`,
  },
  prototypes: {
    'a.js': `function A() {} A.prototype.one = async function () { this.one()/*promise*/; };
      function B() {} B.prototype = Object.create(A.prototype);
      function C() {} require('util').inherits(C, A);
      function D() {} D.prototype = { async two() { this.two()/*promise*/; } };
      module.exports = { A, B, C, D };`,
    'b.js': `const { A, B, C, D } = require('./a');
      new A().one()/*promise*/; new B().one()/*promise*/; new C().one()/*promise*/;
      new D().two()/*promise*/; new D().one()/*-*/; A.one()/*-*/;`,
  },
  'a constructor that returns another object': {
    'a.js': `class A { constructor() { return { one: (x) => x }; } async one() {} }
      function B() { return { async two() {} }; }
      new A().one()/*-*/; new B().two()/*promise*/;`,
  },
  'fields set by new': {
    'a.js': STORE,
    'b.js': `import { Store } from './a.js';
      class Page { first = new Store(); #third = new Store(); arrow = async () => {};
        constructor() { this.second = new Store(); this.later = null; }
        get fourth() { return this.first; }
        run() { this.later = new Store(); this.first.load()/*promise*/; this.second.load()/*promise*/;
          this.#third.load()/*promise*/; this.fourth.load()/*promise*/; this.later.load()/*promise*/;
          this.arrow()/*promise*/; this.other.load()/*-*/; } }`,
  },
  "fields set from a constructor's parameter": {
    'a.js': STORE,
    'page.js': `export class Page { constructor(store, other) { this.store = store; this.other = other; }
      run() { this.store.load()/*promise*/; this.other.load()/*-*/; } }`,
    'b.js': `import { Store } from './a.js'; import { Page } from './page.js';
      class Heir extends Page {} new Heir(new Store(), new Store()); new Page(new Store(), unknown);`,
  },
  'arguments that are not seen': {
    'a.js': `function spread(f) { f()/*-*/; } spread(async () => {}); spread(...others);
      function applied(f) { f()/*-*/; } applied(async () => {}); applied.apply(null, others);
      function same(f = async () => {}) { return f; } same(unknown)()/*-*/;`,
  },
  'call, apply and bind': {
    'a.js': `async function one() {} one.call(null)/*promise*/; one.apply(null, [])/*promise*/;
      one.bind(null)()/*promise*/;`,
  },
  'arguments that bind has moved': {
    'a.js': `function first(a, b) { return a; } first.bind(null, (x) => x)(async () => {})()/*-*/;`,
  },
  'a promise is not its result': {
    'a.js': `const tool = { stop() { ${FAIL} }, catch() { ${FAIL} } };
      async function make() { return tool; }
      make().catch(() => {})/*promise*/; (await make()).stop()/*leaves*/;`,
  },
  'declared types in TypeScript': {
    'a.ts': STORE,
    'b.ts': `import type { Store } from './a'; import * as a from './a';
      type Alias = Store | null;
      declare function find(): unknown;
      function make(): Promise<Store> { return find() as any; }
      class Page { first!: Store; constructor(private second: Store) {}
        run() { this.first.load()/*promise*/; this.second.load()/*promise*/; } }
      async function f(one: Store, two: Alias, three: a.Store, list: Store[], any: any) {
        const four: Store = find();
        one.load()/*promise*/; two?.load()/*promise*/; three.load()/*promise*/; four.load()/*promise*/;
        (await make()/*promise*/).load()/*promise*/; list.load()/*-*/; any.load()/*-*/; }`,
  },
  'declared types in JSDoc': {
    'a.js': STORE,
    'b.js': `/** @import { Store } from './a.js' */
      /** @typedef {import('./a.js').Store} Alias */
      /** @param {Store} one @param {Alias | null} two @param {Store[]} list */
      function f(one, two, list) { one.load()/*promise*/; two.load()/*promise*/; list.load()/*-*/; }
      /** @returns {Store} */
      function make() { return find(); }
      /** @type {import('./a.js').Store} */
      const three = find();
      const four = find();
      make().load()/*promise*/; three.load()/*promise*/; four.load()/*-*/;`,
  },
  'interfaces and abstract methods': {
    'a.ts': `export interface Base { one(): Promise<void> }
      export interface Api extends Base { two: () => Promise<void>; three(): void;
        four(): Promise<void> | void; five(): Promise<void>; five(done: Function): void }
      export abstract class Job { abstract run(): Promise<void>; }`,
    'b.ts': `import { Api, Job } from './a';
      function f(api: Api, job: Job) { api.one()/*promise*/; api.two()/*promise*/; job.run()/*promise*/;
        api.three()/*-*/; api.four()/*-*/; api.five(f)/*-*/; }`,
  },
  'interfaces that mention each other': {
    'a.ts': `interface Tree { parent: Tree; leaf: Leaf; load(): Promise<void> }
      interface Leaf { tree: Tree }
      function f(tree: Tree) { tree.parent.load()/*promise*/; tree.leaf.tree.load()/*promise*/; }`,
  },
  'Vue and Svelte scripts': {
    'a.js': 'export async function load() {}',
    'B.vue': `<template><p /></template><script>import { load } from './a.js';
      export default { methods: { async save() {} },
        mounted() { load()/*promise*/; this.save()/*promise*/; this.other()/*-*/; } };</script>`,
    'C.svelte': `<script context="module">export async function preload() {}</script>
      <script>import { load } from './a.js'; load()/*promise*/;</script><p>{1}</p>`,
    'd.js': `import { preload } from './C.svelte'; preload()/*promise*/;`,
  },
  'built-ins': {
    'a.js': `import fs, { promises } from 'node:fs'; import { readFile, open, watch } from 'fs/promises';
      import { promisify } from 'util';
      fs.promises.stat('')/*promise*/; promises.rm('')/*promise*/; readFile('')/*promise*/;
      (await open('')).close()/*promise*/; (await fetch('')/*promise*/).json()/*promise*/;
      promisify(f)()/*promise*/; globalThis.fetch('')/*promise*/; Promise.all([])/*promise*/;
      new Promise(f)/*promise*/.then(f)/*promise*/; thing.then(f)/*thenable*/;
      fs.readFile('')/*-*/; watch('')/*-*/; schema.catch(f)/*-*/; Response.json({})/*-*/;
      function g(fetch, Promise) { fetch()/*-*/; new Promise(f)/*-*/; }`,
  },
  'plain functions that give a promise': {
    'a.js': `async function one() {}
      function wraps() { return one(); } function either(x) { return x ? one() : fetch(x); }
      function retries(x) { if (x) return retries(); return one(); }
      function some(x) { if (x) return one(); } function loops() { return loops(); }
      function adds() { const made = one(); made.abort = stop; return made; }
      async function* items() {}
      wraps()/*promise*/; either()/*promise*/; retries()/*promise*/; adds()/*extended*/;
      some()/*-*/; loops()/*-*/; items()/*-*/;`,
  },
  'values that are only sometimes a promise': {
    'a.js': `function maybe(x) { const made = x ? fetch('') : 1; return x ? made.then(f) : made; }
      function late(x) { let made; if (x) made = fetch(''); return made; }
      maybe()/*sometimes*/; late()/*sometimes*/; use(maybe()/*-*/, late()/*-*/);`,
  },
  'functions that never return, or give nothing': {
    'a.js': `export function fail() { ${FAIL} } export function wraps() { fail(); }
      export function log() { print(); } export function stub() {}
      export async function later() { fail(); } export function starts() { later(); }`,
    'b.js': `import { fail, wraps, log, stub, starts } from './a.js';
      () => { fail()/*never*/; }; () => { wraps()/*never*/; }; use(log()/*nothing*/);
      use(stub()/*-*/); starts()/*-*/;`,
  },
  'an exported variable that changes': {
    'a.js': `export let run = () => { ${FAIL} }; export function set(next) { run = next; }`,
    'b.js': `import { run } from './a.js'; use(run()/*leaves*/);`,
  },
  'a member that is replaced under a computed key': {
    'a.js': `exports.run = () => { ${FAIL} }; for (const key of keys) exports[key] = wrap(key);`,
    'b.js': `require('./a').run()/*leaves*/;`,
  },
  'exports that a function replaces': {
    'a.js': `exports.run = () => { ${FAIL} }; (function () { module.exports = other; })();`,
    'b.js': `use(require('./a').run()/*-*/);`,
  },
  'several callees': {
    'a.js': `export async function one() {} export const two = () => fetch('');
      export const plain = (x) => x; export function fail() { ${FAIL} } export function log() { f(); }`,
    'b.js': `import { one, two, plain, fail, log } from './a.js';
      (x ? one : two)()/*promise*/; (x ? one : plain)()/*-*/; (x ? one : unknown)()/*-*/;
      (x ? one : fetch)()/*-*/; use((x ? fail : plain)()/*-*/); use((x ? log : plain)()/*-*/);`,
  },
  'missing results and arguments that are read': {
    'a.js': `export function find(list) { for (const x of list) if (x.ok) return x; return null; }
      export function nameOf(user) { return user.name; }`,
    'b.js': `import { find, nameOf } from './a.js';
      find(list)/*missing*/.id; nameOf(fetch(''))/*reads*/; nameOf(user)/*-*/;`,
  },
  'the fallback on names': {
    'a.js': `export class Users { async getByEmail() {} async find() {} async getRarely() {}
      async getMixed() {} async getWrapped() {} }
      export const other = { getMixed: (x) => x, getWrapped: debounce(f) };`,
    'b.js': `import client from 'package';
      await db.users.getByEmail(); await db.users.getByEmail(); await db.users.getByEmail();
      db.users.getByEmail()/*promise guessed*/; db.users().getByEmail()/*-*/; client.getByEmail()/*-*/;
      await db.find(); db.find()/*-*/; await db.getMixed(); db.getMixed()/*-*/;
      await db.getWrapped(); db.getWrapped()/*-*/;
      await db.getRarely(); db.getRarely(); db.getRarely()/*-*/;
      function wraps() { return db.getByEmail(); } wraps()/*-*/;`,
  },
  'tests and other packages have no say': {
    'a.js': 'export const api = { async load() {} }; api.load()/*promise*/;',
    'test/a.js': `import { api } from '../a.js'; api.load = (x) => x;
      export const mock = { async getByEmail() {} };`,
    'packages/other/b.js': `import { api } from '../../a.js'; api.load = (x) => x;`,
    'c.js': 'await db.getByEmail(); db.getByEmail()/*-*/;',
  },
};
