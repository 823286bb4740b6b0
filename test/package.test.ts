// The package as users get it: packed, and unpacked in an empty project. Its dependencies are
// linked in, so no network is needed.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { SHOP } from './support/shop.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const project = mkdtempSync(join(tmpdir(), 'chariot-consumer-'));
const installed = join(project, 'node_modules/chariot-flow');
const node = (args, input?) =>
  spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8', input });

beforeAll(() => {
  // Packing runs `prepare`, which would rebuild dist/ under the other tests. A copy without scripts
  // is packed instead.
  const staging = join(project, 'staging');
  for (const name of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(name, join(staging, name), { recursive: true });
  writeFileSync(join(staging, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = execFileSync('npm', ['pack', '--silent'], {
    cwd: staging,
    encoding: 'utf8',
  }).trim();
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', join(staging, tarball), '-C', installed, '--strip-components=1']);
  rmSync(staging, { recursive: true });
  for (const name of [...Object.keys(manifest.dependencies), 'eslint']) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  cpSync('examples/orders.js', join(project, 'orders.js'));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
});

afterAll(() => rmSync(project, { recursive: true }));

test('eslint with configs.recommended reports a dead branch', () => {
  writeFileSync(
    join(project, 'eslint.config.js'),
    "import chariot from 'chariot-flow/eslint';\nexport default [chariot.configs.recommended];\n",
  );
  const { stdout, status } = node([
    'node_modules/eslint/bin/eslint.js',
    '--format',
    'json',
    'orders.js',
  ]);
  expect(JSON.parse(stdout)[0].messages).toMatchObject([
    { ruleId: 'chariot/no-dead-branch', line: 9 },
  ]);
  expect(status).toBe(1);
});

test.each([
  ['its configs', '[chariot.configs.recommended]'],
  ['`.default`', '[chariot.default.configs.recommended]'],
  ['`extends`', "defineConfig({ plugins: { chariot }, extends: ['chariot/recommended'] })"],
])('eslint.config.cjs can use %s', (_name, config) => {
  writeFileSync(
    join(project, 'eslint.config.cjs'),
    `const { defineConfig } = require('eslint/config');
    const chariot = require('chariot-flow/eslint');
    module.exports = ${config};`,
  );
  const { stdout } = node([
    'node_modules/eslint/bin/eslint.js',
    ...['--config', 'eslint.config.cjs', '--format', 'json', 'orders.js'],
  ]);
  expect(JSON.parse(stdout)[0].messages).toMatchObject([{ ruleId: 'chariot/no-dead-branch' }]);
});

test('components, and TypeScript that Babel alone refuses, are checked', () => {
  const dead = 'export function f(a) { if (!a) return; if (a) g(); }';
  const files = {
    'App.vue': `<template><p /></template>\n<script>\n${dead}\n</script>`,
    'App.svelte': `<p></p>\n<script module>\n${dead}\n</script>`,
    'service.ts': `export @Service() class A { run(@Arg ...words) {} }\n\n${dead}`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
  const main = join(installed, manifest.bin.chariot);
  const { stdout } = node([main, 'check', '--format', 'github', ...Object.keys(files)]);
  expect(stdout.match(/file=.*?,line=\d+/g)).toEqual(
    Object.keys(files).map((name) => `file=${name},line=3`),
  );
});

test('the command reads a configuration, which the shipped schema accepts', () => {
  const config = { rules: { 'no-dead-branch': 'warn' }, ignores: ['skipped.js'] };
  mkdirSync(join(project, 'configured'));
  for (const name of ['kept.js', 'skipped.js'])
    cpSync('examples/orders.js', join(project, 'configured', name));
  writeFileSync(join(project, 'configured/chariot.config.json'), JSON.stringify(config));
  const check = (...flags) =>
    node([join(installed, manifest.bin.chariot), 'check', 'configured', '-f', 'github', ...flags]);
  expect(check()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^::warning file=configured\/kept\.js[^\n]*\n$/),
  });
  expect(check('--max-warnings', '0').status).toBe(1);
  expect(check('--rule', 'no-dead-branch=error').status).toBe(1);
  const script = "console.log(JSON.stringify(require('chariot-flow/schema.json')))";
  const accepts = addFormats(new Ajv({ strictTuples: false })).compile(
    JSON.parse(node(['--input-type=commonjs'], script).stdout),
  );
  expect([config, { preset: 'none' }].map((each) => accepts(each))).toEqual([true, false]);
});

test('chariot slice prints a slice that runs', () => {
  const { stdout: code } = node([join(installed, manifest.bin.chariot), 'slice', 'orders.js:21']);
  expect(code).not.toContain('label');
  expect(node([], code).stdout).toBe('104\n');
});

test('a program is sliced across files, by the command and by the API', () => {
  writeFileSync(join(project, 'app.js'), "import { a } from '#lib';\nconsole.log(a);\n");
  writeFileSync(join(project, 'lib.js'), 'export const a = 1;\nexport const b = 2;\n');
  writeFileSync(
    join(project, 'package.json'),
    '{ "type": "module", "imports": { "#lib": "./lib.js" } }',
  );
  node([join(installed, manifest.bin.chariot), 'slice', 'app.js:2', '--program', '-o', 'small']);
  expect(node(['small/app.js']).stdout).toBe('1\n');
  const script = `import { analyzeProgram } from 'chariot-flow/program';
    const { files } = analyzeProgram({ entries: ['app.js'] }).slice({ file: 'app.js', line: 2 });
    console.log(files.find(({ file }) => file === 'lib.js').lines);`;
  expect(node(['--input-type=module'], script).stdout).toBe('[ 1 ]\n');
});

test('the API and ESLint see the other files of a project', () => {
  mkdirSync(join(project, 'shop'));
  for (const [name, text] of Object.entries(SHOP)) writeFileSync(join(project, 'shop', name), text);
  const script = `import { analyzeProject } from 'chariot-flow/project';
    const [{ message }] = analyzeProject().findings('shop/route.js', { preset: 'bugs' });
    console.log(message);`;
  const { stdout: message } = node(['--input-type=module'], script);
  expect(message).toContain('shop/pages.js:1');
  writeFileSync(
    join(project, 'bugs.config.js'),
    "import chariot from 'chariot-flow/eslint';\nexport default [chariot.configs.bugs];\n",
  );
  const { stdout } = node([
    'node_modules/eslint/bin/eslint.js',
    ...['--config', 'bugs.config.js', '--format', 'json', 'shop/route.js'],
  ]);
  expect(JSON.parse(stdout)[0].messages).toMatchObject([{ message: message.trim() }]);
});

test('Babel finds the plugin by its name', () => {
  const babel = JSON.stringify(resolve('node_modules/@babel/core'));
  const script =
    `console.log(require(${babel}).transformSync('if (false) a(); else b();', ` +
    `{ plugins: [['chariot-flow/babel', { removeDeadBranches: true }]] }).code)`;
  expect(node(['--input-type=commonjs'], script).stdout).toBe('b();\n');
});

test('publint has nothing to say', async () => {
  const { messages, pkg } = await publint({ pkgDir: installed, pack: false });
  expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
});

test('the types of every entry point resolve', () => {
  // Each expected error shows that a type is more than `any`.
  writeFileSync(
    join(project, 'use.ts'),
    `
    import { analyze, type Slice } from 'chariot-flow';
    import babel, { type Metadata, type PluginOptions } from 'chariot-flow/babel';
    import plugin from 'chariot-flow/eslint';
    import * as graph from 'chariot-flow/graph';
    import { analyzeProgram, type ProgramSlice } from 'chariot-flow/program';
    import { analyzeProject, type Project } from 'chariot-flow/project';
    import { defineConfig } from 'eslint/config';

    export const shop: Project = analyzeProject({ cwd: 'shop' });
    export const slice: Slice = analyze('a;').slice({ line: 1 }, { kind: 'weak' });
    export const whole: ProgramSlice = analyzeProgram({ entries: ['a.js'] }).slice({ effects: true });
    export const options: PluginOptions = { slice: { export: 'a' }, removeDeadBranches: true };
    export const lineOf = ({ findings }: Metadata): number => findings[0].line;
    export default defineConfig(plugin.configs.recommended, { plugins: { chariot: plugin } });
    // @ts-expect-error
    analyze('a;').slice({ line: '1' });
    // @ts-expect-error
    analyzeProgram({ entries: ['a.js'] }).slice({ line: 1 });
    // @ts-expect-error
    babel({}, { marker: 1 });
    // @ts-expect-error
    shop.findings('a.js', { preset: 'none' });
    // @ts-expect-error
    plugin.configs.recommended();
    // @ts-expect-error
    graph.missing();
  `,
  );
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2022'],
    types: [],
    strict: true,
    skipLibCheck: false,
    noEmit: true,
  };
  writeFileSync(
    join(project, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['use.ts'] }),
  );
  expect(node([resolve('node_modules/typescript/bin/tsc')])).toMatchObject({
    stdout: '',
    status: 0,
  });
});
