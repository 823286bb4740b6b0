// A dominance frontier is a conds set of the reversed graph (Pingali and Bilardi 1997, section 7).
import type { Graph } from './graph.js';
import type { NodeId } from './ids.js';
import { structureOf } from './structure.js';
import { checkId, describe, GraphError } from './validation.js';

export interface DominanceFrontiers {
  /**
   * The nodes that this one does not strictly dominate, but that have a predecessor which it
   * dominates.
   */
  of(node: NodeId): NodeId[];
  /**
   * Where a variable assigned in these nodes needs φ-functions. Linear, and it touches only the
   * zones that it searches.
   */
  iterated(nodes: Iterable<NodeId>): NodeId[];
}

export function dominanceFrontiers(graph: Graph): DominanceFrontiers {
  const { predominance, iteratedFrontiers } = structureOf(graph);
  return {
    of(node) {
      checkId(node, graph.nodeCount, 'node');
      return [
        ...new Set(predominance.apt.conds(node).map((edge) => predominance.digraph.from[edge])),
      ];
    },
    iterated(nodes) {
      if (typeof nodes?.[Symbol.iterator] !== 'function')
        throw new GraphError(`expected a list of nodes; got ${describe(nodes)}`);
      const seeds = [...nodes];
      for (const node of seeds) checkId(node, graph.nodeCount, 'node');
      return iteratedFrontiers.closure(seeds);
    },
  };
}
