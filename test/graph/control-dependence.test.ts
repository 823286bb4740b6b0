// Control dependence against its definition, and on unusual graphs and bad input.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { controlDependence, createGraph, GraphError } from '../../src/graph.js';
import {
  completed,
  dependents,
  loopPostdominates,
  postdominates,
  queriesFrom,
  reach,
} from '../support/definitions.js';
import {
  anyGraph,
  figure1996,
  figure1997,
  named,
  properGraph,
  repeatUntilNest,
  sorted,
  upTo,
} from '../support/graphs.js';
import { runs } from '../support/random.js';

const relationOf = ({ spec }, kind = 'classical') => controlDependence(createGraph(spec), { kind });

describe.each([
  ['classical', postdominates],
  ['weak', loopPostdominates],
])('%s dependence', (kind, dominates) => {
  test.each([
    ['proper', properGraph],
    ['arbitrary', anyGraph],
  ])('equals its definition on %s graphs', (_, graphs) => {
    fc.assert(
      fc.property(graphs, (spec) => {
        const graph = createGraph(spec);
        const { edges, nodes } = completed(spec, graph);
        const cd = dependents(edges, nodes, (w, v) => dominates({ edges, end: spec.end }, w, v));
        const { conds, cdequiv } = queriesFrom(cd, nodes);
        const all = upTo(spec.nodeCount);
        const expected = JSON.stringify([cd, all.map(conds), all.map(cdequiv)]);
        for (const alpha of [0.001, 0.5, 1, 3, Infinity]) {
          const relation = controlDependence(graph, { kind, alpha });
          expect(
            JSON.stringify([
              edges.map((_, edge) => sorted(relation.cd(edge))),
              all.map((node) => sorted(relation.conds(node))),
              all.map((node) => sorted(relation.cdequiv(node))),
            ]),
          ).toBe(expected);
          expect(relation.storedRoutes).toBeLessThanOrEqual(
            cd.filter((route) => route.length).length + spec.nodeCount / alpha,
          );
        }
      }),
      { seed: 1997, numRuns: runs(300) },
    );
  });

  test('needs no deep stack', () => {
    const relation = relationOf({ spec: repeatUntilNest(100_000) }, kind);
    expect(relation.conds(1)).toHaveLength(2);
  });
});

describe("the papers' examples", () => {
  test('1997, Fig. 1: the classes with two statements', () => {
    const { node, nodeNames } = figure1997;
    const relation = relationOf(figure1997);
    const classes = [...'abcdefg'].map((name) => nodeNames(relation.cdequiv(node(name))).join(''));
    expect(classes).toEqual(['ag', 'b', 'cf', 'd', 'e', 'cf', 'ag']);
    expect(relation.storedRoutes).toBe(7);
  });

  test.each([1, 2, 3, 10, 50])(
    '1997, Fig. 2: %i nested loops have 3n+2 edges and n(n+3) dependences',
    (n) => {
      const spec = repeatUntilNest(n);
      const relation = relationOf({ spec });
      expect(spec.edges).toHaveLength(3 * n + 2);
      expect(spec.edges.flatMap((_, edge) => relation.cd(edge))).toHaveLength(n * (n + 3));
    },
  );

  test('1996: code after a loop depends weakly on its exit', () => {
    const { node, edge, nodeNames, edgeNames } = figure1996;
    const weak = relationOf(figure1996, 'weak');
    expect(nodeNames(weak.cd(edge('g>d')))).toEqual(['d', 'f']);
    expect(edgeNames(relationOf(figure1996).conds(node('k')))).toEqual(['g>a']);
    expect(edgeNames(weak.conds(node('k')))).toEqual(['b>k']);
    expect(edgeNames(weak.conds(node('END')))).toEqual(['START>END', 'b>k', 'e>h', 'f>h']);
  });
});

describe('graphs that the papers exclude', () => {
  test('get one virtual exit for each trap, and START→END', () => {
    fc.assert(
      fc.property(anyGraph, (spec) => {
        const { edges, start, end } = spec;
        const graph = createGraph(spec);
        const { virtualEdges } = controlDependence(graph);
        const live = reach(edges, start);
        const trapOf = (node) => `${sorted(reach(edges, node))}`;
        const trapped = [...live].filter(
          (node) =>
            node !== end && [...reach(edges, node)].every((other) => reach(edges, other).has(node)),
        );
        const exits = virtualEdges.map(({ from }) => from).filter((from) => from !== start);
        const traps = new Set(trapped.map(trapOf));
        expect(exits.every((exit) => traps.delete(trapOf(exit)))).toBe(true);
        expect([...traps].filter((trap) => trap !== trapOf(start))).toEqual([]);
        expect(virtualEdges.some(({ from }) => from === start)).toBe(
          !edges.some(([from, to]) => from === start && to === end),
        );
        expect(virtualEdges.map(({ id }) => id)).toEqual(
          virtualEdges.map((_, index) => edges.length + index),
        );
        expect(upTo(spec.nodeCount).filter((node) => graph.isReachable(node))).toEqual(
          sorted(live),
        );
      }),
      { seed: 1996, numRuns: runs(200) },
    );
  });

  test.each([
    ['START>h h>test test>a test>b a>join b>join join>h', ['a']],
    ['START>test test>a test>b a>join b>join join>test', ['a']],
    ['START>test test>a test>join a>join join>test', ['a']],
    ['START>h h>test test>a test>b a>h b>h', ['a']],
    ['START>test test>a test>b a>test b>test', ['a', 'test']],
  ])('the body of the endless loop %s keeps its dependences', (text, expected) => {
    const graph = named(text);
    expect(graph.nodeNames(relationOf(graph).cd(graph.edge('test>a')))).toEqual(expected);
  });

  test('a self-loop on END, as in the 1996 paper, changes nothing', () => {
    const graph = named('START>a a>END END>END');
    expect(relationOf(graph, 'weak').cd(graph.edge('END>END'))).toEqual([]);
    expect(graph.nodeNames(relationOf(graph, 'weak').cd(graph.edge('START>a')))).toEqual(['a']);
  });
});

describe('bad input', () => {
  const good = {
    nodeCount: 3,
    start: 0,
    end: 2,
    edges: [
      [0, 1],
      [1, 2],
    ],
  };

  test.each([
    [{ nodeCount: 2.5 }, /nodeCount must be an integer.*2\.5/],
    [{ start: 3 }, /start must be an integer from 0 to 2; got 3/],
    [{ end: 0 }, /different nodes/],
    [{ edges: undefined }, /edges must be an array/],
    [{ edges: [[0]] }, /edge 0 must be \[from, to/],
    [
      {
        edges: [
          [0, 1],
          [1, 3],
        ],
      },
      /target of edge 1 .* got 3/,
    ],
    [{ edges: [[-1, 1]] }, /source of edge 0 .* got -1/],
    [{ edges: [['0', 1]] }, /source of edge 0 .* got "0"/],
    [{ edges: [[0, 1.5]] }, /target of edge 0 .* got 1\.5/],
    [{ edges: [[2, 1]] }, /edge 0 leaves the end node/],
  ])('a graph with %j is refused', (change, message) => {
    expect(() => createGraph({ ...good, ...change })).toThrow(message);
  });

  test('so are bad options and queries', () => {
    const graph = createGraph(good);
    expect(() => controlDependence(good)).toThrow(/made by createGraph/);
    expect(() => controlDependence(graph, 'weak')).toThrow(/options must be an object/);
    expect(() => controlDependence(graph, { kind: 'strong' })).toThrow(
      /"classical" or "weak"; got "strong"/,
    );
    for (const alpha of [0, -1, NaN, '1'])
      expect(() => controlDependence(graph, { alpha })).toThrow(/alpha must be/);
    for (const query of ['cd', 'conds', 'cdequiv'])
      expect(() => controlDependence(graph)[query](3)).toThrow(GraphError);
  });
});
