// One use of each library, to append to its source. The last statement prints one value.
import { load } from './libraries.js';

/** `use` may look in the source for the local name of a minified export. */
function used(file, use) {
  const source = `${file.source}\n${typeof use === 'string' ? use : use(file.source)}`;
  return { ...file, source, line: source.split('\n').length };
}

export const librariesInUse = () => [
  used(
    load('lodash/lodash.js', 'commonjs'),
    'console.log(module.exports.chunk(module.exports.sortBy([3, 1, 2], (n) => -n), 2));',
  ),
  used(
    load('moment/moment.js', 'commonjs'),
    'console.log(module.exports.utc("2020-02-28").add(2, "days").format("dddd Do MMMM"));',
  ),
  used(
    load('acorn/dist/acorn.mjs', 'module'),
    'console.log(JSON.stringify(parse("let a = b ?? 1", { ecmaVersion: 2022 })));',
  ),
  used(
    load('marked/lib/marked.esm.js', 'module'),
    (source) => `console.log(${/(\w+) as marked\b/.exec(source)[1]}("# A\\n*b* [c](d)"));`,
  ),
  used(
    load('js-yaml/dist/js-yaml.mjs', 'module'),
    'console.log(load("a: [1, {b: true}]\\nc: |\\n  text"));',
  ),
  used(
    load('pako/dist/pako.mjs', 'module'),
    'console.log(Array.from(deflate("aaaaaaaaaabc")).join());',
  ),
];
