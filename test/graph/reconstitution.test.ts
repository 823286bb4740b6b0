// Rebuilding a CFG from its control dependence graph.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createGraph, dominance, GraphError, reconstitute } from '../../src/graph.js';
import { analyze } from '../../src/index.js';
import { binaryGraphOf, isReducible, randomGraph } from '../support/binary-graphs.js';
import { controlProgram } from '../support/control-programs.js';
import { cdgOf, reach } from '../support/definitions.js';
import { upTo } from '../support/graphs.js';
import { randomSource, seeds } from '../support/random.js';

/**
 * The CDG with its nodes renumbered and its edges reordered, so that nothing of the CFG's order is
 * left.
 */
function shuffledCdg(cfg, seed) {
  const { shuffled } = randomSource(seed);
  const id = shuffled(upTo(cfg.nodeCount));
  return {
    nodeCount: cfg.nodeCount,
    start: id[0],
    end: id[1],
    edges: shuffled(cdgOf(cfg)).map(([from, to, label]) => [id[from], id[to], label]),
  };
}

function expectCorresponding(cdg, { edges }) {
  expect(reach(edges, cdg.start).size).toBe(cdg.nodeCount);
  expect(
    reach(
      edges.map(([from, to]) => [to, from]),
      cdg.end,
    ).size,
  ).toBe(cdg.nodeCount);
  expect(cdgOf({ ...cdg, edges }).map(String)).toEqual([
    ...new Set(cdg.edges.toSorted().map(String)),
  ]);
}

function expectRoundTrip(cfg, seed) {
  const cdg = shuffledCdg(cfg, seed);
  const result = reconstitute(cdg);
  expect(result.reason, `seed ${seed}: ${JSON.stringify(cfg.edges)}`).toBeUndefined();
  expectCorresponding(cdg, result);
}

const graphsOf = (count, size) =>
  seeds(count)
    .map((seed) => [randomGraph(seed, 3 + (seed % size)), seed])
    .filter(([graph]) => graph);

describe('a shuffled CDG round-trips', () => {
  test('for every reducible random graph', () => {
    const graphs = graphsOf(1500, 14).filter(([graph]) => isReducible(graph));
    expect(graphs.length).toBeGreaterThan(500);
    for (const [graph, seed] of graphs) expectRoundTrip(graph, seed);
  });

  test('for random programs', () => {
    const graphs = seeds(80)
      .map((seed) => analyze(controlProgram(seed)).functions[1])
      .filter(({ graph }) => graph.nodeCount < 80)
      .map(binaryGraphOf);
    expect(graphs.length).toBeGreaterThan(20);
    graphs.forEach(expectRoundTrip);
  });

  test('for every function of lodash', () => {
    analyze(readFileSync('node_modules/lodash/lodash.js', 'utf8'))
      .functions.map(binaryGraphOf)
      .forEach(expectRoundTrip);
  });

  test.each([
    'do a(); while (b);',
    'do { do a(); while (b); c(); } while (d);',
    'for (;;) { a(); if (b) break; c(); }',
    'for (;; a()) { if (b) continue; c(); if (d) break; }',
    'x: for (;;) { a(); for (;;) { b(); if (c) break x; if (d) continue x; } }',
  ])('for %s', (source) => {
    for (const seed of upTo(20)) expectRoundTrip(binaryGraphOf(analyze(source).functions[0]), seed);
  });
});

test('an irreducible or damaged CDG is rebuilt rightly or refused, never rebuilt wrongly', () => {
  const outcomes = { true: 0, false: 0 };
  for (const [graph, seed] of graphsOf(1500, 10)) {
    const { below, chance, oneOf, times } = randomSource(seed);
    const cdg = shuffledCdg(graph, seed);
    const anyEdge = () => cdg.edges[below(cdg.edges.length)] ?? [];
    times(isReducible(graph) ? 1 : 0, 2, () =>
      oneOf(
        () => cdg.edges.splice(below(cdg.edges.length), 1),
        () => cdg.edges.push([below(cdg.nodeCount), below(cdg.nodeCount), chance(0.5)]),
        () => (anyEdge()[2] = chance(0.5)),
        () => (anyEdge()[1] = below(cdg.nodeCount)),
      ),
    );
    const result = reconstitute(cdg);
    outcomes[result.ok]++;
    if (!result.ok) expect(result.reason).toMatch(/node \d+/);
    // The definition is stated for graphs in which START has an edge to END.
    else expectCorresponding(cdg, { edges: [...result.edges, [cdg.start, cdg.end]] });
  }
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(90);
});

/**
 * Every CFG of the CDG, found by trying every order of every branch. Null if there are too many to
 * try.
 */
function allCorresponding(cdg) {
  const permutations = (items) =>
    items.length < 2
      ? [items]
      : items.flatMap((item) =>
          permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
        );
  const keys = [...new Set(cdg.edges.map(([from, , label]) => `${from} ${label}`))];
  const choices = keys.map((key) =>
    cdg.edges.filter(([from, , label]) => `${from} ${label}` === key).map(([, to]) => to),
  );
  if (
    choices.reduce(
      (count, nodes) => upTo(nodes.length).reduce((product, index) => product * (index + 1), count),
      1,
    ) > 600
  )
    return null;
  const orders = choices
    .map(permutations)
    .reduce(
      (all, options) => all.flatMap((chosen) => options.map((option) => [...chosen, option])),
      [[]],
    );
  return orders.flatMap((lists) => {
    const next = new Map([[cdg.start, cdg.end]]);
    const edges = [];
    for (const [node, after] of next) {
      const branches = [true, false].map((label) => lists[keys.indexOf(`${node} ${label}`)] ?? []);
      edges.push(
        ...(branches.flat().length > 0
          ? branches.map((list, index) => [node, list[0] ?? after, index === 0])
          : [[node, after]]),
      );
      for (const list of branches)
        list.forEach((each, index) => next.has(each) || next.set(each, list[index + 1] ?? after));
    }
    const cfg = { ...cdg, edges };
    const isProper =
      reach(
        edges.map(([from, to]) => [to, from]),
        cdg.end,
      ).size === cdg.nodeCount && reach(edges, cdg.start).size === cdg.nodeCount;
    return isProper && `${cdgOf(cfg)}` === `${cdg.edges.toSorted()}` ? [cfg] : [];
  });
}

test('two siblings are free exactly when both orders have a CFG', () => {
  const answers = { before: 0, after: 0, free: 0, null: 0 };
  for (const [graph, seed] of graphsOf(700, 6).filter(([each]) => isReducible(each))) {
    const cdg = shuffledCdg(graph, seed);
    const trees = allCorresponding(cdg)?.map((cfg) => dominance(createGraph(cfg), 'post'));
    const result = reconstitute(cdg);
    for (const [a, b] of trees
      ? upTo(cdg.nodeCount).flatMap((first) => upTo(cdg.nodeCount).map((second) => [first, second]))
      : []) {
      const areSiblings =
        a !== b &&
        cdg.edges.some(
          ([from, to, label]) =>
            to === a && cdg.edges.some((other) => `${other}` === `${[from, b, label]}`),
        );
      const canPrecede = (first, second) => trees.some((tree) => tree.dominates(second, first));
      const expected = !areSiblings
        ? null
        : !canPrecede(b, a)
          ? 'before'
          : canPrecede(a, b)
            ? 'free'
            : 'after';
      expect(result.siblingOrder(a, b), `seed ${seed}: ${a}, ${b} in ${JSON.stringify(cdg)}`).toBe(
        expected,
      );
      answers[expected]++;
    }
  }
  expect(Math.min(...Object.values(answers))).toBeGreaterThan(200);
});

test('a preferred order settles what is free, and nothing else', () => {
  // 2 and 5 are statements; 3 is the body of a do-while loop whose test is 4.
  const cdg = {
    nodeCount: 6,
    start: 0,
    end: 1,
    edges: [...[2, 3, 4, 5].map((node) => [0, node, true]), [4, 3, true], [4, 4, true]],
  };
  const runOrder = (preferredOrder) =>
    [
      ...reach(
        reconstitute(cdg, { preferredOrder }).edges.filter(([from, to]) => from !== 0 || to !== 1),
        0,
      ),
    ].slice(1, -1);
  expect(runOrder([])).toEqual([2, 3, 4, 5]);
  expect(runOrder([5, 4, 3, 2])).toEqual([5, 3, 4, 2]);
  expect(runOrder([3])).toEqual([3, 4, 2, 5]);
});

test('a deep nest needs no deep stack', () => {
  const depth = 50_000;
  const edges = upTo(depth).flatMap((level) => [
    [level === 0 ? 0 : level + 1, level + 2, true],
    [level + 2, level + 2, true],
  ]);
  expect(reconstitute({ nodeCount: depth + 2, start: 0, end: 1, edges }).edges).toHaveLength(
    2 * depth + 2,
  );
});

test('a malformed CDG is an error, and an impossible one has a reason', () => {
  const cdg = (...edges) => ({ nodeCount: 4, start: 0, end: 1, edges });
  expect(() => reconstitute(cdg([0, 2, 'T']))).toThrow(
    'the label of edge 0 must be true or false; got "T"',
  );
  expect(() => reconstitute(cdg([0, 4, true]))).toThrow(GraphError);
  expect(() => reconstitute(cdg(), { preferredOrder: [9] })).toThrow(/entry 0 of preferredOrder/);
  expect(reconstitute(cdg([0, 2, true]))).toEqual({
    ok: false,
    reason: 'no chain of dependences leads from the start to node 3',
  });
  expect(reconstitute(cdg([0, 2, true], [2, 3, true], [2, 3, false])).reason).toMatch(
    /node 3 would/,
  );
});
