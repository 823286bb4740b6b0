// The real code that the benchmarks run on. All of it comes in as dev dependencies.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const CORE_FLOW_RULES = [
  'no-constant-binary-expression',
  'no-constant-condition',
  'no-unmodified-loop-condition',
  'no-unreachable',
];

export const MAIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));

export const inModules = (path) =>
  fileURLToPath(new URL(`../node_modules/${path}`, import.meta.url));

export function load(path, sourceType) {
  return {
    name: path.split('/')[0],
    path: inModules(path),
    source: readFileSync(inModules(path), 'utf8'),
    sourceType,
  };
}

export function loadFolder(folder, sourceType, wanted = /\.js$/) {
  return readdirSync(inModules(folder), { recursive: true })
    .filter((name) => wanted.test(name))
    .sort()
    .map((name) => load(`${folder}/${name}`, sourceType));
}

/** One bundle of each of nine packages. */
export const libraries = () => [
  load('lodash/lodash.js', 'commonjs'),
  load('react-dom/cjs/react-dom-client.development.js', 'commonjs'),
  load('three/build/three.core.js', 'module'),
  load('jquery/dist/jquery.js', 'commonjs'),
  load('moment/moment.js', 'commonjs'),
  load('acorn/dist/acorn.js', 'commonjs'),
  load('marked/lib/marked.esm.js', 'module'),
  load('js-yaml/dist/js-yaml.mjs', 'module'),
  load('pako/dist/pako.mjs', 'module'),
];

/** Hand-written TypeScript in many small files, which is what most users lint. */
export const typeScriptSources = () =>
  ['rxjs/src', 'ajv/lib', 'immer/src', 'zod/src/v3', 'zod/src/v4/core'].flatMap((folder) =>
    loadFolder(folder, 'module', /^(?!.*(tests|benchmarks)\/).*(?<!\.d)\.ts$/),
  );
