import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { effectProgram } from '../support/effect-programs.js';
import { randomSource, seeds } from '../support/random.js';
import { lineOf, run } from '../support/run.js';

test('slices of generated programs print what the programs print', () => {
  const count = { tried: 0, programs: 0, slices: 0, printing: 0, share: 0 };
  const failures = [];
  for (const seed of seeds(80)) {
    const { source, prints } = effectProgram(seed);
    const original = run(source, { timeout: 500 });
    count.tried++;
    if (original.ending !== 'normal') continue;
    count.programs++;
    const analysis = analyze(source, { sourceType: seed % 4 === 0 ? 'script' : 'commonjs' });
    const tags = Array.from({ length: prints }, (_, index) => `@${index}`).filter((tag) =>
      source.includes(`"${tag}"`),
    );
    for (const tag of randomSource(seed)
      .shuffled(tags)
      .slice(0, Number(process.env.CRITERIA ?? 3))) {
      const runs = new Map();
      for (const kind of ['classical', 'weak']) {
        const { code } = analysis.slice({ line: lineOf(source, `"${tag}"`) }, { kind });
        if (!runs.has(code)) runs.set(code, run(code));
        const sliced = runs.get(code);
        const isEqual =
          sliced.ending === 'normal' && `${sliced.valuesAt(tag)}` === `${original.valuesAt(tag)}`;
        if (!isEqual) failures.push(`seed ${seed}, ${tag}, ${kind}: ${sliced.ending}`);
        count.slices++;
        count.printing += Number(original.valuesAt(tag).length > 0);
        count.share += code.length / source.length;
      }
    }
  }
  if (process.env.SEEDS) console.log(count);
  expect(failures).toEqual([]);
  // The test says little unless most programs run, most criteria are reached, and slices do cut.
  expect(count.programs / count.tried).toBeGreaterThan(0.7);
  expect(count.printing / count.slices).toBeGreaterThan(0.5);
  expect(count.share / count.slices).toBeLessThan(0.6);
}, 0);
