// Both SSA builders against the textbook fixpoint for reaching definitions, on random graphs.
import { expect, test } from 'vitest';
import { ReachingDefinitions } from '../../src/ssa/reaching.js';
import { loopEnds, MergePlan, rename, Versions } from '../../src/ssa/renaming.js';
import { createGraph } from '../../src/graph/graph.js';
import { sorted, upTo } from '../support/graphs.js';
import { randomSource, seeds } from '../support/random.js';

const SLOT_COUNT = 3;
/** Stands for the value that a slot has on entry. */
const ENTRY = -1;

/**
 * As in a lowered function, START is 0 and END is 1. The graph may be irreducible, with parallel
 * edges and unreachable nodes.
 */
function randomFunction(seed) {
  const { below, times, chance } = randomSource(seed);
  const nodeCount = 3 + below(12);
  const blocks = upTo(nodeCount).slice(2);
  const targetFrom = (node) =>
    chance(0.5) && node + 1 < nodeCount ? node + 1 : 1 + below(nodeCount - 1);
  const edges = [[0, 2], ...blocks.flatMap((node) => times(1, 3, () => [node, targetFrom(node)]))];
  const steps = blocks
    .flatMap((node) => times(0, 2, () => ({ node, slot: below(SLOT_COUNT) })))
    .map((step, id) => ({ ...step, id }));
  return { graph: createGraph({ nodeCount, edges, start: 0, end: 1 }), steps };
}

/**
 * For each node, the ids of the definitions that reach its start. `onEdges` maps an edge to the id
 * of a definition on it.
 */
function naiveReaching(graph, definitions, onEdges = new Map()) {
  const reaching = upTo(graph.nodeCount).map((node) => new Set(node === 0 ? [ENTRY] : []));
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const { id, from, to } of upTo(graph.edgeCount).map((edge) => graph.edge(edge))) {
      if (!graph.isReachable(from)) continue;
      const last = onEdges.get(id) ?? definitions.findLast(({ node }) => node === from)?.id;
      for (const definition of last === undefined ? [...reaching[from]] : [last]) {
        isGrowing ||= !reaching[to].has(definition);
        reaching[to].add(definition);
      }
    }
  }
  return reaching.map(sorted);
}

/**
 * The ids of the definitions behind a version. `operandsOf` gives undefined for one that is no
 * merge.
 */
function definitionsBehind(version, operandsOf) {
  const seen = new Set([version]);
  for (const each of seen) for (const operand of operandsOf(each) ?? []) seen.add(operand);
  return sorted([...seen].filter((each) => !operandsOf(each)).map((each) => each?.id ?? ENTRY));
}

test('renaming shows each node the definitions that reach it, those on edges too', () => {
  let mergeCount = 0;
  for (const seed of seeds(500)) {
    const { graph, steps } = randomFunction(seed);
    const { chance } = randomSource(-seed - 2);
    // Only slot 0 is defined on edges.
    const onEdges = new Map(
      upTo(graph.edgeCount)
        .filter((edge) => graph.isReachable(graph.edge(edge).from) && chance(0.15))
        .map((edge) => [edge, steps.length + edge]),
    );
    const plan = new MergePlan(graph, () => expect.unreachable('over budget'));
    const definitionsOf = (slot) => steps.filter((step) => step.slot === slot);
    for (const slot of upTo(SLOT_COUNT)) {
      const nodes = definitionsOf(slot)
        .map(({ node }) => node)
        .filter((node) => graph.isReachable(node));
      const entered = slot === 0 ? [...onEdges.keys()].map((edge) => graph.edge(edge).to) : [];
      plan.add(slot, nodes, () => true, entered);
    }

    const versions = new Versions(SLOT_COUNT);
    const atStart = new Map();
    rename(plan, versions, {
      newMerge: () => (mergeCount++, { operands: [] }),
      connect: (merge, slot) => merge.operands.push(versions.get(slot)),
      visitNode(node) {
        atStart.set(
          node,
          upTo(SLOT_COUNT).map((slot) => versions.get(slot)),
        );
        for (const step of steps) if (step.node === node) versions.set(step.slot, step);
      },
      visitEdge: (edge) => onEdges.has(edge) && versions.set(0, { id: onEdges.get(edge) }),
    });

    for (const slot of upTo(SLOT_COUNT)) {
      const actual = upTo(graph.nodeCount).map((node) =>
        atStart.has(node)
          ? definitionsBehind(atStart.get(node)[slot], (each) => each?.operands)
          : [],
      );
      expect(actual, `seed ${seed}, slot ${slot}`).toEqual(
        naiveReaching(graph, definitionsOf(slot), slot === 0 ? onEdges : undefined),
      );
    }
  }
  expect(mergeCount).toBeGreaterThan(0);
});

test('a query finds the definitions that reach a node, and those within it', () => {
  for (const seed of seeds(500)) {
    const { graph, steps } = randomFunction(seed);
    const definitions = steps.filter(({ slot }) => slot === 0);
    const reaching = new ReachingDefinitions(graph, randomSource(seed).shuffled(definitions));
    const operandsOf = (each) => (typeof each === 'number' ? reaching.operandsOf(each) : undefined);
    const found = (node, limit) => {
      const version = reaching.at(node, limit);
      return version === undefined ? [] : definitionsBehind(version, operandsOf);
    };
    const atStart = naiveReaching(graph, definitions);
    expect(
      upTo(graph.nodeCount).map((node) => found(node, 0)),
      `seed ${seed}`,
    ).toEqual(atStart);
    for (const { node, id } of steps.filter((step) => graph.isReachable(step.node))) {
      const earlier = definitions.findLast((step) => step.node === node && step.id < id);
      expect(found(node, id), `seed ${seed}, step ${id}`).toEqual(
        earlier ? [earlier.id] : atStart[node],
      );
    }
  }
});

const diamond = () =>
  createGraph({
    nodeCount: 6,
    start: 0,
    end: 1,
    edges: [
      [0, 2],
      [2, 3],
      [2, 4],
      [3, 5],
      [4, 5],
      [5, 1],
    ],
  });

test('a merge is planned only where definitions meet and the slot is live', () => {
  const plan = new MergePlan(diamond(), () => expect.unreachable('over budget'));
  plan.add(0, [3], () => true);
  plan.add(1, [3], () => false);
  plan.add(2, [2], () => true);
  expect(plan.slotsAt.flatMap((slots, node) => [[node, slots]])).toEqual([[5, [0]]]);
});

test('a plan that runs out of budget says so, and leaves the refused slot out', () => {
  let refusals = 0;
  const plan = new MergePlan(diamond(), () => refusals++);
  const refused = upTo(100_000).findIndex((slot) => !plan.add(slot, [3], () => true));
  expect([refusals, plan.slotsAt[5].length]).toEqual([1, refused]);
});

test('no path leads back to a node from beyond its loop end', () => {
  for (const seed of seeds(300)) {
    const { graph } = randomFunction(seed);
    const ends = loopEnds(graph);
    const late = upTo(graph.nodeCount).filter((source) =>
      graph.digraph
        .reachableFrom(source)
        .some((isReached, node) => isReached && node !== graph.end && source > ends[node]),
    );
    expect(late, `seed ${seed}`).toEqual([]);
  }
});
