import { idTable, NONE, type NodeId } from './ids.js';

/**
 * Tree nodes, deepest first. There is a bucket for each depth, and a 32-way tree of bits finds the
 * deepest full one in at most six steps, so the depths in between cost nothing.
 */
export class DepthQueue {
  readonly #depth: Int32Array;
  readonly #bucketHead: Int32Array;
  readonly #bucketNext: Int32Array;
  /** A bit for each depth first; then, level by level, a bit for each word of the level before. */
  readonly #levels: Int32Array[] = [];

  constructor(depth: Int32Array) {
    this.#depth = depth;
    this.#bucketHead = idTable(depth.length);
    this.#bucketNext = new Int32Array(depth.length);
    let words = depth.length;
    do {
      words = Math.ceil(words / 32);
      this.#levels.push(new Int32Array(words));
    } while (words > 1);
  }

  /** The node must not be in the queue already. */
  push(node: NodeId): void {
    let index = this.#depth[node];
    this.#bucketNext[node] = this.#bucketHead[index];
    this.#bucketHead[index] = node;
    for (const level of this.#levels) {
      level[index >> 5] |= 1 << (index & 31);
      index >>= 5;
    }
  }

  /** NONE when the queue is empty. */
  pop(): NodeId {
    const levels = this.#levels;
    if (levels[levels.length - 1][0] === 0) return NONE;
    let index = 0;
    for (let level = levels.length - 1; level >= 0; level--) index = index * 32 + 31 - Math.clz32(levels[level][index]);
    const node = this.#bucketHead[index];
    this.#bucketHead[index] = this.#bucketNext[node];
    if (this.#bucketHead[index] !== NONE) return node;
    for (const level of levels) {
      level[index >> 5] &= ~(1 << (index & 31));
      index >>= 5;
      if (level[index] !== 0) break;
    }
    return node;
  }
}
