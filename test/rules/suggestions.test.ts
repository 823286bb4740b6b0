import { expect, test } from 'vitest';
import { lint, withSuggestion } from '../support/lint.js';

function suggested(body) {
  const source = `function f(a, b) {\n${body}\n}`;
  const [message] = lint(
    source,
    { 'no-dead-branch': true, 'no-unreachable': true, 'no-useless-branch': true },
    { filename: 'input.cjs', languageOptions: { sourceType: 'commonjs' } },
  );
  return message.suggestions
    ? withSuggestion(source, message).split('\n').slice(1, -1).join('\n')
    : null;
}

test.each([
  ['a();\nif (0) b();\na();', 'a();\na();'],
  ['if (!0) { a(); } else { /* old */ var c = b(); }', '/* old */ var c;\na();'],
  ['if (a(), 0) b();', null],
  ['while (a()) if (0) b();', null],
  ['a()\nif (1) [b] = a', 'a()\n;[b] = a'],
  ['if (a) return a?.b;', 'if (a) return a.b;'],
  ['if (a) return (a)?.[b];', 'if (a) return (a)[b];'],
  ['if (a) return a ?? b();', 'if (a) return a;'],
  ['return [a()] ? b + 1 : 0;', null],
  ['return (1 ? a.b : 0)();', null],
  ['switch (a) {\ncase 1: return 1;\ncase 1: return 2;\n}', null],
  [
    'return g;\nvar c = 1; // why\nfunction g() {}\nb(/* how */);',
    'return g;\nvar c; // why\nfunction g() {}\n/* how */',
  ],
  ['return () => c;\nconst c = 1;', null],
  ['if (a()) return;', 'a();'],
  ['if (a) return 1; else return 1;', null],
])('%j', (body, expected) => {
  expect(suggested(body)).toBe(expected);
});

test.each([
  ['if (1) {\n  a();\n  b();\n}', 'a();\nb();'],
  ['if (1) {\n  const c = a();\n  b(c);\n}', 'const c = a();\nb(c);'],
  ['if (1) {\n  a(`x\n  y`);\n}', 'a(`x\n  y`);'],
  ['if (a) { a(); } else if (0) { b(); }', 'if (a) { a(); }'],
  ['if (a) { a(); } else if (0) { b(); } else if (b) b();', 'if (a) { a(); } else if (b) b();'],
  ['if (!a) return;\nb(a && a.b + 1);', 'if (!a) return;\nb(a.b + 1);'],
  ["const MODE = 'a';\nif (MODE === 'b') b();\na(MODE);", "const MODE = 'a';\na(MODE);"],
  ['if (!a) return;\nb(a && a.b > 1 && b);', 'if (!a) return;\nb(a.b > 1 && b);'],
  ['if (!a()) return;', 'a();'],
])('tidies %j', (body, expected) => {
  expect(suggested(body)).toBe(expected);
});

test.each([
  'const VERBOSE = false;\nVERBOSE && a();',
  'if (a.b) return;',
  'if (1) { const a = b(); b(a); }',
  'if (1) return a;\nb();',
  'if (1) { a(); // why\n} b();',
  '// prettier-ignore\nif (0) b();',
  'return;\n/* istanbul ignore next */\nb();',
  'if (a) { /* later */ }',
])('leaves no junk in %j', (body) => {
  expect(suggested(body)).toBeNull();
});

test.each([
  'return Number(a) ?? 80;',
  'const port = Number(a);\nreturn port ?? 80;',
  'return !a ?? b;',
  "if (a === 'a' || 'b') b();",
  'if (typeof a === undefined) b();',
  'if (a && a) b();',
  'if (a) b(); else if (a) b(1);',
  'if (!a) return;\nif (!a) throw b;\nb();',
  'if (a) { if (a) b.run(); }',
  'async function load() {}\nif (load()) b();',
  'async function load() {}\nconst user = load();\nreturn user?.name;',
  "if ([] === 'a') b();",
  'const list = [];\nif (!list) b();',
  'function g(c = 1) { if (c === undefined) b(); }',
  'let found = false;\nfor (const c of a) b(c);\nif (found) b();',
  'a = null;\nif (a) a.close();',
  'if (a);\nb();',
  'return\na + b;',
])('hides no slip in %j', (body) => {
  expect(suggested(body)).toBeNull();
});
