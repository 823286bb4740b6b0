import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Data flows down this list: a folder imports only from those above it.
const layers = [
  ['collections'],
  ['graph'],
  ['syntax'],
  ['cfg'],
  ['modules'],
  ['dataflow'],
  ['checks', 'slice'],
  ['config'],
  ['drawings'],
  ['render'],
];
const hosts = [
  'cli/',
  'loader/',
  'program\\.js',
  'rules/',
  'explorer/',
  'cursor/',
  'lsp/',
  'babel',
  'analysis\\.js',
  'options\\.js',
  'index\\.js',
  'eslint\\.js',
];

const layerRules = layers.flatMap((folders, depth) =>
  folders.map((folder) => {
    const below = layers
      .slice(depth)
      .flat()
      .filter((other) => other !== folder)
      .map((other) => `${other}/`);
    const patterns = [
      {
        regex: `^(\\.\\./)+(${[...below, ...hosts].join('|')})`,
        message: `src/${folder} imports only from the layers above it.`,
      },
      folder === 'graph'
        ? { regex: '^[^.]', message: 'The engine imports no package.' }
        : { regex: '^node:(?!module$)', message: 'The core does no I/O.' },
    ];
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns }] },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'editors/vscode/dist', 'fixtures', 'examples'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  {
    files: ['src/**/*.ts', 'rules/**/*.ts', 'editors/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  layerRules,
);
