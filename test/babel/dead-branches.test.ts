// The Babel plugin's removal of dead branches, which must not change what a program prints.
import { setImmediate } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { effectProgram } from '../support/effect-programs.js';
import { seeds } from '../support/random.js';
import { run } from '../support/run.js';
import { valueProgram } from '../support/value-programs.js';
import { Instrumented, runWatched } from '../support/watch.js';
import { transform } from './transform.js';

const prune = (source, babelOptions?) =>
  transform(source, { removeDeadBranches: true }, babelOptions).code;

describe.each([false, true])(
  'with createParenthesizedExpressions: %s',
  (createParenthesizedExpressions) => {
    test.each([
      ['an if', 'if (off) DEAD(); else out(1);', '1'],
      [
        'an else-if chain',
        'if (out(1)) out(2); else if (off) DEAD(); else if (on) out(3); else DEAD();',
        '1,3',
      ],
      [
        'a dangling else',
        'if (out(1)) if (off) DEAD(); else { if (out(2)) out(3); } else out(4);',
        '1,4',
      ],
      ['a labelled if', 'a: if (on) { out(1); break a; } else DEAD(); out(2);', '1,2'],
      ['the body of a loop', 'for (const x of [1]) if (off) DEAD(); out(2);', '2'],
      [
        'the effects of a test',
        'if (out(1) && off) DEAD(); out((out(2) || on) ? 3 : DEAD());',
        '1,2,3',
      ],
      ['block scope', 'let x = 1; if (on) { let x = 2; out(x); } else DEAD(); out(x);', '2,1'],
      ['a hoisted var', 'if (off) { var { foreign } = DEAD(); } out(foreign);', 'undefined'],
      [
        'a var in a loop that never starts',
        'while (off) { var foreign = DEAD(); } out(foreign);',
        'undefined',
      ],
      [
        'a sloppy block function',
        'if (off) { function foreign() { DEAD(); } } out(foreign);',
        'undefined',
      ],
      [
        'a block function behind a let',
        '{ let foreign = 1; if (off) { function foreign() { DEAD(); } } } out(typeof foreign);',
        "'object'",
      ],
      [
        'a var in a case',
        'switch (on) { case false: { var foreign = DEAD(); } break; default: out(foreign); }',
        'undefined',
      ],
      [
        'a var directly in a case',
        'switch (on) { case false: var foreign = DEAD(); break; default: out(foreign); }',
        'undefined',
      ],
      [
        'a function that cases share',
        'switch (on) { case false: function f() { return 1; } break; default: out(f()); }',
        '1',
      ],
      [
        'a case that is fallen into',
        'switch (on) { case 3: DEAD(); case true: out(1); case false: out(2); }',
        '1,2',
      ],
      [
        '`this` of a call',
        'const o = { m() { return this === o; } }; out((on ? o.m : DEAD)()); ' +
          'out((on && o.m)?.()); out((off || o.m)``);',
        'false,false,false',
      ],
      [
        'an indirect eval',
        'const local = 1; out((true ? eval : DEAD)("typeof local"));',
        "'undefined'",
      ],
      ['delete', 'const o = { x: 1 }; delete (on ? o.x : DEAD); out(o.x);', '1'],
      ['typeof', 'try { typeof (on ? missing : DEAD); } catch { out(1); }', '1'],
      [
        'the name of a function',
        'const f = on ? (() => {}) : DEAD, C = on && class {}; out(f.name + C.name);',
        "''",
      ],
      [
        'the end of an optional chain',
        'try { (on ? out(1)?.a : DEAD).b; } catch { out(2); }',
        '1,2',
      ],
      ['a nullish operand', 'const none = null; out(none ?? 1); out(off ?? DEAD());', '1,false'],
      [
        'a string that is no directive',
        'out(function () { if (off) DEAD(); "use strict"; return !this; }()); ' +
          'out(function () { on ? "use strict" : DEAD; return !this; }());',
        'false,false',
      ],
    ])('keeps the meaning of %s', (_, body, printed) => {
      const source =
        `(function () { const on = true, off = false, out = (value) => console.log('@', ` +
        `value);\n${body}\n})();`;
      const code = prune(source, { parserOpts: { createParenthesizedExpressions } });
      expect(code).not.toContain('DEAD');
      for (const program of [source, code]) {
        const { ending, valuesAt } = run(program);
        expect([ending, valuesAt('@').join()], program).toEqual(['normal', printed]);
      }
    });
  },
);

test.each([
  [
    'a.tsx',
    ['typescript', 'jsx'],
    'export const a = <p>{off && <b />}{off ? <i /> : <u />}</p>;',
    'export const a = <p>{off}{<u />}</p>;',
  ],
  [
    'a.jsx',
    ['jsx'],
    'export const a = <p onClick={off ? null : () => 1} />;',
    'export const a = <p onClick={() => 1} />;',
  ],
  ['a.ts', ['typescript'], '((off ? f : o.m) as F)!();', '((0, o.m) as F)!();'],
  [
    'a.ts',
    ['typescript'],
    'export const f = off ? null : (() => 1) as F;',
    'export const f = (0, (() => 1) as F);',
  ],
  [
    'a.ts',
    ['typescript'],
    'namespace N { if (off as boolean) f<T>(); enum E { A } }',
    'namespace N { enum E { A, } }',
  ],
  ['a.js', ['flow'], '((off ? f : o.m): F)();', '((0, o.m): F)();'],
])('prunes %s with %s: %s', (filename, plugins, source, expected) => {
  const code = prune(`const off = false; ${source}`, {
    filename,
    sourceType: 'module',
    parserOpts: { plugins },
  });
  expect(code.replace(/,(?=\s*})|\s/g, '')).toBe(
    `const off = false; ${expected}`.replace(/,(?=\s*})|\s/g, ''),
  );
});

test('leaves the branches of flags alone', () => {
  const source = 'const DEBUG = false;\nif (DEBUG) log();';
  expect(
    transform(source, { removeDeadBranches: true, flags: ['DEBUG'] }, { sourceType: 'module' })
      .code,
  ).toBe(source);
  expect(prune(source, { sourceType: 'module' })).toBe('const DEBUG = false;');
});

test('later plugins see the references that are left', () => {
  const references = {};
  const visitor = {
    Scopable: ({ scope }) =>
      Object.entries(scope.bindings).forEach(
        ([name, binding]) => (references[name] = binding.references),
      ),
  };
  prune(
    'import a from "a"; export default (b, c) => { if (false) { var d = a(b); } else a(c); return d; };',
    { plugins: [{ visitor }] },
  );
  expect(references).toEqual({ a: 1, b: 0, c: 1, d: 1 });
});

describe('generated programs print the same afterwards', () => {
  // The programs leave rejected promises behind on purpose.
  const ignore = () => {};
  beforeAll(() => void process.on('unhandledRejection', ignore));
  afterAll(() => setImmediate().then(() => void process.off('unhandledRejection', ignore)));
  const isChanged = (source, code) => code !== transform(source).code;

  test('those full of nearly decided tests', async () => {
    let changed = 0;
    for (const seed of seeds(30)) {
      const source = valueProgram(seed);
      const code = prune(source);
      changed += Number(isChanged(source, code));
      const [before, after] = [source, code].map((program) => new Instrumented(program).toString());
      for (let round = seed * 100; round < seed * 100 + 5; round++) {
        expect(
          (await runWatched(after, round)).output,
          `seed ${seed}\n${source}\n\n${code}`,
        ).toEqual((await runWatched(before, round)).output);
      }
    }
    expect(changed).toBeGreaterThan(15);
  });

  test('those full of effects', () => {
    let changed = 0;
    for (const seed of seeds(12)) {
      const { source, prints } = effectProgram(seed);
      const code = prune(source);
      changed += Number(isChanged(source, code));
      const [before, after] = [source, code].map((program) => {
        const { ending, valuesAt } = run(program);
        return [
          ending.split(' ')[0],
          ...Array.from({ length: prints }, (_, index) => valuesAt(`@${index}`)),
        ];
      });
      expect(after, `seed ${seed}`).toEqual(before);
    }
    expect(changed).toBeGreaterThan(4);
  });
});
