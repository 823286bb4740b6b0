// Cuts items out of lists, together with their separators.
import type { Node } from '../../syntax/tree/ast.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import type { Edits } from './edits.js';

/**
 * Calls `cut` for each run of items that do not survive, with the survivors on either side of it.
 */
export function cutRuns<Item>(
  items: readonly Item[],
  survives: (item: Item) => boolean,
  cut: (first: Item, last: Item, previous: Item | undefined, next: Item | undefined) => void,
): void {
  for (let start = 0, end = 0; start < items.length; start = ++end) {
    while (end < items.length && !survives(items[end])) end++;
    if (start < end) cut(items[start], items[end - 1], items[start - 1], items[end]);
  }
}

/** For lists in braces, where a trailing comma is allowed. */
export function cutFromCommaList(
  edits: Edits,
  items: readonly Node[],
  survives: (item: Node) => boolean,
): void {
  const { text } = edits;
  cutRuns(items, survives, (first, last, previous) => {
    const after = text.nextToken(endOf(last));
    if (text.source[after] === ',') edits.cut(startOf(first), after + 1);
    else if (previous && text.indentAt(startOf(first)) === null)
      edits.replace(endOf(previous), endOf(last));
    else edits.cut(startOf(first), endOf(last));
  });
}
