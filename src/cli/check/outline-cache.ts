// The outlines of earlier runs, so that `chariot check --cache` parses only the files that changed.
import { deserialize, serialize } from 'node:v8';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Outline } from '../../project/outline/outline.js';

/** An outline holds maps and infinities, so it is in V8's format, compressed, in base 64. */
export type StoredOutline = readonly [path: string, key: string, data: string];

export class OutlineCache {
  isChanged = false;
  /** The latest for each real path. */
  readonly #stored: Map<string, StoredOutline>;

  constructor(stored: readonly StoredOutline[]) {
    this.#stored = new Map(stored.map((each) => [each[0], each]));
  }

  get stored(): StoredOutline[] {
    return [...this.#stored.values()];
  }

  outlineOf(path: string, key: string, make: () => Outline): Outline {
    const [, storedKey, data = ''] = this.#stored.get(path) ?? [];
    if (storedKey === key)
      return deserialize(inflateRawSync(Buffer.from(data, 'base64'))) as Outline;
    const outline = make();
    const packed = deflateRawSync(serialize(outline), { level: 1 });
    this.#stored.set(path, [path, key, packed.toString('base64')]);
    this.isChanged = true;
    return outline;
  }
}
