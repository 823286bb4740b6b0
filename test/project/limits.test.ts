// Outlines and links can be made of real libraries, and of deep, wide and cyclic code.
import { expect, test } from 'vitest';
import { libraries, typeScriptSources } from '../../bench/libraries.js';
import { PROJECTS } from '../../bench/project-shapes.js';
import { linksWithin } from '../../src/project/project-index.js';
import { indexOver, outlineOfText, outlinesOf } from '../support/memory-project.js';

const DEEP = 3000;
const chain = (piece, separator = '\n') =>
  Array.from({ length: DEEP }, (_, i) => piece(i, i + 1)).join(separator);

/** The lists have no holes, and each ref leads to an item of its list. */
function expectWhole({ refs, things, calls, stores, exported }) {
  const lists = { thing: things, parameter: things, returned: things, result: calls };
  const targets = [
    ...calls,
    ...refs.flatMap(({ kind, of = [] }) => [of].flat().map((id) => (lists[kind] ?? refs)[id])),
    ...[
      exported,
      ...calls.flatMap(({ callee, args }) => [callee, ...args]),
      ...stores.flatMap(({ target, value }) => [target, value]),
    ].map((id) => refs[id]),
  ];
  expect(targets.includes(undefined)).toBe(false);
}

function expectLinked(name, source) {
  const outline = outlineOfText(name, source);
  expectWhole(outline);
  return linksWithin(outline);
}

test.each([
  ['bundles', libraries],
  ['TypeScript sources', typeScriptSources],
])('%s', (_, load) => {
  for (const { path, source } of load()) expectLinked(path, source);
});

test.each(
  Object.entries({
    copies: `const v${DEEP} = f; ${chain((i, j) => `var v${i} = v${j};`)} v0();`,
    wrappers: `${chain((i, j) => `function f${i}() { return f${j}(); }`)} f0().x();`,
    properties: `const v0 = {}; ${chain((i, j) => `const v${j} = v${i}.next;`)} v${DEEP}();`,
    thens: `const v0 = fetch(); ${chain((i, j) => `const v${j} = v${i}.then(f);`)}`,
    'a chain of methods': `fetch()${'.then(f)'.repeat(500)};`,
    subclasses: `class C0 { m() {} } ${chain((i, j) => `class C${j} extends C${i} {}`)}
      new C${DEEP}().m();`,
    aliases: `${chain((i, j) => `type T${i} = T${j};`)} function f(x: T0) { x.m(); }`,
    interfaces: `${chain((i, j) => `interface T${i} { next: T${j} }`)} function f(x: T0) { x.m(); }`,
    typedefs: `${chain((i, j) => `/** @typedef {T${j}} T${i} */`)}
      /** @param {T0} x */ function f(x) { x.m(); }`,
    'a long name in a comment': `class T {} /** @param {T${'.a'.repeat(DEEP)}} x */
      function f(x) { x.m(); }`,
    'variables in a cycle': 'var a = b.x, b = a(); let c = {}; c = c.next; c = new c(); a(); c();',
    'parents in a cycle': `class A extends B {} class B extends A {} new A().m(); A.m();
      const o = {}; o.__proto__ = o; Object.assign(o, o); o.m();`,
    'types in a cycle': `type A = B; type B = A | Promise<A>; interface C extends C { c: C }
      function f(a: A, c: C) { a.m(); c.c.c.m(); }`,
    'exports in a cycle': 'module.exports = module.exports.a = exports; exports.a.a();',
    'calls with nothing': `Object.create(); Object.assign(); Object.create(...a).m(); f.call();
      f.bind()(); a.filter(); a.filter(...b); require(); new (class extends null {})();`,
  }),
)('%s', (_, source) => void expectLinked('a.ts', `${source}\nexport {};`));

test.each([
  ['files, in a chain of `export *`', 'm0.mjs'],
  ['files, in a chain of subclasses', `m${DEEP - 1}.mjs`],
  ['files, in a barrel', 'm0.mjs'],
])('%s are followed to the end', (shape, name) => {
  const links = indexOver(outlinesOf(Object.fromEntries(PROJECTS[shape](DEEP)))).linksOf(name);
  expect(new Set([...links.values()].map(({ promise }) => promise))).toEqual(new Set(['native']));
});
