// Trees given by parent tables, with fast ancestor queries. The dominator trees take this form.
import { countWhile } from './bisect.js';
import { Groups } from './groups.js';
import { NONE, type NodeId } from './ids.js';
import { idTable, intTable } from './tables.js';
import { checkId, describe, GraphError, isList } from './validation.js';

/** A forest, as each node's parent. A root has null, or -1. */
export type Parents = ArrayLike<NodeId | null>;

/**
 * A forest on the nodes 0..n-1, made a tree by the extra root n (the papers' ∞).
 * A node whose parent is NONE is not in the tree.
 */
export class Forest {
  readonly root: NodeId;
  readonly parent: Int32Array;
  /** The root has depth 0. */
  readonly depth: Int32Array;
  /** The nodes in the tree, in preorder: a subtree is one run of this list. */
  readonly preorder: Int32Array;
  /** Each node's place in `preorder`, or NONE. */
  readonly position: Int32Array;
  readonly subtreeSize: Int32Array;

  /** `parent` has n + 1 entries, the last of them NONE. */
  constructor(parent: Int32Array) {
    const root = parent.length - 1;
    const { offsets, items } = new Groups(parent, parent.length);
    const depth = intTable(parent.length);
    const position = idTable(parent.length);
    const preorder = intTable(items.length + 1);
    let count = 0;
    const pending = [root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      position[node] = count;
      preorder[count++] = node;
      for (let slot = offsets[node + 1] - 1; slot >= offsets[node]; slot--) {
        depth[items[slot]] = depth[node] + 1;
        pending.push(items[slot]);
      }
    }
    const subtreeSize = intTable(parent.length);
    for (let place = count - 1; place > 0; place--)
      subtreeSize[parent[preorder[place]]] += ++subtreeSize[preorder[place]];
    subtreeSize[root]++;

    this.root = root;
    this.parent = parent;
    this.depth = depth;
    this.preorder = preorder;
    this.position = position;
    this.subtreeSize = subtreeSize;
  }

  has(node: NodeId): boolean {
    return this.position[node] !== NONE;
  }

  /** Constant time. A node in the tree is its own ancestor. */
  isAncestor(ancestor: NodeId, node: NodeId): boolean {
    const distance = this.position[node] - this.position[ancestor];
    return distance >= 0 && distance < this.subtreeSize[ancestor];
  }

  /**
   * The lowest common ancestor of each pair, by one walk that keeps the path from the root. NONE
   * for a pair with NONE.
   */
  commonAncestors(firsts: Int32Array, seconds: Int32Array): Int32Array {
    const { preorder, depth } = this;
    const pairsAt = new Groups(firsts, depth.length);
    const path = intTable(depth.length);
    const ancestors = idTable(firsts.length);
    for (const node of preorder) {
      path[depth[node]] = node;
      for (const pair of pairsAt.at(node))
        ancestors[pair] =
          path[
            countWhile(depth[node] + 1, (level) => this.isAncestor(path[level], seconds[pair])) - 1
          ];
    }
    return ancestors;
  }
}

/** Checks a forest that a caller supplies. */
export function forestOf(parents: Parents): Forest {
  if (!isList(parents) && !ArrayBuffer.isView(parents))
    throw new GraphError(`a forest must be an array of parents; got ${describe(parents)}`);
  const root = parents.length;
  const table = idTable(root + 1);
  for (let node = 0; node < root; node++) {
    const parent = parents[node];
    if (parent !== null && parent !== NONE) checkId(parent, root, `the parent of node ${node}`);
    table[node] = parent === null || parent === NONE ? root : parent;
  }
  const forest = new Forest(table);
  const stray = forest.position.indexOf(NONE);
  if (stray >= 0)
    throw new GraphError(`the parents of node ${stray} lead round a cycle, not to a root`);
  return forest;
}
