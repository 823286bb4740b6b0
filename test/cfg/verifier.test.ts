// Checks that lowered graphs are well formed, and that the verifier notices when one is not.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Cfg } from '../../src/cfg/cfg.js';
import { Digraph } from '../../src/graph/digraph.js';
import { Graph } from '../../src/graph/graph.js';
import { analyze } from '../../src/index.js';
import { readCases } from '../support/cases.js';
import { controlProgram } from '../support/control-programs.js';
import { effectProgram } from '../support/effect-programs.js';
import { seeds } from '../support/random.js';
import { valueProgram } from '../support/value-programs.js';
import { problemsIn } from '../support/verify-cfg.js';

/** The problems in both lowerings of every function. */
function problemsInFile(source, options) {
  const { file } = analyze(source, options);
  return file.bodies.flatMap((body) =>
    [
      ...problemsIn(file.cfgOf(body), 'analysis'),
      ...problemsIn(file.slicingCfgOf(body), 'slicing').map((problem) => `for slicing, ${problem}`),
    ].map((problem) => `line ${body.site.loc.start.line}: ${problem}`),
  );
}

describe('the lowering is well formed', () => {
  const fixtures = readdirSync('fixtures/cfg').filter((name) => !name.endsWith('.txt'));
  test.each(fixtures)('for %s', (filename) => {
    const source = readFileSync(`fixtures/cfg/${filename}`, 'utf8');
    expect(problemsInFile(source, { filename })).toEqual([]);
  });

  test('for the cases of the rules', () => {
    for (const { title, lines } of readCases('rules.txt', 'more-rules.txt', 'idioms.txt')) {
      const options = { filename: title.split(' ')[1], sourceType: 'module' };
      expect(problemsInFile(lines.join('\n'), options), title).toEqual([]);
    }
  });

  test.each([
    ['control', (seed) => controlProgram(seed, { using: seed % 2 === 0 })],
    ['value', valueProgram],
    ['effect', (seed) => effectProgram(seed).source],
  ])('for generated %s programs', (_kind, generate) => {
    for (const seed of seeds(100))
      expect(problemsInFile(generate(seed), { sourceType: 'commonjs' }), `seed ${seed}`).toEqual(
        [],
      );
  });

  test.each([
    ['lodash/lodash.js', 'commonjs'],
    ['marked/lib/marked.esm.js', 'module'],
  ])('for %s', (path, sourceType) => {
    const source = readFileSync(`node_modules/${path}`, 'utf8');
    expect(problemsInFile(source, { sourceType })).toEqual([]);
  });
});

describe('the verifier catches', () => {
  const SOURCE = `function f(a, b) {
    let n = a ? 1 : b;
    while (n < 9) { if (b) g(n); else n++; }
    return n;
  }
  function other(c) { return c; }`;

  /** Lowers `f` afresh, lets `damage` change its steps and edges, and verifies the result. */
  function problemsAfter(damage, purpose = 'slicing') {
    const { file } = analyze(SOURCE);
    const [, body, otherBody] = file.bodies;
    const cfg = purpose === 'slicing' ? file.slicingCfgOf(body) : file.cfgOf(body);
    const { graph } = cfg;
    const steps = [...cfg.steps];
    const edges = Array.from({ length: graph.edgeCount }, (_, edge) => ({ ...graph.edge(edge) }));
    damage({
      steps,
      edges,
      step: (wanted) => steps.find(({ op }) => op === wanted),
      edge: (wanted) => edges.findLast(({ label }) => label === wanted),
      foreign: file.cfgOf(otherBody).steps.find(({ op }) => op === 'read'),
    });
    const column = (key) => Int32Array.from(edges, (edge) => edge[key]);
    const digraph = new Digraph(graph.nodeCount, column('from'), column('to'));
    const labels = edges.map(({ label }) => label);
    return problemsIn(
      new Cfg(body, new Graph(digraph, labels, graph.start, graph.end), steps),
      purpose,
    );
  }

  test.each(['analysis', 'slicing'])('nothing in a sound graph for %s', (purpose) => {
    expect(problemsAfter(() => {}, purpose)).toEqual([]);
  });

  test.each([
    ['is at index', ({ step }) => step('call').id++],
    ['is in no node', ({ steps }) => (steps.at(-1).node = 99)],
    ['are not consecutive', ({ step }) => (step('call').node = 2)],
    ['START or END has steps', ({ steps }) => (steps[0].node = 1)],
    ['an edge enters START', ({ edge }) => (edge('next').to = 0)],
    ['an edge leaves END', ({ edges }) => edges.push({ from: 1, to: 2, label: 'next' })],
    ['has 1 inputs', ({ step }) => step('binary').inputs.pop()],
    ['from another graph', ({ step, foreign }) => (step('return').inputs = [foreign])],
    ['comes before its input', ({ step }) => (step('branch').inputs = [step('call')])],
    ['an input with no value', ({ step }) => (step('return').inputs = [step('statement')])],
    ['is not dominated', ({ step }) => (step('return').inputs = [step('call')])],
    ['is not last in its node', ({ step }) => (step('statement').op = 'return')],
    ['does not end its node', ({ step }) => (step('parameter').op = 'load')],
    ['do not fit the end', ({ edge }) => (edge('truthy').label = 'nullish')],
    ['do not fit the end', ({ edges, edge }) => edges.splice(edges.indexOf(edge('return')), 1)],
    ['miss its arms', ({ edge }) => (edge('truthy').to = edge('falsy').to)],
    ['edge enters END', ({ edge }) => (edge('next').to = 1)],
    ['goes back', ({ edge }) => (edge('next').to = 2)],
    ['is entered at', ({ edges, step }) => (edges[0].to = step('call').node)],
    ['is not nested in the code', ({ step }) => (step('loop').detail.lastNode = 99)],
    ['out of scope', ({ step, foreign }) => (step('read').detail = foreign.detail)],
    ['lies outside its part', ({ step }) => (step('call').part = step('return').part)],
    ['not nested in its parent', ({ step }) => (step('call').part.parent = step('return').part)],
    ['is two parts', ({ step }) => (step('call').part = { ...step('call').part })],
    ['in no part of its body', ({ step }) => (step('call').part.parent = null)],
  ])('%s', (words, damage) => {
    expect(problemsAfter(damage)).toContainEqual(expect.stringContaining(words));
  });

  test("the slicer's edges in a graph for the checks", () => {
    const addBypass = ({ edges, edge }) => edges.push({ ...edge('return'), label: 'bypass' });
    expect(problemsAfter(addBypass, 'analysis')).toContainEqual(
      expect.stringContaining('only for slicing'),
    );
  });
});
