import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { linesMarked, readCases } from '../support/cases.js';
import { lineOf, run } from '../support/run.js';

describe.each(readCases('slices.txt', 'more-slices.txt', 'builtin-slices.txt'))(
  '$title',
  ({ lines }) => {
    const source = lines.map((text) => text.replace(/\s*\/\/ (drop|weak)$/, '')).join('\n');
    const weakOnly = linesMarked(lines, 'weak');

    let original;

    test.each(['classical', 'weak'])('%s', (kind) => {
      original ??= run(source, { timeout: 1000 });
      const slice = analyze(source, { filename: 'case.cjs' }).slice(
        { line: lineOf(source, 'console.log("@"') },
        { kind },
      );
      const unwanted = [...linesMarked(lines, 'drop'), ...(kind === 'weak' ? [] : weakOnly)];
      expect(
        slice.lines.filter((line) => unwanted.includes(line)),
        slice.code,
      ).toEqual([]);
      if (kind === 'weak') expect(slice.lines).toEqual(expect.arrayContaining(weakOnly));
      if (original.ending === 'hang' && kind === 'classical') return;
      const sliced = run(slice.code, { timeout: original.ending === 'hang' ? 200 : 1000 });
      expect([sliced.ending, sliced.valuesAt('@')], slice.code).toEqual([
        original.ending,
        original.valuesAt('@'),
      ]);
      expect(original.ending).toMatch(/normal|hang/);
    });
  },
);
