// Small programs of several files, whose slices must print what they print.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeProgram } from '../../src/program.js';
import { writeSlice } from '../support/folders.js';
import { printedBy, projectWith } from '../support/projects.js';
import { lineOf } from '../support/run.js';

// Each case gives its files, entry first, and what the `console.log` with the "@" prints.
const CASES = {
  'a `require` that is marked as pure still loads its module': [
    {
      'main.cjs': `Object.prototype[process.argv.length] = undefined;
const twice = /*#__PURE__*/ require('./twice.cjs');
console.log('@', twice(2));`,
      'twice.cjs': 'module.exports = (n) => n * 2;',
    },
    '@ 4\n',
  ],
  'a criterion in a case that is never entered stays out of reach': [
    {
      'main.mjs': `switch (3 % 3) {
  case 0:
    break;
  case 2:
    console.log('@', 2);
}`,
    },
    '',
  ],
  'a criterion after a return that is always taken stays out of reach': [
    {
      'main.mjs': `function report(isQuiet) {
  if (isQuiet) return;
  console.log('@', 'loud');
}
report(true);`,
    },
    '',
  ],
  'a loop that is always left before its test keeps the way out': [
    {
      'main.mjs': `const limit = 1;
let count = 0;
do {
  count++;
  if (limit > 0) break;
} while (count < 5);
console.log('@', count);`,
    },
    '@ 1\n',
  ],
  'a property that is put on a wrapper or a typed array is found there': [
    {
      'main.mjs': `const [text, bytes] = [new Object('ab'), new Uint8Array(2)];
text.mark = () => 1;
bytes[[][0]] = 7;
bytes[1] = 3;
console.log('@', text.mark(), text.length, bytes.undefined, bytes[1]);`,
    },
    '@ 1 2 7 3\n',
  ],
  'a pattern that never runs, and is kept for its name, still parses': [
    {
      'main.cjs': `switch (8 % 3) {
  case 0: {
    let { x: n = 1 } = { x: 5 };
    console.log('@', n);
  }
}`,
    },
    '',
  ],
  'a `require` made by createRequire is followed': [
    {
      'main.mjs': `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);
console.log('@', require('./rate.cjs').rate);`,
      'rate.cjs': 'exports.rate = 5;',
    },
    '@ 5\n',
  ],
};

test.each(Object.entries(CASES))('%s', (_name, [files, expected]) => {
  const cwd = projectWith(files);
  const [[file, source]] = Object.entries(files);
  const slice = analyzeProgram({ entries: [file], cwd }).slice({
    file,
    line: lineOf(source, "'@'"),
  });
  const folder = projectWith({});
  writeSlice(folder, slice.files, cwd);
  expect(printedBy(join(cwd, file))).toBe(expected);
  expect(printedBy(join(folder, file))).toBe(expected);
});
