// The rows of bench/speed.js that time the rules and `chariot check`.
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import chariot from 'chariot-flow/eslint';
import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { CORE_FLOW_RULES, inModules, libraries, MAIN, typeScriptSources } from './libraries.js';
import { env, timeTogether } from './measure.js';

const root = mkdtempSync(join(tmpdir(), 'chariot-bench-'));
process.on('exit', () => rmSync(root, { recursive: true }));
symlinkSync(inModules(''), join(root, 'node_modules'), 'junction');

const ROUNDS = { rounds: 5, warmUps: 1 };

/** Runs Node in a folder that `folderOf` made. */
export function node(cwd, ...args) {
  const options = { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, stderr } = spawnSync(process.execPath, args, options);
  if (status !== 0 && status !== 1) throw new Error(`${args.join(' ')} failed: ${stderr}`);
}

const extensionOf = ({ path = '', sourceType }) =>
  path.endsWith('.ts') ? 'ts' : sourceType === 'module' ? 'mjs' : 'cjs';

/** A new project, with these files in its src/ and ESLint's flow rules in its config. */
export function folderOf(files) {
  const folder = mkdtempSync(join(root, 'project-'));
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  files.forEach((file, index) => write(`src/${index}.${extensionOf(file)}`, file.source));
  const rules = JSON.stringify(Object.fromEntries(CORE_FLOW_RULES.map((name) => [name, 'error'])));
  const forTypeScript =
    `{ files: ['**/*.ts'], languageOptions: { parser: (await ` +
    `import('typescript-eslint')).parser } }`;
  const parsing = extensionOf(files[0]) === 'ts' ? forTypeScript : '{}';
  write('eslint.config.mjs', `export default [{ rules: ${rules} }, ${parsing}];`);
  return folder;
}

/** ESLint with each preset, and with no rule. */
function timeRules(files) {
  const lintAll = (config) => () => {
    for (const file of files) {
      const extension = extensionOf(file);
      const languageOptions = extension === 'ts' ? { parser: tseslint.parser } : {};
      const base = {
        files: [`*.${extension}`],
        languageOptions,
        linterOptions: { noInlineConfig: true },
      };
      const messages = new Linter().verify(file.source, [base, config], `a.${extension}`);
      if (messages.some(({ fatal }) => fatal)) throw new Error(`${file.path} does not parse`);
    }
  };
  const configs = [chariot.configs.recommended, chariot.configs.bugs, {}];
  const [recommended, bugs, none] = timeTogether(configs.map(lintAll), ROUNDS);
  return { recommended, bugs, none };
}

function timeCommands(files) {
  const cwd = folderOf(files);
  const commands = [
    [MAIN, 'check'],
    [inModules('eslint/bin/eslint.js'), '--no-inline-config', '--quiet'],
    [
      inModules('oxlint/bin/oxlint'),
      '-A',
      'all',
      ...CORE_FLOW_RULES.flatMap((name) => ['-D', name]),
    ],
  ];
  const [ours, eslint, oxlint] = timeTogether(
    commands.map((args) => () => node(cwd, ...args, 'src')),
    ROUNDS,
  );
  return { ours, eslint, oxlint };
}

/**
 * A run after one file of 1,000 has changed, and a first run. The TypeScript files are repeated to
 * make up the number.
 */
function timeCache() {
  const sources = typeScriptSources();
  const cwd = folderOf(Array.from({ length: 1000 }, (_, index) => sources[index % sources.length]));
  const check = () => node(cwd, MAIN, 'check', 'src', '--cache');
  let changed = 0;
  const afresh = () => {
    rmSync(join(cwd, '.chariotcache'), { force: true });
    check();
  };
  const again = () => {
    appendFileSync(join(cwd, `src/${(changed += 101)}.ts`), '\nvoid 0;\n');
    check();
  };
  return timeTogether([afresh, again], ROUNDS).reverse();
}

function rowsFor(name, files, targets) {
  let rules, commands;
  const rowOfPreset = (preset) => [
    `ESLint with \`${preset}\`, ${name}`,
    'ESLint with no rule',
    targets.rules,
    () => [(rules ??= timeRules(files))[preset], rules.none],
  ];
  const rowAgainst = (tool, target) => [
    `\`chariot check\`, ${name}`,
    `\`${tool}\`, four flow rules`,
    target,
    () => [(commands ??= timeCommands(files)).ours, commands[tool]],
  ];
  return [
    rowOfPreset('recommended'),
    rowOfPreset('bugs'),
    rowAgainst('eslint', targets.command),
    rowAgainst('oxlint', null),
  ];
}

export const LINTING_ROWS = [
  ...rowsFor('TypeScript source', typeScriptSources(), { rules: 1.15, command: 1 / 4 }),
  ...rowsFor('the nine bundles', libraries(), { rules: 1.25, command: 1 / 2 }),
  ['`chariot check --cache`, one file of 1,000 changed', 'the first run', 1 / 10, timeCache],
];
