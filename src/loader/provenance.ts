// Tells the files that a project's authors write from those that are built, minified or vendored.
import { dirname } from 'node:path';
import type { Builds } from './builds.js';

export type Origin = 'built' | 'minified' | 'vendored';

export class Provenance {
  readonly #builds: Builds;

  constructor(builds: Builds) {
    this.#builds = builds;
  }

  /** Null for a file that is written by hand. The path is real. */
  of(file: string): Origin | null {
    if (/\.min\.[cm]?js$/.test(file)) return 'minified';
    const builds = this.#builds.around(dirname(file));
    return builds.some(({ certainty }) => certainty !== 'possible') ? 'built' : null;
  }
}
