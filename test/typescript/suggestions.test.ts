// A suggestion must leave code that tsc accepts.
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { typeErrors } from '../../bench/type-errors.js';
import { lint, withSuggestion } from '../support/lint.js';

const RULES = { 'no-dead-branch': true, 'no-unreachable': true, 'no-useless-branch': true };
const PRELUDE =
  'declare function log(...values: unknown[]): void;\nexport type User = { name: string };\nlog();\n';

const errorsIn = (source: string): string[] => typeErrors('input.ts', source);

/** What each suggestion makes of the source. There must be a finding. */
function suggestedFor(source: string): string[] {
  const messages = lint(source, RULES, {
    filename: 'input.ts',
    languageOptions: { parser: typescript.parser },
  });
  expect(messages.filter(({ ruleId }) => ruleId)).not.toEqual([]);
  return messages
    .filter(({ suggestions }) => suggestions)
    .map((each) => withSuggestion(source, each));
}

// The obvious edit removes what is between « and », and gives the error.
test.each([
  ['TS18048', 'export function f(u?: User) { let ok = !!u; if (ok) log(u«?».name); ok = false; }'],
  [
    'TS18048',
    'function fail() { throw 1; }\nexport function f(u?: User) { if (!u) fail(); log(u«?».name); }',
  ],
  [
    'TS18048',
    'function fail() { throw 1; }\nexport function f(u?: User) { if (!u) fail(); «if (u)» log(u.name); }',
  ],
  [
    'TS18048',
    'function fail() { throw 1; }\nexport function f(u?: User) { if (!u) fail(); «if (!u) return;» log(u.name); }',
  ],
  [
    'TS2578',
    'export function f() {\n// @ts-expect-error\n«if (false as boolean) log(missing);»\nlog();\n}',
  ],
  ['TS2695', 'export function f(n: number) { return («[»n«] ? 1 : log()», 2); }'],
  [
    'TS2366',
    'function fail() { throw 1; }\nexport function f(n: number): number { if (n) return 1; fail(); «throw 2;» }',
  ],
  ['TS6133', 'export function f() { const DEBUG = false; «if (DEBUG) log();» }'],
  ['TS6133', 'export function f(n: number) { «if (0) log(n);» }'],
  ['TS6133', 'export function f() { let n = 1; n = 2; «if (0) log(n);» }'],
  ['TS6196', 'type Id = string;\nexport function f() { «if (0) log("" as Id);» }'],
  ['TS6133', 'export class A { private n = 1; f() { «if (0) log(this.n);» } }'],
  ['TS6133', 'export class A { #n = 1; f() { «if (0) log(this.#n);» } }'],
  ['TS2367', "export const ON = true;\nconst mode = «ON ? »'a'« : 'b'»;\nlog(mode === 'b');"],
  ['TS2367', "export function f() { let m: 'a' | 'b' = 'a'; «if (0) m = 'b';» log(m === 'b'); }"],
])('none gives %s in %j', (code, marked) => {
  const source = PRELUDE + marked.replace(/[«»]/g, '');
  expect(errorsIn(source)).not.toContain(code);
  expect(errorsIn(PRELUDE + marked.replace(/«[^»]*»/g, ''))).toContain(code);
  expect(suggestedFor(source)).toEqual([]);
});

// The suggestion removes what is between « and ».
test.each([
  'export function f(u?: User) { if (!u) return; log(u«?».name); }',
  'export function f(u?: User) { if (u != null) log(u«?».name); }',
  'export function f(u?: User) { if (!u) return; «if (u) »log(u.name); }',
  'export function f(u?: User) { if (!u) return; log(«u && »u.name); }',
  'export function f(s?: string) { if (s) log(s« ?? "none"»); }',
  'export function f() { const list = [1]; log(list«?».length); }',
  'export function f() {\nconst DEBUG = false;\n«if (DEBUG) log(1);\n»log(DEBUG);\n}',
  'export function f(): number {\nreturn 1;\n«log(2);\n»}',
])('one is offered for %j', (marked) => {
  const expected = PRELUDE + marked.replace(/«[^»]*»/g, '');
  expect(suggestedFor(PRELUDE + marked.replace(/[«»]/g, ''))).toEqual([expected]);
  expect(errorsIn(expected)).toEqual([]);
});
