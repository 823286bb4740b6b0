// A priority queue for small integer ranks, such as depths in a tree.
import { NONE } from './ids.js';
import { idTable, intTable } from './tables.js';

/**
 * The numbers 0..n-1, highest rank first, for ranks below n. There is a bucket for each rank, and a
 * 32-way tree of bits finds the highest full one in at most six steps, so the ranks in between cost
 * nothing.
 */
export class BucketQueue {
  readonly #rank: Int32Array;
  readonly #bucketHead: Int32Array;
  readonly #bucketNext: Int32Array;
  /** A bit for each rank first; then, level by level, a bit for each word of the level before. */
  readonly #levels: Int32Array[] = [];

  constructor(rank: Int32Array) {
    this.#rank = rank;
    this.#bucketHead = idTable(rank.length);
    this.#bucketNext = intTable(rank.length);
    let words = rank.length;
    do {
      words = Math.ceil(words / 32);
      this.#levels.push(intTable(words));
    } while (words > 1);
  }

  /** The item must not be in the queue already. */
  push(item: number): void {
    let index = this.#rank[item];
    this.#bucketNext[item] = this.#bucketHead[index];
    this.#bucketHead[index] = item;
    for (const level of this.#levels) {
      level[index >> 5] |= 1 << (index & 31);
      index >>= 5;
    }
  }

  /** NONE when the queue is empty. */
  pop(): number {
    const levels = this.#levels;
    if (levels[levels.length - 1][0] === 0) return NONE;
    let index = 0;
    for (let level = levels.length - 1; level >= 0; level--)
      index = index * 32 + 31 - Math.clz32(levels[level][index]);
    const item = this.#bucketHead[index];
    this.#bucketHead[index] = this.#bucketNext[item];
    if (this.#bucketHead[index] !== NONE) return item;
    for (const level of levels) {
      level[index >> 5] &= ~(1 << (index & 31));
      index >>= 5;
      if (level[index] !== 0) break;
    }
    return item;
  }
}
