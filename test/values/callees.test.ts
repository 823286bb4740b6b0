import { expect, test } from 'vitest';
import { CheckContext } from '../../src/checks/framework/check.js';
import { constantsOf, OBJECT } from '../../src/domain/value.js';
import { analyze } from '../../src/index.js';

function factsOfLast(source) {
  const { file } = analyze(source, { sourceType: 'module' });
  const { callees } = new CheckContext(file, {}).values().surroundings;
  // A copy has no getters and no syntax left, and cloning refuses a function.
  return structuredClone(callees.factsOf(file.bodies.at(-1)));
}

test.each([
  ['function f(a) { return a; }', { gives: 'result', canReturn: true, givesUp: false }],
  ['function f(a) { if (a) throw a; }', { canReturn: true, givesUp: true }],
  ['function g() { throw 1; } function f() { g(); }', { canReturn: false, givesUp: true }],
  ['function f() { process.exit(); }', { canReturn: false }],
  ['async function f() { throw 1; }', { gives: 'promise', canReturn: false }],
  ['async function* f() {}', { gives: 'generator', result: { classes: OBJECT } }],
  ['\nfunction f() {}', { definition: { line: 2, column: 0 } }],
])('the facts of %s', (source, expected) => {
  expect(factsOfLast(source)).toMatchObject(expected);
});

test('a result holds what the callee of a callee gives', () => {
  const { result } = factsOfLast('const g = () => 2; function f(a) { return a ? g() : "x"; }');
  expect(constantsOf(result).toSorted()).toEqual([2, 'x']);
});
