// What calls of built-ins give, and which of them are plain functions of their arguments.
import { unaryValue } from '../domain/operators.js';
import {
  ANYTHING,
  constantsOf,
  EMPTY_STRING,
  isOnly,
  NAN,
  NULLISH,
  NUMBER,
  OBJECT,
  ofClasses,
  ofConstants,
  ofRange,
  ORDERED,
  REFERENCE,
  STRING,
  UNDEFINED,
  type Value,
} from '../domain/value.js';
import { BUILTINS } from './table.js';

/** Tests that run no code. Each is true only of these classes, and with `isExact`, of all of them. */
export const PREDICATES = new Map<string, { readonly classes: number; readonly isExact: boolean }>([
  ['Array.isArray', { classes: OBJECT, isExact: false }],
  ['Number.isNaN', { classes: NAN, isExact: true }],
  ...['Number.isFinite', 'Number.isInteger', 'Number.isSafeInteger'].map(
    (name) => [name, { classes: ORDERED, isExact: false }] as const,
  ),
]);

/** `name` is such as 'Math.abs' or 'String.prototype.trim'. */
export function builtinValue(name: string, args: readonly Value[]): Value {
  const [first = ofClasses(UNDEFINED)] = args;
  const predicate = PREDICATES.get(name);
  if (predicate)
    return ofConstants([
      ...(first.classes & predicate.classes ? [true] : []),
      ...(predicate.isExact && isOnly(first, predicate.classes) ? [] : [false]),
    ]);
  switch (name) {
    case 'Boolean':
      return unaryValue('!', unaryValue('!', first));
    case 'Math.abs':
      return ofRange(0, Infinity, false, NAN);
    case 'Math.random':
      return ofRange(0, 1 - Number.EPSILON / 2, false);
    default: {
      const { returns, args: uses } = BUILTINS.get(name) ?? {};
      // A pattern object can make a string method give anything.
      if (uses?.includes('pattern') || returns === undefined) return ANYTHING;
      return typeof returns === 'number'
        ? ofClasses(returns)
        : returns === 'strings' || returns === 'items' || returns === 'results'
          ? ofClasses(OBJECT)
          : ANYTHING;
    }
  }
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
