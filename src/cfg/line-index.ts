// Finds the nodes that cover a line without looking at each node, since an editor asks on every
// move of the cursor.
import { intTable } from '../graph/tables.js';
import type { Node } from '../syntax/tree/ast.js';
import { endLineOf, lineOf } from '../syntax/tree/location.js';

export class LineIndex<Item> {
  readonly #items: readonly Item[];
  readonly #firstLines: Int32Array;
  readonly #lastLines: Int32Array;

  constructor(items: readonly Item[], nodeOf: (item: Item) => Node) {
    this.#items = items;
    this.#firstLines = intTable(items.length);
    this.#lastLines = intTable(items.length);
    items.forEach((item, index) => {
      this.#firstLines[index] = lineOf(nodeOf(item));
      this.#lastLines[index] = endLineOf(nodeOf(item));
    });
  }

  /** The items whose nodes have a line between these two. */
  between(first: number, last: number): Item[] {
    const found: Item[] = [];
    for (let index = 0; index < this.#items.length; index++)
      if (this.#firstLines[index] <= last && first <= this.#lastLines[index])
        found.push(this.#items[index]);
    return found;
  }
}
