// This file computes the value that a call of a built-in gives, and says which calls depend on
// their arguments alone. The caller must know that the built-in is intact.
import { unaryValue } from '../domain/operators.js';
import {
  ANYTHING,
  constantsOf,
  EMPTY_STRING,
  isOnly,
  NULLISH,
  NUMBER,
  OBJECT,
  ofClasses,
  ofConstants,
  ofRange,
  REFERENCE,
  STRING,
  truthClasses,
  UNDEFINED,
  type Value,
} from '../domain/value.js';
import type { Predicate } from './entries/entry.js';
import { BUILTINS } from './table.js';

/** The built-ins that test the class of a value and run no code, by name. */
export const PREDICATES: ReadonlyMap<string, Predicate> = new Map(
  [...BUILTINS].flatMap(([name, { predicate }]) => (predicate ? [[name, predicate] as const] : [])),
);

/** `name` is such as 'Math.abs' or 'String.prototype.trim'. */
export function builtinValue(name: string, args: readonly Value[]): Value {
  const [first = ofClasses(UNDEFINED)] = args;
  const { predicate, range, returns, args: uses } = BUILTINS.get(name) ?? {};
  if (predicate) {
    const mustHold = predicate.isExact && isOnly(first, predicate.classes);
    return ofClasses(truthClasses(first.classes & predicate.classes, !mustHold));
  }
  if (name === 'Boolean') return unaryValue('!', unaryValue('!', first));
  if (range) return range;
  // A pattern object can make a string method give anything.
  if (uses?.includes('pattern')) return ANYTHING;
  if (typeof returns === 'number') return ofClasses(returns);
  const isArray = returns === 'strings' || returns === 'items' || returns === 'results';
  return isArray ? ofClasses(OBJECT) : ANYTHING;
}

/** Whether the call runs no other code, and gives the same each time for the same arguments. */
export function isDeterministic(name: string, args: readonly Value[]): boolean {
  if (PREDICATES.has(name) || name === 'Boolean') return true;
  const { returns, varies, reads, special } = BUILTINS.get(name) ?? {};
  return (
    typeof returns === 'number' &&
    !varies &&
    !reads &&
    !special &&
    args.every(({ classes }) => !(classes & REFERENCE))
  );
}

/** Whether reading a property of it can only reach a string, or throw. */
export function isStringOrMissing(value: Value): boolean {
  return isOnly(value, STRING | NULLISH) && (value.classes & STRING) !== 0;
}

export function lengthOfString(text: Value): Value {
  const constants = constantsOf(text)?.filter((constant) => typeof constant === 'string');
  return constants
    ? ofConstants(constants.map(({ length }) => length))
    : ofRange(text.classes & EMPTY_STRING ? 0 : 1, Number.MAX_SAFE_INTEGER, true);
}

export function isCharacterOf(text: Value, key: Value): boolean {
  return isStringOrMissing(text) && isOnly(key, NUMBER);
}
