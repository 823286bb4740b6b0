// The dominance relations against their definitions, on random graphs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  controlDependence,
  createGraph,
  crownClosure,
  crowns,
  dominance,
  dominanceFrontiers,
  seseRegions,
} from '../../src/graph.js';
import { structureOf } from '../../src/graph/structure.js';
import {
  completed,
  dependents,
  loopPostdominates,
  postdominates,
  queriesFrom,
  reach,
} from '../support/definitions.js';
import { anyForest, anyGraph, figure1996, properGraph, sorted, upTo } from '../support/graphs.js';
import { runs } from '../support/random.js';

const graphs = fc.oneof(properGraph, anyGraph);
const check = (property, numRuns = runs(250)) => fc.assert(property, { seed: 1996, numRuns });
const reversed = ({ edges, start }) => ({
  edges: edges.map(([from, to]) => [to, from]),
  end: start,
});

test('all five dominances equal their definitions', () => {
  check(
    fc.property(graphs, (spec) => {
      const graph = createGraph(spec);
      const whole = completed(spec, graph);
      const live = reach(spec.edges, spec.start);
      const backwards = reversed({ ...spec, edges: spec.edges.filter(([from]) => live.has(from)) });
      const pre = (w, v) => live.has(v) && live.has(w) && postdominates(backwards, w, v);
      const post = (w, v) =>
        whole.nodes.includes(v) && whole.nodes.includes(w) && postdominates(whole, w, v);
      const definitions = {
        pre,
        post,
        'pre-or-post': (w, v) => pre(w, v) || post(w, v),
        'loop-pre': (w, v) => pre(w, v) && loopPostdominates(backwards, w, v),
        'loop-post': (w, v) => post(w, v) && loopPostdominates(whole, w, v),
      };
      const table = (dominates) =>
        upTo(spec.nodeCount)
          .map((w) =>
            upTo(spec.nodeCount)
              .map((v) => Number(dominates(w, v)))
              .join(''),
          )
          .join('\n');
      for (const [kind, definition] of Object.entries(definitions))
        expect(table(dominance(graph, kind).dominates), kind).toBe(table(definition));
    }),
  );
});

test('crowns and K* equal their definitions', () => {
  check(
    fc.property(graphs, (spec) => {
      const graph = createGraph(spec);
      const { edges, nodes } = completed(spec, graph);
      const { parents } = dominance(graph, 'post');
      const prereachable = (node) =>
        edges
          .filter(([from]) => from === node)
          .flatMap(([, to]) => [...reach(edges, to, parents[node])]);
      const inner = nodes.filter((node) => node !== spec.end);
      const expected = inner.filter((node) => prereachable(node).includes(node));
      expect(crowns(graph)).toEqual(expected);
      expect(crownClosure(graph)).toEqual(
        inner.filter((node) => prereachable(node).some((other) => expected.includes(other))),
      );
    }),
  );
});

test('the 1996 example has crowns b, e and f, and K* adds g', () => {
  const graph = createGraph(figure1996.spec);
  expect(figure1996.nodeNames(crowns(graph))).toEqual(['b', 'e', 'f']);
  expect(figure1996.nodeNames(crownClosure(graph))).toEqual(['START', 'b', 'e', 'f', 'g']);
});

test('control dependence over any forest equals its definition', () => {
  check(
    fc.property(
      properGraph.chain((spec) => fc.tuple(fc.constant(spec), anyForest(spec.nodeCount))),
      ([spec, parents]) => {
        const isAncestor = (w, v) => v !== null && (v === w || isAncestor(w, parents[v]));
        const nodes = upTo(spec.nodeCount);
        const cd = dependents(spec.edges, nodes, isAncestor);
        const { conds, cdequiv } = queriesFrom(cd, nodes);
        const relation = controlDependence(createGraph(spec), { dominance: parents });
        expect(spec.edges.map((_, edge) => sorted(relation.cd(edge)))).toEqual(cd);
        expect(
          nodes.map((node) => [sorted(relation.conds(node)), sorted(relation.cdequiv(node))]),
        ).toEqual(nodes.map((node) => [conds(node), cdequiv(node)]));
      },
    ),
  );
});

test('a supplied dominance is checked', () => {
  const graph = createGraph({
    nodeCount: 3,
    start: 0,
    end: 2,
    edges: [
      [0, 1],
      [1, 2],
    ],
  });
  expect(controlDependence(graph, { dominance: dominance(graph, 'post').parents }).cd(0)).toEqual([
    1,
  ]);
  expect(() => controlDependence(graph, { dominance: [1, 0, null] })).toThrow(
    /node 0 lead round a cycle/,
  );
  expect(() => controlDependence(graph, { dominance: [null] })).toThrow(/each of the 3 nodes/);
  expect(() => controlDependence(graph, { dominance: [null, 7, null] })).toThrow(
    /parent of node 1/,
  );
  expect(() => controlDependence(graph, { dominance: [null, null, null], kind: 'weak' })).toThrow(
    /not both/,
  );
  expect(() => dominance(graph, 'strict')).toThrow(/kind must be/);
});

/** Many nodes also jump to one place, as `return`s and `break`s do. */
const withCrowdedJoin = fc
  .tuple(
    graphs,
    fc.noBias(fc.nat(1000)),
    fc.array(fc.noBias(fc.nat(1000)), { minLength: 2, maxLength: 6 }),
  )
  .map(([spec, pick, picks]) => {
    const allBut = (node) => upTo(spec.nodeCount).filter((other) => other !== node);
    const choose = (nodes, number) => nodes[number % nodes.length];
    const join = choose(allBut(spec.start), pick);
    // Parallel edges make the crowd, so that the join still has an interesting dominator.
    const jumps = upTo(24).map((index) => [choose(allBut(spec.end), choose(picks, index)), join]);
    return { ...spec, edges: [...spec.edges, ...jumps] };
  });

test('placing φ-functions reads a join once, however many edges lead to it', () => {
  const end = 1000;
  const edges = upTo(end).flatMap((node) => [
    [node, node + 1],
    [node, end],
  ]);
  const { iteratedFrontiers } = structureOf(
    createGraph({ nodeCount: end + 1, start: 0, end, edges }),
  );
  expect(iteratedFrontiers.closure([1])).toEqual([end]);
  expect(iteratedFrontiers.lastCost).toBe(1);
});

test.each([
  ['any graph', graphs, 250],
  ['graphs with a crowded join', withCrowdedJoin, 60],
])('frontiers and φ-placement equal their definitions, in %s', (_name, specs, count) => {
  check(
    fc.property(
      specs,
      fc.array(fc.array(fc.nat(), { maxLength: 4 }), { minLength: 3, maxLength: 3 }),
      (spec, variables) => {
        const live = reach(spec.edges, spec.start);
        const dominates = (w, v) =>
          live.has(v) && live.has(w) && postdominates(reversed(spec), w, v);
        const frontier = (w) =>
          sorted(
            new Set(
              spec.edges
                .filter(([u, v]) => dominates(w, u) && (w === v || !dominates(w, v)))
                .map(([, v]) => v),
            ),
          );
        const frontiers = dominanceFrontiers(createGraph(spec));
        expect(upTo(spec.nodeCount).map((node) => sorted(frontiers.of(node)))).toEqual(
          upTo(spec.nodeCount).map(frontier),
        );
        for (const picks of variables) {
          const assigned = picks.map((pick) => pick % spec.nodeCount);
          const expected = new Set(assigned.flatMap(frontier));
          for (const node of expected) for (const next of frontier(node)) expected.add(next);
          expect(sorted(frontiers.iterated(assigned))).toEqual(sorted(expected));
        }
      },
    ),
    runs(count),
  );
});

test('single-entry single-exit regions equal their definition', () => {
  check(
    fc.property(graphs, (spec) => {
      const graph = createGraph(spec);
      const { edges, nodes } = completed(spec, graph);
      const ids = upTo(edges.length).filter((id) => nodes.includes(edges[id][0]));
      const leadsTo = (from, to, avoided) =>
        reach(
          edges.filter((_, id) => id !== avoided),
          from,
        ).has(to);
      const bounds = (a, b) =>
        a !== b &&
        !leadsTo(spec.start, edges[b][0], a) &&
        !leadsTo(edges[a][1], spec.end, b) &&
        !leadsTo(edges[a][1], edges[a][0], b) &&
        !leadsTo(edges[b][1], edges[b][0], a);
      const canonical = ids.flatMap((a) =>
        ids
          .filter((b) => bounds(a, b) && !ids.some((c) => bounds(a, c) && bounds(c, b)))
          .map((b) => `${a}-${b}`),
      );
      const regions = seseRegions(graph);
      expect(regions.map(({ entry, exit }) => `${entry}-${exit}`).sort()).toEqual(canonical.sort());

      const nodesWithin = (index) => [
        ...regions[index].nodes,
        ...regions.flatMap(({ parent }, inner) => (parent === index ? nodesWithin(inner) : [])),
      ];
      regions.forEach(({ entry, exit }, index) => {
        expect(sorted(nodesWithin(index))).toEqual(
          sorted(
            reach(
              edges.filter((_, id) => id !== exit),
              edges[entry][1],
            ),
          ),
        );
      });
    }),
    runs(200),
  );
});
