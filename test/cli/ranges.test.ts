// Ranges of lines as criteria on the command line.
import { expect, test } from 'vitest';
import { chariot, folderWith } from '../support/cli.js';

const TOP = [
  'let a = 1;',
  'let b = 2;',
  'let c = 3;',
  'const d = a + 1;',
  '',
  '// The other one.',
  'const e = b + 1;',
  'console.log(c, e);',
];
const FUNCTION = ['function f(x) {', '  const y = x + 1;', '  const z = 2;', '  return y;', '}'];

const run = (command) =>
  chariot(command.split(' '), {
    cwd: folderWith({ 'a.js': TOP.join('\n'), 'f.js': FUNCTION.join('\n') }),
  });

test.each([
  ['slice a.js:4-7', [1, 2, 4, 7]],
  ['slice a.js --line 5-7', [2, 7]],
  ['slice a.js:3-8:a', [1, 4]],
  ['slice a.js:1-2 --to 5-8', [2, 7, 8]],
  ['slice a.js:4-7 --program', [1, 2, 4, 7]],
  ['focus f.js:1-3', [1, 2, 3, 5]],
])('%s', (command, expected) => {
  const { lines, files } = JSON.parse(run(`${command} -f json`).stdout);
  expect(lines ?? files[0].lines).toEqual(expected);
});

test.each([
  ['slice a.js:7-4', 'the range 7-4 is reversed'],
  ['slice a.js:5-6', 'a.js: no statement starts on lines 5-6'],
  ['slice a.js:4-', 'expected FIRST-LAST'],
  ['slice a.js:1-3:e', 'no variable named "e" is mentioned on lines 1-3'],
  ['slice a.js:8 --why 1-2', 'expected one line'],
  ['view a.js:1-2', 'view takes a file, with no line'],
])('refuses %s', (command, message) => {
  expect(run(command)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
