// The built-ins that a finding may rely on.
import type { Cfg } from '../cfg/cfg.js';
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { Step } from '../cfg/step.js';
import { cached } from '../collections/maps.js';
import type { Changes } from './changes.js';
import { builtinAt, EXITS, readsOtherThanExit } from './names.js';
import { surveyOf } from './survey.js';
import { BUILTINS, isOfLanguage } from './table.js';

/** Libraries of assertions, such as chai, give these to every object, from a file of their own. */
const ADDED_BY_TEST_TOOLS: ReadonlySet<string> = new Set(['should', 'must']);

export class IntactBuiltins {
  readonly #file: LoweredFile;
  readonly #answers = new Map<string, boolean>();
  /** Most files never ask, and so are spared the survey. */
  #changes: Changes | undefined;

  constructor(file: LoweredFile) {
    this.#file = file;
  }

  /** For a name such as 'String.prototype.trim'. */
  has(name: string): boolean {
    return cached(this.#answers, name, () =>
      (this.#changes ??= surveyOf(this.#file).changes).isIntact(name),
    );
  }

  /**
   * Whether a promise has no property of this name, by the language or by a change to what it
   * inherits.
   */
  promisesLack(key: string): boolean {
    return (
      !(key in Promise.prototype) &&
      !ADDED_BY_TEST_TOOLS.has(key) &&
      this.has(`Promise.prototype.${key}`) &&
      this.has(`Object.prototype.${key}`)
    );
  }

  /**
   * The function of the language that a step gives, such as 'Math.abs'. Hosts and their test tools
   * differ too much to count.
   */
  functionAt(cfg: Cfg, step: Step): string | null {
    const name = builtinAt(this.#file, cfg, step);
    return name !== null && BUILTINS.has(name) && isOfLanguage(name) && this.has(name)
      ? name
      : null;
  }

  /** Whether a step gives `process.exit`, or one of its kin. */
  isExit(cfg: Cfg, step: Step): boolean {
    const name = readsOtherThanExit(step) ? null : builtinAt(this.#file, cfg, step);
    return name !== null && EXITS.has(name) && this.has(name);
  }
}
