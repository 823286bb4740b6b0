// `chariot slice` on one file.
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
    '2 | a = 1;\n    ↓ gives `a` to\n3 | console.log(a);\n',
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
  ['a.js:1 --forward --why 3', '3 | const c = a + 1;\n    ↓ uses `a` from\n1 | let a = 1;\n'],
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

describe('within one function', () => {
  const source = [
    "import { log } from 'log';",
    'export function f(a, b) {',
    '  log(b);',
    '  const c = a.size;',
    '  return c;',
    '}',
    '',
  ].join('\n');

  test.each([
    ['a.js:4 --scope file', [1, 2, 3, 4, 5, 6]],
    ['a.js:4 --scope function', [2, 3, 4, 6]],
    ['a.js:4 --modular', [2, 4, 6]],
    ['a.js:4 --modular --scope function', [2, 4, 6]],
    ['a.js:2:a --modular --to 4', [2, 4]],
  ])('%s keeps lines %j', (args, lines) => {
    expect(linesOf(args, source)).toEqual(lines);
  });

  test.each([
    ['a.js:4 --modular', 'function f(a, b) {\n  const c = a.size;\n}\n'],
    [
      'a.js:4 --modular -f dim',
      '> 2 | export function f(a, b) {\n  3 |   log(b);\n> 4 |   const c = a.size;\n  5 |   return c;\n> 6 | }\n',
    ],
  ])('prints %s', (args, stdout) => {
    expect(slice(args, {}, source)).toEqual({ status: 0, stderr: '', stdout });
  });

  test('JSON holds the extent and the inputs', () => {
    expect(JSON.parse(slice('a.js:4 --modular -f json', {}, source).stdout)).toMatchObject({
      extent: { line: 2, column: 7, endLine: 6 },
      inputs: [{ name: 'a', kind: 'parameter', line: 2 }],
    });
  });

  test('a link through unknown code is only a possibility', () => {
    expect(slice('a.js:4 --scope function --why 3', {}, source).stdout).toContain(
      '↓ may change `a.size`, through unknown code, for',
    );
    expect(slice('a.js:3 --scope function --forward --why 4', {}, source).stdout).toContain(
      '↓ uses `a.size` that unknown code may change at',
    );
  });
});

describe('a slice that keeps nearly all of its file', () => {
  const guessed =
    "import { log } from 'log';\nexport function f(a) {\n  log(1);\n  log(2);\n  return a.size;\n}\n";
  const needed = `let n = 0;\n${'n += 1;\n'.repeat(12)}console.log(n);\n`;

  test('says what made it so, and points to focus', () => {
    const { status, stdout, stderr } = slice('a.js:5', {}, guessed);
    expect([status, stdout]).toEqual([0, guessed]);
    expect(stderr).toMatch(
      /^chariot: a\.js:\d: the slice keeps 100% of the file's code: unknown code .*\n.*chariot focus a\.js:5\n$/,
    );
  });

  test('says so when the criterion uses it all, however many comments are cut', () => {
    expect(slice('a.js:14:n', {}, `${needed}${'// note\n'.repeat(50)}`).stderr).toMatch(
      /really uses that much\n.*chariot focus a\.js:14:n\n$/,
    );
  });

  test('points to the line of an export', () => {
    expect(slice('a.js --export f', {}, guessed).stderr).toContain('chariot focus a.js:2\n');
  });

  test.skipIf(isWindows)('quotes a path for the shell', () => {
    const cwd = folderWith({ 'a b.js': needed });
    expect(chariot(['slice', 'a b.js:14'], { cwd }).stderr).toContain("focus 'a b.js:14'\n");
  });

  test.each([
    ['a.js:7', needed],
    ['a.js:1 --forward', needed],
    ['a.js:14 --scope function', needed],
    ['a.js:2', 'const a = 1;\nconsole.log(a);\n'],
  ])('%s has no such note', (args, source) => {
    expect(slice(args, {}, source)).toMatchObject({ status: 0, stderr: '' });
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
  ['a.js:1 --modular --scope file', 'cannot be used with --scope file'],
  ['a.js:1 --scope line', 'file, function'],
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
