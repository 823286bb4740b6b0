// The engine's internal directed graph, held in typed arrays.
import { Groups } from './groups.js';
import { NONE, type NodeId } from './ids.js';
import { flagTable } from './tables.js';

/**
 * Edges as two parallel tables, with adjacency built on first use. An edge with NONE at both ends
 * is absent.
 */
export class Digraph {
  readonly nodeCount: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  #outgoing: Groups | undefined;
  #incoming: Groups | undefined;

  constructor(nodeCount: number, from: Int32Array, to: Int32Array) {
    this.nodeCount = nodeCount;
    this.from = from;
    this.to = to;
  }

  get outgoing(): Groups {
    return (this.#outgoing ??= new Groups(this.from, this.nodeCount));
  }

  get incoming(): Groups {
    return (this.#incoming ??= new Groups(this.to, this.nodeCount));
  }

  /** The same edges, with the same ids, turned round. */
  reversed(): Digraph {
    const reversed = new Digraph(this.nodeCount, this.to, this.from);
    reversed.#outgoing = this.incoming;
    reversed.#incoming = this.outgoing;
    return reversed;
  }

  /** The same edge ids, less the edges that leave a node whose flag is 0. */
  leavingOnly(flags: Uint8Array): Digraph {
    if (!flags.includes(0)) return this;
    const keep = (end: number, edge: number): number => (flags[this.from[edge]] ? end : NONE);
    return new Digraph(this.nodeCount, this.from.map(keep), this.to.map(keep));
  }

  /** A flag for each node: whether a path leads to it from `root`. */
  reachableFrom(root: NodeId): Uint8Array {
    const { offsets, items } = this.outgoing;
    const reached = flagTable(this.nodeCount);
    const pending = [root];
    reached[root] = 1;
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
        const next = this.to[items[slot]];
        if (reached[next]) continue;
        reached[next] = 1;
        pending.push(next);
      }
    }
    return reached;
  }
}
