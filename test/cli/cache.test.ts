// `chariot check --cache`: when results are reused, and when they must not be.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chariot, folderWith } from '../support/cli.js';

const FILES = {
  'a.js': 'export const a = 0 ? f() : g();\n',
  'b.js': 'export const b = x ? f() : g();\n',
  'c.js': 'const DEBUG = false;\nif (DEBUG) f();\nlet n = 0;\nfunction f() {}\nif (n) f();\n',
  'broken.js': '(',
};

function project() {
  const cwd = folderWith(FILES);
  const check = (...args) => chariot(['check', ...args], { cwd });
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  return { cwd, check, write, cache: join(cwd, '.chariotcache') };
}

test('a second run gives the same report, and checks nothing anew', () => {
  const { check, cache } = project();
  const expected = check('-f', 'sarif');
  expect(check('-f', 'sarif', '--cache', '--threads', '2')).toEqual(expected);
  // Each file that is checked makes the cache be replaced.
  const { ino } = statSync(cache);
  expect(check('-f', 'sarif', '--cache')).toEqual(expected);
  expect(statSync(cache).ino).toBe(ino);
});

test('a change of text, options, config or format shows, whatever the times of the files say', () => {
  const { cwd, check, write } = project();
  let before = check('--cache');
  const expectChange = (...args) => {
    const now = check('--cache', ...args);
    expect(now).not.toEqual(before);
    expect(now).toEqual(check(...args));
    before = now;
  };
  const { atime, mtime } = statSync(join(cwd, 'b.js'));
  write('b.js', FILES['b.js'].replace('x ?', '1 ?'));
  utimesSync(join(cwd, 'b.js'), atime, mtime);
  expectChange();
  write('chariot.config.json', '{ "rules": { "no-dead-branch": "warn" } }');
  expectChange();
  expectChange('--source-type', 'script');
  expectChange('-f', 'json');
  expectChange('-f', 'json', '--flags', 'DEBUG');
});

test('a damaged cache is ignored', () => {
  const { check, cache } = project();
  const expected = check('--cache');
  const whole = readFileSync(cache, 'utf8');
  const json = whole.split('\n')[1].replaceAll('is always', 'is never');
  expect(whole).not.toContain(json);
  const ofAnotherVersion = createHash('sha256').update(`0.0.1\n${json}`).digest('base64');
  for (const text of [
    '',
    whole.slice(0, -20),
    `${whole.split('\n')[0]}\n${json}`,
    `${ofAnotherVersion}\n${json}`,
  ]) {
    writeFileSync(cache, text);
    expect(check('--cache')).toEqual(expected);
    expect(readFileSync(cache, 'utf8')).toBe(whole);
  }
});

test('it keeps the files of other runs, and forgets those that are gone', () => {
  const { cwd, check } = project();
  check('a.js', 'b.js', '--cache-dir', 'some/where');
  rmSync(join(cwd, 'b.js'));
  check('c.js', '--cache-dir', 'some/where');
  const kept = readFileSync(join(cwd, 'some/where/.chariotcache'), 'utf8');
  expect([...kept.matchAll(/"file":"(.*?)"/g)].map(([, name]) => name)).toEqual(['a.js', 'c.js']);
});

test('it damages no file, and a cache that cannot be written only warns', () => {
  const { cwd, check, cache } = project();
  symlinkSync('a.js', cache);
  const { stdout } = check('b.js', '--cache');
  expect(check('b.js', '--cache-dir', 'a.js')).toEqual({
    status: 0,
    stdout,
    stderr: expect.stringMatching(/^chariot: a\.js.\.chariotcache: cannot write the cache: /),
  });
  expect(readFileSync(join(cwd, 'a.js'), 'utf8')).toBe(FILES['a.js']);
});
