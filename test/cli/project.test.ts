// `chariot check` with the project's other files in view.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hashOfData } from '../../src/files/hash.js';
import { chariot, folderWith } from '../support/cli.js';
import { MIXIN, PAGES, PLAIN_PAGES, ROUTE, SHOP } from '../support/shop.js';

function project(files: Record<string, string> = SHOP) {
  const cwd = folderWith(files);
  const check = (args: string[] = [], options = {}) =>
    chariot(['check', '--preset', 'bugs', ...args], { cwd, ...options });
  const lines = (args: string[] = [], options = {}) =>
    check(['-f', 'github', ...args], options).stdout.match(/^::.*/gm) ?? [];
  const write = (name: string, text: string) => writeFileSync(join(cwd, name), text);
  return { cwd, check, lines, write };
}

test('a named file, threads and standard input give the findings of the whole project', () => {
  const { lines } = project(MIXIN);
  const whole = lines();
  expect(whole).toHaveLength(2);
  expect(['report.js', 'tags.js'].flatMap((name) => lines([name]))).toEqual(whole);
  expect(lines(['--threads', '2'])).toEqual(whole);
  const input = MIXIN['tags.js'];
  expect(lines(['-', '--stdin-filename', 'tags.js'], { input })).toEqual([whole[1]]);
});

test('standard input wins over the disk, and its file need not exist', () => {
  const { lines } = project();
  for (const name of ['route.js', 'new.js'])
    expect(lines(['-', '--stdin-filename', name], { input: `\n\n${ROUTE}` })).toEqual([
      expect.stringContaining(`file=${name},line=5`),
    ]);
  expect(lines(['-'], { input: ROUTE })).toEqual([]);
});

test('with --no-project a file is a project by itself', () => {
  const { lines } = project({ ...SHOP, 'both.js': PAGES + ROUTE.replace(/.*/, '') });
  expect(lines()).toHaveLength(2);
  expect(lines(['--no-project'])).toEqual([expect.stringContaining('file=both.js')]);
});

test('a reason in another file has a frame, and is a related location in SARIF', () => {
  const { check } = project();
  expect(check().stdout).toMatch(
    /\^\n {2}pages\.js:1:\d+\n {2}1 \| export async function mayEdit\(user\) \{\n {4}\| +-+ the reason\n\n/,
  );
  const [{ relatedLocations }] = JSON.parse(check(['-f', 'sarif']).stdout).runs[0].results;
  expect(relatedLocations.map(({ physicalLocation }) => physicalLocation)).toMatchObject([
    { artifactLocation: { uri: 'pages.js' }, region: { startLine: 1 } },
  ]);
});

test('a broken file of settings is announced once', () => {
  const { check } = project({
    ...SHOP,
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@lib/*": 1 } } }',
    'a.ts': "import { f } from '@lib/f';\nf();\n",
    'b.ts': "import { g } from '@lib/g';\ng();\n",
  });
  for (const args of [[], ['a.ts', 'b.ts', '--threads', '2']])
    expect(check(args).stderr).toMatch(/^chariot: tsconfig\.json.*\n$/);
});

describe('a callee is unknown code', () => {
  const QUIET = { status: 0, stdout: 'No findings in 1 file.\n', stderr: '' };
  test.each([
    ['broken', `${PAGES}(`],
    ['too deep', `${PAGES}${'['.repeat(50_000)}${']'.repeat(50_000)}`],
    ['too large', `${PAGES}${'// A line.\n'.repeat(100_000)}`],
  ])('if it is %s', (_name, text) => {
    expect(project({ ...SHOP, 'pages.js': text }).check(['route.js'])).toEqual(QUIET);
  });

  test.skipIf(process.platform === 'win32')('if it is missing, or a pipe', () => {
    const { cwd, check } = project();
    rmSync(join(cwd, 'pages.js'));
    expect(check(['route.js'])).toEqual(QUIET);
    execFileSync('mkfifo', [join(cwd, 'pages.js')]);
    expect(check(['route.js'], { timeout: 60_000 })).toEqual(QUIET);
  });
});

describe('the cache', () => {
  test('follows each change to a callee', () => {
    const { cwd, check, write } = project();
    let before = check(['route.js', '--cache']);
    for (const change of [
      () => write('pages.js', PLAIN_PAGES),
      () => write('pages.js', PAGES),
      // Only the frame of the reason changes.
      () => write('pages.js', PAGES.replace('(user) {', '(name) {')),
      () => write('pages.js', `\n${PAGES}`),
      () => rmSync(join(cwd, 'pages.js')),
    ]) {
      change();
      const now = check(['route.js', '--cache']);
      expect(now).not.toEqual(before);
      expect(now).toEqual(check(['route.js']));
      before = now;
    }
  });

  test('tells a run with the project from one without', () => {
    const { lines } = project();
    const counts = [[], ['--no-project'], []].map((args) => lines(['--cache', ...args]).length);
    expect(counts).toEqual([1, 0, 1]);
  });

  test('keeps outlines, so a second run parses and checks nothing', () => {
    const { cwd, check, write } = project(MIXIN);
    const cache = join(cwd, '.chariotcache');
    const expected = check(['--cache', '--threads', '2']);
    // Each file that is outlined or checked makes the cache be replaced.
    const { ino } = statSync(cache);
    expect(check(['--cache'])).toEqual(expected);
    expect(statSync(cache).ino).toBe(ino);
    expect(JSON.parse(readFileSync(cache, 'utf8').split('\n')[2])).toHaveLength(3);
    write('report.js', `\n${MIXIN['report.js']}`);
    expect(check(['--cache'])).toEqual(check());
  });

  test('tells apart the values that JSON confuses', () => {
    const values = [null, undefined, NaN, Infinity, -Infinity, 0, -0, 0n, '0', 'NaN'];
    const hashes = values.map((value) => hashOfData(new Map([[1, [value]]])));
    expect(new Set(hashes).size).toBe(values.length);
  });
});
