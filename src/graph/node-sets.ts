// Control dependence of a set of nodes, for source that is lowered more than once.
import type { DependenceKind } from './control-dependence.js';
import type { Graph } from './graph.js';
import { NONE, type EdgeId, type NodeId } from './ids.js';
import { structureOf } from './structure.js';
import { intTable } from './tables.js';

/**
 * `conds` for several nodes taken as one, such as the copies of a `finally`: the edges after which
 * reaching one of them is certain, and before which it was not. Linear in the graph.
 */
export function condsOfSet(graph: Graph, nodes: readonly NodeId[], kind: DependenceKind): EdgeId[] {
  const { from, to, incoming, outgoing } = structureOf(graph).completion.digraph;
  const members = new Set(nodes);
  // Classical: the nodes that cannot reach END around the set. Weak: those whose every edge leads
  // to it.
  const isWeak = kind === 'weak';
  const marked = new Set(isWeak ? nodes : [graph.end]);
  const markedEdges = intTable(graph.nodeCount);
  for (const node of marked) {
    for (const edge of incoming.at(node)) {
      const source = from[edge];
      if (isWeak ? ++markedEdges[source] === outgoing.sizeOf(source) : !members.has(source))
        marked.add(source);
    }
  }
  const isCertain = (node: NodeId): boolean => marked.has(node) === isWeak;
  const edges: EdgeId[] = [];
  from.forEach((source, edge) => {
    if (source === NONE || !isCertain(to[edge])) return;
    if (outgoing.at(source).some((sibling) => !isCertain(to[sibling]))) edges.push(edge);
  });
  return edges;
}
