// What is known of the function that a call runs. It is plain data with no syntax in it, so it can
// be kept in a cache, copied to another thread, or come from another file.
import type { BinaryOperator, TestKind, UnaryOperator } from '../../cfg/step.js';
import type { Value } from '../../domain/value.js';
import type { Range } from '../../syntax/tree/location.js';

export interface Ending {
  /** For an async function, whether it can fulfil. */
  readonly canReturn: boolean;
  /** Whether a run can get to a `throw`, or to a call that never returns. */
  readonly givesUp: boolean;
}

export interface Place extends Range {
  /** Set where it lies in another file. */
  readonly file?: string;
}

export interface Facts extends Ending {
  /** Where the function is written. Null for a built-in. */
  readonly definition: Place | null;
  /** What a call gives: at once the function's result, or an object that stands for its run. */
  readonly gives: 'result' | 'promise' | 'generator';
  /** Every value that a call can give. */
  readonly result: Value;

  // Only the project index knows the rest.
  /** Whether the callee was found by its method's name alone. */
  readonly isGuessed?: boolean;
  /** Set if every call gives a promise, even where the function is not async. 'sometimes' is for a
   * function of which some ways out give one, and the others give what is not known. */
  readonly promise?: PromiseKind | 'sometimes';
  /** For an async function, whether it deals with the failures of all that it waits for. */
  readonly handlesErrors?: boolean;
  /** The ways in which it gives null or undefined, where its other ways give a value. */
  readonly missing?: readonly MissingResult[];
  /** The arguments that it uses as they are, and never waits for. */
  readonly reads?: readonly ArgumentRead[];
  /** The arguments that it finishes on every path that returns. */
  readonly finishes?: readonly Finish[];
  /** How the project's other calls of it treat the result. */
  readonly habit?: Habit;
}

/**
 * A native promise has only the language's methods. A library's thenable may have further methods,
 * and one that other code has had in its hands may have any property.
 */
export type PromiseKind = 'native' | 'thenable' | 'extended';

export interface MissingResult {
  readonly value: 'null' | 'undefined';
  readonly place: Place;
  /** Whether the function just ends there, with no `return`. */
  readonly isAtEnd: boolean;
  /** The outcomes that lead there, in source order. */
  readonly guards: readonly Guard[];
}

export interface Guard {
  readonly place: Place;
  /** Such as "`match` is falsy". */
  readonly text: string;
  readonly test: TestKind;
  /** 0 for the test's "yes" edge, and 1 for the other. */
  readonly side: number;
  /** What is tested, if it is computed from the arguments alone. */
  readonly tested: Expression | null;
}

export type Expression =
  | { readonly op: 'parameter'; readonly index: number }
  | { readonly op: 'constant'; readonly value: string | number | boolean | null | undefined }
  | { readonly op: 'unary'; readonly operator: UnaryOperator; readonly inputs: Expression[] }
  | { readonly op: 'binary'; readonly operator: BinaryOperator; readonly inputs: Expression[] };

export interface ArgumentRead {
  readonly index: number;
  /**
   * The property that is read. Null where the argument is iterated, or a built-in looks into it.
   */
  readonly key: string | null;
  readonly place: Place;
}

/** A function calls its callback, or ends the HTTP response that it is given. */
export interface Finish {
  /** The argument's index. */
  readonly index: number;
  readonly kind: 'callback' | 'response';
}

/** Counts of calls. */
export interface Habit {
  readonly waited: number;
  readonly dropped: number;
  readonly tested: number;
  /** Those that read a property of the result, and never test it. */
  readonly trusted: number;
}

/**
 * What the project index says of one file, by the offset at which each call ends. A function that
 * is handed to a method such as `filter` is listed under the negative of the offset at which it
 * ends.
 */
export type Links = ReadonlyMap<number, Facts>;
