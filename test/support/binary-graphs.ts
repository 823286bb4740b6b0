// CFGs of the shape that reconstitution works with: every node is a statement or a true/false
// predicate.
import { reach } from './definitions.js';
import { upTo } from './graphs.js';
import { randomSource } from './random.js';

/** Drops unreachable nodes, and numbers the rest in order. START and END stay 0 and 1. */
function compact(edges) {
  const live = [...new Set([0, 1, ...reach(edges, 0)])].sort((a, b) => a - b);
  return {
    nodeCount: live.length,
    start: 0,
    end: 1,
    edges: edges
      .filter(([from]) => live.includes(from))
      .map(([from, to, ...label]) => [live.indexOf(from), live.indexOf(to), ...label]),
  };
}

/** Null if some node cannot reach END. */
export function randomGraph(seed, size) {
  const { below, chance } = randomSource(seed);
  const target = (node) => (chance(0.7) ? node + 1 + below(3) : 2 + below(size));
  const clamp = (node) => (node >= size + 2 ? 1 : node);
  const edges = upTo(size).flatMap((index) =>
    chance(0.5)
      ? [true, false].map((label) => [index + 2, clamp(target(index + 2)), label])
      : [[index + 2, clamp(target(index + 2))]],
  );
  const graph = compact([[0, 2, true], [0, 1, false], ...edges]);
  return reach(
    graph.edges.map(([from, to]) => [to, from]),
    1,
  ).size === graph.nodeCount
    ? graph
    : null;
}

/** Repeatedly merging a node into its only predecessor leaves one node. */
export function isReducible({ edges }) {
  let remaining = edges.filter(([from, to]) => from !== to);
  for (;;) {
    const merged = remaining.find(
      ([from, to]) =>
        to !== 0 && remaining.every(([other, target]) => target !== to || other === from),
    );
    if (!merged) return remaining.length === 0;
    remaining = remaining
      .map((edge) => edge.slice(0, 2).map((node) => (node === merged[1] ? merged[0] : node)))
      .filter(([from, to]) => from !== to);
  }
}

/**
 * A function's graph, with each node of many edges made a chain of predicates, and each trap given
 * its virtual exit.
 */
export function binaryGraphOf(flow) {
  const { graph } = flow;
  const exits = flow.controlDependence().virtualEdges;
  const edges = [
    [0, 2, true],
    [0, 1, false],
  ];
  let nodeCount = graph.nodeCount;
  for (let node = 2; node < graph.nodeCount; node++) {
    const targets = [
      ...graph.edgesFrom(node).map((edge) => graph.edge(edge).to),
      ...exits.filter(({ from }) => from === node).map(({ to }) => to),
    ];
    let source = node;
    while (targets.length > 2)
      edges.push([source, targets.shift(), true], [source, (source = nodeCount++), false]);
    edges.push(
      ...(targets.length === 2
        ? [
            [source, targets[0], true],
            [source, targets[1], false],
          ]
        : targets.map((to) => [source, to])),
    );
  }
  return compact(edges);
}
