// This file defines the terms in which the table describes a built-in function. A new term needs a
// case in each analysis that carries entries out.
import {
  ALL,
  BOOLEAN,
  FUNCTION,
  NULLISH,
  NUMBER,
  OBJECT,
  STRING,
  type Value,
} from '../../domain/value.js';

/** What a built-in does with an argument. The values that it takes in are its "items". */
export type ArgumentUse =
  | 'ignore'
  /** Converts it to a primitive. */
  | 'convert'
  /** Must be a primitive, or the call counts as unknown code. */
  | 'primitive'
  /** A regular expression that it runs, or else converted. */
  | 'pattern'
  /** Takes it as an item. 'concat' takes an array's elements instead. */
  | 'item'
  | 'concat'
  /**
   * 'iterate' takes what iterating it gives. 'pairs' takes the contents of the pairs that it gives.
   * 'list' is like 'iterate', but also accepts an object that is merely like an array.
   */
  | 'iterate'
  | 'pairs'
  | 'list'
  /**
   * 'keys' reads its own keys, and 'values' takes its own values. 'inspect' and 'serialize' read
   * all that it reaches, as `console.log` and `JSON.stringify` do.
   */
  | 'keys'
  | 'values'
  | 'inspect'
  | 'serialize'
  /** Calls it back. calling.ts lists the arguments that each kind of callback gets. */
  | 'visit'
  | 'visit-entry'
  | 'compare'
  | 'reduce'
  | 'replace'
  /** Passes it to the callback as `this`. */
  | 'this';

/** A primitive, by its classes, or one of these. */
export type Result =
  | 'self'
  | 'item'
  | 'total'
  | 'json'
  /**
   * These give a new array. It holds the items, the results of the callback, strings, property
   * keys, the parts of a match, or [key, item] pairs. 'flat-' flattens it.
   */
  | 'items'
  | 'flat-items'
  | 'results'
  | 'flat-results'
  | 'strings'
  | 'keys'
  | 'match'
  | 'pairs'
  | 'iterator'
  | 'pair-iterator'
  | 'record'
  /**
   * A new object of the constructor's type, or for a method, of the receiver's. It holds the items.
   */
  | 'instance'
  /** Another view of the receiver's bytes. */
  | 'view';

/** Behaviour that takes code to describe. That code is in the slicer's special-builtins.ts. */
export type Special =
  | 'call'
  | 'apply'
  | 'bind'
  | 'source'
  | 'tag'
  | 'error-text'
  | 'stack-trace'
  | 'has-instance'
  | 'step'
  | 'new-view'
  | 'timer'
  | 'clear-timer'
  | ReflectiveSpecial
  | PromiseSpecial;

/** These work on their first argument, or as methods, on their receiver. */
export type ReflectiveSpecial =
  | 'box'
  | 'assign'
  | 'create'
  | 'freeze'
  | 'get-prototype'
  | 'set-prototype'
  | 'is-prototype'
  | 'define'
  | 'define-all'
  | 'define-getter'
  | 'define-setter'
  | 'describe'
  | 'describe-all'
  | 'get'
  | 'has'
  | 'set'
  | 'delete'
  | 'apply-to'
  | 'construct';

export type PromiseSpecial =
  'new-promise' | 'resolve' | 'reject' | 'all' | 'race' | 'then' | 'catch' | 'finally';

export interface Predicate {
  /** The test is true only of values of these classes. */
  readonly classes: number;
  /** Whether it is true of all those values. */
  readonly isExact: boolean;
}

export interface Builtin {
  /**
   * 'read', 'write', 'join' and 'sort' need a receiver of the method's own type, and take its
   * items. 'join' converts them.
   */
  readonly self?: 'read' | 'write' | 'join' | 'sort' | 'convert' | 'pattern' | 'keys';
  /** The last use goes for all further arguments. Default: 'convert'. */
  readonly args?: readonly ArgumentUse[];
  /** For a special entry, set where it differs from the object that is worked on. */
  readonly returns?: number | Result;
  /**
   * A built-in may throw, unless this is set, its receiver is of its own type, and each argument is
   * of these classes. The last goes for all further arguments. What its conversions and callbacks
   * throw comes on top.
   */
  readonly safe?: readonly number[];
  /** How a constructor may be invoked. Default: by a call alone. */
  readonly invoked?: 'new' | 'either';
  /** Whether equal arguments can give different results. */
  readonly varies?: true;
  /** What it reads of the process, which unknown code can change. */
  readonly reads?: 'time zone' | 'working folder';
  /** A closer bound on the result than the classes in `returns`. */
  readonly range?: Value;
  /** Set for a test of the first argument that runs no code. */
  readonly predicate?: Predicate;
  /** Whether the method calls other methods of its receiver, which may be of any type. */
  readonly isGeneric?: true;
  /** Whether the function constructs whatever it is called on, as `Array.from` does. */
  readonly isFactory?: true;
  readonly special?: Special;
}

export function useAt({ args = ['convert'] }: Builtin, index: number): ArgumentUse {
  return args[Math.min(index, args.length - 1)];
}

/** The values that convert to a number or a string with no error. */
export const PLAIN = NULLISH | BOOLEAN | NUMBER | STRING;
export const ANY_OBJECT = OBJECT | FUNCTION;

export const ALWAYS: readonly number[] = [ALL];
export const IF_PLAIN: readonly number[] = [PLAIN];
export const IF_OBJECT: readonly number[] = [ANY_OBJECT, ALL];

export const IGNORE: readonly ArgumentUse[] = ['ignore'];
export const VISIT: readonly ArgumentUse[] = ['visit', 'this', 'ignore'];

/** The entry for a test of a value's class, such as `Array.isArray`. */
export function testFor(predicate: Predicate): Builtin {
  return { args: IGNORE, returns: BOOLEAN, safe: ALWAYS, predicate };
}

/** By owner, and then by names with spaces between them. The owner '' is the global object. */
export type Entries = Readonly<
  Record<string, readonly (readonly [names: string, builtin: Builtin])[]>
>;
