// The file system as one load sees it. Each path is looked up once.
import { lstatSync, readFileSync, readlinkSync, type Stats } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { cached } from '../collections/maps.js';
import { entriesOf } from '../files/find-files.js';
import { causeOf, decode } from '../files/read-source.js';
import { ChariotError } from '../syntax/source/errors.js';

/** A symbolic link. Both paths are absolute, and lead through no other link. */
export interface SymbolicLink {
  readonly path: string;
  readonly target: string;
}

export interface Found {
  /** Absolute, and without links. */
  readonly path: string;
  readonly stats: Stats;
  /** The links that were followed on the way. */
  readonly links: readonly SymbolicLink[];
}

/** What an answer took from a path: that it is there, that it is not, or what it holds. */
export type Use = 'present' | 'absent' | 'content';

export class Disk {
  readonly #found = new Map<string, Found | null>();
  readonly #names = new Map<string, readonly string[]>();
  readonly #onUse: ((path: string, use: Use) => void) | undefined;

  constructor(onUse?: (path: string, use: Use) => void) {
    this.#onUse = onUse;
  }

  /** What an absolute path leads to. */
  find(path: string): Found | null {
    return cached(this.#found, path, () => {
      // Links that go round in a circle come back to this entry.
      this.#found.set(path, null);
      return this.#follow(path);
    });
  }

  findFile(path: string): Found | null {
    const found = this.find(path);
    return found?.stats.isFile() ? found : null;
  }

  /** The real path, as far as it exists, and the rest as it is spelled. */
  realPathOf(path: string): string {
    const found = this.find(path);
    if (found || dirname(path) === path) return found?.path ?? path;
    return join(this.realPathOf(dirname(path)), basename(path));
  }

  /** Sorted. None for a folder that is missing or cannot be read. */
  namesIn(folder: string): readonly string[] {
    return cached(this.#names, folder, () => {
      this.#onUse?.(folder, 'content');
      return entriesOf(folder)
        .map(({ name }) => name)
        .sort();
    });
  }

  /** The text of a file of settings, in whatever encoding it was saved. */
  readSettings(path: string, filename: string): string {
    this.#onUse?.(path, 'content');
    try {
      return decode(readFileSync(path));
    } catch (error) {
      throw new ChariotError('input', causeOf(error), { filename });
    }
  }

  #follow(path: string): Found | null {
    const folder = dirname(path) === path ? { path, links: [] } : this.find(dirname(path));
    if (!folder) return null;
    const own = join(folder.path, basename(path));
    const stats = statsOf(own);
    this.#onUse?.(own, stats ? 'present' : 'absent');
    if (!stats?.isSymbolicLink()) return stats ? { path: own, stats, links: folder.links } : null;
    const target = this.find(resolve(folder.path, readlinkSync(own)));
    return target && { ...target, links: [...folder.links, { path: own, target: target.path }] };
  }
}

/** Like Node, takes a path that cannot be looked at for one that is not there. */
function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** With `/` between its names on every platform. */
export function pathFrom(folder: string, path: string): string {
  // `relative` is slow, and most paths lie below the folder.
  const way = path.startsWith(folder + sep)
    ? path.slice(folder.length + 1)
    : relative(folder, path);
  return way.replaceAll(sep, '/');
}

/** Both paths are absolute and normalised. A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** The folder itself, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

export const isInstalled = (path: string): boolean => /[/\\]node_modules(?:[/\\]|$)/.test(path);
