import { setImmediate } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { findTrap } from '../../src/checks/loops/traps.js';
import { analyze } from '../../src/index.js';
import { lint, withSuggestion } from '../support/lint.js';
import { randomSource, seeds } from '../support/random.js';
import { valueProgram } from '../support/value-programs.js';
import { Instrumented, runWatched } from '../support/watch.js';

// The programs leave rejected promises behind on purpose.
const ignore = () => {};
beforeAll(() => void process.on('unhandledRejection', ignore));
afterAll(() => setImmediate().then(() => void process.off('unhandledRejection', ignore)));

const RULES = { 'no-dead-branch': true, 'no-unreachable': true, 'no-useless-branch': true };

test('no run contradicts a finding', async () => {
  const count = {
    observations: 0,
    'no-dead-branch': 0,
    'no-unreachable': 0,
    'no-infinite-loop': 0,
    'no-useless-branch': 0,
    trapsEntered: 0,
  };
  for (const seed of seeds(400)) {
    const source = valueProgram(seed);
    const analysis = analyze(source, { sourceType: 'commonjs' });
    const watched = new Instrumented(source);
    for (const finding of analysis.deadBranches()) watched.deadBranch(finding);
    for (const finding of analysis.findings()) {
      count[finding.rule]++;
      if (finding.rule === 'no-unreachable')
        watched.neverRuns({ start: finding.start }, finding.message);
      if (finding.rule === 'no-infinite-loop' && finding.messageId !== 'sameSearch')
        watched.neverEnds(finding, trapOf(analysis, finding));
    }
    const code = watched.toString();
    for (let round = 0; round < 10; round++) {
      const result = await runWatched(code, seed * 100 + round);
      expect(result.failures, `seed ${seed}\n${source}`).toEqual([]);
      count.observations += result.observations;
      count.trapsEntered += Number(result.isTrapped);
    }
  }
  if (process.env.SEEDS) console.log(count);
  expect(Math.min(...Object.values(count))).toBeGreaterThan(10);
});

test('no run contradicts a finding about a comparison or an access', async () => {
  const trusting = { trustProperties: true, trustBounds: true };
  const names = [
    'no-fixed-comparison',
    'no-failing-access',
    'no-late-null-check',
    'no-dead-branch',
  ];
  const count = Object.fromEntries([...names, 'observations'].map((name) => [name, 0]));
  for (const seed of seeds(300)) {
    // Half the programs have nothing that changes when it is read or converted, and are checked
    // with that trusted.
    const isOrdinary = seed % 2 === 0;
    const source = valueProgram(seed, { isOrdinary, hasAccesses: true });
    const analysis = analyze(source, { sourceType: 'commonjs' });
    const options = isOrdinary ? trusting : {};
    const watched = new Instrumented(source);
    for (const finding of analysis.deadBranches(options)) watched.deadBranch(finding);
    for (const finding of analysis.findings({
      rules: Object.fromEntries(names.map((name) => [name, options])),
    })) {
      if (!names.includes(finding.rule)) continue;
      count[finding.rule]++;
      if (finding.rule !== 'no-dead-branch') watched.operation(finding);
    }
    const code = watched.toString();
    for (let round = 0; round < 10; round++) {
      const result = await runWatched(code, seed * 100 + round, { isOrdinary });
      expect(result.failures, `seed ${seed}\n${source}`).toEqual([]);
      count.observations += result.observations;
    }
  }
  if (process.env.SEEDS) console.log(count);
  expect(Math.min(...Object.values(count))).toBeGreaterThan(7);
});

/** The tests that a finding says keep the loop going, each with its outcome. */
function trapOf(analysis, { start }) {
  const file = analysis.contextFor({}).values();
  for (const { cfg } of analysis.functions) {
    const loop = cfg.steps.find(
      (step) => step.op === 'loop' && step.ast.start === start && file.of(cfg.body).isLive(step),
    );
    if (!loop) continue;
    return findTrap(file.of(cfg.body), loop).choices.map(({ test: { ast }, edge }) => ({
      ast,
      outcome: cfg.graph.edge(edge).label,
    }));
  }
}

test("applying a suggestion never changes a program's output", async () => {
  let applied = 0;
  for (const seed of seeds(210)) {
    // Half the programs lose their semicolons, where the joints between statements are most
    // fragile.
    const source = seed % 2 ? valueProgram(seed) : valueProgram(seed).replace(/;\n(?![[(])/g, '\n');
    const outputsOf = async (code) => {
      const instrumented = new Instrumented(code).toString();
      const outputs = [];
      for (let round = 0; round < 4; round++)
        outputs.push(await runWatched(instrumented, seed * 100 + round));
      return outputs.map(({ output, isCutOff }) => (isCutOff ? output.slice(0, 20) : output));
    };
    const messages = lint(source, RULES, { languageOptions: { sourceType: 'commonjs' } }).filter(
      ({ suggestions }) => suggestions,
    );
    if (messages.length === 0) continue;
    const expected = await outputsOf(source);
    for (const message of randomSource(seed).shuffled(messages).slice(0, 5)) {
      expect(
        await outputsOf(withSuggestion(source, message)),
        `seed ${seed}, line ${message.line}: ${message.message}\n${source}`,
      ).toEqual(expected);
      applied++;
    }
  }
  expect(applied).toBeGreaterThan(150);
});

test('the watch catches a false finding', async () => {
  const source = 'start((a) => { if (a !== a + 1) out(1); });';
  const watched = new Instrumented(source);
  watched.deadBranch({
    condition: { start: 19, end: 30 },
    always: 'falsy',
    dead: { start: 32, end: 39 },
    message: 'wrong',
  });
  expect((await runWatched(watched.toString(), 1)).failures).toEqual(['wrong', 'wrong']);
});
