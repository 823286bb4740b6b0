import { setImmediate } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { seeds } from '../support/random.js';
import { valueProgram } from '../support/value-programs.js';
import { Instrumented, runWatched } from '../support/watch.js';

// The programs leave rejected promises behind on purpose.
const ignore = () => {};
beforeAll(() => void process.on('unhandledRejection', ignore));
afterAll(() => setImmediate().then(() => void process.off('unhandledRejection', ignore)));

test('no run contradicts a dead branch', async () => {
  let observations = 0;
  for (const seed of seeds(2000)) {
    const source = valueProgram(seed);
    const watched = new Instrumented(source);
    for (const finding of analyze(source, { sourceType: 'commonjs' }).deadBranches()) watched.deadBranch(finding);
    const code = watched.toString();
    for (let round = 0; round < 10; round++) {
      const result = await runWatched(code, seed * 100 + round);
      expect(result.failures, `seed ${seed}\n${source}`).toEqual([]);
      observations += result.observations;
    }
  }
  expect(observations).toBeGreaterThan(10_000);
});

test('the watch catches a false finding', async () => {
  const source = 'start((a) => { if (a !== a + 1) out(1); });';
  const watched = new Instrumented(source);
  watched.deadBranch({ condition: { start: 19, end: 30 }, always: 'falsy', dead: { start: 32, end: 39 }, message: 'wrong' });
  expect((await runWatched(watched.toString(), 1)).failures).toEqual(['wrong', 'wrong']);
});
