// This file defines what is known of a run-time value: a set of JavaScript values that is sure to
// contain it. Its functions need values in normal form, so make a value only through them, and
// never change one.
import type { Primitive } from '../syntax/tree/ast.js';

// Each value is of exactly one of these classes.
export const UNDEFINED = 1 << 0;
export const NULL = 1 << 1;
export const FALSE = 1 << 2;
export const TRUE = 1 << 3;
export const NAN = 1 << 4;
/** 0 and -0, which no test can tell apart. */
export const ZERO = 1 << 5;
export const NONZERO = 1 << 6;
export const EMPTY_STRING = 1 << 7;
export const TEXT = 1 << 8;
const ZERO_BIGINT = 1 << 9;
const NONZERO_BIGINT = 1 << 10;
export const SYMBOL = 1 << 11;
export const OBJECT = 1 << 12;
export const FUNCTION = 1 << 13;
/** An object that is falsy, loosely equal to null, and of type "undefined". */
export const DOCUMENT_ALL = 1 << 14;

export const ALL = (1 << 15) - 1;
export const NULLISH = UNDEFINED | NULL;
export const BOOLEAN = FALSE | TRUE;
export const ORDERED = ZERO | NONZERO;
export const NUMBER = NAN | ORDERED;
export const STRING = EMPTY_STRING | TEXT;
export const BIGINT = ZERO_BIGINT | NONZERO_BIGINT;
export const REFERENCE = OBJECT | FUNCTION | DOCUMENT_ALL;
export const FALSY = NULLISH | FALSE | NAN | ZERO | EMPTY_STRING | ZERO_BIGINT | DOCUMENT_ALL;
export const TRUTHY = ALL & ~FALSY;
/** The classes whose values `members` and `excluded` can list. */
const LISTED = NONZERO | TEXT | NONZERO_BIGINT;

export const TYPEOF_CLASSES: ReadonlyMap<unknown, number> = new Map([
  ['undefined', UNDEFINED | DOCUMENT_ALL],
  ['object', NULL | OBJECT],
  ['boolean', BOOLEAN],
  ['number', NUMBER],
  ['string', STRING],
  ['bigint', BIGINT],
  ['symbol', SYMBOL],
  ['function', FUNCTION],
  // Internet Explorer gives this type to some host objects, so a test for it is not dead.
  ['unknown', DOCUMENT_ALL],
]);

/** The most constants that a value lists. It is enough for all that `typeof` can give. */
const MAX_LISTED = 9;
const NO_CONSTANTS: readonly Primitive[] = [];

export interface Value {
  readonly classes: number;
  /** Bounds on the numbers other than NaN. */
  readonly min: number;
  readonly max: number;
  /** Whether its finite numbers are all whole. */
  readonly isWhole: boolean;
  /** All its values in the listed classes, where there are few. */
  readonly members: readonly Primitive[] | null;
  /** Values in the listed classes that it is not. Empty beside `members`. */
  readonly excluded: readonly Primitive[];
}

export function classOf(constant: Primitive): number {
  switch (typeof constant) {
    case 'undefined':
      return UNDEFINED;
    case 'boolean':
      return constant ? TRUE : FALSE;
    case 'number':
      return constant === 0 ? ZERO : Number.isNaN(constant) ? NAN : NONZERO;
    case 'string':
      return constant ? TEXT : EMPTY_STRING;
    case 'bigint':
      return constant ? NONZERO_BIGINT : ZERO_BIGINT;
    default:
      return NULL;
  }
}

const isWholeOrInfinite = (number: number): boolean => Math.floor(number) === number;

/** Builds a value in normal form: its classes, bounds and lists are each narrowed by the others. */
function make(
  classes: number,
  min: number,
  max: number,
  isWhole: boolean,
  members: readonly Primitive[] | null,
  excluded: readonly Primitive[],
): Value {
  if (isWhole) {
    min = Math.ceil(min);
    max = Math.floor(max);
    while (Number.isSafeInteger(min) && excluded.includes(min)) min++;
    while (Number.isSafeInteger(max) && excluded.includes(max)) max--;
  }
  if (!(min <= 0 && max >= 0)) classes &= ~ZERO;
  if (min > max || (min === 0 && max === 0) || (min === max && excluded.includes(min)))
    classes &= ~NONZERO;
  if (!(classes & ZERO) && min === 0) min = isWhole ? 1 : Number.MIN_VALUE;
  if (!(classes & ZERO) && max === 0) max = isWhole ? -1 : -Number.MIN_VALUE;
  if (!(classes & LISTED)) members = NO_CONSTANTS;
  else if (!members && (classes & LISTED) === NONZERO && min === max) members = [min];
  const loose: Value = { classes, min, max, isWhole, members: null, excluded };
  if (members)
    return listing(
      classes & ~LISTED,
      members.filter((member) => admits(loose, member)),
    );
  if (classes & NONZERO) return loose;
  return {
    classes,
    min: classes & ZERO ? 0 : Infinity,
    max: classes & ZERO ? 0 : -Infinity,
    isWhole: true,
    members,
    excluded,
  };
}

/** The value made of the unlisted `classes` and exactly these members. */
function listing(classes: number, members: readonly Primitive[]): Value {
  let min = classes & ZERO ? 0 : Infinity;
  let max = classes & ZERO ? 0 : -Infinity;
  let isWhole = true;
  for (const member of members) {
    classes |= classOf(member);
    if (typeof member !== 'number') continue;
    min = Math.min(min, member);
    max = Math.max(max, member);
    isWhole &&= isWholeOrInfinite(member);
  }
  return {
    classes,
    min,
    max,
    isWhole,
    members: members.length > MAX_LISTED ? null : members,
    excluded: NO_CONSTANTS,
  };
}

function plain(classes: number): Value {
  const max = classes & NONZERO ? Infinity : classes & ZERO ? 0 : -Infinity;
  return {
    classes,
    min: max === 0 ? 0 : -max,
    max,
    isWhole: !(classes & NONZERO),
    members: classes & LISTED ? null : NO_CONSTANTS,
    excluded: NO_CONSTANTS,
  };
}

export const NOTHING = plain(0);
export const ANYTHING = plain(ALL);

/** Few sets of classes ever come up, and values do not change, so each is made once. */
const PLAIN = new Map([
  [0, NOTHING],
  [ALL, ANYTHING],
]);

/** Every value of these classes. */
export function ofClasses(classes: number): Value {
  let value = PLAIN.get(classes);
  if (!value) PLAIN.set(classes, (value = plain(classes)));
  return value;
}

/** Whether it holds every value of its classes. `join` and `meet` are quicker for those. */
function isPlain({ classes, min, max, isWhole, members, excluded }: Value): boolean {
  if (!(classes & LISTED)) return true;
  if (members || excluded.length > 0) return false;
  return !(classes & NONZERO) || (min === -Infinity && max === Infinity && !isWhole);
}

/** The classes of a Boolean that can have these outcomes. */
export function truthClasses(canBeTrue: boolean | number, canBeFalse: boolean | number): number {
  return (canBeTrue ? TRUE : 0) | (canBeFalse ? FALSE : 0);
}

export function ofConstant(constant: Primitive): Value {
  const classes = classOf(constant);
  return classes & LISTED ? listing(0, [constant]) : ofClasses(classes);
}

export function ofConstants(constants: Iterable<Primitive>): Value {
  let classes = 0;
  const members = new Set<Primitive>();
  for (const constant of constants) {
    if (classOf(constant) & LISTED) members.add(constant);
    else classes |= classOf(constant);
  }
  return listing(classes, [...members]);
}

/** The numbers from `min` to `max`, and every value of the `others` classes. */
export function ofRange(min: number, max: number, isWhole: boolean, others = 0): Value {
  return make(ORDERED | others, min, max, isWhole, null, NO_CONSTANTS);
}

export function allBut(constant: Primitive): Value {
  const classes = classOf(constant);
  return classes & LISTED ? { ...ANYTHING, excluded: [constant] } : ofClasses(ALL & ~classes);
}

function admits(value: Value, constant: Primitive): boolean {
  const classes = classOf(constant);
  if (!(value.classes & classes)) return false;
  if (!(classes & LISTED)) return true;
  if (value.members) return value.members.includes(constant);
  if (
    typeof constant === 'number' &&
    (constant < value.min ||
      constant > value.max ||
      (value.isWhole && !isWholeOrInfinite(constant)))
  )
    return false;
  return !value.excluded.includes(constant);
}

export function isOnly(value: Value, classes: number): boolean {
  return (value.classes & ~classes) === 0;
}

const SINGLETONS: readonly Primitive[] = [undefined, null, false, true, NaN, 0, -0, '', 0n];

/** Every value in the set, where they are few and primitive. A zero counts as both 0 and -0. */
export function constantsOf(value: Value): readonly Primitive[] | null {
  if (!value.members || value.classes & (SYMBOL | REFERENCE)) return null;
  if (isOnly(value, LISTED)) return value.members;
  return [...SINGLETONS.filter((constant) => value.classes & classOf(constant)), ...value.members];
}

function union(a: readonly Primitive[], b: readonly Primitive[]): readonly Primitive[] {
  return a.length === 0
    ? b
    : b.length === 0
      ? a
      : a.concat(b.filter((constant) => !a.includes(constant)));
}

export function join(a: Value, b: Value): Value {
  if (a === b || b.classes === 0 || a === ANYTHING) return a;
  if (a.classes === 0 || b === ANYTHING) return b;
  const classes = a.classes | b.classes;
  if (isPlain(a) && isPlain(b)) return ofClasses(classes);
  if (a.members && b.members) return listing(classes & ~LISTED, union(a.members, b.members));
  const excluded = union(a.excluded, b.excluded).filter(
    (constant) => !admits(a, constant) && !admits(b, constant),
  );
  return {
    classes,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
    isWhole: a.isWhole && b.isWhole,
    members: null,
    excluded: excluded.slice(-MAX_LISTED),
  };
}

export function meet(a: Value, b: Value): Value {
  if (a === b || b === ANYTHING) return a;
  if (a === ANYTHING) return b;
  if (isPlain(a) && isPlain(b)) return ofClasses(a.classes & b.classes);
  const members = a.members
    ? a.members.filter((member) => admits(b, member))
    : (b.members?.filter((member) => admits(a, member)) ?? null);
  const excluded = members ? NO_CONSTANTS : union(a.excluded, b.excluded).slice(-MAX_LISTED);
  return make(
    a.classes & b.classes,
    Math.max(a.min, b.min),
    Math.min(a.max, b.max),
    a.isWhole || b.isWhole,
    members,
    excluded,
  );
}

/** Whether every value of `inner` is one of `outer`. */
export function includes(outer: Value, inner: Value): boolean {
  if (outer === inner || outer === ANYTHING) return true;
  if (!isOnly(inner, outer.classes)) return false;
  if (inner.members) return inner.members.every((member) => admits(outer, member));
  if (outer.members || outer.excluded.some((constant) => admits(inner, constant))) return false;
  return outer.min <= inner.min && inner.max <= outer.max && (inner.isWhole || !outer.isWhole);
}

/**
 * Jumps ahead of a value that keeps growing, so that a loop settles in a few rounds. A bound that
 * moved goes on to the nearest of the thresholds, zero and infinity.
 */
export function widen(old: Value, grown: Value, thresholds: readonly number[] = []): Value {
  const stops = [0, ...thresholds];
  const min =
    grown.min < old.min ? Math.max(...stops.filter((stop) => stop <= grown.min)) : grown.min;
  const max =
    grown.max > old.max ? Math.min(...stops.filter((stop) => stop >= grown.max)) : grown.max;
  // Dropping the lists keeps the chain of widenings short.
  const classes = grown.classes | (min < max ? NONZERO : 0);
  return join(grown, make(classes, min, max, grown.isWhole, null, NO_CONSTANTS));
}
