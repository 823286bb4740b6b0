// This file makes the summary of each function of a file when it is first needed, and keeps it. A
// function that is too large has none, and the caller must then treat it as unknown code.
import { cached } from '../../collections/maps.js';
import type { Body } from '../../syntax/binding/scope.js';
import { bySourceOrder, lengthOf } from '../../syntax/tree/location.js';
import { Territory } from '../model/territory.js';
import type { RestOfFile } from './rest-of-file.js';
import { settle } from './solve.js';
import { NotModular, type Effort } from './store.js';
import { EMPTY_SUMMARY, fingerprintOf, summarize, type Summary } from './summary.js';

/**
 * A function is analysed if it and all that it can call in the file have no more steps than this.
 * That keeps an answer quick.
 */
const MAX_STEPS = 1000;
/** No step is written in fewer characters than one, and few in more than this. */
const CHARACTERS_PER_STEP = 40;

/**
 * Functions that call one another count as too large if their summaries still change after this
 * many rounds.
 */
const MAX_ROUNDS = 8;

const EFFORT: Effort = { maxWork: 40_000, usesSummaries: true };

export class Summaries {
  readonly #restOfFile: RestOfFile;
  readonly #summaries = new Map<Body, Summary | null>();
  readonly #named = new Map<Body, readonly Body[]>();

  constructor(restOfFile: RestOfFile) {
    this.#restOfFile = restOfFile;
  }

  /** Null if the function is too large. The answer never depends on what was asked before. */
  of(body: Body): Summary | null {
    if (!this.#summaries.has(body)) {
      const group = this.#calledFrom(body);
      const cycle = group?.filter((other) => this.#calledFrom(other)!.includes(body)) ?? [];
      // A closure is analysed as a part of the function around it.
      const outermost = cycle.filter(({ parent }) => !cycle.includes(parent!));
      if (outermost.length > 0 && !this.#summaries.has(outermost[0])) this.#settle(outermost);
      if (!this.#summaries.has(body)) this.#summaries.set(body, group && this.#analyse(body));
    }
    return this.#summaries.get(body)!;
  }

  /** All the functions that a call of this one can lead to. Null if they are too much code. */
  #calledFrom(first: Body): Body[] | null {
    const { file, callees } = this.#restOfFile;
    const found = new Set<Body>();
    const pending = [first];
    let steps = 0;
    for (const body of pending) {
      if (lengthOf(body.ast) > MAX_STEPS * CHARACTERS_PER_STEP) return null;
      const cfg = file.slicingCfgOf(body);
      if ((steps += cfg.steps.length) > MAX_STEPS) return null;
      for (const next of cached(this.#named, body, () => [...new Set(callees.namedIn(cfg))])) {
        if (!found.has(next) && next !== first) pending.push(next);
        found.add(next);
      }
    }
    return [...found];
  }

  /**
   * The functions of a cycle start with empty summaries, and are analysed again until none changes.
   */
  #settle(cycle: Body[]): void {
    const summaries = this.#summaries;
    cycle.sort((a, b) => bySourceOrder(a.ast, b.ast));
    for (const body of cycle) summaries.set(body, EMPTY_SUMMARY);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      let hasChanged = false;
      for (const body of cycle) {
        const before = fingerprintOf(summaries.get(body)!);
        summaries.set(body, this.#analyse(body));
        if (!summaries.get(body)) return cycle.forEach((each) => summaries.set(each, null));
        hasChanged ||= fingerprintOf(summaries.get(body)!) !== before;
      }
      if (!hasChanged) return;
    }
    for (const body of cycle) summaries.set(body, null);
  }

  #analyse(body: Body): Summary | null {
    try {
      // The closures that it returns or stores may be called, so what they do counts as its own.
      return summarize(settle(this.#restOfFile, new Territory(body), () => true, EFFORT));
    } catch (error) {
      if (error instanceof NotModular) return null;
      throw error;
    }
  }
}
