// The rules with the project's other files in view, under ESLint and oxlint.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Linter } from 'eslint';
import { Linter as Linter9 } from 'eslint9';
import * as svelte from 'svelte-eslint-parser';
import typescript from 'typescript-eslint';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as vue from 'vue-eslint-parser';
import plugin from '../../src/eslint.js';
import { DiskProject } from '../../src/loader/disk-project.js';
import { Outlines } from '../../src/loader/outlines.js';
import { chariot, folderWith } from '../support/cli.js';
import { MIXIN, PAGES, PLAIN_PAGES, ROUTE, SHOP } from '../support/shop.js';

afterEach(() => void vi.restoreAllMocks());

function project(files: Record<string, string> = SHOP, Host: typeof Linter = Linter) {
  const cwd = folderWith(files);
  const lint = (name = 'route.js', text = files[name], config = {}, preset = 'bugs') =>
    new Host({ cwd })
      .verify(
        text,
        [{ files: ['**/*.{js,ts,vue,svelte,md}'] }, plugin.configs[preset], config],
        join(cwd, name),
      )
      .map(({ line, column, message }) => `${line}:${column} ${message}`);
  const checked = (...args: string[]) =>
    [...chariot(['check', '--preset', 'bugs', ...args], { cwd }).stdout.matchAll(PLACE)].map(
      ([, place, message]) => `${place} ${message}`,
    );
  const write = (name: string, text: string) => writeFileSync(join(cwd, name), text);
  return { cwd, lint, checked, write };
}
const PLACE = /^\S+?:(\d+:\d+) no-.*\n(.*)/gm;

// The key of a link is where a call ends, or where a predicate does.
const CALLS = `/* 😀 é */ ${ROUTE}export const open = (users) => users.filter((mayEdit));
export const name = (user) => (mayEdit( (user), )).name;
`;

describe.each([
  ['espree', 'a.js', CALLS, undefined],
  ['typescript-eslint', 'a.ts', CALLS.replace('(user))', '<string>(user)!)'), typescript.parser],
  ['Vue', 'a.vue', `<template>\n<p>&amp;</p>\n</template>\n<script>\n${CALLS}</script>\n`, vue],
  ['Svelte', 'a.svelte', `<p>&amp;</p>\n<script module>\n${CALLS}</script>\n`, svelte],
])('under %s', (_parser, name, source, parser) => {
  test.each([
    ['LF', source],
    ['CRLF and a BOM', `\ufeff${source.replaceAll('\n', '\r\n')}`],
  ])('the messages are those of the command, with %s', (_form, text) => {
    const { lint, checked } = project({ ...SHOP, [name]: text });
    const messages = lint(name, text, parser ? { languageOptions: { parser } } : {});
    expect(messages).toHaveLength(3);
    expect(messages).toEqual(checked(name));
  });
});

test.each([
  [9, Linter9],
  [10, Linter],
])('in ESLint %i, one file gets the findings of the whole project', (_version, Host) => {
  const { lint, checked } = project(MIXIN, Host as typeof Linter);
  const config = { languageOptions: { sourceType: 'commonjs' } };
  const messages = ['report.js', 'tags.js'].flatMap((name) => lint(name, undefined, config));
  expect(messages).toHaveLength(2);
  expect(messages).toEqual(checked());
});

describe('a change on disk shows at once', () => {
  // With the clock stopped, no scan is due to the time that has passed.
  const stopClock = () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    const { scan } = DiskProject.prototype;
    return vi.spyOn(DiskProject.prototype, 'scan').mockImplementation(function (this: DiskProject) {
      clock.mockImplementationOnce(() => now++);
      scan.call(this);
    });
  };

  test('when a callee is edited, removed or added', () => {
    stopClock();
    const { cwd, lint, write } = project();
    const counts = [
      () => {},
      () => write('pages.js', PLAIN_PAGES),
      () => write('pages.js', PAGES),
      () => rmSync(join(cwd, 'pages.js')),
      () => write('pages.js', PAGES),
    ].map((change) => (change(), lint().length));
    expect(counts).toEqual([1, 0, 1, 0, 1]);
  });

  test('when the caller is edited too, or is linted for the first time', () => {
    stopClock();
    const { lint, write } = project({ ...SHOP, 'other.js': ROUTE });
    expect(lint()).toHaveLength(1);
    write('pages.js', PLAIN_PAGES);
    expect(lint('route.js', `${ROUTE}\n`)).toEqual([]);
    write('pages.js', PAGES);
    expect(lint('other.js')).toHaveLength(1);
  });

  test('when an import is led elsewhere', () => {
    stopClock();
    const manifest = (file: string) =>
      JSON.stringify({ name: 'shop', imports: { '#pages': file } });
    const { lint, write } = project({
      ...SHOP,
      'package.json': manifest('./pages.js'),
      'plain.js': PLAIN_PAGES,
      'route.js': ROUTE.replace('./pages.js', '#pages'),
    });
    expect(lint()).toHaveLength(1);
    write('package.json', manifest('./plain.js'));
    expect(lint()).toEqual([]);
  });

  test('and yet a run scans the disk only once', () => {
    const scan = stopClock();
    const names = Array.from({ length: 10 }, (_, index) => `route${index}.js`);
    const { lint } = project({
      ...SHOP,
      ...Object.fromEntries(names.map((name) => [name, ROUTE])),
    });
    for (const name of [...names, ...names]) expect(lint(name)).toHaveLength(1);
    expect(scan).toHaveBeenCalledTimes(2);
  });
});

test('the text that ESLint gives wins over the disk, for that file alone', () => {
  const { lint } = project();
  expect(lint('route.js', `\n\n${ROUTE}`)).toEqual([expect.stringMatching(/^5:/)]);
  expect(lint('pages.js', PLAIN_PAGES)).toEqual([]);
  expect(lint()).toEqual([expect.stringMatching(/^3:/)]);
});

test("a file that does not exist, and a processor's block, follow their imports", () => {
  const { lint } = project({ ...SHOP, 'guide.md': '# Guide' });
  const processor = {
    preprocess: (_text: string, name: string) =>
      name.endsWith('.md') ? [{ text: ROUTE, filename: 'example.js' }] : [ROUTE],
    postprocess: (lists: unknown[][]) => lists.flat(),
  };
  const expected = lint();
  expect(lint('new.js', ROUTE)).toEqual(expected);
  expect(lint('new/route.js', ROUTE.replace('./', '../'))).toEqual(expected);
  expect(lint('guide.md', undefined, { files: ['*.md'], processor })).toEqual(expected);
});

test('with `project: false` and under the other presets, no project is read', () => {
  const spies = [
    vi.spyOn(DiskProject.prototype, 'scan'),
    vi.spyOn(Outlines.prototype, 'currentOf'),
  ];
  const { lint } = project();
  const settings = { chariot: { project: false } };
  expect(lint('route.js', ROUTE, { settings })).toEqual([]);
  expect(lint('route.js', PAGES + ROUTE.replace(/.*/, ''), { settings })).toHaveLength(1);
  for (const preset of ['recommended', 'react', 'strict'])
    expect(lint('route.js', ROUTE, {}, preset)).toEqual([]);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  expect(() => lint('route.js', ROUTE, { settings: { chariot: { project: 'no' } } })).toThrow(
    'settings.chariot.project must be',
  );
});

test('oxlint gives the messages of the command', () => {
  const config = {
    categories: { correctness: 'off' },
    jsPlugins: [resolve('dist/src/eslint.js')],
    rules: plugin.configs.bugs.rules,
  };
  const { cwd, checked } = project({
    ...SHOP,
    '.oxlintrc.json': JSON.stringify(config),
    'route.js': `\ufeff${CALLS.replaceAll('\n', '\r\n')}`,
  });
  const { stdout } = spawnSync(
    process.execPath,
    [resolve('node_modules/oxlint/bin/oxlint'), '--format', 'json', 'route.js'],
    { cwd, encoding: 'utf8' },
  );
  const messages = JSON.parse(stdout).diagnostics.map(({ message }) => message);
  expect(messages).toHaveLength(3);
  expect(messages.sort()).toEqual(
    checked('route.js')
      .map((each) => each.replace(/\S+ /, ''))
      .sort(),
  );
});
