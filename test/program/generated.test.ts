// Slices generated programs of several modules, and runs each slice beside its original.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { analyzeProgram } from '../../src/program.js';
import { closedValueProgram } from '../support/closed-programs.js';
import { effectProgram } from '../support/effect-programs.js';
import { writeFiles, writeSlice } from '../support/folders.js';
import { moduleProgram } from '../support/module-programs.js';
import { randomSource, seeds } from '../support/random.js';
import { runModules } from '../support/run-modules.js';
import { lineOf, run } from '../support/run.js';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'chariot-programs-')));
afterAll(() => rmSync(root, { recursive: true }));

// The value programs leave rejected promises behind on purpose.
const ignore = () => {};
beforeAll(() => void process.on('unhandledRejection', ignore));
afterAll(() => setImmediate().then(() => void process.off('unhandledRejection', ignore)));

const EFFECTS = 'effects';
const sizeOf = (files) => files.reduce((sum, { code }) => sum + code.length, 0);
const kindFor = (seed) => (seed % 3 === 0 ? 'weak' : 'classical');

/** Turns a crash into a failure with a name, so that the other seeds still run. */
function attempt(failures, name, work) {
  try {
    work();
  } catch (error) {
    // The generator may leave a file that nothing imports, and a criterion there is rightly
    // refused.
    if (!error.message.endsWith('no entry of the program leads to this file'))
      failures.push(`${name}: ${error.stack}`);
  }
}

test('slices of generated modules print what the programs print', () => {
  const programs = seeds(30).map((seed) => ({
    seed,
    cwd: join(root, `${seed}`),
    ...moduleProgram(seed),
  }));
  for (const { cwd, files } of programs) writeFiles(cwd, files);
  const originals = runModules(programs.map(({ cwd, entry }) => join(cwd, entry)));
  const failures = [];
  const slices = [];
  programs.forEach(({ seed, cwd, entry, files, criteria }, index) => {
    const original = originals[index];
    if (original.ending !== 'normal') return;
    let program;
    for (const { tag, ...criterion } of [
      ...randomSource(seed)
        .shuffled(criteria)
        .slice(0, Number(process.env.CRITERIA ?? 2)),
      { tag: EFFECTS, effects: true },
    ]) {
      const name = `seed ${seed}, ${tag}, ${kindFor(seed)}`;
      attempt(failures, name, () => {
        program ??= analyzeProgram({ entries: [entry], cwd });
        const kept = program.slice(criterion, { kind: kindFor(seed) }).files;
        const folder = `${cwd}-${tag}`;
        writeSlice(folder, kept, cwd);
        slices.push({
          name,
          tag,
          original,
          entry: join(folder, entry),
          share: sizeOf(kept) / sizeOf(files),
        });
      });
    }
  });

  const outputOf = ({ printed }, tag) =>
    printed
      .filter((each) => tag === EFFECTS || each.tag === tag)
      .map((each) => `${each.tag} ${each.text}`)
      .join(', ');
  runModules(slices.map(({ entry }) => entry)).forEach((sliced, index) => {
    const { name, tag, original } = slices[index];
    const [expected, actual] = [original, sliced].map((result) => outputOf(result, tag));
    if (sliced.ending !== 'normal') failures.push(`${name}: ${sliced.ending}`);
    else if (actual !== expected) failures.push(`${name}: prints [${actual}], not [${expected}]`);
  });

  const atLines = slices.filter(({ tag }) => tag !== EFFECTS);
  const shares = {
    normal: originals.filter(({ ending }) => ending === 'normal').length / originals.length,
    printing:
      atLines.filter(({ original, tag }) => outputOf(original, tag)).length / atLines.length,
    kept: atLines.reduce((sum, { share }) => sum + share, 0) / atLines.length,
  };
  if (process.env.SEEDS) console.log(shares);
  expect(failures).toEqual([]);
  // The test says little unless most programs run, most criteria are reached, and slices do cut.
  expect(shares.normal).toBeGreaterThan(0.9);
  expect(shares.printing).toBeGreaterThan(0.5);
  expect(shares.kept).toBeLessThan(0.7);
}, 0);

// A directive counts only at the very start, so `require` goes after it.
const withForeign = (source) =>
  source.replace(/^("use strict";\n)?/, '$1const foreign = require("foreign");\n');
const withoutForeign = (code) => code.replace(/^const foreign = .*$/m, ';');

test.for([
  ['effect', (seed) => effectProgram(seed).source],
  ['value', closedValueProgram],
])(
  'slices of %s programs, as one entry, print what the programs print',
  { timeout: 0 },
  ([family, generate]) => {
    const count = { tried: 0, programs: 0, slices: 0, printing: 0, share: 0 };
    const failures = [];
    const [cwd, file] = [join(root, family), 'main.cjs'];
    for (const seed of seeds(30)) {
      const source = withForeign(generate(seed));
      const original = run(withoutForeign(source), { timeout: 50 });
      count.tried++;
      if (original.ending !== 'normal') continue;
      count.programs++;
      writeFiles(cwd, [{ file, code: source }]);
      let program;
      const tags = source.match(/(?<=")@\d+(?=")/g) ?? [];
      for (const tag of randomSource(seed)
        .shuffled(tags)
        .slice(0, Number(process.env.CRITERIA ?? 3))) {
        const name = `${family} seed ${seed}, ${tag}, ${kindFor(seed)}`;
        attempt(failures, name, () => {
          program ??= analyzeProgram({ entries: [file], cwd, external: ['foreign'] });
          const { files } = program.slice(
            { file, line: lineOf(source, `"${tag}"`) },
            { kind: kindFor(seed) },
          );
          const sliced = run(withoutForeign(files[0]?.code ?? ''));
          const [expected, actual] = [original, sliced].map((result) => `${result.valuesAt(tag)}`);
          if (sliced.ending !== 'normal') failures.push(`${name}: ${sliced.ending}`);
          else if (actual !== expected)
            failures.push(`${name}: prints [${actual}], not [${expected}]`);
          count.slices++;
          count.printing += Number(original.valuesAt(tag).length > 0);
          count.share += sizeOf(files) / source.length;
        });
      }
    }
    if (process.env.SEEDS) console.log(family, count);
    expect(failures).toEqual([]);
    expect(count.programs / count.tried).toBeGreaterThan(0.6);
    expect(count.printing / count.slices).toBeGreaterThan(0.5);
    expect(count.share / count.slices).toBeLessThan(0.9);
  },
);
