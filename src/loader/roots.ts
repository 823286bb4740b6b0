// The root folder of the package that a folder belongs to.
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { cached } from '../collections/maps.js';
import { foldersUpFrom, type Disk } from './disk.js';
import type { Packages } from './packages.js';

const SETTINGS_FILES = ['package.json', 'tsconfig.json', 'jsconfig.json'];

export class Roots {
  readonly #disk: Disk;
  readonly #packages: Packages;
  readonly #cwd: string;
  readonly #home: string | null;
  readonly #roots = new Map<string, string | null>();

  constructor(disk: Disk, packages: Packages, cwd: string) {
    this.#disk = disk;
    this.#packages = packages;
    this.#cwd = cwd;
    this.#home = homeOn(disk);
  }

  /** Both paths are real. Null where each file stands alone. */
  of(folder: string): string | null {
    return cached(this.#roots, folder, () => {
      const above = this.#candidatesFor(folder);
      const has = (each: string, name: string): boolean =>
        this.#disk.find(join(each, name)) !== null;
      return (
        above.find((each) => this.#packages.in(each)?.fields.name || has(each, '.git')) ??
        above.find((each) => SETTINGS_FILES.some((name) => has(each, name))) ??
        above.find((each) => each === this.#cwd) ??
        above.find((each) => basename(dirname(each)) === 'node_modules') ??
        null
      );
    });
  }

  /** The home folder holds all that a user has, and node_modules all that a project uses. */
  #candidatesFor(folder: string): string[] {
    const above = foldersUpFrom(folder);
    const end = above.findIndex(
      (each) => basename(each) === 'node_modules' || dirname(each) === each || each === this.#home,
    );
    return above.slice(0, end);
  }
}

/** A container's user may have none. */
function homeOn(disk: Disk): string | null {
  try {
    const home = homedir();
    return home === '' ? null : disk.realPathOf(resolve(home));
  } catch {
    return null;
  }
}
