// Every parser must give the same graphs, and those must match the dumps in fixtures/cfg.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { controlProgram } from '../support/control-programs.js';
import { dumpAll } from '../support/dump.js';
import { parsers } from '../support/parsers.js';
import { seeds } from '../support/random.js';

function expectOneGraph(source, options) {
  const { sourceType } = options;
  const expected = dumpAll(
    analyze(source, { sourceType, filename: options.ts ? 'a.ts' : 'a.js' }),
    { positions: true },
  );
  for (const [name, parse] of Object.entries(parsers)) {
    if (options.ts && name === 'espree') continue;
    expect(
      dumpAll(analyze(parse(source, options), { sourceType }), { positions: true }),
      `${name}\n${source}`,
    ).toBe(expected);
  }
}

test('Babel, espree and typescript-eslint give the same graph for generated programs', () => {
  for (const seed of seeds(50))
    expectOneGraph(controlProgram(seed, { using: true }), { sourceType: 'script' });
});

describe.each(readdirSync('fixtures/cfg').filter((name) => !name.endsWith('.txt')))(
  '%s',
  (filename) => {
    const source = readFileSync(`fixtures/cfg/${filename}`, 'utf8');

    test('is lowered as its dump says', async () => {
      await expect(dumpAll(analyze(source, { filename }))).toMatchFileSnapshot(
        `../../fixtures/cfg/${filename}.txt`,
      );
    });

    test('has the same graph in every dialect', () => {
      expectOneGraph(source, {
        sourceType: /\.(mjs|ts)$/.test(filename) ? 'module' : 'script',
        ts: filename.endsWith('.ts'),
      });
    });
  },
);
