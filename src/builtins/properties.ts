// This file says which properties the built-in objects have besides their functions, and what they
// inherit from. It needs names as names.ts makes them, and its answers hold only while the owner is
// intact.
import { BOOLEAN, NUMBER, STRING, SYMBOL, UNDEFINED } from '../domain/value.js';
import { BYTE_TYPES, TYPED_ARRAYS } from './entries/collections.js';
import { ERRORS } from './entries/primitives.js';
import { constructorOf, CONSTRUCTORS, isPrototype, memberOf, NAMESPACES } from './names.js';
import { BUILTINS, HOST_ROOTS, rootOf } from './table.js';

export type Property =
  | { readonly kind: 'builtin'; readonly name: string }
  /**
   * A primitive. A getter gives one too, but throws unless its receiver is of the prototype's own
   * type.
   */
  | { readonly kind: 'value' | 'getter'; readonly classes: number }
  | { readonly kind: 'absent' }
  /** Anything, or a getter that throws. On a host's object, a getter that may do anything. */
  | { readonly kind: 'unknown' | 'unknown getter' };

function listed(rows: Record<string, Record<string, number>>): ReadonlyMap<string, number> {
  return new Map(
    Object.entries(rows).flatMap(([owner, groups]) =>
      Object.entries(groups).flatMap(([keys, classes]) =>
        keys.split(' ').map((key) => [`${owner}.${key}`, classes] as const),
      ),
    ),
  );
}

const VALUES = listed({
  Math: { 'E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2': NUMBER },
  Number: {
    'EPSILON MAX_SAFE_INTEGER MIN_SAFE_INTEGER MAX_VALUE MIN_VALUE NaN NEGATIVE_INFINITY POSITIVE_INFINITY':
      NUMBER,
  },
  Symbol: {
    'asyncIterator hasInstance isConcatSpreadable iterator match matchAll replace': SYMBOL,
    'search species split toPrimitive toStringTag unscopables': SYMBOL,
    'dispose asyncDispose metadata': SYMBOL | UNDEFINED,
  },
  path: { 'sep delimiter': STRING },
  'Array.prototype': { length: NUMBER },
  'String.prototype': { length: NUMBER },
  'Function.prototype': { name: STRING, length: NUMBER },
  'Error.prototype': { 'name message': STRING, stack: STRING | UNDEFINED },
  ...Object.fromEntries(
    TYPED_ARRAYS.flatMap((name) =>
      [name, `${name}.prototype`].map((owner) => [owner, { BYTES_PER_ELEMENT: NUMBER }] as const),
    ),
  ),
});

const GETTERS = listed({
  'Symbol.prototype': { description: STRING | UNDEFINED },
  'RegExp.prototype': {
    'source flags': STRING,
    'global ignoreCase multiline sticky unicode unicodeSets dotAll hasIndices': BOOLEAN | UNDEFINED,
  },
  'Map.prototype': { size: NUMBER },
  'Set.prototype': { size: NUMBER },
  'ArrayBuffer.prototype': { byteLength: NUMBER },
  'TypedArray.prototype': {
    'length byteLength byteOffset': NUMBER,
    '@@toStringTag': STRING | UNDEFINED,
  },
  'DataView.prototype': { 'byteLength byteOffset': NUMBER },
  'URL.prototype': {
    'href origin protocol username password host hostname port pathname search hash': STRING,
  },
});

const OF_BYTES = BYTE_TYPES.map((type) => `${type}.prototype`);

/** Every property of these prototypes is in the table or in UNMODELLED, so any other is absent. */
const COMPLETE = new Set([
  'Object.prototype',
  'Function.prototype',
  ...ERRORS.map((name) => `${name}.prototype`),
]);

/**
 * Code looks for these names on any object. A built-in has one only if the table or UNMODELLED says
 * so.
 */
const HOOKS = new Set([
  'then',
  'toJSON',
  'hasOwnProperty',
  'propertyIsEnumerable',
  'isPrototypeOf',
  'valueOf',
  'toString',
  'call',
  'apply',
  'bind',
  'name',
  'length',
  'constructor',
]);

const UNMODELLED = new Set([
  ...['__lookupGetter__', '__lookupSetter__', 'toLocaleString'].map(
    (key) => `Object.prototype.${key}`,
  ),
  ...['arguments', 'caller'].map((key) => `Function.prototype.${key}`),
  ...['match', 'matchAll', 'replace', 'search', 'split'].map((key) => `RegExp.prototype.@@${key}`),
  'Array.prototype.@@unscopables',
  'TypedArray.prototype.toLocaleString',
  'Iterator.prototype.constructor',
  'TypedArray.prototype.constructor',
]);

/** The name of the built-in that this one inherits from. Null for `Object.prototype`. */
export function parentOf(name: string): string | null {
  if (name === 'Object.prototype') return null;
  const [root, ...keys] = name.split('.');
  const parent = TYPED_ARRAYS.includes(root)
    ? 'TypedArray'
    : root !== 'Error' && ERRORS.includes(root)
      ? 'Error'
      : null;
  if (isPrototype(name)) return `${parent ?? 'Object'}.prototype`;
  return NAMESPACES.has(name)
    ? 'Object.prototype'
    : ((keys.length === 0 ? parent : null) ?? 'Function.prototype');
}

const PROTOTYPES: ReadonlyMap<string, object> = new Map(
  [
    Array,
    String,
    Number,
    Boolean,
    BigInt,
    Symbol,
    Map,
    Set,
    WeakMap,
    WeakSet,
    RegExp,
    Date,
    Promise,
  ].map((type) => [`${type.name}.prototype`, type.prototype]),
);

/** Methods that engines have gained since Node 20. */
const NEWER_METHODS = new Set([
  'union',
  'intersection',
  'difference',
  'symmetricDifference',
  'isSubsetOf',
  'isSupersetOf',
  'isDisjointFrom',
  'getOrInsert',
  'getOrInsertComputed',
  'toTemporalInstant',
]);

/**
 * Whether no engine has this property. Code often tests an array or a string for its own methods.
 */
function isForeignName(owner: string, key: string): boolean {
  // An index that is missing, or is no number, makes one of these keys.
  if (isPrototype(owner) && (key === 'undefined' || key === 'null')) return true;
  const prototype = PROTOTYPES.get(owner);
  return prototype !== undefined && !Object.hasOwn(prototype, key) && !NEWER_METHODS.has(key);
}

export function propertyOf(owner: string, key: string): Property {
  const name = memberOf(owner, key) ?? '';
  if (BUILTINS.has(name) || (key === 'prototype' && CONSTRUCTORS.has(owner)))
    return { kind: 'builtin', name };
  if (VALUES.has(name)) return { kind: 'value', classes: VALUES.get(name)! };
  if (GETTERS.has(name)) return { kind: 'getter', classes: GETTERS.get(name)! };
  if (UNMODELLED.has(name) || key === '@@species') return { kind: 'unknown' };
  if (key === 'constructor' && isPrototype(owner))
    return { kind: 'builtin', name: constructorOf(owner) };
  if (key === '@@toStringTag')
    return COMPLETE.has(owner) || parentOf(owner) === 'TypedArray.prototype'
      ? { kind: 'absent' }
      : { kind: 'value', classes: STRING | UNDEFINED };
  // The slicer has one object for a buffer and all its views, with all their prototypes. A name
  // that one of those has must count as absent from the others, and not as unknown.
  const hasAllFromParent =
    isPrototype(owner) &&
    (TYPED_ARRAYS.includes(constructorOf(owner)) ||
      (OF_BYTES.includes(owner) &&
        OF_BYTES.some(
          (other) => BUILTINS.has(`${other}.${key}`) || GETTERS.has(`${other}.${key}`),
        )));
  if (COMPLETE.has(owner) || hasAllFromParent || HOOKS.has(key) || key.startsWith('@@'))
    return { kind: 'absent' };
  if (isForeignName(owner, key)) return { kind: 'absent' };
  return {
    kind: isPrototype(owner) && HOST_ROOTS.has(rootOf(owner)) ? 'unknown getter' : 'unknown',
  };
}
