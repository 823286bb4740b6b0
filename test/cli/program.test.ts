// The reports and output of `chariot slice --program`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { chariot, MAIN } from '../support/cli.js';
import { filesIn, printedBy, projectWith } from '../support/projects.js';

const SHOP = {
  'package.json': { type: 'module' },
  'main.js': `#!/usr/bin/env node
import { tax } from 'rates';
import { banner } from './banner.js';
const total = 100 + tax(100);
console.log(total);
console.log(banner);
`,
  'banner.js': "export const banner = 'shop';\n",
  'node_modules/rates/package.json': { type: 'module', exports: './index.js' },
  'node_modules/rates/index.js': `export function tax(net) {
  return net / 5;
}
export function duty(net) {
  return net / 10;
}
`,
};

const slice = (cwd, args) => chariot(['slice', '--program', ...args.split(' ')], { cwd });

test('--output writes a tree that runs, without what is not needed', () => {
  const cwd = projectWith(SHOP);
  expect(slice(cwd, 'main.js:5 --output small')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(
      /^The slice keeps 2 of 3 files and \d+ of 13 lines\.\nWrote small\./,
    ),
  });
  expect(filesIn(join(cwd, 'small'))).toEqual([
    'main.js',
    'node_modules/rates/index.js',
    'node_modules/rates/package.json',
    'package.json',
  ]);
  expect(printedBy(join(cwd, 'small/main.js'))).toBe('120\n');
  expect(readFileSync(join(cwd, 'small/main.js'), 'utf8')).toMatch(/^#!/);
});

test('--effects keeps all that the program prints, and an empty folder will do', () => {
  const cwd = projectWith({ ...SHOP, 'banner.js': `\ufeff${SHOP['banner.js']}` });
  mkdirSync(join(cwd, 'small'));
  expect(slice(cwd, '--entry main.js --effects -o small').status).toBe(0);
  expect(printedBy(join(cwd, 'small/main.js'))).toBe('120\nshop\n');
});

test('without --output the files are listed, as text or JSON, and nothing is written', () => {
  const cwd = projectWith(SHOP);
  expect(slice(cwd, 'main.js:5').stdout).toContain(
    'node_modules/rates/index.js  3 of 6 lines: 1-3\n',
  );
  const { files, summary } = JSON.parse(slice(cwd, 'main.js:5 --format json').stdout);
  expect(files.map(({ file }) => file).sort()).toEqual(['main.js', 'node_modules/rates/index.js']);
  expect(summary).toMatchObject({ keptFiles: 2, totalFiles: 3 });
  expect(filesIn(cwd)).toEqual(Object.keys(SHOP).sort());
});

test('--unused lists what nothing needs', () => {
  expect(slice(projectWith(SHOP), 'main.js --unused').stdout).toMatch(
    /^node_modules\/rates\/index\.js:4:\d+ {2}unused function `duty`\n\nThe slice/,
  );
});

test('--why and --forward cross files', () => {
  const cwd = projectWith(SHOP);
  expect(slice(cwd, 'main.js:5 --why ./node_modules/rates/index.js:2').stdout).toMatch(
    /^node_modules\/rates\/index\.js:2 \| return net \/ 5;\n[^]*main\.js:5 \| console\.log\(total\);\n$/,
  );
  expect(slice(cwd, 'main.js:5 --why banner.js:1').stdout).toBe(
    'banner.js:1 is not in the slice.\n',
  );
  const { files } = JSON.parse(slice(cwd, 'banner.js:1 --entry main.js --forward -f json').stdout);
  const { lines } = files.find(({ file }) => file === 'main.js');
  expect([lines.includes(6), lines.includes(4)]).toEqual([true, false]);
});

test('--no-trust-side-effects keeps what a package says it does not do', () => {
  const cwd = projectWith({
    'main.mjs': "import 'noisy';\n",
    'node_modules/noisy/package.json': { type: 'module', main: 'index.js', sideEffects: false },
    'node_modules/noisy/index.js': "console.log('loaded');\n",
  });
  expect(slice(cwd, 'main.mjs --effects').stdout).not.toContain('noisy');
  expect(slice(cwd, 'main.mjs --effects --no-trust-side-effects').stdout).toContain('noisy');
});

test('built-in modules share one notice, and source text stays text', () => {
  const cwd = projectWith({
    'main.js': "require('path'); require('node:fs');\nrequire('ext');\nrequire('\\x1b[2J');\n",
  });
  expect(slice(cwd, 'main.js --effects --external ext').stderr.split('\n').slice(0, 3)).toEqual([
    'chariot: built-in modules count as unknown code: fs, path',
    "chariot: main.js:2: 'ext' is external, so it counts as unknown code",
    "chariot: main.js:3: '␛[2J' cannot be resolved, so it counts as unknown code",
  ]);
});

describe('a refusal changes nothing', () => {
  test.each([
    ['main.js:5 -o .', '.: this folder holds other files'],
    ['main.js:5 -o banner.js', 'banner.js: this is a file, not a folder'],
    ['main.js:5 -o small --why gone.js:1', 'gone.js: no such file'],
    ['main.js -o small', 'say where to slice'],
    ['main.js:5 --entry banner.js', 'main.js: no entry of the program leads to this file'],
    ['main.js:5 --to 6', '--to cannot be used with --program'],
    ['main.js --effects --forward', '--forward cannot be used with --effects'],
    ['bad.js:1 -o small', 'bad.js:1:9: Unexpected token\n'],
  ])('%s', (args, message) => {
    const files = { ...SHOP, 'bad.js': 'let a = ;' };
    const cwd = projectWith(files);
    expect(slice(cwd, args)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(filesIn(cwd)).toEqual(Object.keys(files).sort());
  });
});

test('the options of a program need --program', () => {
  expect(chariot(['slice', 'a.js:1', '--effects']).stderr).toBe(
    'chariot: --effects needs --program\n',
  );
});

test('--program refuses standard input without waiting for its end', async () => {
  const child = spawn(process.execPath, [MAIN, 'slice', '-:1', '--program']);
  onTestFinished(() => void child.kill());
  const [[complaint], [status]] = await Promise.all([
    once(child.stderr, 'data'),
    once(child, 'exit'),
  ]);
  expect(String(complaint)).toContain('cannot take standard input');
  expect(status).toBe(2);
});
