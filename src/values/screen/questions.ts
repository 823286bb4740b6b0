// What the tests of a function have asked so far. The same question again may have a known answer.
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { NONE } from '../../graph/ids.js';
import type { Slots } from './slots.js';

/** A question is named by the constant that it compares with. These two have none. */
export const [IDENTITY, TRUTH] = [Symbol(), Symbol()];

export class Questions {
  readonly #slots: Slots;
  /** By group of slots. */
  readonly #asked = new Map<number, Set<unknown>>();
  readonly #repeated = new Set<string>();

  constructor(slots: Slots) {
    this.#slots = slots;
  }

  /**
   * With two questions that were each asked twice, the paths between the tests may contradict each
   * other.
   */
  get mayContradict(): boolean {
    return this.#repeated.size >= 2;
  }

  /** Returns whether this is the first time that the step's value is asked this. */
  ask(step: Step, question: unknown): boolean {
    const group = this.#slots.groupOfStep(step);
    if (group === NONE) return true;
    const asked = cached(this.#asked, group, () => new Set());
    return !asked.has(question) && !!asked.add(question);
  }

  /** For a repeated question that can still go both ways. */
  noteRepeat(step: Step, question: unknown): void {
    this.#repeated.add(`${this.#slots.groupOfStep(step)} ${String(question)}`);
  }
}
