// The folder that a slice is written as, before any of it is on disk.
import { posix } from 'node:path';
import { UsageError } from '../../files/usage-error.js';

export type Item =
  | { readonly kind: 'text'; readonly text: string; readonly isExecutable?: boolean }
  /** `original` is an absolute path. */
  | { readonly kind: 'copy' | 'link-out'; readonly original: string }
  /** `place` is another place in the tree. */
  | { readonly kind: 'link'; readonly place: string };

/** By place: a path from the tree's root, with `/` between its names. */
export class Tree {
  readonly items = new Map<string, Item>();

  add(place: string, item: Item): void {
    const other = this.items.get(place);
    if (!other) this.items.set(place, item);
    else if (JSON.stringify(other) !== JSON.stringify(item)) throw clashAt(place);
  }

  link(place: string, target: string): void {
    if (place !== target) this.add(place, { kind: 'link', place: target });
  }

  /** Nothing may lie below a link, since writing it would follow the link. */
  check(): void {
    for (const place of this.items.keys()) {
      for (let above = posix.dirname(place); above !== '.'; above = posix.dirname(above))
        if (this.items.has(above)) throw clashAt(above);
    }
  }
}

function clashAt(place: string): UsageError {
  return new UsageError(
    `${place}: two different things would have to lie here in the output; ` +
      'run the command from a folder that holds the whole program',
  );
}
