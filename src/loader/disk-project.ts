// The project index over the files on disk. It reads a package's files when one of them is first
// asked about. Files are named by their real paths from the working folder.
import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { LoweredFile } from '../cfg/lowered-file.js';
import { cached } from '../collections/maps.js';
import { readInput } from '../files/read-input.js';
import type { ProjectHost } from '../project/link/units.js';
import { outlineOf } from '../project/outline/build.js';
import type { Outline } from '../project/outline/outline.js';
import { ProjectIndex } from '../project/project-index.js';
import { parseInput } from '../syntax/source/input.js';
import type { Links } from '../values/surroundings/facts.js';
import { pathFrom } from './disk.js';
import { Workspace } from './workspace.js';

/** In bytes. A larger file is not written by hand, and on a small heap it could end the process. */
const MAX_SIZE = 1_000_000;
const HEAP_PER_BYTE = 1000;

/** Takes a real, absolute path. It may throw, and the file then counts as unknown code. */
export type OutlineReader = (path: string) => Outline;

const readOutline: OutlineReader = (path) =>
  outlineOf(new LoweredFile(parseInput(readInput(path, {}))));

export class DiskProject implements ProjectHost {
  readonly workspace: Workspace;
  readonly #cwd: string;
  readonly #read: OutlineReader;
  readonly #maxSize = Math.min(MAX_SIZE, getHeapStatistics().heap_size_limit / HEAP_PER_BYTE);
  readonly #neighbours = new Map<object, { list: string[]; names: Set<string> }>();
  readonly #index = new ProjectIndex(this);

  constructor(cwd: string, read: OutlineReader = readOutline) {
    this.#cwd = realPathOf(resolve(cwd));
    this.#read = read;
    this.workspace = new Workspace(cwd);
  }

  /** Null for a file that the index cannot read, which then has to be a project by itself. */
  linksOf(path: string): Links | null {
    return this.#index.linksOf(this.#nameOf(realPathOf(resolve(this.#cwd, path))));
  }

  outlineOf(file: string): Outline | null {
    const path = resolve(this.#cwd, file);
    try {
      const stats = statSync(path);
      return stats.isFile() && stats.size <= this.#maxSize ? this.#read(path) : null;
    } catch {
      // Whoever checks that file is told what is wrong with it.
      return null;
    }
  }

  resolve(importer: string, specifier: string, by: 'import' | 'require'): string | null {
    const target = this.workspace.resolve(importer, specifier, by);
    return target && this.#nameOf(target);
  }

  /** A file that its package leaves out, such as one that git ignores, stands alone. */
  neighboursOf(file: string): readonly string[] {
    const home = this.workspace.packageOf(file);
    const { list, names } = cached(this.#neighbours, home, () => {
      const all = home.files.map((path) => this.#nameOf(path));
      return { list: all, names: new Set(all) };
    });
    return names.has(file) ? list : [file];
  }

  #nameOf(path: string): string {
    return pathFrom(this.#cwd, path);
  }
}

export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
