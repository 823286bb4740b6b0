// Generated projects: the shapes that make a linker quadratic or overflow its stack. Each gives
// about `n` files, as pairs of a name and a text.
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const files = (n, text) => times(n, (i) => [`m${i}.mjs`, text(i)]);
const use = (call) => `export async function use(o) { ${call}; return (await ${call}).size; }`;

const link = (i, next) => `import { f${next} } from './m${next}.mjs';
  export function f${i}(o) { return f${next}(o); } ${use(`f${i}(o)`)}`;
const barrel = (n, target) => [
  'index.mjs',
  times(n, (i) => `export * from './${target(i)}.mjs';`).join('\n'),
];
const inBarrel = (n) => (i) => `import { f${(i + 1) % n} as next } from './index.mjs';
  export async function f${i}(o) { return (await next(o)).size; }`;

export const PROJECTS = {
  'files, unrelated': (n) => files(n, (i) => `async function f${i}() {} ${use(`f${i}()`)}`),
  'files, in a chain of calls': (n) =>
    files(n, (i) => (i + 1 < n ? link(i, i + 1) : `export async function f${i}(o) { return o; }`)),
  'files, in a cycle of calls': (n) => files(n, (i) => link(i, (i + 1) % n)),
  'files, in a chain of `export *`': (n) =>
    files(n, (i) =>
      i + 1 < n
        ? `export * from './m${i + 1}.mjs'; import { f } from './m${i + 1}.mjs'; ${use('f()')}`
        : 'export async function f() {}',
    ),
  'files, in a barrel': (n) => [barrel(n, (i) => `m${i}`), ...files(n, inBarrel(n))],
  'files, in a barrel of barrels': (n) => [
    barrel(n / 2, (i) => `b${i}`),
    ...times(n / 2, (i) => [`b${i}.mjs`, `export * from './m${i}.mjs';`]),
    ...files(n / 2, inBarrel(n / 2)),
  ],
  'files, subclasses of one class': (n) => [
    [
      'base.mjs',
      `export class Base { constructor(store) { this.store = store; } async run() {}
        ${times(n, (i) => `async m${i}() { await this.m${i}(); }`).join('\n')} }`,
    ],
    ...files(
      n,
      (i) => `import { Base } from './base.mjs';
        class Heir extends Base { async run() { await this.store.load(); } async m${i}() {} }
        new Heir({ async load() {} }).run(); ${use('new Base().run()')}`,
    ),
  ],
  'files, in a chain of subclasses': (n) =>
    files(n, (i) =>
      i === 0
        ? 'export default class { async run() {} }'
        : `import Base from './m${i - 1}.mjs';
          export default class extends Base { async m${i}() { this.run(); this.m${i}(); } }`,
    ),
  'files, passing objects to one helper': (n) => [
    ['helper.mjs', 'export function keep(o) { o.load(); o.save = async () => {}; return o; }'],
    ...files(
      n,
      () => `import { keep } from './helper.mjs';
        const own = keep({ async load() {} }); ${use('own.load()')} own.save();`,
    ),
  ],
  'files, storing under one key': (n) => [
    ['shared.mjs', 'export const shared = {};'],
    ...files(
      n,
      () => `import { shared } from './shared.mjs';
        shared.current = { async load() {} }; ${use('shared.current.load()')}`,
    ),
  ],
  'files, with one method name': (n) =>
    files(
      n,
      () => `const own = { async loadAll(o) { await o.loadAll(null); } };
        own.loadAll(null); ${use('o.loadAll(null)')}`,
    ),
};
