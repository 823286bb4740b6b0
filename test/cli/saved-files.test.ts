// Files as people save them give the same results as clean ones.
import { expect, test } from 'vitest';
import { chariot, folderWith } from '../support/cli.js';

const SOURCE = `// Café
function price(a) {
  const unused = 1;
  if (!a) return 'é€';
  if (!a) a = 1;
  return a;
}
console.log(price(0));
`;
const utf16 = (text) => Buffer.from(text, 'utf16le');
const withFirstLine = (line) => SOURCE.replace('// Café', line);

const ENCODINGS = {
  'clean.js': SOURCE,
  'bom.js': `\ufeff${SOURCE}`,
  'crlf.js': SOURCE.replaceAll('\n', '\r\n'),
  'cr.js': SOURCE.replaceAll('\n', '\r'),
  'utf16le.js': utf16(`\ufeff${SOURCE}`),
  'utf16be.js': utf16(`\ufeff${SOURCE}`).swap16(),
  'utf16le-unmarked.js': utf16(SOURCE),
  'utf16be-unmarked.js': utf16(SOURCE).swap16(),
  'windows-1252.js': Buffer.from(SOURCE.replace('€', '\x80'), 'latin1'),
  'my files/[id] (copy).js': SOURCE,
};

const SYNTAXES = {
  'shebang.js': withFirstLine('#!/usr/bin/env node'),
  'bom-shebang.js': withFirstLine('\ufeff#!/usr/bin/env node'),
  'jsx.js': withFirstLine('const View = () => <p>hi</p>;'),
  'flow.js': withFirstLine('type A = ?{| a: number |}; function id(x: A): A { return (x: any); }'),
  'decorators.js': withFirstLine('const make = () => @tag class { @tag accessor x = 1; };'),
  'decorators.ts': withFirstLine(
    'function make() { class A { constructor(@Inject() private x: number) {} } }',
  ),
  'sloppy.js': withFirstLine('function old(a, a) { var let_ = 010, yield; with (a) { b; } }'),
  'return.js': `${SOURCE}return;\n`,
  'return.cjs': `${SOURCE}return;\n`,
  'a.mjs': SOURCE,
  'a.jsx': withFirstLine('const View = () => <></>;'),
  'a.tsx': withFirstLine('const View = <T,>(x: T) => <p>{x}</p>;'),
  ...Object.fromEntries(
    ['ts', 'mts', 'cts', 'TS'].map((extension, index) => [
      `typed${index}.${extension}`,
      withFirstLine('function cast(x: unknown) { return x as number; }'),
    ]),
  ),
};

const FILES = { ...ENCODINGS, ...SYNTAXES };

test('check finds the same in each', () => {
  const { stdout, stderr } = chariot(['check', '-f', 'github', ...Object.keys(FILES)], {
    cwd: folderWith(FILES),
  });
  const lines = stdout.trim().split('\n');
  expect(stderr).toBe('');
  expect(lines).toHaveLength(Object.keys(FILES).length);
  expect([...new Set(lines.map((line) => line.replace(/file=[^,]*/, '')))]).toEqual([
    expect.stringMatching(/line=5,.*no-dead-branch/),
  ]);
});

test.each(Object.keys(FILES))('slice keeps the same of %s', (name) => {
  const { stdout } = chariot(['slice', `${name}:8`], { cwd: folderWith({ [name]: FILES[name] }) });
  const code = stdout.replace(/\r\n?/g, '\n');
  expect(code.slice(code.indexOf('function price'))).toBe(
    SOURCE.replace('// Café\n', '').replace('  const unused = 1;\n', ''),
  );
});

test.each(['bom.js', 'crlf.js', 'cr.js'])(
  'the dimmed listing of %s is that of a clean file',
  (name) => {
    const cwd = folderWith(ENCODINGS);
    const dimmed = (file) => chariot(['slice', `${file}:8`, '-f', 'dim'], { cwd }).stdout;
    expect(dimmed(name)).toBe(dimmed('clean.js'));
  },
);

test('columns count UTF-16 units, as in ESLint, and not the byte-order mark', () => {
  const cwd = folderWith({
    'a.js': 'let a = 1;\nlet b = 2;\n"😀😀😀";a;b;\n',
    'b.js': '\ufeffa;b;\n',
  });
  expect(JSON.parse(chariot(['slice', 'a.js:3:10', '-f', 'json'], { cwd }).stdout).lines).toEqual([
    1, 3,
  ]);
  expect(chariot(['why', 'b.js:1:3'], { cwd }).stdout).toBe(
    'b.js:1:3 runs whenever the file does.\n',
  );
});

test('empty files are clean, and have nothing to slice', () => {
  const cwd = folderWith({
    'a.js': '',
    'b.ts': '\ufeff',
    'c.js': utf16('\ufeff'),
    'd.js': '// later',
  });
  expect(chariot(['check'], { cwd })).toEqual({
    status: 0,
    stderr: '',
    stdout: 'No findings in 4 files.\n',
  });
  expect(chariot(['slice', 'a.js:1'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the file has no statements'),
  });
});

test('a package.json with a byte-order mark makes modules of files and of named standard input', () => {
  // In a script, another script could change `off`.
  const input = 'var off = false;\nwindow.onload = () => { if (off) go(); };\n';
  const cwd = folderWith({
    'esm/package.json': '\ufeff{ "type": "module" }',
    'esm/a.js': input,
    'package.json': '{}',
    'a.js': input,
  });
  const statuses = [['a.js'], ['esm/a.js'], ['-', '--stdin-filename', 'esm/a.js']].map(
    (args) => chariot(['check', ...args], { cwd, input }).status,
  );
  expect(statuses).toEqual([0, 1, 1]);
});

test('a script may live in a package of modules, but --source-type is obeyed', () => {
  const cwd = folderWith({ 'package.json': '{ "type": "module" }', 'a.js': 'with (a) b();\n' });
  expect(chariot(['check', 'a.js'], { cwd }).status).toBe(0);
  expect(chariot(['check', 'a.js', '--source-type', 'module'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('strict mode'),
  });
});

test.each([
  ['check', 'a.js'],
  ['slice', 'a.js:1'],
  ['why', 'a.js:1'],
])('%s frames a syntax error, with escape codes as text', (...args) => {
  const { status, stderr } = chariot(args, {
    cwd: folderWith({ 'a.js': 'let a;\r\nlet b = ; // \x1b[2J\r\n' }),
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^chariot: a\.js:2:9: Unexpected token\n.*let b = ; \/\/ ␛\[2J\n.*\^/s);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('nesting too deep for the parser gets a message, not a stack trace', () => {
  const { status, stderr } = chariot(['slice', 'a.js:1'], {
    cwd: folderWith({ 'a.js': `x = ${'['.repeat(50_000)}${']'.repeat(50_000)};` }),
  });
  expect([status, stderr]).toEqual([
    2,
    'chariot: a.js: the code is nested too deeply to analyse\n',
  ]);
});
