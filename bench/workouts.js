// Libraries as scripts, each followed by a use that runs many of its functions.
import { load } from './libraries.js';

const MODULE = `import a, { b as c } from "m";
export default class A extends B {
  constructor(x = 1, ...rest) { super(x); }
  static *g() { yield* [1, , 2]; }
  get p() { return \`a\${1}b\`; }
}
async function f({ u, v: [w] }) {
  outer: for (const k of u) try { await k; continue outer; } catch (e) { throw e; } finally { w--; }
  switch (w) { case 1: break; default: }
  do w = w ? /a[b-c]+(x)\\1/gi : 0x1f + 1.5e3; while (w < 2);
  for (var i = 0; i < 2; i++) if (i) new A(i).z; else ((q) => ({ q, [i]: "\\u0041\\n" }))();
}
export { f }; // done`;

const MARKDOWN = `# A

*b* **c** ~~d~~ [e](f "t") \`g\` [r]

> q
> r

- [ ] x
- y
  1. z

| a | b |
|:--|--:|
| 1 | 2 |

~~~js
k
~~~

[r]: /u
`;

const YAML = `%YAML 1.2
---
a: &x [1, 0x1f, 1.5e3, {b: true}, ~]
c: |
  text
d: >-
  folded
  line
e: *x
? f
: "q\\n\\u0041"
g:
  - !!str 1
  - 's'
`;

/** Each use is written as a function for the sake of the lint, and runs as text. */
const USES = {
  'lodash/lodash.js': (_) => {
    const nested = () => ({ a: [1, { b: 2 }], m: new Map([[1, 2]]) });
    _.isEqual(nested(), _.merge(_.cloneDeep(nested()), { a: [2] }));
    _.template('<%= a %>')({ a: 1 });
    _.intersection(_.uniqBy([1, 2, 2], Math.abs), _.difference([1, 2], [2]));
    _.truncate('a b c d e f g h', { length: 9, separator: ' ' });
    _.curry((a, b) => a + b)(1)(2);
    _.set({}, 'a[0].b', _.toNumber('0b11'));
    _([1, 2, 3]).map(Math.abs).filter(Boolean).take(2).value();
    _.flow([_.head, _.toString])(_.orderBy([{ a: 2 }, { a: 1 }], 'a'));
    _.sortedIndexBy([1, 3], 2);
  },
  'moment/moment.js': (moment) => {
    const day = moment.utc('2020-02-28T10:20:30+01:00');
    day.clone().add(2, 'months').startOf('week').format('dddd Do MMMM YYYY LT');
    moment.utc('3 March 2021 4pm', ['D MMMM YYYY ha', 'YYYY']).from(day);
    moment.utc('2020-W10-2').diff(day, 'months');
    moment.duration('P1Y2M3DT4H').toISOString();
  },
  'acorn/dist/acorn.js': (acorn, { MODULE }) =>
    acorn.parse(MODULE, { ecmaVersion: 2022, sourceType: 'module', locations: true }),
  'marked/lib/marked.umd.js': (marked, { MARKDOWN }) => marked.parse(MARKDOWN),
  'js-yaml/dist/js-yaml.cjs.js': (yaml, { YAML }) => yaml.dump(yaml.load(YAML)),
  'pako/dist/pako.cjs.js': (pako) => {
    const bytes = Uint8Array.from({ length: 3000 }, (_, index) => ((index * index) >> 3) % 23);
    for (const level of [6, 1, 0]) pako.ungzip(pako.gzip(bytes, { level }));
  },
};

/** To be run where `module` and `exports` are globals. */
export const workouts = () =>
  Object.entries(USES).map(([path, use]) => {
    const file = load(path, 'script');
    const texts = JSON.stringify({ MODULE, MARKDOWN, YAML });
    return { ...file, use: `;(${use})(module.exports, ${texts});` };
  });
