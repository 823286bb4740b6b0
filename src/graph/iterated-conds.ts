// The closure of a node set under "add the source of every route in conds". On the postdominator
// tree that gives K*; on the dominator tree, the places for φ-functions (Pingali and Bilardi 1997,
// section 7).
// Precondition: the top of a route is the parent of its source, or lies below that.
import type { Apt } from './apt.js';
import { BucketQueue } from './bucket-queue.js';
import { NONE, type NodeId, type RouteId } from './ids.js';
import { intTable } from './tables.js';

export class IteratedConds {
  readonly #apt: Apt;
  readonly #sourceOf: Int32Array;
  readonly #queue: BucketQueue;
  // Marks hold the number of the run that set them, so no run pays for clearing the whole graph.
  readonly #queued: Int32Array;
  readonly #searched: Int32Array;
  readonly #found: Int32Array;
  #run = 0;
  /** How many routes the last closure looked at. */
  lastCost = 0;

  constructor(apt: Apt, sourceOf: Int32Array) {
    const { depth } = apt.tree;
    this.#apt = apt;
    this.#sourceOf = sourceOf;
    this.#queue = new BucketQueue(depth);
    this.#queued = intTable(depth.length);
    this.#searched = intTable(depth.length);
    this.#found = intTable(depth.length);
  }

  /**
   * The sources reached from `seeds` in one step or more. Nodes are taken deepest first, so a
   * subzone that was searched has nothing new for its ancestors, and no list is read twice.
   */
  closure(seeds: readonly NodeId[]): NodeId[] {
    const run = ++this.#run;
    const sources: NodeId[] = [];
    this.lastCost = 0;
    for (const seed of seeds) this.#enqueue(seed);
    for (let node = this.#queue.pop(); node !== NONE; node = this.#queue.pop()) {
      for (const route of this.#unreportedConds(node)) {
        const source = this.#sourceOf[route];
        if (this.#found[source] === run) continue;
        this.#found[source] = run;
        sources.push(source);
        this.#enqueue(source);
      }
    }
    return sources;
  }

  #enqueue(node: NodeId): void {
    if (this.#queued[node] === this.#run || !this.#apt.tree.has(node)) return;
    this.#queued[node] = this.#run;
    this.#queue.push(node);
  }

  #unreportedConds(node: NodeId): RouteId[] {
    const { preorder, position, subtreeSize } = this.#apt.tree;
    const routes: RouteId[] = [];
    for (let place = position[node], last = place + subtreeSize[node]; place < last;) {
      const visited = preorder[place];
      const searched = this.#searched[visited] === this.#run;
      if (!searched) this.#apt.collect(visited, node, routes);
      place += searched || this.#apt.isBoundary[visited] ? subtreeSize[visited] : 1;
    }
    this.#searched[node] = this.#run;
    this.lastCost += routes.length;
    return routes;
  }
}
