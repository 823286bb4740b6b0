// Which files make up a package, and where the project index takes a specifier to lead.
import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { loadProgram } from '../../src/loader/load.js';
import { Workspace } from '../../src/loader/workspace.js';
import { projectWith } from '../support/projects.js';

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));

function open(files, links = {}) {
  const cwd = projectWith(files, links);
  const workspace = new Workspace(cwd);
  const short = (path) => path && (relative(cwd, path) || '.');
  return {
    cwd,
    workspace,
    rootOf: (file) => short(workspace.packageOf(join(cwd, file)).root),
    filesOf: (file) => workspace.packageOf(join(cwd, file)).files.map(short),
    resolve: (file, ...specifiers) =>
      specifiers.map((each) => short(workspace.resolve(join(cwd, file), each, 'import'))),
  };
}

afterEach(() => vi.unstubAllEnvs());

describe('packages', () => {
  test('a name makes a root, and nested packages and derived files are left out', () => {
    const { cwd, workspace, rootOf, filesOf } = open({
      'package.json': { name: 'top' },
      'esm/package.json': { type: 'module' },
      'inner/package.json': { name: 'inner' },
      '.gitignore': 'tmp\n',
      ...empty(
        'b.js',
        'a.vue',
        'a.d.ts',
        'a.min.js',
        'dist/a.js',
        'tmp/a.js',
        'esm/a.js',
        'inner/a.js',
      ),
    });
    expect(['esm/a.js', 'inner/a.js', 'new/unsaved.js'].map(rootOf)).toEqual(['.', 'inner', '.']);
    expect(filesOf('b.js')).toEqual(['a.vue', 'b.js', 'esm/a.js']);
    expect(workspace.packageOf(join(cwd, 'b.js'))).toBe(workspace.packageOf(join(cwd, 'esm/a.js')));
  });

  test('failing that a config does, then the working folder, but never the home folder', () => {
    const { cwd, rootOf } = open(
      empty('web/jsconfig.json', 'web/src/a.js', 'other/a.js', 'other/b.js'),
    );
    expect(['web/src/a.js', 'other/a.js'].map(rootOf)).toEqual(['web', '.']);
    writeFileSync(join(cwd, 'package.json'), '{ "name": "home" }');
    vi.stubEnv('HOME', cwd);
    const file = join(cwd, 'other/a.js');
    expect(new Workspace(cwd).packageOf(file).files).toEqual([file]);
  });

  test('what could change an answer is watched, and no folder above the project', () => {
    const { cwd, workspace, filesOf, resolve } = open({
      'package.json': { name: 'top' },
      'tsconfig.json': { extends: './base.json' },
      'base.json': {},
      '.gitignore': 'logs\n',
      ...empty('src/a.ts', 'new/notes.txt', 'logs/a.txt'),
    });
    filesOf('src/a.ts');
    resolve('src/a.ts', 'missing');
    const watched = [...workspace.watched].map((path) => relative(cwd, path));
    const wanted = ['', 'src', 'new', 'package.json', 'tsconfig.json', 'base.json', '.gitignore'];
    expect(watched).toEqual(expect.arrayContaining(wanted));
    expect(watched.filter((path) => path === '..' || path === 'logs')).toEqual([]);
  });
});

describe('specifiers', () => {
  test('only the source files of the project count', () => {
    const { resolve } = open({
      'package.json': { name: 'top' },
      ...empty(
        'a.js',
        'x.vue',
        'y.svelte',
        'z.css',
        't.d.ts',
        'b.min.js',
        'src/c.js',
        'src/lib/d.js',
      ),
      ...empty('node_modules/p/index.js', 'node_modules/p/own.js', 'node_modules/q/index.js'),
      'e.js': '//# sourceMappingURL=e.js.map\n',
      'e.ts': '',
    });
    expect(resolve('a.js', './x', './x.vue', './y', './y.svelte', './e', '@/c', '$lib/d')).toEqual([
      ...['x.vue', 'x.vue', 'y.svelte', 'y.svelte', 'e.ts', 'src/c.js', 'src/lib/d.js'],
    ]);
    const others = ['p', 'fs', './z.css', './t', './b.min.js', './x.vue?raw', '', '#', '\0', './%'];
    expect(resolve('a.js', ...others)).toEqual(others.map(() => null));
    expect(resolve('node_modules/p/index.js', './own', 'q', '../../a.js')).toEqual([
      ...['node_modules/p/own.js', null, null],
    ]);
  });

  const MEMBERS = {
    'packages/app/package.json': { name: 'app' },
    'packages/core/package.json': {
      name: '@my/core',
      exports: {
        '.': { types: './out/index.d.ts', require: './out/index.js' },
        './*': './out/*.js',
      },
    },
    'packages/core/tsconfig.build.json': { compilerOptions: { outDir: 'out', rootDir: 'code' } },
    'packages/old/package.json': { name: 'old', main: 'lib' },
    'packages/dual/package.json': { name: 'dual', main: 'dist/cjs/index.cjs' },
    '.gitignore': 'lib\n',
    ...empty('packages/app/a.js', 'packages/core/code/index.ts', 'packages/core/code/deep/b.tsx'),
    ...empty('packages/old/src/index.js', 'packages/old/src/c.js', 'packages/dual/src/index.ts'),
  };
  const BUILT = empty(
    ...['packages/core/out/index.js', 'packages/core/out/deep/b.js', 'packages/old/lib/index.js'],
    ...['packages/old/lib/c.js', 'packages/dual/dist/cjs/index.cjs'],
  );
  const LINKS = {
    'node_modules/@my/core': '../../packages/core',
    'node_modules/old': '../packages/old',
    'packages/app/node_modules/dual': '../../dual',
  };
  describe.each([
    ['npm', { 'package.json': { workspaces: ['packages/*'] } }],
    ['Yarn', { 'package.json': { workspaces: { packages: ['./packages/**/'] } } }],
    ['pnpm', { 'pnpm-workspace.yaml': "packages:\n  - 'packages/*' # all\n  - '!**/test'\n" }],
  ])('the workspaces of %s', (_, root) => {
    test.each([
      ['as cloned', {}, {}],
      ['installed', {}, LINKS],
      ['built', BUILT, {}],
      ['installed and built', BUILT, LINKS],
    ])('%s', (_state, built, links) => {
      const { resolve, workspace } = open({ ...root, ...MEMBERS, ...built }, links);
      expect(
        resolve('packages/app/a.js', '@my/core', '@my/core/deep/b', 'old', 'old/lib/c', 'dual'),
      ).toEqual([
        ...['packages/core/code/index.ts', 'packages/core/code/deep/b.tsx'],
        ...['packages/old/src/index.js', 'packages/old/src/c.js', 'packages/dual/src/index.ts'],
      ]);
      expect(workspace.problems).toEqual([]);
    });
  });

  test('`imports` lead back from `outDir`, while a slice takes what Node runs', () => {
    const { cwd, resolve } = open({
      'package.json': { name: 'top', imports: { '#*': './dist/*.js' } },
      'tsconfig.json': { compilerOptions: { outDir: 'dist' }, include: ['server'] },
      'server/a.ts': "import '#b';",
      ...empty('server/b.ts', 'dist/b.js'),
    });
    expect(resolve('server/a.ts', '#b')).toEqual(['server/b.ts']);
    expect(loadProgram({ entries: ['server/a.ts'], cwd }).modules[1].path).toBe('dist/b.js');
  });

  test('a `lib` that is written by hand is not taken for the build of `src`', () => {
    const { resolve } = open({
      'package.json': { name: 'top' },
      ...empty('a.js', 'lib/b.js', 'src/b.js'),
    });
    expect(resolve('a.js', './lib/b')).toEqual(['lib/b.js']);
  });
});

describe('configs', () => {
  const options = { compilerOptions: { paths: { '@lib/*': ['./src/*'] } } };
  const sources = { 'src/a.js': "import '@lib/b';", 'src/b.js': '' };
  const slicedFiles = (cwd) =>
    loadProgram({ entries: ['src/a.js'], cwd }).modules.map(({ path }) => path);

  test.each([
    ['jsconfig.json', { 'jsconfig.json': options }],
    [
      'references',
      {
        'tsconfig.json': {
          files: [],
          references: [{ path: './node.json' }, { path: './app.json' }],
        },
        'node.json': {
          include: ['vite.config.ts'],
          compilerOptions: { paths: { '@lib/*': ['./no/*'] } },
        },
        'app.json': { include: ['src/**/*.ts'], ...options },
      },
    ],
    [
      'a string for a list',
      { 'tsconfig.json': { compilerOptions: { paths: { '@lib/*': 'src/*' } } } },
    ],
    ['a base in UTF-16', { 'tsconfig.json': { extends: './wide.json' } }],
    ['a trailing comma', { 'jsconfig.json': options, 'package.json': '{ "name": "a", }' }],
  ])('the index and a slice take %s', (_, files) => {
    const { cwd, resolve, workspace } = open({ ...files, ...sources });
    writeFileSync(join(cwd, 'wide.json'), `\ufeff${JSON.stringify(options)}`, 'utf16le');
    expect(resolve('src/a.js', '@lib/b')).toEqual(['src/b.js']);
    expect(workspace.problems).toEqual([]);
    expect(slicedFiles(cwd)).toEqual(['src/a.js', 'src/b.js']);
  });

  test("a package's broken package.json stops a slice, unless the package is external", () => {
    const { cwd } = open({ 'a.js': "import 'p';", 'node_modules/p/package.json': '{' });
    expect(() => loadProgram({ entries: ['a.js'], cwd })).toThrow('p/package.json:1:2');
    expect(loadProgram({ entries: ['a.js'], cwd, external: ['p'] }).modules).toHaveLength(1);
  });

  test.each([
    [{ 'package.json': '{\n"a" 1}' }, 'package.json:2:5: this is not JSON: expected ":"; got "1"'],
    [{ 'package.json': '' }, 'package.json:1:1: the file is empty'],
    [{ 'package.json': '[]' }, 'package.json:1:1: expected an object, in { }'],
    [{ 'base.json': '{"include": 1}' }, 'base.json:1:13: "include" must be a list of strings'],
    [{ 'base.json': '{ /* ' }, 'base.json:1:3: this is not JSON: this comment is not closed'],
    [
      { 'tsconfig.json': { extends: '@tsconfig/none', ...options } },
      "tsconfig.json: it extends '@tsconfig/none', which is not there",
    ],
  ])('the index goes on past %j, and a slice stops', (files, message) => {
    const { cwd, resolve, workspace } = open({
      'tsconfig.json': { extends: './base.json', ...options },
      'base.json': {},
      ...files,
      ...sources,
    });
    expect(resolve('src/a.js', '@lib/b', '@lib/a')).toEqual(['src/b.js', 'src/a.js']);
    expect(workspace.problems).toEqual([message]);
    expect(() => slicedFiles(cwd)).toThrow(message);
  });
});
