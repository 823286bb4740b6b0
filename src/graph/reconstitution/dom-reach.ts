// Finds the nodes of a CDG that stand for hammocks, using its dominator tree.
import type { Digraph } from '../digraph.js';
import { dominatorTree } from '../dominators.js';
import type { NodeId } from '../ids.js';
import { flagTable } from '../tables.js';

/**
 * DomReach (Ball and Horwitz 1992, section 3.1.3.1): a flag for each node that dominates all that
 * it reaches in the CDG. Such a node stands for a hammock of the CFG. It is so unless an edge
 * leaves its dominator subtree.
 * Precondition: `start` reaches every node that has an edge.
 */
export function domReach(cdg: Digraph, start: NodeId): Uint8Array {
  const tree = dominatorTree(cdg, start);
  const { depth, parent, preorder } = tree;
  // LOW: the least depth of a subtree that holds both ends of an edge from this one.
  const low = depth.slice();
  cdg.from.forEach((source, edge) => {
    const target = cdg.to[edge];
    low[source] = Math.min(low[source], depth[target] - (tree.isAncestor(target, source) ? 0 : 1));
  });
  const flags = flagTable(cdg.nodeCount);
  for (let place = preorder.length - 1; place > 0; place--) {
    const node = preorder[place];
    flags[node] = Number(low[node] === depth[node]);
    low[parent[node]] = Math.min(low[parent[node]], low[node]);
  }
  return flags;
}
