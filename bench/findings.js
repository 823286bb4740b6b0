// Counts what `recommended` reports in real packages, beside the flow rules of ESLint and sonarjs.
// `--list` prints our findings.
import { relative } from 'node:path';
import chariot from 'chariot-flow/eslint';
import { Linter } from 'eslint';
import sonarjs from 'eslint-plugin-sonarjs';
import { CORE_FLOW_RULES, inModules, libraries, load, loadFolder } from './libraries.js';
import { printTable } from './measure.js';

const rules = [
  ...Object.keys(chariot.configs.recommended.rules),
  ...CORE_FLOW_RULES,
  ...[
    'no-gratuitous-expressions',
    'no-identical-conditions',
    'no-redundant-jump',
    'no-all-duplicated-branches',
    'for-loop-increment-sign',
  ].map((name) => `sonarjs/${name}`),
];
const files = [
  ...libraries(),
  load('@babel/parser/lib/index.js', 'commonjs'),
  ...loadFolder('eslint/lib', 'commonjs'),
  ...loadFolder('commander/lib', 'commonjs'),
];

const columns = [...Object.keys(chariot.configs.recommended.rules), 'ESLint', 'sonarjs'];
const counts = new Map();
for (const { name, path, source, sourceType } of files) {
  if (!counts.has(name))
    counts.set(name, Object.fromEntries(['lines', ...columns].map((column) => [column, 0])));
  const row = counts.get(name);
  row.lines += source.split('\n').length;
  const messages = new Linter().verify(source, {
    plugins: { chariot, sonarjs },
    rules: Object.fromEntries(rules.map((rule) => [rule, 'error'])),
    languageOptions: { sourceType },
    linterOptions: { noInlineConfig: true },
  });
  for (const { ruleId, line, message } of messages.filter((each) => each.ruleId)) {
    row[columns.includes(ruleId) ? ruleId : ruleId.startsWith('sonarjs/') ? 'sonarjs' : 'ESLint']++;
    if (process.argv.includes('--list') && ruleId.startsWith('chariot/'))
      console.log(`${relative(inModules(''), path)}:${line}: ${message}`);
  }
}
const rows = [...counts].map(([name, row]) => [
  name === '@babel' ? '@babel/parser' : name,
  ...Object.values(row),
]);
const totals = rows[0]
  .slice(1)
  .map((_, index) => rows.reduce((sum, row) => sum + row[index + 1], 0));
printTable(
  'Findings',
  ['package', 'lines', ...columns.map((column) => column.replace('chariot/', ''))],
  [...rows, ['all', ...totals]],
);
