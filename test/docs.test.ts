// Runs the examples in the docs. The `js` blocks of a page make one module, in which `expression; // → value` is an assertion.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const pages = ['README.md', ...readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)];

function blocksOf(text, info) {
  return [...text.matchAll(/^```(.*)\n([^]*?)^```$/gm)].filter(([, own]) => own === info).map(([, , code]) => code);
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(page, 'utf8');
  const script = blocksOf(text, 'js').join('\n');

  test.runIf(script.includes('// →'))('its examples give the values shown', () => {
    const input = `import assert from 'node:assert';\n${script.replace(/^(.*); \/\/ → (.*)$/gm, 'assert.deepStrictEqual($1, $2);')}`;
    expect(spawnSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' }).stderr).toBe('');
  });
});
