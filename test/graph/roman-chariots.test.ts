// The Roman Chariots queries against their definitions and the paper's bounds.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { controlDependence, createGraph, romanChariots } from '../../src/graph.js';
import { nestedConds } from '../../src/graph/nested-conds.js';
import { queriesFrom } from '../support/definitions.js';
import { anyForest, figure1997, sorted, upTo } from '../support/graphs.js';
import { runs } from '../support/random.js';

const problems = fc
  .integer({ min: 1, max: 20 })
  .chain((size) =>
    fc.tuple(
      anyForest(size),
      fc.array(fc.tuple(fc.noBias(fc.nat(size - 1)), fc.nat(8)), { maxLength: 12 }),
    ),
  );

const routesIn = (heap) =>
  heap ? [heap.route, ...routesIn(heap.left), ...routesIn(heap.right)] : [];

test('any tree and routes give the answers of the definition, within the bounds on space and time', () => {
  fc.assert(
    fc.property(problems, fc.constantFrom(0.1, 0.5, 1, 2, 100), ([parents, picks], alpha) => {
      const pathUp = (node) => (node === null ? [] : [node, ...pathUp(parents[node])]);
      const cd = picks.map(([bottom, length]) => pathUp(bottom).slice(0, length));
      const routes = picks.map(([bottom, length]) => [bottom, pathUp(bottom)[length] ?? null]);
      const nodes = upTo(parents.length);
      const { conds, cdequiv } = queriesFrom(cd, nodes);
      const chariots = romanChariots({ parents, routes }, { alpha });
      expect(routes.map((_, route) => chariots.cd(route))).toEqual(cd);
      expect(chariots.storedRoutes).toBeLessThanOrEqual(routes.length + nodes.length / alpha);
      const heaps = nestedConds(chariots.apt);
      for (const node of nodes) {
        expect(sorted(routesIn(heaps[node]))).toEqual(conds(node));
        expect([sorted(chariots.conds(node)), sorted(chariots.cdequiv(node))]).toEqual([
          conds(node),
          cdequiv(node),
        ]);
        expect(nodes.filter((other) => chariots.areEquivalent(node, other))).toEqual(cdequiv(node));
        expect(chariots.zoneEntry(node).zoneSize).toBeLessThanOrEqual(
          alpha * conds(node).length + 1,
        );
      }
    }),
    { seed: 1997, numRuns: runs(300) },
  );
});

test('1997, Fig. 8(b)', () => {
  const { spec, node, nodeNames } = figure1997;
  const relation = controlDependence(createGraph(spec));
  // The paper numbers the routes from 1, in the order that the fixture lists their edges.
  const row = (name) => {
    const { routeCount, zoneSize, nextBoundary, isBoundary, stored } = relation.zoneEntry(
      node(name),
    );
    return (
      `${name} ${routeCount} ${zoneSize} ` +
      `${nextBoundary === null ? '-∞' : nodeNames([nextBoundary])} ${Number(isBoundary)} ` +
      `{${stored.map((edge) => edge + 1)}}`
    );
  };
  expect([...'abcdefg', 'START', 'END'].map(row)).toEqual([
    'a 1 1 f 1 {1}',
    'b 2 1 f 1 {2,5}',
    'c 2 3 f 0 {}',
    'd 1 1 f 1 {3}',
    'e 1 1 f 1 {4}',
    'f 2 1 END 1 {1,2}',
    'g 1 2 END 0 {}',
    'START 0 1 END 1 {}',
    'END 0 1 -∞ 1 {}',
  ]);
});

test('a route has to run up the tree', () => {
  expect(() => romanChariots({ parents: [null, 0, 0], routes: [[1, 2]] })).toThrow(
    'the top of route 0, node 2, is not an ancestor of its bottom, node 1',
  );
  expect(() => romanChariots({ parents: [null], routes: [[1, 0]] })).toThrow(/bottom of route 0/);
  expect(() => romanChariots({ routes: [] })).toThrow(/array of parents/);
});
