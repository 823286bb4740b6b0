import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  closeSync,
  linkSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { chariot, folderWith, MAIN } from '../support/cli.js';

const LINES = [
  'let a = 1;',
  'let b = 2;',
  'const c = a + 1;',
  'const d = a * b;',
  'const e = b;',
  'console.log(c, b);',
];
const SOURCE = `${LINES.join('\n')}\n`;
const textOf = (...lines) => lines.map((line) => `${LINES[line - 1]}\n`).join('');
const slice = (args, options = {}, source = SOURCE) =>
  chariot(['slice', ...args.split(' ')], { cwd: folderWith({ 'a.js': source }), ...options });
const linesOf = (args, source?) => JSON.parse(slice(`${args} -f json`, {}, source).stdout).lines;
const isWindows = process.platform === 'win32';

test.each([
  ['a.js:3', [1, 3]],
  ['a.js:6:c', [1, 3, 6]],
  ['a.js:6 --variable b', [2, 6]],
  ['a.js:2 a.js:3', [1, 2, 3]],
  ['a.js -l 2 -l 3', [1, 2, 3]],
  ['a.js:1 --forward', [1, 3, 4, 6]],
  ['a.js:1 --to 6', [1, 3, 6]],
])('%s keeps lines %j', (args, lines) => {
  expect(linesOf(args)).toEqual(lines);
});

test('slices at a column', () => {
  expect(linesOf('a.js:3:13', 'let a = 1;\nlet b = 2;\nlet c = a;  let d = b;\n')).toEqual([2, 3]);
});

test('slices at an export', () => {
  expect(
    slice('a.js --export b', {}, 'const n = 1;\nexport const a = 2;\nexport const b = n;\n').stdout,
  ).toBe('const n = 1;\nexport const b = n;\n');
});

test('explains why a line is kept', () => {
  expect(slice('a.js:3 --why 2', {}, 'let a;\na = 1;\nconsole.log(a);\n').stdout).toBe(
    '2 | a = 1;\n    ↓ gives a value to\n3 | console.log(a);\n',
  );
});

test.each([
  ['--weak', 'let n = 3;\nwhile (n !== 0) n -= 2;\nconsole.log(1);\n', [3], [1, 2, 3]],
  ['--pure touch', 'const o = { x: 1 };\ntouch(o);\nconsole.log(o.x);\n', [1, 2, 3], [1, 3]],
  ['--pure-reads', 'import o from "o";\no.x;\nconsole.log(o.y);\n', [1, 2, 3], [1, 3]],
])('%s changes what is kept', (flag, source, without, withFlag) => {
  expect([linesOf('a.js:3', source), linesOf(`a.js:3 ${flag}`, source)]).toEqual([
    without,
    withFlag,
  ]);
});

test.each([
  ['a.js:3', textOf(1, 3)],
  ['a.js:3 -o -', textOf(1, 3)],
  ['a.js:3 --keep-lines', `${textOf(1)}\n${textOf(3)}\n\n\n`],
  [
    'a.js:3 -f dim',
    LINES.map((text, row) => `${row === 0 || row === 2 ? '>' : ' '} ${row + 1} | ${text}\n`).join(
      '',
    ),
  ],
  ['a.js:1 --forward --why 3', '3 | const c = a + 1;\n    ↓ uses a value from\n1 | let a = 1;\n'],
  ['a.js:3 --why 2', 'a.js:2 is not in the slice.\n'],
])('prints %s', (args, stdout) => {
  expect(slice(args)).toEqual({ status: 0, stderr: '', stdout });
});

test('JSON holds the code, the ranges and a source map', () => {
  expect(JSON.parse(slice('a.js:1 -f json').stdout)).toMatchObject({
    code: textOf(1),
    ranges: [{ start: 0, end: 10 }],
    notices: [],
    map: { version: 3, sources: ['a.js'] },
  });
});

test('notices stay out of the code', () => {
  expect(slice('a.js:2', {}, 'let a = 1;\nconsole.log(eval("a"));\n')).toMatchObject({
    status: 0,
    stdout: 'let a = 1;\nconsole.log(eval("a"));\n',
    stderr: expect.stringContaining('a.js:2: `eval`'),
  });
});

test.each(['-:3', '- -l 3', '-:3 -f code', '--stdin-filename x.ts -:3'])(
  'reads standard input: %s',
  (args) => {
    expect(slice(args, { input: SOURCE }, '')).toEqual({
      status: 0,
      stderr: '',
      stdout: textOf(1, 3),
    });
  },
);

test.each([
  ['a.js', 'say where to slice'],
  ['a.js:0', 'counting from 1'],
  ['a.js:99', 'no code starts on this line'],
  ['a.js:3:z', 'no variable named "z"'],
  ['a.js:1 b.js:1', 'a slice is of one file'],
  ['a.js --export z', '"z"'],
  ['a.js:1 --forward --to 3', 'cannot be used with'],
  ['.:1', 'this is a folder'],
  ['a.js:1 -o .', 'this is a folder'],
  ['a.js:1 -o no/b.js', 'no such folder'],
  ['a.js:1 -o a.js/b.js', 'no such folder'],
  [`a.js:1 -o ${'b'.repeat(300)}`, 'cannot write'],
])('refuses %s', (args, message) => {
  const result = slice(args);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toContain('internal error');
});

describe.skipIf(isWindows)('--output', () => {
  test('never overwrites the input, by whatever name', () => {
    const cwd = folderWith({ 'a.js': SOURCE });
    symlinkSync('a.js', join(cwd, 'soft.js'));
    symlinkSync('.', join(cwd, 'here'));
    linkSync(join(cwd, 'a.js'), join(cwd, 'hard.js'));
    const stdin = openSync(join(cwd, 'a.js'), 'r');
    for (const args of [
      'a.js:3 -o ./a.js',
      'a.js:3 -o soft.js',
      'soft.js:3 -o a.js',
      'a.js:3 -o hard.js',
      'a.js:3 -o here/a.js',
      '-:3 -o a.js',
    ]) {
      expect(slice(args, { cwd, stdio: [stdin, 'pipe', 'pipe'] }), args).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('never overwritten'),
      });
    }
    closeSync(stdin);
    expect(readFileSync(join(cwd, 'a.js'), 'utf8')).toBe(SOURCE);
  });

  test('replaces a file through its link, keeps its permissions, and leaves no draft', () => {
    const cwd = folderWith({ 'a.js': SOURCE, 'b.js': 'old' });
    chmodSync(join(cwd, 'b.js'), 0o750);
    symlinkSync('b.js', join(cwd, 'c.js'));
    expect(slice('a.js:3 -o c.js', { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(readFileSync(join(cwd, 'b.js'), 'utf8')).toBe(textOf(1, 3));
    expect([
      statSync(join(cwd, 'b.js')).mode & 0o777,
      lstatSync(join(cwd, 'c.js')).isSymbolicLink(),
    ]).toEqual([0o750, true]);
    expect(readdirSync(cwd).sort()).toEqual(['a.js', 'b.js', 'c.js']);
  });

  test('may be a pipe', () => {
    const { stdout } = spawnSync(
      'sh',
      ['-c', '"$0" "$1" slice a.js:3 -o /dev/stdout | cat', process.execPath, MAIN],
      { cwd: folderWith({ 'a.js': SOURCE }), encoding: 'utf8' },
    );
    expect(stdout).toBe(textOf(1, 3));
  });
});

test('dims in colour, unless NO_COLOR is set', () => {
  expect(slice('a.js:3 -f dim', { env: { FORCE_COLOR: '1', NO_COLOR: '' } }).stdout).toContain(
    '\x1b[2mlet b = 2;',
  );
  expect(slice('a.js:3 -f dim', { env: { FORCE_COLOR: '1', NO_COLOR: '1' } }).stdout).toContain(
    '  2 | let b = 2;\n',
  );
});

test('a closed pipe is no error', async () => {
  const child = spawn(process.execPath, [MAIN, 'slice', '-:1']);
  let stderr = '';
  child.stderr.on('data', (data) => (stderr += data));
  await once(child.stdout.destroy(), 'close');
  child.stdin.end(SOURCE);
  expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
});

describe('escape codes in the source', () => {
  const source = 'const a = "\x1b[31m";\nconsole.log(a);\n';
  const env = { NODE_OPTIONS: '--import=data:text/javascript,process.stdout.isTTY=true' };

  test.each(['a.js:2', 'a.js:2 -o -', 'a.js:2 -f dim', 'a.js:2 --why 1'])(
    'stay text on a terminal: %s',
    (args) => {
      expect(slice(args, { env }, source).stdout).toContain('"␛[31m"');
    },
  );

  test('stay as they are in a pipe', () => {
    expect(slice('a.js:2', {}, source).stdout).toBe(source);
  });
});
