// The lint must refuse each kind of import that breaks the order of the folders.
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { layerRules } from '../scripts/layers.js';

const eslint = new ESLint({
  overrideConfigFile: true,
  overrideConfig: [{ languageOptions: { parser: typescript.parser } }, ...layerRules],
});

async function rulesBrokenBy(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['a later layer', 'src/domain/value.ts', '../values/file-values.js'],
  ['a folder of the same row', 'src/checks/catalogue.ts', '../slice/slicer.js'],
  ['a later subfolder', 'src/effects/proven/state/heap.ts', '../../linked/solve.js'],
  ['a later folder three deep', 'src/effects/proven/state/heap.ts', '../operations/calls.js'],
  ['the files of its parent', 'src/checks/nulls/failing-accesses.ts', '../catalogue.js'],
  ['an entry point', 'src/cli/main.ts', '../index.js'],
  ['the command, from the server', 'src/lsp/host.ts', '../cli/shell/output.js'],
])('a file may not import %s, even for a type', async (_name, file, specifier) => {
  expect(await rulesBrokenBy(file, `import type { X } from '${specifier}';`)).toEqual([
    'import-x/no-restricted-paths',
  ]);
});

test('a file may import an earlier layer, and its own folder', async () => {
  const code = `import { join } from '../domain/value.js'; import { Changes } from './changes.js';`;
  expect(await rulesBrokenBy('src/builtins/results.ts', code)).toEqual([]);
});

test('files may not import each other in a circle', async () => {
  const code = `import { binaryValue } from './operators.js';`;
  expect(await rulesBrokenBy('src/domain/value.ts', code)).toEqual(['import-x/no-cycle']);
});

test('the core may not do I/O', async () => {
  expect(await rulesBrokenBy('src/slice/slicer.ts', `import fs from 'node:fs';`)).toEqual([
    'no-restricted-imports',
  ]);
});
