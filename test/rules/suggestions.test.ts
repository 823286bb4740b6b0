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
  ['if (!0) { a(); } else { /* old */ var c = b(); }', '/* old */ var c; { a(); }'],
  ['if (a(), 0) b();', 'a(), 0;'],
  ['while (a()) if (0) b();', 'while (a()) {  }'],
  ['a()\nif (1) [b] = a', 'a()\n;[b] = a'],
  ['if (a) return a?.b;', 'if (a) return a.b;'],
  ['if (a) return (a)?.[b];', 'if (a) return (a)[b];'],
  ['if (a) return a ?? b();', 'if (a) return a;'],
  ['return [a()] ? b + 1 : 0;', 'return ([a()], b + 1);'],
  ['return (1 ? a.b : 0)();', null],
  ['switch (a) {\ncase 1: return 1;\ncase 1: return 2;\n}', 'switch (a) {\ncase 1: return 1;\n}'],
  [
    'return g;\nvar c = 1; // why\nfunction g() {}\nb(/* how */);',
    'return g;\nvar c; // why\nfunction g() {}\n/* how */',
  ],
  ['return () => c;\nconst c = 1;', null],
  ['if (a()) return;', 'a();'],
  ['if (a) return 1; else return 1;', 'return 1;'],
])('%j', (body, expected) => {
  expect(suggested(body)).toBe(expected);
});
