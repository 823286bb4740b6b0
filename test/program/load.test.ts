// How the loader finds and reads the files of a program.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadProgram, MAX_PROGRAM_SIZE } from '../../src/loader/load.js';
import { projectWith } from '../support/projects.js';

/** The first file is the entry. */
function load(files, { links = {}, external = [] } = {}) {
  return loadProgram({
    entries: [Object.keys(files)[0]],
    cwd: projectWith(files, links),
    external,
  });
}

const pathsOf = (targets) =>
  Object.fromEntries([...targets].map(([specifier, target]) => [specifier, target.path ?? target]));
const importsOf = (files, options?) => pathsOf(load(files, options).entries[0].imported);
const byPath = ({ modules }, valueOf) =>
  Object.fromEntries(modules.map((module) => [module.path, valueOf(module)]));

describe('specifiers', () => {
  test('every form with a fixed name is found, and no other', () => {
    const { entries } = load({
      'main.ts': `
        import './a.js'; export * from './b.js'; export { c } from './c.js';
        import d = require('./d.js');
        const later = () => [import(\`./e.js\`), require /* why */ ('./f.js'), require(name)];
        other.require('./no.js'); // require('./no.js')
        "import('./no.js')"; import(\`./\${name}.js\`);`,
      ...Object.fromEntries([...'abcdef', 'no'].map((name) => [`${name}.js`, ''])),
    });
    expect([...entries[0].imported.keys()]).toEqual(['./a.js', './b.js', './c.js', './e.js']);
    expect([...entries[0].required.keys()]).toEqual(['./d.js', './f.js']);
  });

  test('a cycle gives each file once, however it is spelled', () => {
    const { modules } = load(
      { 'a.js': "require('./b'); require('./link.js');", 'b.js': "require('./a.js');" },
      { links: { 'link.js': 'b.js' } },
    );
    expect(modules.map(({ path }) => path)).toEqual(['a.js', 'b.js']);
    expect(modules[1].required.get('./a.js')).toBe(modules[0]);
  });

  test('an import of types leads to TypeScript source or to nothing, with no notice', () => {
    const { entries, notices } = load({
      'main.ts': `import type { A } from './a'; import type { B } from './b.d.ts';
        export type { C } from 'missing'; import type { D } from './d.js';`,
      'a.ts': 'export type A = 1;',
      'b.d.ts': 'export type B = 1;',
      'd.js': '',
    });
    expect(pathsOf(entries[0].imported)).toEqual({ './a': 'a.ts' });
    expect(notices).toEqual([]);
  });
});

describe('resolution', () => {
  test('`exports` and `imports` go by how the module is loaded', () => {
    const [main] = load({
      'main.js': "import('dual'); require('dual'); require('#own/x'); require('dual/hidden.js');",
      'package.json': { imports: { '#own/*': { browser: './no.js', node: './lib/*.js' } } },
      'lib/x.js': '',
      'node_modules/dual/package.json': {
        exports: { types: './a.d.ts', import: './a.mjs', require: './a.cjs' },
      },
      'node_modules/dual/a.mjs': '',
      'node_modules/dual/a.cjs': '',
      'node_modules/dual/hidden.js': '',
    }).entries;
    expect(pathsOf(main.imported)).toEqual({ dual: 'node_modules/dual/a.mjs' });
    expect(pathsOf(main.required)).toEqual({
      dual: 'node_modules/dual/a.cjs',
      '#own/x': 'lib/x.js',
      'dual/hidden.js': 'external',
    });
  });

  test('TypeScript prefers source to what was built from it, and JavaScript does not', () => {
    const files = { 'a.ts': '', 'a.js': '', 'b.mts': '', 'c/index.tsx': '' };
    const main = "import './a.js'; import './b.mjs'; import './c';";
    const rest = { './b.mjs': 'b.mts', './c': 'c/index.tsx' };
    expect(importsOf({ 'main.ts': main, ...files })).toEqual({ './a.js': 'a.ts', ...rest });
    expect(importsOf({ 'main.js': main, ...files })).toEqual({ './a.js': 'a.js', ...rest });
  });

  test('`paths` come from a tsconfig.json and what it extends, and do not reach packages', () => {
    const { modules } = load({
      'src/main.ts': "import '@/a.js'; import 'pkg';",
      'src/a.ts': '',
      'tsconfig.json': '{ /* a comment */ "extends": "./base.json" }',
      'base.json': { compilerOptions: { paths: { '@/*': ['./none/*', './src/*'] } } },
      'node_modules/pkg/index.js': "import '@/a.js';",
    });
    expect(pathsOf(modules[0].imported)['@/a.js']).toBe('src/a.ts');
    expect(pathsOf(modules[2].imported)).toEqual({ '@/a.js': 'external' });
  });

  test('an import names a URL, and `require` a path', () => {
    const [main] = load({
      'main.js': "import('./a%20b.js'); import('./a%20b.js?again'); require('./c#d');",
      'a b.js': '',
      'c#d/index.js': '',
    }).entries;
    expect(pathsOf(main.imported)).toEqual({
      './a%20b.js': 'a b.js',
      './a%20b.js?again': 'external',
    });
    expect(pathsOf(main.required)).toEqual({ './c#d': 'c#d/index.js' });
  });

  test('links that go round in a circle lead nowhere', () => {
    const links = { 'a.js': 'b.js', 'b.js': 'a.js' };
    expect(importsOf({ 'main.js': "import './a.js';" }, { links })).toEqual({
      './a.js': 'external',
    });
  });

  test('each unknown module gets one notice', () => {
    const { entries, modules, notices } = load(
      {
        'main.js': ['fs', 'node:fs', 'big/sub', 'bigger', 'gone', './a.css']
          .map((name) => `import '${name}';`)
          .join('\n'),
        'a.css': 'a {}',
        'node_modules/big/sub.js': '',
        'node_modules/bigger/index.js': "require('gone');",
      },
      { external: ['big'] },
    );
    expect(modules).toHaveLength(2);
    expect(pathsOf(entries[0].imported)).toMatchObject({ 'node:fs': 'builtin', gone: 'external' });
    expect(notices.map(({ line, message }) => `${line} ${message.split(', so')[0]}`)).toEqual([
      "1 'fs' is built into Node",
      "3 'big/sub' is external",
      "5 'gone' cannot be resolved",
      "6 './a.css' is not JavaScript, TypeScript or JSON",
    ]);
  });
});

test("the format is Node's", () => {
  const files = {
    'plain.js': 'var a;',
    'syntax.js': 'export {};',
    'meta.js': 'import.meta.url;',
    'dynamic.js': "import('fs');",
    'old.ts': "import fs = require('fs'); export = fs;",
    'esm/plain.js': 'var a;',
    'esm/plain.cjs': 'var a;',
    'esm/node_modules/loose.js': 'var a;',
  };
  const cwd = projectWith({ ...files, 'esm/package.json': { type: 'module' } });
  const { modules } = loadProgram({ entries: Object.keys(files), cwd });
  expect(modules.filter(({ isCommonJs }) => !isCommonJs).map(({ path }) => path)).toEqual([
    'syntax.js',
    'meta.js',
    'esm/plain.js',
  ]);
  expect(modules[0].file.source.sourceType).toBe('commonjs');
});

test('JSON becomes a literal, unless it is long or a literal would mean something else', () => {
  const program = load({
    'main.js': "require('./a'); require('./long.json'); require('./proto.json');",
    'a.json': '\ufeff{"a":1}',
    'long.json': ['x'.repeat(60_000)],
    'proto.json': '{"\\u005f_proto__" : 1}',
  });
  expect(byPath(program, ({ file }) => file.source.source)).toMatchObject({
    'a.json': 'module.exports =  {"a":1}',
    'long.json': 'module.exports = JSON.parse("")',
    'proto.json': 'module.exports = JSON.parse("")',
  });
  expect(program.modules[1].json).toBe('\ufeff{"a":1}');
});

test.each([
  [undefined, ['a.js', 'b.js', 'esm/a.js', 'esm/deep/c.js']],
  [false, []],
  [['a.js'], ['a.js', 'esm/a.js']],
  [['./a.js'], ['a.js']],
  [['./esm/*.js'], ['esm/a.js']],
  [
    ['esm/**/{a,c}.js', '*.css'],
    ['esm/a.js', 'esm/deep/c.js'],
  ],
])('sideEffects: %j', (sideEffects, expected) => {
  const entries = ['a.js', 'b.js', 'esm/a.js', 'esm/deep/c.js'];
  const cwd = projectWith({
    ...Object.fromEntries(entries.map((name) => [name, ''])),
    'package.json': { name: 'p', sideEffects },
    'esm/package.json': { type: 'module' },
  });
  const { modules } = loadProgram({ entries, cwd });
  expect(modules.filter((each) => each.hasSideEffects).map(({ path }) => path)).toEqual(expected);
});

describe('errors', () => {
  test.each([
    [
      { 'a.js': "require('./lib/b');", 'lib/b.js': '\nlet = ;' },
      /^lib\/b\.js:2:7: Unexpected token/,
    ],
    [{ 'a.js': "require('./b.json');", 'b.json': '{\n"a": 1,}' }, /^b\.json:2:8: this is not JSON/],
    [{ 'a.js': '', 'package.json': '{' }, /^package\.json:1:2: this is not JSON/],
    [
      { 'a.ts': "import 'b';", 'tsconfig.json': { extends: './no.json' } },
      /^tsconfig\.json: .*no\.json/,
    ],
    [{ 'a.css': '' }, /^a\.css: an entry must be/],
  ])('%j', (files, message) => {
    expect(() => load(files)).toThrow(message);
  });

  test('too much code is refused before it is parsed', () => {
    const cwd = projectWith({
      'main.js': "require('./a'); require('./b');",
      'a.js': '(',
      'b.js': '(',
    });
    for (const name of ['a.js', 'b.js']) truncateSync(join(cwd, name), MAX_PROGRAM_SIZE / 2);
    expect(() => loadProgram({ entries: ['main.js'], cwd })).toThrow(
      expect.objectContaining({ code: 'limit', filename: 'b.js' }),
    );
  });
});
