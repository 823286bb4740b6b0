// Postdominance and loop postdominance: Bilardi and Pingali 1996, "A Framework for Generalized
// Control Dependence", sections 4 and 5. On a reversed graph the same code gives the two
// predominances.
// Precondition: every node that has an edge reaches `end`, and no edge leaves `end`.
import { Apt } from './apt.js';
import { nodesOnCycles } from './components.js';
import { Digraph } from './digraph.js';
import { dominatorTree } from './dominators.js';
import { Forest } from './forest.js';
import { NONE, type NodeId } from './ids.js';
import { IteratedConds } from './iterated-conds.js';
import { copyOf, idTable, intTable } from './tables.js';

export class Postdominance {
  readonly digraph: Digraph;
  readonly tree: Forest;
  #apt: Apt | undefined;
  #crowns: NodeId[] | undefined;
  #kStar: NodeId[] | undefined;
  #loopTree: Forest | undefined;

  constructor(digraph: Digraph, end: NodeId) {
    this.digraph = digraph;
    this.tree = dominatorTree(digraph.reversed(), end);
  }

  /** Classical control dependence, for α = 1. */
  get apt(): Apt {
    return (this.#apt ??= this.aptOver(this.tree, 1));
  }

  /** K: the nodes on a cycle that avoids their immediate postdominator. */
  get crowns(): readonly NodeId[] {
    if (this.#crowns) return this.#crowns;
    const crowns: NodeId[] = [];
    if (!this.#leadsOnlyForward())
      nodesOnCycles(this.#siblingGraph()).forEach((onCycle, node) => onCycle && crowns.push(node));
    return (this.#crowns = crowns);
  }

  /** K*: the nodes that can run for ever without meeting their immediate postdominator. */
  get kStar(): readonly NodeId[] {
    return (this.#kStar ??=
      this.crowns.length === 0
        ? []
        : new IteratedConds(this.apt, this.digraph.from).closure(this.crowns));
  }

  /** The postdominator tree with every node of K* hung under the root. */
  get loopTree(): Forest {
    if (this.#loopTree) return this.#loopTree;
    if (this.kStar.length === 0) return this.tree;
    const parent = copyOf(this.tree.parent);
    for (const node of this.kStar) parent[node] = this.tree.root;
    return (this.#loopTree = new Forest(parent));
  }

  /** In either tree, the nodes that depend on u→v are the route [v, parent(u)). */
  aptOver(tree: Forest, alpha: number): Apt {
    const { from, to } = this.digraph;
    const top = intTable(from.length);
    for (let edge = 0; edge < from.length; edge++)
      top[edge] = from[edge] === NONE ? NONE : tree.parent[from[edge]];
    return new Apt(tree, to, top, alpha);
  }

  /** A quick proof that there is no cycle, for a graph numbered in source order. */
  #leadsOnlyForward(): boolean {
    const { from, to, outgoing } = this.digraph;
    for (let edge = 0; edge < from.length; edge++)
      if (from[edge] !== NONE && to[edge] <= from[edge] && outgoing.sizeOf(to[edge]) > 0)
        return false;
    return true;
  }

  /** For each edge x→v with v ≠ ipd(x), an edge from x to its sibling above v. */
  #siblingGraph(): Digraph {
    const { nodeCount, from, incoming } = this.digraph;
    const { preorder, depth, parent } = this.tree;
    const sources = idTable(from.length);
    const siblings = idTable(from.length);
    const ancestorAtDepth = intTable(depth.length);
    for (let place = 1; place < preorder.length; place++) {
      const node = preorder[place];
      ancestorAtDepth[depth[node]] = node;
      for (let slot = incoming.offsets[node]; slot < incoming.offsets[node + 1]; slot++) {
        const edge = incoming.items[slot];
        if (parent[from[edge]] === node) continue;
        sources[edge] = from[edge];
        siblings[edge] = ancestorAtDepth[depth[from[edge]]];
      }
    }
    return new Digraph(nodeCount, sources, siblings);
  }
}
