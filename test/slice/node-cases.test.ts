import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { linesMarked, readCases } from '../support/cases.js';
import { lineOf } from '../support/run.js';

function runInNode(input) {
  const { status, stdout } = spawnSync(process.execPath, ['-'], { input, encoding: 'utf8' });
  return { status, printed: stdout.split('\n').filter((line) => line.startsWith('@')) };
}

test.each(readCases('node-slices.txt'))('$title', ({ lines }) => {
  const source = lines.join('\n');
  const slice = analyze(source, { filename: 'case.cjs' }).slice({
    line: lineOf(source, 'console.log("@"'),
  });
  const original = runInNode(source);
  expect(original).toEqual({ status: 0, printed: [expect.any(String)] });
  expect(runInNode(slice.code), slice.code).toEqual(original);
  expect(linesMarked(lines, 'drop').filter((line) => slice.lines.includes(line))).toEqual([]);
});
