// The Babel plugin's findings, slices and options.
import { parseSync, transformFromAstSync } from '@babel/core';
import { expect, test } from 'vitest';
import chariot from '../../src/babel.js';
import { effectProgram } from '../support/effect-programs.js';
import { seeds } from '../support/random.js';
import { lineOf, run } from '../support/run.js';
import { transform } from './transform.js';

const DEAD = 'export function f(a) {\n  if (!a) return;\n  if (!a) g();\n}';

test('puts findings in the metadata as plain data, and leaves the code alone', () => {
  const { code, metadata } = transform(DEAD);
  expect(code).toBe(DEAD);
  expect(JSON.parse(JSON.stringify(metadata)).chariot).toMatchObject({
    findings: [{ rule: 'no-dead-branch', line: 3 }],
  });
  expect(transform(DEAD, { rules: { 'no-dead-branch': false } }).metadata.chariot.findings).toEqual(
    [],
  );
});

test.each([
  ['a line', { slice: { line: 3 } }, 'let a = 1;\nlet b = 2;\nconsole.log(a);'],
  ['a marker after the code', { slice: true }, 'let a = 1;\nlet b = 2;\nconsole.log(a); // @slice'],
  [
    'a marker above the code',
    { slice: true },
    'let a = 1;\nlet b = 2;\n// @slice\n\n// Prints.\nconsole.log(a);',
  ],
  [
    'a marker in a documentation comment',
    { slice: true },
    'let a = 1;\nlet b = 2;\n/**\n * Prints.\n * @slice\n */\nconsole.log(a);',
  ],
  [
    'a marker of another name',
    { slice: true, marker: 'keep this' },
    'let a = 1;\nlet b = 2; // @slice\nconsole.log(a); /* keep this */',
  ],
  [
    'a marker in a file with a BOM and CRLF',
    { slice: true },
    '\ufefflet a = 1;\r\nlet b = 2;\r\n// @slice\r\nconsole.log(a);\r\n',
  ],
])('slices at %s', (_, options, source) => {
  expect(transform(source, options, { comments: false }).code).toBe('let a = 1;\nconsole.log(a);');
});

test('a marker may name a variable', () => {
  const { metadata } = transform('let a = 1;\nlet b = 2;\nconsole.log(a, b); // @slice b', {
    slice: true,
  });
  expect(metadata.chariot.slicedLines).toEqual([2, 3]);
});

test('a file without a marker stays whole', () => {
  const source = 'let a = "// @slice"; // @slices\nlet b; // not a @slice';
  const { code, metadata } = transform(source, { slice: true });
  expect(code).toBe(source);
  expect(metadata.chariot.slicedLines).toBeUndefined();
});

test('slices TSX at an export, then prunes the slice', () => {
  const source =
    'const off: boolean = false;\nexport const a = 1;\nexport const b = off ? <I /> : <B />;';
  const { code } = transform(
    source,
    { slice: { export: 'b' }, removeDeadBranches: true },
    { filename: 'a.tsx', parserOpts: { plugins: ['typescript', 'jsx'] } },
  );
  expect(code).toMatch(/^const off: boolean = false;\n.*export const b = <B \/>;$/s);
  expect(code).not.toContain('export const a');
});

test('a slice keeps the shebang and the directives, and its nodes keep their lines', () => {
  const { code, ast } = transform(
    '#!/usr/bin/env node\n"use strict";\nlet b = 2;\nconsole.log(1);',
    { slice: { line: 4 } },
    { ast: true },
  );
  expect(code).toBe('#!/usr/bin/env node\n"use strict";\n\nconsole.log(1);');
  expect(ast.program.body[0].loc.start.line).toBe(4);
});

test('slices CommonJS with a top-level return', () => {
  const { code } = transform(
    'let a = 1;\nif (b) return;\nc(); // @slice',
    { slice: true },
    { sourceType: 'commonjs', comments: false },
  );
  expect(code).toBe('if (b) return;\nc();');
});

test('an AST without its text can be pruned, but not sliced', () => {
  const fromAst = (options) =>
    transformFromAstSync(parseSync(DEAD, { configFile: false }), undefined, {
      configFile: false,
      plugins: [[chariot, options]],
    });
  expect(fromAst({ removeDeadBranches: true }).code).toBe(
    'export function f(a) {\n  if (!a) return;\n}',
  );
  for (const slice of [true, { line: 2 }])
    expect(() => fromAst({ slice })).toThrow('slicing needs the source text');
});

test.each([
  [{ removeDeadBranch: true }, /removeDeadBranch\b.*removeDeadBranches/],
  [{ removeDeadBranches: 'yes' }, /removeDeadBranches/],
  [{ slice: true, marker: ' ' }, /marker/],
  [{ sliceOptions: { kind: 'strong' } }, /sliceOptions\.kind/],
  [{ slice: { line: 99 } }, /no code starts on this line/],
])('refuses %j', (options, message) => {
  expect(() => transform(DEAD, options)).toThrow(message);
});

test('pruned slices of generated programs print what the programs print', () => {
  let compared = 0;
  for (const seed of seeds(12)) {
    const { source, prints } = effectProgram(seed);
    const original = run(source);
    if (original.ending !== 'normal') continue;
    const tag = `@${prints - 1}`;
    const sliced = run(
      transform(source, {
        slice: { line: lineOf(source, `"${tag}"`) },
        removeDeadBranches: seed % 2 === 0,
      }).code,
    );
    expect([sliced.ending, sliced.valuesAt(tag)], `seed ${seed}`).toEqual([
      'normal',
      original.valuesAt(tag),
    ]);
    compared++;
  }
  expect(compared).toBeGreaterThan(6);
});
