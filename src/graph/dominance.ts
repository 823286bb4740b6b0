// Dominance with respect to a set of paths (Bilardi and Pingali 1996, section 3): w dominates v
// when every path of the set that contains v contains w.
import type { Forest } from './forest.js';
import type { Graph } from './graph.js';
import { NONE, type NodeId } from './ids.js';
import { structureOf } from './structure.js';
import { checkChoice, checkId } from './validation.js';

/**
 * The paths from START; those to END; those that are infinite to the left; those that are infinite
 * to the right.
 */
export type TreeDominanceKind = 'pre' | 'post' | 'loop-pre' | 'loop-post';
/** 'pre-or-post' has the paths from START to END, and is the one relation that is no forest. */
export type DominanceKind = TreeDominanceKind | 'pre-or-post';

export interface Dominance {
  /**
   * Constant time. A node dominates itself; an unreachable one neither dominates nor is dominated.
   */
  dominates(dominator: NodeId, node: NodeId): boolean;
}

export interface DominanceForest extends Dominance {
  /**
   * Each node's immediate dominator, or null. It fits the `dominance` option of
   * `controlDependence`.
   */
  readonly parents: readonly (NodeId | null)[];
}

export function dominance(graph: Graph, kind: TreeDominanceKind): DominanceForest;
export function dominance(graph: Graph, kind: DominanceKind): Dominance;
export function dominance(graph: Graph, kind: DominanceKind): Dominance | DominanceForest {
  const structure = structureOf(graph);
  checkChoice(kind, ['pre', 'post', 'pre-or-post', 'loop-pre', 'loop-post'], 'kind');
  const relationOf = (...trees: Forest[]): Dominance => ({
    dominates(dominator, node) {
      checkId(dominator, graph.nodeCount, 'node');
      checkId(node, graph.nodeCount, 'node');
      return trees.some((tree) => tree.has(dominator) && tree.isAncestor(dominator, node));
    },
  });
  if (kind === 'pre-or-post')
    return relationOf(structure.predominance.tree, structure.postdominance.tree);
  const direction = kind.endsWith('pre') ? structure.predominance : structure.postdominance;
  const tree = kind.startsWith('loop') ? direction.loopTree : direction.tree;
  const parents = Array.from(tree.parent.subarray(0, tree.root), (parent) =>
    parent === NONE || parent === tree.root ? null : parent,
  );
  return { ...relationOf(tree), parents };
}

/** K: the nodes on a cycle that avoids their immediate postdominator. */
export function crowns(graph: Graph): NodeId[] {
  return [...structureOf(graph).postdominance.crowns];
}

/**
 * K*: the nodes that can reach a crown before their immediate postdominator, which therefore does
 * not loop postdominate them.
 */
export function crownClosure(graph: Graph): NodeId[] {
  return structureOf(graph).postdominance.kStar.toSorted((a, b) => a - b);
}
