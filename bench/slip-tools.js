// The linters of the seeded benchmark. Each takes files, and gives a list of `{ rule, offset }` for
// each.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import js from '@eslint/js';
import { Linter } from 'eslint';
import { builtinRules } from 'eslint/use-at-your-own-risk';
import tseslint from 'typescript-eslint';
import { inModules } from './libraries.js';
import { withCopy, withoutDirectives } from './slip-corpus.js';
import { withChariot } from './slip-ours.js';
import { programMaker } from './slip-programs.js';

/**
 * Rules on size, layout and spelling. A slip can set one off, but the report says nothing of the
 * fault.
 */
const STYLE_RULES = new Set([
  'cognitive-complexity',
  'consistent-function-scoping',
  'no-commented-code',
  'no-empty',
  'no-inverted-boolean-check',
  'no-nested-assignment',
  'no-nested-conditional',
  'no-nested-functions',
  'no-nested-template-literals',
  'no-same-line-conditional',
  'no-shadow',
  'no-underscore-dangle',
  'no-unenclosed-multiline-block',
  'prefer-single-boolean-return',
  'prefer-while',
]);

export const isStyle = (rule) => STYLE_RULES.has(rule.replace(/^.*[/(]|\)$/g, ''));

/** The typed rules of typescript-eslint that look for faults in conditions and promises. */
const TYPED_RULES = [
  'await-thenable',
  'no-base-to-string',
  'no-floating-promises',
  'no-for-in-array',
  'no-misused-promises',
  'no-misused-spread',
  'no-unnecessary-condition',
  'require-await',
  'restrict-plus-operands',
  'restrict-template-expressions',
  'return-await',
];

const untyped = (path) => (path.endsWith('.ts') ? { parser: tseslint.parser } : {});

function withEslint({ plugins = {}, rules, cwd = process.cwd(), parserFor = untyped }, files) {
  const linter = new Linter({ cwd });
  return files.map(({ path, source, sourceType }) => {
    const messages = linter.verify(
      source,
      {
        files: ['**/*.{js,ts}'],
        plugins,
        rules,
        languageOptions: { sourceType, ...parserFor(path, source) },
        linterOptions: { noInlineConfig: true },
      },
      join(cwd, path),
    );
    const fatal = messages.find((message) => message.fatal);
    if (fatal) throw new Error(`${path}:${fatal.line}: ${fatal.message}`);
    const code = linter.getSourceCode();
    return messages
      .filter(({ ruleId }) => ruleId)
      .map(({ ruleId, line, column }) => ({
        rule: ruleId,
        offset: code.lineStartIndices[Math.max(line, 1) - 1] + column - 1,
      }));
  });
}

function coreRules() {
  const problems = [...builtinRules].filter(
    ([, { meta }]) => meta.type === 'problem' && !meta.deprecated,
  );
  return {
    ...js.configs.recommended.rules,
    ...Object.fromEntries(problems.map(([name]) => [name, 'error'])),
  };
}

function withTypes(files) {
  return withCopy((cwd) => {
    const programOf = programMaker(cwd);
    const parserFor = (path, source) => ({
      parser: tseslint.parser,
      parserOptions: { programs: [programOf(join(cwd, path), source)], tsconfigRootDir: cwd },
    });
    const rules = Object.fromEntries(TYPED_RULES.map((name) => [`typed/${name}`, 'error']));
    return withEslint({ plugins: { typed: tseslint.plugin }, rules, cwd, parserFor }, files);
  });
}

function withOxlint(files) {
  const folder = mkdtempSync(join(tmpdir(), 'chariot-slips-'));
  try {
    const texts = files.map(({ source }) => Buffer.from(withoutDirectives(source)));
    files.forEach(({ path }, index) =>
      writeFileSync(join(folder, index + extname(path)), texts[index]),
    );
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [inModules('oxlint/bin/oxlint'), '-D', 'correctness', '-D', 'suspicious', '-f', 'json', '.'],
      { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 },
    );
    if (!stdout.startsWith('{')) throw new Error(`oxlint failed: ${stdout}${stderr}`);
    const { diagnostics, number_of_files: linted } = JSON.parse(stdout);
    if (linted !== files.length) throw new Error(`oxlint read ${linted} of ${files.length} files`);
    const reports = files.map(() => []);
    for (const { code, filename, labels, message } of diagnostics) {
      const index = Number.parseInt(basename(filename), 10);
      if (!code) throw new Error(`${files[index].path}: ${message}`);
      // oxlint counts bytes.
      const offset = texts[index].toString('utf8', 0, labels[0]?.span.offset ?? 0).length;
      reports[index].push({ rule: code, offset });
    }
    return reports;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const OURS = { 'chariot bugs': withChariot };

export const RIVALS = {
  ESLint: (files) => withEslint({ rules: coreRules() }, files),
  async sonarjs(files) {
    const { default: sonarjs } = await import('eslint-plugin-sonarjs');
    return withEslint(sonarjs.configs.recommended, files);
  },
  oxlint: withOxlint,
  'typescript-eslint': withTypes,
};
