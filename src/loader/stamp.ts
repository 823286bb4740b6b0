// Tells whether a file or a folder has changed since it was looked at.
import { readFileSync, statSync, type Stats } from 'node:fs';
import { entriesOf } from '../files/find-files.js';
import { hashOf } from '../files/hash.js';

/** A file system's clock may tick this slowly, so a second write may not change the times. */
const TICK_MS = 2000;
/** In bytes. The index reads no larger file. */
const MAX_HASHED = 1_000_000;

export class Stamp {
  readonly #path: string;
  #status: string;
  /** Null where the status is enough. */
  #content: string | null;
  #isSettled: boolean;

  constructor(path: string) {
    const stats = statsOf(path);
    this.#path = path;
    this.#status = statusOf(stats);
    this.#isSettled = isSettled(stats);
    // Saving a file touches its folder, and leaves the names in it as they were.
    this.#content = stats?.isDirectory() || !this.#isSettled ? contentOf(path, stats) : null;
  }

  hasChanged(): boolean {
    const stats = statsOf(this.#path);
    const status = statusOf(stats);
    if (status === this.#status && this.#isSettled) return false;
    const isSettledNow = isSettled(stats);
    if (this.#content === null) return status !== this.#status;
    if (contentOf(this.#path, stats) !== this.#content) return true;
    this.#status = status;
    this.#isSettled = isSettledNow;
    return false;
  }
}

/** Null for a path that is missing, or cannot be looked at. */
export function statsOf(path: string): Stats | null {
  try {
    return statSync(path, { throwIfNoEntry: false }) ?? null;
  } catch {
    return null;
  }
}

const statusOf = (stats: Stats | null): string =>
  stats ? [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join(' ') : '';

const isSettled = (stats: Stats | null): boolean => !stats || Date.now() - stats.ctimeMs > TICK_MS;

function contentOf(path: string, stats: Stats | null): string | null {
  if (stats?.isDirectory()) {
    const names = entriesOf(path).map((entry) => `${entry.name} ${entry.isDirectory()}`);
    return hashOf('folder', names.sort().join('/'));
  }
  try {
    // Reading a pipe could wait for ever.
    return stats?.isFile() && stats.size <= MAX_HASHED ? hashOf('file', readFileSync(path)) : null;
  } catch {
    return null;
  }
}
