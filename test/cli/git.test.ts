// The files that `chariot check` finds, against those that git lists.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chariot, folderWith } from '../support/cli.js';

const FAULTY = 'export const a = 0 ? f() : g();\n';
const sources = (...names) => Object.fromEntries(names.map((name) => [name, FAULTY]));

const TREE = {
  '.gitignore': 'build/\n*.gen.js\n/top.js\nlib/*\n!lib/own.js\n',
  'pkg/.gitignore': '!build/\r\n',
  ...sources('a.js', 'top.js', 'a.gen.js', 'é b.js', 'gone.js', 'local.js', 'mine.js'),
  ...sources('build/b.js', 'build/c.js', 'lib/own.js', 'lib/other.js', 'pkg/top.js'),
  ...sources('pkg/build/b.js', 'pkg/build/deep/c.js', 'pkg/build/d.gen.js', 'pkg/[x]/build/e.js'),
};

function repository(files) {
  const home = folderWith({ '.config/git/ignore': 'mine.js\n' });
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    XDG_CONFIG_HOME: join(home, '.config'),
    GIT_CONFIG_NOSYSTEM: '1',
  };
  const root = folderWith(files);
  const git = (folder, ...args) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args], {
      cwd: join(root, folder),
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  git('.', 'init', '--template=');
  const listed = (folder) =>
    git(folder, 'ls-files', '-coz', '--exclude-standard')
      .split('\0')
      .filter((file) => file.endsWith('.js') && existsSync(join(root, folder, file)))
      .sort();
  const checked = (folder, args = [], more = {}) => {
    const options = { cwd: join(root, folder), env: { ...env, ...more } };
    const report = JSON.parse(chariot(['check', '-f', 'json', ...args], options).stdout);
    expect(report.errors).toEqual([]);
    return report.findings.map(({ file }) => file).sort();
  };
  return { root, git, listed, checked };
}

test('in a repository, its worktree and its submodule', () => {
  const { root, git, listed, checked } = repository({
    ...TREE,
    ...sources('sub/s.js', 'sub/s.gen.js'),
    '.git/info/exclude': 'local.js\n',
  });
  git('sub', 'init');
  git('sub', 'add', 's.js');
  git('sub', 'commit', '-m', 'one');
  git('.', 'add', '--force', '.gitignore', 'a.gen.js', 'build/b.js', 'gone.js', 'local.js', 'sub');
  git('.', 'commit', '-m', 'one');
  git('.', 'worktree', 'add', 'tree');
  git('.', 'rm', '--cached', 'local.js');
  git('tree', 'rm', '--cached', 'local.js');
  rmSync(join(root, 'gone.js'));

  expect(listed('.')).toEqual(expect.arrayContaining(['a.gen.js', 'pkg/build/deep/c.js']));
  for (const folder of ['.', 'pkg', 'lib', 'sub', 'tree'])
    expect(checked(folder), folder).toEqual(listed(folder));
  expect(checked('.', ['**/*.js'])).toEqual(listed('.'));
  expect(checked('pkg', [], { GIT_DIR: '.git' }), 'in a hook').toEqual(listed('pkg'));
  expect(checked('.', ['build']), 'named outright').toEqual(['build/b.js', 'build/c.js']);
});

test('without git, and without a repository', () => {
  const { root, listed, checked } = repository(TREE);
  const expected = [...listed('.'), 'mine.js'].sort();
  const inBuild = listed('pkg/build');
  expect(checked('.', [], { PATH: root })).toEqual(expected);
  rmSync(join(root, '.git'), { recursive: true });
  expect(checked('.')).toEqual(expected);
  expect(checked('pkg/build')).toEqual(inBuild);
});

test("a repository's config runs no program", () => {
  const { root, git, listed, checked } = repository(sources('src/a.js'));
  const trace = join(root, 'ran');
  git('.', 'add', '.');
  git('.', 'config', 'core.fsmonitor', `touch '${trace}' #`);
  expect(checked('src')).toEqual(['a.js']);
  expect(existsSync(trace)).toBe(false);
  listed('src');
  expect(existsSync(trace), 'plain git runs it').toBe(true);
});

test('folders and globs give .vue and .svelte files', () => {
  const cwd = folderWith({ 'a/a.vue': '', 'b/b.svelte': '', 'b/c.css': '' });
  expect(JSON.parse(chariot(['check', '-f', 'json', 'a', 'b/*'], { cwd }).stdout).files).toBe(2);
});
