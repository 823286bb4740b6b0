// The output of `slice --program`, with no file cut. Each tree is run after its original is gone.
import { chmodSync, existsSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { layOut } from '../../src/cli/tree/layout.js';
import { Tree } from '../../src/cli/tree/tree.js';
import { writeTree } from '../../src/cli/tree/write.js';
import { loadProgram } from '../../src/loader/load.js';
import { filesIn, printedBy, projectWith } from '../support/projects.js';

function written(root, { cwd = '.', entry = 'main.js', external = [] } = {}) {
  const program = loadProgram({ entries: [entry], cwd: join(root, cwd), external });
  const files = program.modules.map(({ path, file }) => ({ file: path, code: file.source.source }));
  // The package.json around the output must not count.
  const around = projectWith({ 'package.json': { type: 'module' } });
  writeTree(layOut(program, files).tree, join(around, 'draft'));
  renameSync(join(around, 'draft'), join(around, 'out'));
  return join(around, 'out');
}

function expectToRun(root, expected, { cwd = '.', entry = 'main.js' } = {}) {
  expect(printedBy(join(root, cwd, entry))).toBe(expected);
  const out = written(root, { cwd, entry });
  rmSync(root, { recursive: true });
  expect(printedBy(join(out, entry))).toBe(expected);
  return out;
}

const jsonAt = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

describe('the tree runs', () => {
  test('with nested packages, JSON, and a folder that has its own package.json', () => {
    const out = expectToRun(
      projectWith({
        'main.js': "console.log(require('a/sub'), require('b'), require('./data').n);",
        'data.json': { n: 3 },
        'node_modules/a/package.json': { name: 'a' },
        'node_modules/a/sub/package.json': { main: '../lib/sub.js' },
        'node_modules/a/lib/sub.js': "module.exports = require('b');",
        'node_modules/a/node_modules/b/index.js': 'module.exports = 1;',
        'node_modules/b/index.js': 'module.exports = 2;',
        'node_modules/c/index.js': '',
      }),
      '1 2 3\n',
    );
    expect(existsSync(join(out, 'node_modules/c'))).toBe(false);
  });

  test('when the `type`, the `imports` and the name come from above the working folder', () => {
    const root = projectWith({
      'package.json': {
        name: 'app',
        type: 'module',
        imports: { '#*': './src/lib/*.js', '#dep': 'dep' },
        exports: { './b': './src/lib/b.js' },
      },
      'src/main.js':
        "import a from '#a'; import b from 'app/b'; import c from '#dep'; console.log(a, b, c);",
      'src/lib/a.js': 'export default 1;',
      'src/lib/b.js': 'export default 2;',
      'node_modules/dep/index.js': 'module.exports = 3;',
    });
    expect(jsonAt(expectToRun(root, '1 2 3\n', { cwd: 'src' }), 'package.json').type).toBe(
      'module',
    );
  });

  const monorepo = () =>
    projectWith(
      {
        'package.json': { private: true },
        'apps/web/package.json': { type: 'module' },
        'apps/web/main.js': "import lib from '@ws/lib'; import a from 'a'; console.log(lib, a);",
        'libs/lib/package.json': { name: '@ws/lib', main: 'lib.js' },
        'libs/lib/lib.js': "module.exports = require('a') + require('b');",
        'node_modules/.pnpm/a@1/node_modules/a/index.js': "module.exports = require('b') + 1;",
        'node_modules/.pnpm/b@1/node_modules/b/index.js': 'module.exports = 10;',
        'node_modules/b/index.js': 'module.exports = 200;',
      },
      {
        'apps/web/node_modules/@ws/lib': '../../../../libs/lib',
        'apps/web/node_modules/a': '../../../node_modules/.pnpm/a@1/node_modules/a',
        'libs/lib/node_modules/a': '../../../node_modules/.pnpm/a@1/node_modules/a',
        'node_modules/.pnpm/a@1/node_modules/b': '../../b@1/node_modules/b',
      },
    );

  test("with workspaces and pnpm's links, from the root", () => {
    expectToRun(monorepo(), '211 11\n', { entry: 'apps/web/main.js' });
  });

  test("with workspaces and pnpm's links, from one workspace", () => {
    expectToRun(monorepo(), '211 11\n', { cwd: 'apps/web' });
  });

  test('with two versions of a package, one of them hoisted', () => {
    const root = projectWith({
      'app/main.js': "console.log(require('a'), require('b'));",
      'app/node_modules/b/index.js': 'module.exports = 2;',
      'node_modules/a/index.js': "module.exports = require('b');",
      'node_modules/b/index.js': 'module.exports = 1;',
    });
    expectToRun(root, '1 2\n', { cwd: 'app' });
  });

  test('when node_modules, a folder and the entry are links', () => {
    const root = projectWith(
      {
        'app/bin/run': "console.log(require('a'), require('../shared/x'));",
        'store/node_modules/a/index.js': 'module.exports = 1;',
        'elsewhere/x.js': 'module.exports = 2;',
      },
      {
        'app/node_modules': '../store/node_modules',
        'app/shared': '../elsewhere',
        'app/main.js': 'bin/run',
      },
    );
    expect(filesIn(expectToRun(root, '1 2\n', { cwd: 'app' }))).toContain(
      'node_modules/a/index.js',
    );
  });

  test('with files that are looked up, and loaded or not', () => {
    const main =
      "require('./a'); require.resolve('./a'); console.log(require.resolve('b').slice(-10));";
    const root = projectWith({ 'main.js': main, 'a.js': '', 'node_modules/b/index.js': '(' });
    expectToRun(root, 'b/index.js\n');
  });

  test('with an external package, which finds its own dependencies', () => {
    const root = projectWith({
      'main.js': "console.log(require('a'));",
      'node_modules/a/index.js': "module.exports = require('b');",
      'node_modules/b/index.js': 'module.exports = 1;',
    });
    const out = written(root, { external: ['a'] });
    expect(filesIn(out)).toEqual(['main.js', 'node_modules/a', 'package.json']);
    expect(printedBy(join(out, 'main.js'))).toBe('1\n');
  });
});

test('a package.json loses the entry points that are gone, unless the program reads it', () => {
  const manifest = {
    main: 'old.js',
    module: 'esm.js',
    exports: {
      '.': { module: './esm.js', default: './new.js' },
      './old': './old.js',
      './*': './*',
    },
  };
  const packageAt = (name) => ({
    [`node_modules/${name}/package.json`]: manifest,
    ...Object.fromEntries(
      ['old', 'esm', 'new'].map((each) => [`node_modules/${name}/${each}.js`, '']),
    ),
  });
  const main = "require('a'); require('b'); require('b/package.json');";
  const out = written(projectWith({ 'main.js': main, ...packageAt('a'), ...packageAt('b') }));
  expect(jsonAt(out, 'node_modules/a/package.json')).toEqual({
    exports: { '.': { default: './new.js' }, './*': './*' },
  });
  expect(jsonAt(out, 'node_modules/b/package.json')).toEqual(manifest);
});

test('the tsconfig.json stands alone, and leads to the same files', () => {
  const root = projectWith({
    'app/main.ts': "import '@/a'; import '@lib';",
    'app/src/a.ts': '',
    'lib/index.ts': '',
    'app/tsconfig.json': { extends: '../base.json' },
    'base.json': {
      compilerOptions: { jsx: 'react', paths: { '@/*': ['./app/src/*'], '@lib': ['./lib'] } },
    },
  });
  const out = written(root, { cwd: 'app', entry: 'main.ts' });
  expect(jsonAt(out, 'tsconfig.json').compilerOptions.jsx).toBe('react');
  expect(loadProgram({ entries: ['main.ts'], cwd: out }).modules.map(({ path }) => path)).toEqual([
    'main.ts',
    'src/a.ts',
    '.outside/lib/index.ts',
  ]);
});

test('executable bits, byte-order marks and other imported files carry over', () => {
  const root = projectWith({
    'main.js': "import './a.css'; import './b.js';",
    'a.css': 'a {}',
    'b.js': '\ufeff1;',
  });
  chmodSync(join(root, 'main.js'), 0o755);
  const out = written(root);
  expect(['main.js', 'b.js'].map((name) => statSync(join(out, name)).mode & 0o100)).toEqual([
    0o100, 0,
  ]);
  expect(['a.css', 'b.js'].map((name) => readFileSync(join(out, name), 'utf8'))).toEqual([
    'a {}',
    '\ufeff1;',
  ]);
});

test('a path that leaves the working folder is refused, with the folder to run from', () => {
  const root = projectWith({ 'a/b/main.js': "\nrequire('../../x');", 'x.js': '' });
  expect(() => written(root, { cwd: 'a/b' })).toThrow(
    /^main\.js:2: '\.\.\/\.\.\/x' .* from \.\.\/\.\.$/,
  );
  expect(() => written(root, { cwd: 'a', entry: '../x.js' })).toThrow(
    /entry lies outside .* from \.\.$/,
  );
});

test('a write that fails leaves nothing behind', () => {
  const root = projectWith({ 'mine.txt': '' });
  const tree = new Tree();
  tree.add('a.js', { kind: 'text', text: '' });
  tree.add('lib/b.css', { kind: 'copy', original: join(root, 'gone.css') });
  expect(() => writeTree(tree, join(root, 'new/out'))).toThrow('cannot write');
  expect(existsSync(join(root, 'new'))).toBe(false);
  expect(filesIn(root)).toEqual(['mine.txt']);
});

test('nothing can be placed below a link', () => {
  const tree = new Tree();
  tree.add('node_modules/a', { kind: 'link-out', original: '/a' });
  tree.add('node_modules/a/index.js', { kind: 'text', text: '' });
  expect(() => tree.check()).toThrow('node_modules/a: two different things');
});
