import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';

function findingsIn(body, options = { sourceType: 'commonjs' }) {
  const source = `async function f(a, b) {\n${body}\n}`;
  const text = (range) => source.slice(range.start, range.end);
  return analyze(source, options)
    .deadBranches()
    .map(
      ({ condition, always, dead }) =>
        `${text(condition)} ${always}${dead ? ` kills ${text(dead)}` : ''}`,
    );
}

test.each([
  ['if (0) x();', ['0 falsy kills x();']],
  ['const n = 2 * 3; n > 5 ? x() : y();', ['n > 5 truthy kills y()']],
  [
    'let on = false; if (on) { on = true; if (on) x(); }',
    ['on falsy kills { on = true; if (on) x(); }'],
  ],
  ['if (a) { x(); if (a) y(); }', ['a truthy']],
  ['if (a) x(); else if (a) y();', ['a falsy kills y();']],
  ['if (a === b) return; if (a !== b) x(); else y();', ['a !== b truthy kills y();']],
  ['const copy = a; if (!copy) return; a || x();', ['a truthy kills x()']],
  ['const isText = typeof a === "string"; if (isText) a ?? x();', ['a non-nullish kills x()']],
  ['if (a == null) return a?.b.c;', ['a nullish kills ?.b']],
  ['if (a === 1 || a === 2) { if (a === 3) x(); }', ['a === 3 falsy kills x();']],
  ['switch (a) { case 1: x(); break; case 1: y(); }', ['1 never-matches kills case 1: y();']],
  ['let c; c ||= x();', ['c falsy']],
  ['for (let i = 0; i < a; i++) if (i < 0) x();', ['i < 0 falsy kills x();']],
  ['try { if (a) return; } finally { if (!f) x(); }', ['f truthy kills x();']],
])('%s', (body, expected) => {
  expect(findingsIn(body)).toEqual(expected);
});

test.each([
  ['a write in between', 'if (a) { a = b; if (a) x(); }'],
  ['a write in the test', 'a = +a; if (a === (a = b, 1)) { if (a === 1) x(); }'],
  ['a closure that writes', 'let on = false; x(() => { on = true; }); if (on) y();'],
  [
    'another task that writes',
    'let on; x(() => { on = true; }); on = false; await b; if (on) y();',
  ],
  [
    'a getter that writes',
    'let on; const o = { get p() { on = true; } }; on = false; o.p; if (on) y();',
  ],
  ['a stateful valueOf', 'if (a > 5) { if (a > 3) x(); }'],
  ['a property', 'if (a.p) { if (a.p) x(); }'],
  ['NaN', 'const n = +a; if (n < 1) return; if (n >= 1) x();'],
  ['negative zero', 'const n = a ? 0 : -0; if (1 / n > 0) x();'],
  ['a BigInt', 'const n = -a; if (typeof n === "number") x();'],
  ['document.all', 'if (typeof a === "undefined" && a !== undefined) x();'],
  ['mapped arguments', 'a = 0; arguments[0] = b; if (a) x();'],
  ['eval', 'let on = false; eval(b); if (on) x();'],
  ['with', 'const on = false; with (b) if (on) x();'],
  [
    'one copy of a finally',
    'let done = false; try { x(); done = true; } finally { if (done) y(); }',
  ],
  [
    'a later turn of a loop',
    'let first = true; for (const c of a) { if (first) x(); first = false; }',
  ],
  ['a function that is never created', 'return; x(() => { if (0) y(); });'],
])('%s is no finding', (_, body) => {
  expect(findingsIn(body)).toEqual([]);
});

test('other scripts can change the globals of a script, and other modules their own exports', () => {
  const count = (source, sourceType) => analyze(source, { sourceType }).deadBranches().length;
  const source = 'let on = false; function f() { if (on) x(); }';
  expect([count(source, 'script'), count(source, 'module')]).toEqual([0, 1]);
  expect(count('var name = 0; if (name) x();', 'script')).toBe(0);
  expect(count('import { on, flip } from "a"; if (on) { flip(); if (on) x(); }', 'module')).toBe(0);
});

test('a finding names the lines that prove it, and no others', () => {
  const [finding] = analyze(
    'function f(a, b) {\nif (b) return;\nif (a === 1) return;\nif (a === 2) return;\nif (a === 1) x();\n}',
  ).deadBranches();
  expect(finding.reasons).toMatchObject([{ kind: 'guard', line: 3 }]);
  expect(finding.message).toBe(
    '`a === 1` is always falsy here, so the code it guards on line 5 never runs: line 3 has established that `a === 1` is falsy.',
  );
});

test('a test of a copied constant is explained by the assignments', () => {
  const source =
    'export function f(g) {\nlet errors = 0;\nconst before = errors;\nif (errors === before) g();\nif (errors === 0) g();\n}';
  const lines = analyze(source)
    .deadBranches()
    .map(({ reasons }) => reasons.map(({ line }) => line));
  expect(lines).toEqual([[2, 3], [2]]);
});
