// What a package.json says of the files below it.
import { basename, dirname, join } from 'node:path';
import { cached } from '../collections/maps.js';
import { parseSettings } from '../config/settings-file.js';
import { pathFrom, type Disk } from './disk.js';
import { attempt, type Report } from './problems.js';

export interface Manifest {
  readonly path: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

export class Packages {
  readonly #disk: Disk;
  readonly #cwd: string;
  readonly #report: Report;
  readonly #manifests = new Map<string, Manifest | null>();
  readonly #nearest = new Map<string, Manifest | null>();
  readonly #patterns = new Map<string, RegExp>();

  constructor(disk: Disk, cwd: string, report: Report) {
    this.#disk = disk;
    this.#cwd = cwd;
    this.#report = report;
  }

  /** The folder's own package.json. A broken one is reported, and has no fields. */
  in(folder: string): Manifest | null {
    return cached(this.#manifests, folder, () => {
      const path = join(folder, 'package.json');
      const file = this.#disk.findFile(path);
      if (!file) return null;
      const name = pathFrom(this.#cwd, path);
      const fields = attempt(
        this.#report,
        () => parseSettings(this.#disk.readSettings(file.path, name), name).value,
      );
      return { path, fields: fields ?? {} };
    });
  }

  /** The nearest package.json. As in Node, the search ends at a node_modules folder. */
  scopeOf(folder: string): Manifest | null {
    return cached(this.#nearest, folder, () => {
      if (basename(folder) === 'node_modules') return null;
      return this.in(folder) ?? (dirname(folder) === folder ? null : this.scopeOf(dirname(folder)));
    });
  }

  hasSideEffects(file: string): boolean {
    let scope = this.scopeOf(dirname(file));
    // A package.json that only sets the `type` of a folder leaves the matter to its package.
    while (scope && !('name' in scope.fields) && !('sideEffects' in scope.fields)) {
      const folder = dirname(scope.path);
      scope = dirname(folder) === folder ? null : this.scopeOf(dirname(folder));
    }
    const sideEffects = scope?.fields.sideEffects;
    if (!scope || !Array.isArray(sideEffects)) return sideEffects !== false;
    const path = pathFrom(dirname(scope.path), file);
    return sideEffects.some(
      (glob) =>
        typeof glob !== 'string' || cached(this.#patterns, glob, () => patternOf(glob)).test(path),
    );
  }
}

const WILDCARDS: Readonly<Record<string, string>> = {
  '**/': '(?:.*/)?',
  '**': '.*',
  '*': '[^/]*',
  '?': '[^/]',
};

/**
 * As in webpack, a glob without a slash matches in any folder. One with rarer syntax matches all,
 * which is safe.
 */
function patternOf(glob: string): RegExp {
  if (/[[\]()!\\]|\{[^}]*(?:[{*?]|$)/.test(glob)) return /^/;
  const escape = (text: string): string => text.replace(/[.+^$|}]/g, '\\$&');
  const source = (glob.includes('/') ? glob.replace(/^\.?\/|\/$/g, '') : `**/${glob}`).replace(
    /\*\*\/?|[*?]|\{([^}]*)\}|[^*?{]+/g,
    (token, choices?: string) =>
      choices !== undefined
        ? `(?:${choices.split(',').map(escape).join('|')})`
        : Object.hasOwn(WILDCARDS, token)
          ? WILDCARDS[token]
          : escape(token),
  );
  return new RegExp(`^${source}(?:/|$)`);
}
