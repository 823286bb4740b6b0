// The outline of a file: its functions, classes and objects, where they are stored, and its calls.
// It is made from that file alone, and is plain data, so it can be cached and sent between threads.
import type { Facts } from '../../values/surroundings/facts.js';

/** These index the lists of the same outline. */
export type RefId = number;
export type ThingId = number;
export type CallId = number;

/** Where a value comes from, with no regard to control flow. */
export type Ref =
  | { readonly kind: 'unknown' | 'primitive' }
  /** A variable, or the arms of a `?:`. */
  | { readonly kind: 'any'; readonly of: RefId[] }
  | { readonly kind: 'thing'; readonly of: ThingId }
  /** An object of a class. The class's prototype counts as one. */
  | { readonly kind: 'instance'; readonly of: RefId }
  | { readonly kind: 'parameter'; readonly of: ThingId; readonly index: number }
  /** What a getter, or the initialiser of a field, gives. */
  | { readonly kind: 'returned'; readonly of: ThingId }
  | { readonly kind: 'get' | 'super'; readonly of: RefId; readonly key: string }
  /** A method's `this`, where that is no instance: the object, or one that inherits from it. */
  | { readonly kind: 'self'; readonly of: RefId }
  | { readonly kind: 'result'; readonly of: CallId }
  | { readonly kind: 'await'; readonly of: RefId }
  | { readonly kind: 'global'; readonly name: string }
  | Import;

export interface Import {
  readonly kind: 'import';
  readonly specifier: string;
  readonly by: 'import' | 'require';
  /** '*' is the whole module. */
  readonly name: string;
}

/** Every outline starts with these. */
export const UNKNOWN: RefId = 0;
export const PRIMITIVE: RefId = 1;
/** The module's first `exports` object, or its namespace. */
export const EXPORTS: ThingId = 0;

/** The key under which an object lists those that it inherits from, or was copied from. */
export const PARENT = '__proto__';

/** Those of its parents that were copied over it, and so may have replaced its own members. */
export const COPIED = '\0copied';
/** What is stored under a computed key. */
export const COMPUTED = '\0computed';
/** What a class's constructor returns in place of the instance. */
export const SUBSTITUTE = '\0substitute';

export type Members = Map<string, RefId[]>;

/** A function, a class, an object literal or an interface. */
export interface Thing {
  members: Members | null;
  instanceMembers: Members | null;
  /** The members that each instance is given, which hide even the methods of a subclass. */
  fields: Set<string> | null;
  /** Null unless it is a function. */
  code: Code | null;
  /** For a constructor, its class. */
  owner: ThingId | null;
}

export interface Code {
  readonly name: string | null;
  /** What the file alone shows of it. */
  readonly facts: Facts;
  /** What each way out gives. */
  readonly returns: readonly RefId[];
  /** What its declared result is an object of. */
  readonly declared: RefId | null;
  readonly isDeclaredPromise: boolean;
  /** The call that ends its only way out. If that never returns, neither does this. */
  readonly lastCall: CallId | null;
}

export interface Call {
  /** Its key among the file's links. 0 for the call that a default constructor makes. */
  readonly at: number;
  readonly callee: RefId;
  /**
   * With 'lent' the function is called through `call` or `apply`. With 'handed' it is not called
   * here, but given to a method such as `filter`.
   */
  readonly manner: 'call' | 'new' | 'lent' | 'handed';
  /** Whether its receiver is written as a call. */
  readonly isChained: boolean;
  /** Up to the first spread. */
  readonly args: readonly RefId[];
  /** Whether further arguments may follow, from a spread or from `apply`. */
  readonly hasMore: boolean;
  /** What is done with the result: a mix of the flags of uses.ts. */
  readonly uses: number;
}

/** An assignment to a property of an object that the file alone cannot name. */
export interface Store {
  readonly target: RefId;
  readonly key: string;
  readonly value: RefId;
}

export interface Outline {
  readonly refs: readonly Ref[];
  readonly things: readonly Thing[];
  readonly calls: readonly Call[];
  readonly stores: readonly Store[];
  /** What `require` gives. */
  readonly exported: RefId;
  readonly isModule: boolean;
}
