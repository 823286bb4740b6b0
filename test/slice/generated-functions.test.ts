import { Script } from 'node:vm';
import { isFunction, isLoop, isStatement, VISITOR_KEYS } from '@babel/types';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { effectProgram } from '../support/effect-programs.js';
import { bodyAt, runnerOfOneCall } from '../support/one-call.js';
import { randomSource, seeds } from '../support/random.js';

const CRITERIA_PER_PROGRAM = 3;
const CALLS_TRIED = 3;
const JUMP = /^(Return|Throw|Break|Continue)Statement$/;

// Once a slice has run in place of its function, the rest of the program may well reject a promise.
const ignore = () => {};
beforeAll(() => void process.on('unhandledRejection', ignore));
afterAll(() => void process.off('unhandledRejection', ignore));

/** The generator does not track all that a class forbids, so about one program in a hundred is invalid. */
function validSeeds(count, isOrdinary = false) {
  const all = seeds(count);
  const valid = all.filter((seed) => {
    try {
      return new Script(effectProgram(seed, { hasSubjects: true, isOrdinary }).source);
    } catch {
      return false;
    }
  });
  expect(valid.length / all.length).toBeGreaterThan(0.9);
  return valid;
}

/** A program, and some of its prints. Each has a criterion that points at its line, its call or its variable. */
function trialsOf(seed, isOrdinary = false) {
  const { source } = effectProgram(seed, { hasSubjects: true, isOrdinary });
  const { shuffled, chance } = randomSource(seed);
  const prints = [...source.matchAll(/^console\.log\(("@\d+"), (?:(\w+)(?:, void 0)?\);?$)?/gm)];
  const trials = shuffled(prints)
    .slice(0, CRITERIA_PER_PROGRAM)
    .map(({ 1: tag, 2: name, index: offset }) => {
      const line = source.slice(0, offset).split('\n').length;
      const criterion = /^[a-z]/.test(name ?? '')
        ? { line, variable: name }
        : { line, ...(chance(0.3) && { column: 'console.log'.length }) };
      return { tag, offset, criterion, body: bodyAt(source, offset) };
    });
  const analysis = analyze(source, { sourceType: seed % 4 === 0 ? 'script' : 'commonjs' });
  return { source, analysis, trials };
}

/** Gives the print the tag "chosen". Where the slice has only a variable's name, it prints that. */
function marked(source, { tag, criterion: { line, variable } }) {
  const lines = source.split('\n');
  const text = lines[line - 1].replace(', void 0);', ');');
  lines[line - 1] = text.includes(tag)
    ? text.replace(tag, '"chosen"')
    : text.replace(new RegExp(`\\b${variable};`), `console.log("chosen", ${variable});`);
  return lines.join('\n');
}

const childrenOf = (node) =>
  VISITOR_KEYS[node.type].flatMap((key) => node[key] ?? []).filter(Boolean);
const holds = ({ start, end }, offset) => start <= offset && offset < end;

function statementsIn(node) {
  if (isFunction(node)) return [];
  const inner = childrenOf(node).flatMap(statementsIn);
  return isStatement(node) && node.type !== 'BlockStatement' ? [node, ...inner] : inner;
}

/** By syntax alone, the statements that cannot precede the offset: later ones, and those of the other branch. */
function cannotPrecede(node, offset) {
  const children = childrenOf(node);
  const next = children.find((child) => holds(child, offset));
  if (!next || isLoop(node)) return [];
  const later = children.filter(({ start }) => start > offset).flatMap(statementsIn);
  const aside = next === node.alternate ? statementsIn(node.consequent) : [];
  return [
    ...later,
    ...aside.filter(({ type }) => !JUMP.test(type)),
    ...cannotPrecede(next, offset),
  ];
}

/** Runs each slice for one call, beside the original. */
function compareCalls(programCount, kinds, modular) {
  const count = { criteria: 0, reached: 0, slices: 0, runs: 0, returned: 0, share: 0 };
  const forms = new Set();
  const failures = [];
  for (const seed of validSeeds(programCount, modular)) {
    const { source, analysis, trials } = trialsOf(seed, modular);
    for (const trial of trials) {
      const { tag, criterion, body } = trial;
      const runOriginal = runnerOfOneCall(source, body, marked(source, trial));
      const originals = [];
      while (originals.length < CALLS_TRIED) {
        const original = runOriginal(originals.length);
        if (!original.isEntered || original.ending === 'hang') break;
        originals.push(original);
      }
      const isReached = originals.some(({ values }) => values.length > 0);
      count.criteria++;
      count.reached += Number(isReached);
      if (isReached)
        forms.add(
          `${body.async ? 'async ' : ''}${body.generator ? '*' : (body.kind ?? body.type)}`,
        );

      const tried = new Set();
      for (const kind of kinds) {
        const options = { scope: 'function', modular, kind, keepLines: true };
        const { code, extent } = analysis.slice(criterion, options);
        count.slices++;
        count.share +=
          code.replace(/\s/g, '').length /
          source.slice(extent.start, extent.end).replace(/\s/g, '').length;
        if (tried.has(code)) continue;
        tried.add(code);
        const edited = source.slice(0, extent.start) + code + source.slice(extent.end);
        const runSlice = runnerOfOneCall(source, body, marked(edited, trial));
        originals.forEach((original, call) => {
          const { values } = runSlice(call);
          const compared = original.hasReturned ? values : values.slice(0, original.values.length);
          if (JSON.stringify(compared) !== JSON.stringify(original.values))
            failures.push(`seed ${seed}, ${tag}, ${kind}, call ${call}`);
          count.runs++;
          count.returned += Number(original.hasReturned);
        });
      }
    }
  }
  if (process.env.SEEDS) console.log(count, failures.length);
  return { count, forms, failures };
}

test('every modular slice of an ordinary program prints what the original prints', () => {
  const { count, failures } = compareCalls(50, ['classical', 'weak'], true);
  expect(failures).toEqual([]);
  expect(count.reached / count.criteria).toBeGreaterThan(0.5);
  expect(count.returned / count.runs).toBeGreaterThan(0.5);
  expect(count.share / count.slices).toBeLessThan(0.6);
}, 0);

test('one call of a sliced function prints what that call of the original prints', () => {
  const { count, forms, failures } = compareCalls(50, ['classical', 'weak'], false);
  expect(failures).toEqual([]);
  // The test says little unless most criteria are reached, in bodies of every form, and slices do cut.
  expect(count.reached / count.criteria).toBeGreaterThan(0.5);
  expect(count.returned / count.runs).toBeGreaterThan(0.5);
  expect(count.share / count.slices).toBeLessThan(0.6);
  expect([...forms]).toEqual(
    expect.arrayContaining([
      'Program',
      'StaticBlock',
      'FunctionDeclaration',
      'FunctionExpression',
      'ArrowFunctionExpression',
      'method',
      'get',
      'constructor',
      '*',
      'async *',
      'async FunctionDeclaration',
    ]),
  );
}, 0);

test('a slice keeps nothing that cannot precede its criterion, and stays within its function', () => {
  const count = { excluded: 0, chops: 0, filledChops: 0 };
  const failures = [];
  for (const seed of validSeeds(12)) {
    const { source, analysis, trials } = trialsOf(seed);
    const { pick } = randomSource(seed);
    for (const { tag, offset, criterion, body } of trials) {
      const fail = (reason) => failures.push(`seed ${seed}, ${tag}: ${reason}`);
      const options = { scope: 'function', kind: pick(['classical', 'weak']) };
      const backward = analysis.slice(criterion, options);
      const { extent } = backward;
      const keeps = ({ ranges }, at) => ranges.some((range) => holds(range, at));
      // Only a function has a `return` to put in place of the other branch.
      const excluded = cannotPrecede(body, offset).filter(
        ({ start }) => isFunction(body) || start > offset,
      );
      count.excluded += excluded.length;
      for (const { start, loc } of excluded)
        if (keeps(backward, start)) fail(`keeps line ${loc.start.line}`);

      const from = pick(
        childrenOf(body)
          .flatMap(statementsIn)
          .filter(({ start, type }) => start <= offset && type !== 'EmptyStatement'),
      );
      const forward = analysis.slice(from, { ...options, direction: 'forward' });
      const chop = analysis.chop(from, criterion, options);
      count.chops++;
      count.filledChops += Number(chop.lines.length > 0);
      for (const [name, slice] of Object.entries({ backward, forward, chop })) {
        const links = slice.lines.slice(0, 3).flatMap((line) => slice.why(line));
        const isInside = ({ start, end }) => extent.start <= start && end <= extent.end;
        if (![slice.extent, ...slice.ranges, ...links, ...slice.inputs].every(isInside))
          fail(`the ${name} slice leaves its function`);
      }
      if (
        body.type !== 'Program' &&
        source.slice(extent.start, extent.end) !== source.slice(body.start, body.end)
      )
        fail('the extent is not the innermost function');
    }
  }
  if (process.env.SEEDS) console.log(count);
  expect(failures).toEqual([]);
  expect(count.excluded).toBeGreaterThan(count.chops);
  expect(count.filledChops / count.chops).toBeGreaterThan(0.3);
}, 0);
