// Applies each suggestion of `strict` to the TypeScript under some folders, one at a time and in
// memory, and compares what tsc says of the file before and after. Imports are not followed.
// `--list` prints every edit.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import chariot from 'chariot-flow/eslint';
import { Linter } from 'eslint';
import { globSync } from 'tinyglobby';
import tseslint from 'typescript-eslint';
import { analyze, ChariotError } from 'chariot-flow';
import { printTable } from './measure.js';
import { newTypeErrors } from './type-errors.js';

const { values: options, positionals: folders } = parseArgs({
  options: { list: { type: 'boolean' } },
  allowPositionals: true,
});
if (folders.length === 0) {
  console.error('usage: node bench/suggestions.js [--list] FOLDER...');
  process.exit(2);
}

/**
 * Our own parser is much quicker than ESLint's for TypeScript, so it picks the files that are worth
 * linting.
 */
function hasFindings(source, filename) {
  try {
    return analyze(source, { filename }).findings({ preset: 'strict' }).length > 0;
  } catch (error) {
    if (!(error instanceof ChariotError)) throw error;
    console.error(`skipped: ${error.message}`);
    return false;
  }
}

const CONFIG = {
  ...chariot.configs.strict,
  files: ['**/*.{ts,tsx}'],
  languageOptions: { parser: tseslint.parser },
  linterOptions: { noInlineConfig: true },
};

function measure(folder) {
  const paths = globSync('**/*.{ts,tsx}', {
    cwd: folder,
    absolute: true,
    ignore: ['**/node_modules/**', '**/*.d.ts'],
  }).sort();
  let [findings, suggestions, rejected] = [0, 0, 0];
  for (const path of paths) {
    const source = readFileSync(path, 'utf8');
    if (!hasFindings(source, path)) continue;
    const messages = new Linter().verify(source, CONFIG, basename(path));
    for (const { line, suggestions: [suggestion] = [] } of messages.filter(
      ({ ruleId }) => ruleId,
    )) {
      findings++;
      if (!suggestion) continue;
      suggestions++;
      const { range, text } = suggestion.fix;
      const edited = source.slice(0, range[0]) + text + source.slice(range[1]);
      const errors = newTypeErrors(basename(path), source, edited);
      if (errors.length > 0) rejected++;
      if (options.list || errors.length > 0)
        console.log(
          `${path}:${line} ${errors.join(' ')}\n  ${source.split('\n')[line - 1].trim()}\n` +
            `  ${JSON.stringify(source.slice(...range))} -> ${JSON.stringify(text)}`,
        );
    }
  }
  return [folder, paths.length, findings, suggestions, rejected];
}

printTable(
  'Suggestions',
  ['folder', 'files', 'findings', 'suggestions', 'with new type errors'],
  folders.map(measure),
);
