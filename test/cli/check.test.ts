import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { describe, expect, test } from 'vitest';
import { chariot, folderWith, MAIN } from '../support/cli.js';

const FAULTY = 'export function f(x) {\n  if (!x) return;\n  if (!x) {\n    never();\n  }\n}\n';
const CLEAN = 'export const f = (x) => (x ? 1 : 2);\n';

const check = (files, ...args) => chariot(['check', ...args], { cwd: folderWith(files) });
const json = (files, ...args) => JSON.parse(check(files, '--format', 'json', ...args).stdout);
const filesIn = (report) => report.findings.map(({ file }) => file);

describe('files', () => {
  const tree = {
    '.git/HEAD': '',
    '.gitignore': 'dist/\n*.gen.js\n',
    'a.js': FAULTY,
    'a.gen.js': FAULTY,
    'notes.txt': FAULTY,
    'dist/b.js': FAULTY,
    'node_modules/p/c.js': FAULTY,
    'src/.gitignore': '!kept.gen.js\n',
    'src/kept.gen.js': FAULTY,
    'src/[id] page.tsx': FAULTY,
  };

  test('a folder gives its source files, less node_modules and what git ignores', () => {
    expect(filesIn(json(tree))).toEqual(['a.js', 'src/[id] page.tsx', 'src/kept.gen.js']);
  });

  test('so does a glob', () => {
    expect(filesIn(json(tree, '**/*.js'))).toEqual(['a.js', 'src/kept.gen.js']);
  });

  test('what is named outright is checked, once', () => {
    expect(filesIn(json(tree, 'dist', 'a.gen.js', './a.gen.js', 'src/[id] page.tsx'))).toEqual([
      'dist/b.js',
      'a.gen.js',
      'src/[id] page.tsx',
    ]);
  });

  test('standard input is checked', () => {
    expect(
      chariot(['check', '-', '--stdin-filename', 'in.ts'], { input: FAULTY }).stdout,
    ).toContain('in.ts:3:');
  });

  test('a bad file is named, and the rest go on', () => {
    const { status, stdout, stderr } = check(
      { 'a.js': 'let x = ;\n', 'b.js': FAULTY },
      '.',
      'missing.js',
      'none/*.js',
    );
    expect(status).toBe(2);
    expect(stderr).toContain('a.js:1:9: Unexpected token\n  1 | let x = ;\n    |         ^\n');
    expect(stderr).toContain('missing.js: no such file');
    expect(stderr).toContain('none/*.js: no JavaScript or TypeScript file found');
    expect(stdout).toContain('b.js:3:');
  });
});

test('exits with 0 when clean and 1 with findings', () => {
  expect(check({ 'a.js': CLEAN })).toEqual({
    status: 0,
    stdout: 'No findings in 1 file.\n',
    stderr: '',
  });
  expect(check({ 'a.js': FAULTY }).status).toBe(1);
});

test.each([
  ['/* eslint-disable */\n', '', 0],
  ['/* eslint-disable chariot/no-dead-branch -- why */\n', '', 0],
  ['/* eslint-disable no-console */\n', '', 1],
  ['/* eslint-disable */ /* eslint-enable chariot/no-dead-branch */\n', '', 1],
  ['/* eslint chariot/no-dead-branch: "off" */\n', '', 0],
  ['// eslint-disable-next-line chariot/no-dead-branch\n', '', 0],
  ['// eslint-disable-next-line\n\n', '', 1],
  ['', ' // eslint-disable-line no-console, chariot/no-dead-branch', 0],
])('comments: %j %j leaves %i', (before, after, count) => {
  expect(
    json({ 'a.js': `${before}export const a = 0 ? f() : g();${after}\n` }).findings,
  ).toHaveLength(count);
});

describe('rule options', () => {
  const files = {
    'a.js':
      'const DEBUG = false;\nexport function f(o) {\n  if (DEBUG) log();\n  if (o) useThing();\n  fail();\n  after();\n}\n',
  };
  const rules = (...args) => json(files, ...args).findings.map(({ rule }) => rule);

  test('choose what is reported', () => {
    expect(rules()).toEqual(['no-dead-branch']);
    expect(rules('--rule', 'no-dead-branch={"flags":["DEBUG"]}')).toEqual([]);
    expect(rules('--flags', 'DEBUG', '--preset', 'react')).toEqual(['no-conditional-call']);
    expect(rules('--rule', 'chariot/no-dead-branch=off', '--never-returns', 'fail')).toEqual([
      'no-unreachable',
    ]);
  });

  test.each(['no-such-rule', 'no-dead-branch={"flag":1}', 'no-dead-branch={'])(
    '--rule %s is refused',
    (rule) => {
      expect(check(files, '--rule', rule)).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining('--rule'),
      });
    },
  );
});

describe('formats', () => {
  test('a frame shows the reason, the test and the dead code', () => {
    expect(check({ 'a.js': FAULTY }).stdout.split('\n').slice(2, 8)).toEqual([
      '  2 |   if (!x) return;',
      '    |        - the reason',
      '  3 |   if (!x) {',
      '    |        ^',
      '  4 |     never();',
      '    |     ~~~~~~~~ never runs',
    ]);
  });

  test('SARIF follows its schema', () => {
    const schema = JSON.parse(
      readFileSync('node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json', 'utf8'),
    );
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    const log = JSON.parse(
      check({ 'a b[1].js': FAULTY, 'bad.js': '(' }, '--format', 'sarif').stdout,
    );
    validate(log);
    expect(validate.errors).toBeNull();
    expect(log.runs[0].results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'a%20b%5B1%5D.js' },
      region: { startLine: 3, startColumn: 8 },
    });
    expect(log.runs[0].invocations[0].executionSuccessful).toBe(false);
  });

  test('GitHub annotations escape their values', () => {
    expect(check({ 'a,b.js': FAULTY }, '--format', 'github').stdout).toMatch(
      /^::error file=a%2Cb\.js,line=3,endLine=3,col=8,endColumn=9,title=chariot\/no-dead-branch::.+\n$/,
    );
  });

  test.each(['frames', 'json', 'sarif', 'github'])(
    'escape codes in the source stay text: %s',
    (format) => {
      const { stdout } = check(
        { 'a.js': 'export const a = "\u001b[2J\u009b" ? 1 : 2;\n' },
        '--format',
        format,
      );
      expect(stdout).toContain('[2J');
      expect([...stdout].filter((character) => '\u001b\u009b'.includes(character))).toEqual([]);
    },
  );

  test('colour gives way to NO_COLOR', () => {
    const run = (env) => chariot(['check'], { cwd: folderWith({ 'a.js': FAULTY }), env }).stdout;
    expect(run({ NO_COLOR: undefined, FORCE_COLOR: '1' })).toContain('\u001b[');
    expect(run({ NO_COLOR: '1' })).not.toContain('\u001b[');
  });
});

test('a closed pipe is no error', () => {
  const cwd = folderWith({ 'a.js': 'export {};\n' + 'if (0) f();\n'.repeat(2000) });
  const { stdout, stderr } = spawnSync(
    'sh',
    ['-c', '"$0" "$1" check | head -1', process.execPath, MAIN],
    { cwd, encoding: 'utf8' },
  );
  expect({ stdout, stderr }).toEqual({ stdout: expect.stringContaining('a.js:2'), stderr: '' });
});
