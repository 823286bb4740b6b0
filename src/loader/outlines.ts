// The outlines of a project's files. Each is made when it is first needed, and is kept for as long
// as the file's text and kind stay the same. All paths are real and absolute.
import { basename } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { LoweredFile } from '../cfg/lowered-file.js';
import { cached } from '../collections/maps.js';
import { hashOf } from '../files/hash.js';
import { packageTypeOf } from '../files/read-input.js';
import { readSource } from '../files/read-source.js';
import { outlineOf } from '../project/outline/build.js';
import type { Outline } from '../project/outline/outline.js';
import { parseInput, type Input } from '../syntax/source/input.js';
import type { SourceType } from '../syntax/source/parse.js';
import { Stamp, statsOf } from './stamp.js';

/** In bytes. A larger file is not written by hand, and on a small heap it could end the process. */
const MAX_SIZE = 1_000_000;
const HEAP_PER_BYTE = 1000;

export interface OutlineOptions {
  /** The kind of every file. Default: what its name, its package and its text show. */
  readonly sourceType?: SourceType | undefined;
  /**
   * Stands in for parsing. The input is named by its path, and `key` stands for all that the
   * outline depends on. It may throw, and the file then counts as unknown code.
   */
  readonly outline?: (input: Input, key: string) => Outline;
  /** Whether changes on disk are to be noticed. */
  readonly isWatching?: boolean;
}

/** One text of a file. */
export interface Version {
  readonly key: string;
  /** Null for a text that is broken or too deep. */
  readonly outline: () => Outline | null;
}

export class Outlines {
  readonly #options: OutlineOptions;
  readonly #maxSize = Math.min(MAX_SIZE, getHeapStatistics().heap_size_limit / HEAP_PER_BYTE);
  /** The texts that win over the disk. */
  readonly #texts = new Map<string, string>();
  readonly #current = new Map<string, Version | null>();
  /** These outlast `#current`, since a file that is read again is mostly the same. */
  readonly #latest = new Map<string, Version>();
  readonly #stamps = new Map<string, Stamp>();

  constructor(options: OutlineOptions) {
    this.#options = options;
  }

  /** Null for a file that is missing or too large, and for a pipe. */
  currentOf(path: string): Version | null {
    return cached(this.#current, path, () => {
      const text = this.#texts.get(path) ?? this.#read(path);
      const version = text === null ? null : this.versionOf(path, text);
      if (version) this.#latest.set(path, version);
      else this.#latest.delete(path);
      return version;
    });
  }

  /** The text need not be the file's own. Null if it is too large. */
  versionOf(path: string, source: string): Version | null {
    if (Buffer.byteLength(source) > this.#maxSize) return null;
    const isTypeGuessed = packageTypeOf(path, this.#options).isModule;
    const sourceType = isTypeGuessed ? 'module' : this.#options.sourceType;
    const key = hashOf(JSON.stringify([basename(path), sourceType, isTypeGuessed]), source);
    const latest = this.#latest.get(path);
    return latest?.key === key
      ? latest
      : lazyVersion({ name: path, source, sourceType, isTypeGuessed }, key, this.#options);
  }

  /** With null, the disk counts again. Gives whether that changes what has been read. */
  setText(path: string, text: string | null): boolean {
    if (text === null) this.#texts.delete(path);
    else this.#texts.set(path, text);
    this.#stamps.delete(path);
    const before = this.#current.get(path);
    return this.#current.delete(path) && this.currentOf(path) !== before;
  }

  hasChanged(path: string): boolean {
    return this.#stamps.get(path)?.hasChanged() ?? false;
  }

  /** Gives whether there were any. */
  forgetChanged(): boolean {
    const changed = [...this.#stamps.keys()].filter((path) => this.hasChanged(path));
    for (const path of changed) {
      this.#stamps.delete(path);
      this.#current.delete(path);
      if (!statsOf(path)) this.#latest.delete(path);
    }
    return changed.length > 0;
  }

  /** Each file is read again when it is next needed. */
  forgetAll(): void {
    this.#current.clear();
  }

  #read(path: string): string | null {
    // The stamp comes first, so that a write during the read shows as a change.
    if (this.#options.isWatching) this.#stamps.set(path, new Stamp(path));
    const stats = statsOf(path);
    try {
      return stats?.isFile() && stats.size <= this.#maxSize ? readSource(path) : null;
    } catch {
      return null;
    }
  }
}

const parsedOutlineOf = (input: Input): Outline => outlineOf(new LoweredFile(parseInput(input)));

/** It lets go of the text once it has the outline. */
function lazyVersion(
  input: Input | null,
  key: string,
  { outline: make = parsedOutlineOf }: OutlineOptions,
): Version {
  let outline: Outline | null = null;
  return {
    key,
    outline() {
      try {
        if (input) outline = make(input, key);
      } catch {
        // Whoever checks that file is told what is wrong with it.
      }
      input = null;
      return outline;
    },
  };
}
