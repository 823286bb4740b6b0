// Many lists of integers in two flat arrays, as for the edges of each node.
import { NONE } from './ids.js';
import { intTable } from './tables.js';

/**
 * The numbers 0..n-1 grouped by key, by a stable counting sort. Items whose key is NONE are left
 * out.
 */
export class Groups {
  /** Group k is `items[offsets[k]]` up to, not including, `items[offsets[k + 1]]`. */
  readonly offsets: Int32Array;
  readonly items: Int32Array;

  constructor(keys: ArrayLike<number>, keyCount: number) {
    const offsets = intTable(keyCount + 1);
    for (let item = 0; item < keys.length; item++) if (keys[item] !== NONE) offsets[keys[item]]++;
    for (let key = 1; key <= keyCount; key++) offsets[key] += offsets[key - 1];
    const items = intTable(offsets[keyCount]);
    for (let item = keys.length - 1; item >= 0; item--)
      if (keys[item] !== NONE) items[--offsets[keys[item]]] = item;
    this.offsets = offsets;
    this.items = items;
  }

  sizeOf(key: number): number {
    return this.offsets[key + 1] - this.offsets[key];
  }

  at(key: number): number[] {
    const first = this.offsets[key];
    const group = new Array<number>(this.sizeOf(key));
    for (let index = 0; index < group.length; index++) group[index] = this.items[first + index];
    return group;
  }
}
