// The compact forms of control dependence, such as regions and factored graphs.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createGraph, factoredGraph, GraphLimitError, regions } from '../../src/graph.js';
import {
  completed,
  dependents,
  loopPostdominates,
  postdominates,
  queriesFrom,
} from '../support/definitions.js';
import { anyGraph, properGraph, repeatUntilNest, sorted, upTo } from '../support/graphs.js';
import { runs } from '../support/random.js';

describe.each([
  ['classical', postdominates],
  ['weak', loopPostdominates],
])('%s', (kind, dominates) => {
  test('regions are the cdequiv classes, and both factored graphs expand to conds, each condition once', () => {
    fc.assert(
      fc.property(fc.oneof(properGraph, anyGraph), (spec) => {
        const graph = createGraph(spec);
        const whole = completed(spec, graph);
        const { conds, cdequiv } = queriesFrom(
          dependents(whole.edges, whole.nodes, (w, v) => dominates(whole, w, v)),
          whole.nodes,
        );
        const nodes = upTo(spec.nodeCount);
        const partition = regions(graph, { kind });
        expect(
          nodes.map((node) =>
            partition.regionOf(node) === null
              ? []
              : sorted(partition.nodesOf(partition.regionOf(node))),
          ),
        ).toEqual(nodes.map(cdequiv));
        for (const by of ['descendants', 'add-sets']) {
          const factored = factoredGraph(graph, { kind, by });
          const expand = (region) => [
            ...factored.regions[region].conditions,
            ...factored.regions[region].regions.flatMap(expand),
          ];
          expect(nodes.map((node) => sorted(factored.conds(node)))).toEqual(nodes.map(conds));
          expect(
            nodes.map((node) =>
              factored.regionOf(node) === null ? [] : sorted(expand(factored.regionOf(node))),
            ),
          ).toEqual(nodes.map(conds));
          expect(
            new Set(factored.regions.map((_, region) => `${sorted(expand(region))}`)).size,
          ).toBe(factored.regions.length);
        }
      }),
      { seed: 1990, numRuns: runs(250) },
    );
  });
});

/** 1990, Fig. 3: each of n tests can jump into one chain of statements. */
function ladder(n) {
  const end = 2 * n + 1;
  const edges = upTo(n).flatMap((i) => [
    [1 + i, 1 + n + i],
    [1 + i, i + 1 < n ? 2 + i : end],
    [1 + n + i, 2 + n + i],
  ]);
  return { nodeCount: end + 1, start: 0, end, edges: [[0, 1], ...edges] };
}

test.each(['descendants', 'add-sets'])(
  'factoring by %s makes the quadratic examples linear',
  (by) => {
    for (const make of [ladder, repeatUntilNest])
      expect(factoredGraph(createGraph(make(200)), { by }).size).toBeLessThan(5 * 200);
  },
);

test('ADD sets factor what descendants cannot', () => {
  // A chain of statements, each of which gains a condition that goes on, and one that ends with it.
  const n = 60;
  const [exit, jump, side, chain, end] = [
    (i) => 1 + i,
    (i) => 1 + n + i,
    (i) => 1 + 2 * n + i,
    (i) => 1 + 3 * n + i,
    4 * n + 1,
  ];
  const edges = upTo(n).flatMap((i) => [
    [exit(i), jump(i)],
    [exit(i), i + 1 < n ? exit(i + 1) : end],
    [jump(i), side(i)],
    [side(i), chain(i)],
    [side(i), chain(i + 1)],
    [chain(i), chain(i + 1)],
  ]);
  const graph = createGraph({ nodeCount: end + 1, start: 0, end, edges: [[0, 1], ...edges] });
  expect(factoredGraph(graph, { by: 'add-sets' }).size).toBeLessThan(10 * n);
  expect(factoredGraph(graph, { by: 'descendants' }).size).toBeGreaterThan((n * n) / 4);
});

test('factoring refuses a graph past its limit', () => {
  expect(() => factoredGraph(createGraph(repeatUntilNest(3000)))).toThrow(GraphLimitError);
  expect(() => factoredGraph(createGraph(repeatUntilNest(3)), { limit: 87 })).toThrow(
    '8 nodes × 11 edges is past the limit of 87',
  );
  expect(factoredGraph(createGraph(repeatUntilNest(3)), { limit: 88 }).regions).toHaveLength(3);
});
