// A workspace's answers under the names that findings use: real paths from the working folder. It
// keeps them from one index to the next, until a folder or a file of settings changes.
import { resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import type { Import } from '../project/outline/outline.js';
import { pathFrom } from './disk.js';
import { Stamp, statsOf } from './stamp.js';
import type { SourcePackage, Workspace } from './workspace.js';

export class Layout {
  readonly workspace: Workspace;
  readonly #cwd: string;
  readonly #neighbours = new Map<SourcePackage, { list: string[]; names: Set<string> }>();
  /** By importer, and then by the manner and the specifier. */
  readonly #targets = new Map<string, Map<string, string | null>>();
  /** Null where changes are not to be noticed. */
  readonly #stamps: Stamp[] | null;
  readonly #unstamped: Iterator<string, undefined>;

  /** `cwd` is real. */
  constructor(cwd: string, workspace: Workspace, isWatching: boolean) {
    this.#cwd = cwd;
    this.workspace = workspace;
    this.#stamps = isWatching ? [] : null;
    this.#unstamped = workspace.watched.values();
  }

  resolve(importer: string, specifier: string, by: Import['by']): string | null {
    const targets = cached(this.#targets, importer, () => new Map<string, string | null>());
    return cached(targets, `${by} ${specifier}`, () => {
      const target = this.workspace.resolve(importer, specifier, by);
      this.#stamp();
      return target && pathFrom(this.#cwd, target);
    });
  }

  /** The files that this one's imports have led to so far. */
  targetsOf(importer: string): string[] {
    return [...(this.#targets.get(importer)?.values() ?? [])].filter((name) => name !== null);
  }

  /** A file that its package leaves out, such as one that git ignores, stands alone. */
  neighboursOf(file: string): readonly string[] {
    const home = this.workspace.packageOf(file);
    // A made-up name is no reason to list a package.
    const isUnlisted = !this.#neighbours.has(home) && !statsOf(resolve(this.#cwd, file));
    const own = isUnlisted
      ? null
      : cached(this.#neighbours, home, () => {
          const list = home.files.map((path) => pathFrom(this.#cwd, path));
          return { list, names: new Set(list) };
        });
    this.#stamp();
    return own?.names.has(file) ? own.list : [file];
  }

  hasChanged(): boolean {
    return this.#stamps?.some((stamp) => stamp.hasChanged()) ?? false;
  }

  /** It follows each question at once, since a change before the stamp would go unnoticed. */
  #stamp(): void {
    while (this.#stamps && this.#stamps.length < this.workspace.watched.size)
      this.#stamps.push(new Stamp(this.#unstamped.next().value!));
  }
}
