// The summaries of a file's functions, made when they are first needed.
import { cached } from '../../graph/maps.js';
import { lengthOf } from '../../syntax/location.js';
import type { Body } from '../../syntax/scope.js';
import { Territory } from '../heap/territory.js';
import { settle } from './solve.js';
import { NotModular } from './store.js';
import { EMPTY_SUMMARY, summarize, type Summary } from './summary.js';
import type { Surroundings } from './surroundings.js';

/** A function is analysed if it and all that it can call in the file have no more steps than this. That keeps an answer quick. */
const MAX_STEPS = 1500;
/** No step is written in fewer characters than one, and few in more than this. */
const CHARACTERS_PER_STEP = 40;

export class Summaries {
  readonly #surroundings: Surroundings;
  readonly #settled = new Map<Body, Summary | null>();
  readonly #named = new Map<Body, readonly Body[]>();
  /** The summaries so far of the functions that are being analysed together. */
  #drafts: Map<Body, Summary | null> | null = null;
  /** The drafts that were used in this round, and how large each was then. */
  readonly #used = new Map<Body, number>();
  readonly #visited = new Set<Body>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** Null if the function is too large. The answer never depends on what was asked before. */
  of(body: Body): Summary | null {
    const known = this.#settled.get(body);
    if (known !== undefined) return known;
    if (this.#drafts) return this.#draftOf(body, this.#drafts);
    if (this.#isSmall(body)) this.#settle(body);
    else this.#settled.set(body, null);
    return this.#settled.get(body)!;
  }

  #isSmall(first: Body): boolean {
    const { file, callees } = this.#surroundings;
    const group = new Set([first]);
    let steps = 0;
    for (const body of group) {
      if (lengthOf(body.ast) > MAX_STEPS * CHARACTERS_PER_STEP) return false;
      const cfg = file.slicingCfgOf(body);
      if ((steps += cfg.steps.length) > MAX_STEPS) return false;
      for (const next of cached(this.#named, body, () => [...new Set(callees.namedIn(cfg))]))
        group.add(next);
    }
    return true;
  }

  /** Functions that call one another start with empty summaries, and are analysed again until none grows. */
  #settle(first: Body): void {
    const drafts = (this.#drafts = new Map<Body, Summary | null>());
    const hasGrown = ([body, size]: [Body, number]): boolean =>
      (drafts.get(body)?.size ?? Infinity) > size;
    try {
      do {
        this.#used.clear();
        this.#visited.clear();
        this.#draftOf(first, drafts);
      } while ([...this.#used].some(hasGrown));
    } finally {
      this.#drafts = null;
    }
    for (const [body, summary] of drafts) this.#settled.set(body, summary);
  }

  #draftOf(body: Body, drafts: Map<Body, Summary | null>): Summary | null {
    if (!this.#visited.has(body)) {
      this.#visited.add(body);
      if (!drafts.has(body)) drafts.set(body, EMPTY_SUMMARY);
      if (drafts.get(body)) drafts.set(body, this.#analyse(body));
      return drafts.get(body)!;
    }
    const draft = drafts.get(body)!;
    if (!this.#used.has(body)) this.#used.set(body, draft?.size ?? Infinity);
    return draft;
  }

  #analyse(body: Body): Summary | null {
    try {
      // The closures that it returns or stores may be called, so what they do counts as its own.
      return summarize(settle(this.#surroundings, new Territory(body), () => true));
    } catch (error) {
      if (error instanceof NotModular) return null;
      throw error;
    }
  }
}
