// The conditions that `chariot why` prints.
import { expect, test } from 'vitest';
import { chariot, folderWith } from '../support/cli.js';

const source =
  'function send(user, queue) {\n  if (!user) return;\n  while (queue.pop());\n' +
  '  post(user);\n  return;\n  never();\n}\nsend();\n';
const why = (...args) => chariot(['why', ...args], { cwd: folderWith({ 'a.js': source }) });

test('lists the conditions', () => {
  expect(why('a.js:4')).toEqual({
    status: 0,
    stderr: '',
    stdout: 'a.js:4, in `send`, runs only if:\n  line 2  `user` is truthy\n',
  });
  expect(why('a.js:4', '--weak').stdout).toContain('line 3  `queue.pop()` is falsy');
});

test('gives one guard for each statement that may throw', () => {
  const cwd = folderWith({ 'a.js': 'try {\n  api.users.load(query.id);\n  done();\n} catch {}\n' });
  expect(chariot(['why', 'a.js:3'], { cwd }).stdout).toBe(
    'a.js:3 runs only if:\n  line 2  `api.users.load(query.id)` completes\n',
  );
});

test('tells code that always runs from code that never does', () => {
  expect(why('a.js:8').stdout).toBe('a.js:8 runs whenever the file does.\n');
  expect(why('a.js:6').stdout).toBe('a.js:6 never runs: no path leads to it.\n');
});

test.each([
  ['a.js', 'expected FILE:LINE'],
  ['a.js:2-4', 'expected one line; got the range "2-4"'],
  ['b.js:1', 'b.js: no such file'],
  ['a.js:99', 'a.js:99: no code starts on this line; the nearest statement starts on line 8'],
])('refuses %s', (location, message) => {
  expect(why(location)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
