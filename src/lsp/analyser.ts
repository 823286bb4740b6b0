// The side of the language server that runs on a thread of its own. Each job brings its text, so a
// thread can be replaced at any time.
import { ChariotError } from '../syntax/source/errors.js';
import type { Input } from '../syntax/source/input.js';
import { diagnosticsOf, fixesIn } from './diagnostics.js';
import { focusIn, graphIn, whyIn } from './focus.js';
import { hoverIn } from './hover.js';
import { Snapshot } from './snapshot.js';

const QUESTIONS = {
  diagnostics: diagnosticsOf,
  fixes: fixesIn,
  hover: hoverIn,
  focus: focusIn,
  why: whyIn,
  graph: graphIn,
};

export type Question = keyof typeof QUESTIONS;
export type DetailsOf<Name extends Question> = Parameters<(typeof QUESTIONS)[Name]>[1];
export type AnswerTo<Name extends Question> = ReturnType<(typeof QUESTIONS)[Name]>;

export interface Job<Name extends Question = Question> {
  readonly uri: string;
  readonly input: Input;
  readonly question: Name;
  readonly details: DetailsOf<Name>;
}

/** With neither, the text does not parse, or has nothing to say at that place. */
export interface Reply<Name extends Question = Question> {
  readonly answer?: AnswerTo<Name>;
  readonly failure?: string;
}

/** A reader moves between a few files. The others are parsed again when they come back. */
const MAX_SNAPSHOTS = 4;

export class Analyser {
  /** By URI, the most recent last. */
  readonly #snapshots = new Map<string, Snapshot>();

  answer(message: unknown): Reply {
    const { uri, input, question, details } = message as Job;
    try {
      return { answer: QUESTIONS[question](this.#snapshotOf(uri, input), details as never) };
    } catch (error) {
      if (!(error instanceof ChariotError)) return { failure: `internal error: ${String(error)}` };
      return error.code === 'syntax' || error.code === 'criterion' ? {} : { failure: error.reason };
    }
  }

  #snapshotOf(uri: string, input: Input): Snapshot {
    const known = this.#snapshots.get(uri);
    const snapshot = known?.isOf(input) ? known : new Snapshot(uri, input);
    this.#snapshots.delete(uri);
    this.#snapshots.set(uri, snapshot);
    if (this.#snapshots.size > MAX_SNAPSHOTS)
      this.#snapshots.delete([...this.#snapshots.keys()][0]);
    return snapshot;
  }
}
