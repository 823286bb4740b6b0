// Generated projects are run in Node, and no run may contradict a fact of the index.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { UNDEFINED } from '../../src/domain/value.js';
import { CallGraph } from '../../src/project/link/callees.js';
import { Linker } from '../../src/project/link/linker.js';
import { Units } from '../../src/project/link/units.js';
import { writeFiles } from '../support/folders.js';
import { linkedProgram } from '../support/linked-programs.js';
import { hostOver, indexOver, outlinesOf } from '../support/memory-project.js';
import { seeds } from '../support/random.js';
import { runModules } from '../support/run-modules.js';

const root = mkdtempSync(join(tmpdir(), 'chariot-linked-'));
const programs = seeds(150).map((seed) => ({ seed, ...linkedProgram(seed) }));

beforeAll(() => {
  for (const { seed, files, entry } of programs) {
    const all = Object.entries({ ...files, 'main.mjs': entry });
    writeFiles(
      join(root, `${seed}`),
      all.map(([file, code]) => ({ file, code })),
    );
  }
  runModules(programs.map(({ seed }) => join(root, `${seed}/main.mjs`))).forEach((run, index) => {
    expect(run.ending, `seed ${programs[index].seed}`).toBe('normal');
    programs[index].events = run.printed.map(({ tag }) => tag);
  });
});
afterAll(() => rmSync(root, { recursive: true }));

/** For each watched call, its facts, and the ids of its callees if the index knows them all. */
function claimsOf(files) {
  const outlines = outlinesOf(files);
  const index = indexOver(outlines);
  const units = new Units(hostOver(outlines));
  const graph = new CallGraph(new Linker(units));
  const idAt = (file, { start }) => Number(/enter\((\d+)/.exec(files[file].slice(start))[1]);
  const claims = new Map();
  for (const [file, source] of Object.entries(files)) {
    const [unit, links] = [units.named(file), index.linksOf(file)];
    for (const { index: end, 1: id } of source.matchAll(/\/\*(\d+)\*\//g)) {
      const call = unit.outline.calls.find(({ at }) => at === end);
      const { functions, certainty } = graph.calleesOf(unit, call);
      const callees = functions.map((each) => idAt(each.unit.name, each.code.facts.definition));
      const facts = links.get(end);
      const defined = facts?.definition && idAt(facts.definition.file ?? file, facts.definition);
      claims.set(Number(id), { facts, defined, callees: certainty === 'partial' ? null : callees });
    }
  }
  return claims;
}

/** Whether the event bears each claim out. Undefined where there is no such claim. */
function verdictsOn({ facts, defined, callees }, { entered, outcome }) {
  const hasReturned = outcome !== 'throws' && outcome !== 'fulfils';
  const when = (isClaimed, holds) => (isClaimed ? holds : undefined);
  return {
    promise: when(
      facts?.promise && facts.promise !== 'sometimes' && hasReturned,
      outcome === 'promise',
    ),
    nothing: when(facts?.result.classes === UNDEFINED && hasReturned, outcome === 'nothing'),
    never: when(
      facts?.canReturn === false,
      facts?.gives === 'promise' ? outcome !== 'fulfils' : outcome === 'throws',
    ),
    callees: when(callees && entered, callees?.includes(entered)),
    definition: when(defined && entered && callees.length === 1, defined === entered),
  };
}

function judge(alter = (files) => files) {
  const [confirmed, broken] = [new Set(), new Map()];
  for (const { seed, files, events } of programs) {
    const claims = claimsOf(alter(files));
    for (const event of events)
      for (const [claim, holds] of Object.entries(verdictsOn(claims.get(event.id), event))) {
        if (holds) confirmed.add(claim);
        if (holds === false) broken.set(`seed ${seed}, call ${event.id}: ${claim}`, claim);
      }
  }
  return { confirmed, broken };
}

test('no run contradicts a fact', () => {
  const { confirmed, broken } = judge();
  expect([...broken.keys()]).toEqual([]);
  expect(confirmed).toEqual(new Set(['promise', 'nothing', 'never', 'callees', 'definition']));
});

test('runs contradict an index that was shown other code', () => {
  const mislead = (source) =>
    source
      .replaceAll('return 1;', 'throw 1;')
      .replaceAll('return Promise.resolve();', ';')
      .replace(/(?<!async )function \(\)/g, 'async $&')
      .replaceAll('.go = ', '.other = ');
  const { broken } = judge((files) =>
    Object.fromEntries(Object.entries(files).map(([name, source]) => [name, mislead(source)])),
  );
  expect(new Set(broken.values())).toEqual(
    new Set(['promise', 'nothing', 'never', 'callees', 'definition']),
  );
});
