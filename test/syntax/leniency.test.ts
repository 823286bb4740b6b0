// Parsing code that TypeScript accepts and Babel's parser refuses.
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { lint } from '../support/lint.js';

const DEAD = 'export function f(a) { if (!a) return; if (a) g(); }';

test.each([
  ['theme.d.css.ts', 'export const header: string;'],
  ['page.d.html.ts', 'export const title: string;'],
  ['a.d.ts', 'declare class A { static prototype: number; }'],
  ['a.ts', 'export @Service() class A { constructor(@Inject() x) {} }'],
  ['a.ts', 'class A { @Trace [Symbol.iterator]() {} add(@Arg x) {} }'],
  ['a.ts', 'class A { run(@Arg ...words) {} walk(a, @Arg() @B ...[b]: C) {} }'],
  ['a.ts', 'class A { m(@a [x], @b { y }) {} }'],
  ['a.ts', 'class A { @a().b m(@x ...y) {} }'],
  ['a.ts', 'export declare global {}'],
  ['a.ts', 'type A = import("a", { assert: { "resolution-mode": "import" } }).B;'],
  ['a.ts', 'class A { static public b = 1; }'],
])('%s is read as typescript-eslint reads it: %s', (filename, code) => {
  const source = filename === 'a.ts' ? `${code}\n${DEAD}` : code;
  const messages = lint(
    source,
    { 'no-dead-branch': true },
    { filename, languageOptions: { parser: typescript.parser } },
  );
  expect(messages).toHaveLength(filename === 'a.ts' ? 1 : 0);
  expect(analyze(source, { filename }).findings()).toMatchObject(
    messages.map(({ line, message }) => ({ line, message })),
  );
});

test('a decorated rest parameter is still a rest parameter', () => {
  const linesOf = (dots) =>
    analyze(`class A { run(@Arg ${dots}words) { if (words) g(); } }`, { filename: 'a.ts' })
      .deadBranches()
      .map(({ always }) => always);
  expect(linesOf('...')).toEqual(['truthy']);
  expect(linesOf('')).toEqual([]);
});

test.each([
  ['@a class A {}\nconst b = ...c;', 'a.ts:2:11: Unexpected token'],
  ['class A { m(@a b) {} }\nlet c; let c;', "a.ts:2:12: Identifier 'c' has already been declared"],
  ['export declare 1;', 'a.ts:1:'],
])('what cannot run is still refused: %s', (source, message) => {
  expect(() => analyze(source, { filename: 'a.ts' })).toThrow(message);
});

test.each([
  ['// @flow\ncomponent Button(label: string) { return <b />; }', '`component` is Flow syntax'],
  ['export default component Button() {}', '`component` is Flow syntax'],
  ['// @flow\nexport hook useOpen() {}', 'Flow syntax'],
  ['// @flow\nconst a = b as string;', '`as` is Flow syntax'],
  ['f(b as string);', 'if this is TypeScript'],
])('Flow that Babel cannot parse is named as such: %s', (source, message) => {
  expect(() => analyze(source, { filename: 'a.js' })).toThrow(message);
});

test('an ordinary syntax error says nothing of Flow', () => {
  expect(() => analyze('const component = ;', { filename: 'a.js' })).toThrow(/Unexpected token$/);
});
