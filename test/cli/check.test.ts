// `chariot check`: its choice of files, exit codes, options and formats.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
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
      'const DEBUG = false;\nexport function f(o) {\n  if (DEBUG) log();\n' +
      '  if (o) useThing();\n  fail();\n  after();\n}\n',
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

  test('SARIF doubles braces, and explains each rule', () => {
    const files = { 'a.js': 'export const a = "{0}" ? 1 : 2;\n' };
    const [{ results, tool }] = JSON.parse(check(files, '--format', 'sarif').stdout).runs;
    expect(results[0].message.text).toContain('"{{0}}"');
    for (const { id, fullDescription, help } of tool.driver.rules) {
      expect(fullDescription.text).toMatch(/\w\.$|`\.$/);
      expect(help.text).toContain(`docs/rules/${id.replace('chariot/', '')}.md`);
    }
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

  test.each([
    ['check', 'a.js'],
    ['focus', 'a.js:4'],
    ['slice', 'a.js:4', '--format', 'dim'],
  ])('and to --no-color: %s', (...args) => {
    const env = { NO_COLOR: undefined, FORCE_COLOR: '1' };
    const { stdout } = chariot([...args, '--no-color'], {
      cwd: folderWith({ 'a.js': FAULTY }),
      env,
    });
    expect(stdout).toContain('never()');
    expect(stdout).not.toContain('\u001b[');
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

test.each([
  ['findings', 'if (0) f();', 1],
  ['only warnings', '', 0],
  ['an error after the warnings', 'export function f() { return; g(); }', 1],
])('a closed pipe keeps the exit code: %s', (kind, last, status) => {
  const many = 'export {};\n' + 'if (0) f();\n'.repeat(1000);
  const cwd = folderWith({ 'a.js': many, 'b.js': CLEAN, 'c.js': CLEAN, 'z.js': last });
  const rule = `no-dead-branch=${kind === 'findings' ? 'error' : 'warn'}`;
  const script = '{ "$0" "$1" check . --rule "$2"; echo $? >&2; } | head -1';
  const { stderr } = spawnSync('sh', ['-c', script, process.execPath, MAIN, rule], { cwd });
  expect(String(stderr)).toBe(`${status}\n`);
});

test('a missing path does not look like a clean run', () => {
  expect(check({}, 'missing')).toEqual({
    status: 2,
    stdout: 'No file could be checked.\n',
    stderr: 'chariot: missing: no such file\n',
  });
});

describe('warnings', () => {
  const warn = (...args) => check({ 'a.js': FAULTY }, '--rule', 'no-dead-branch=warn', ...args);

  test.each([
    [
      'frames',
      /^a\.js:3:8 warning no-dead-branch\n[^]*1 finding \(0 errors, 1 warning\) in 1 file/,
    ],
    ['json', /"severity": "warning"/],
    ['sarif', /"level": "warning"/],
    ['github', /^::warning file=a\.js/],
  ])('show as such, and pass: %s', (format, pattern) => {
    expect(warn('-f', format)).toMatchObject({ status: 0, stdout: expect.stringMatching(pattern) });
  });

  test('fail over --max-warnings', () => {
    expect(warn('--max-warnings', '1').status).toBe(0);
    expect(warn('--max-warnings', '0')).toMatchObject({
      status: 1,
      stderr: 'chariot: 1 warning, but --max-warnings allows 0\n',
    });
  });
});

describe('--output', () => {
  test.each(['frames', 'sarif'])('gets the report, with no colour: %s', (format) => {
    const cwd = folderWith({ 'a.js': FAULTY, report: 'old' });
    const env = { NO_COLOR: undefined, FORCE_COLOR: '1' };
    expect(chariot(['check', '-f', format, '-o', 'report'], { cwd, env })).toEqual({
      status: 1,
      stdout: '',
      stderr: '1 finding in 1 file.\n',
    });
    expect(readFileSync(join(cwd, 'report'), 'utf8')).toBe(
      chariot(['check', '-f', format], { cwd }).stdout,
    );
    expect(readdirSync(cwd)).toEqual(['a.js', 'report']);
  });

  test.each(['b.js', 'own.json', 'chariot.config.json'])('is never %s', (name) => {
    const files = { 'a.js': FAULTY, 'b.js': CLEAN, 'own.json': '{}', 'chariot.config.json': '{}' };
    const cwd = folderWith(files);
    expect(chariot(['check', '--config', 'own.json', '-o', name], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('never overwritten'),
    });
    expect(readFileSync(join(cwd, name), 'utf8')).toBe(files[name]);
  });
});
