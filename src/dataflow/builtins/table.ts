// What each built-in function reads, writes, calls back and may throw. One that is not listed is unknown code.
import { BIGINT, BOOLEAN, NUMBER, STRING, SYMBOL, UNDEFINED } from '../values/value.js';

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
  /** Takes what iterating it gives; what those pairs hold; its elements, if it is merely array-like. */
  | 'iterate'
  | 'pairs'
  | 'list'
  /** Reads its own keys; takes its own values; reads all that it reaches, as `console` and `JSON` do. */
  | 'keys'
  | 'values'
  | 'inspect'
  | 'serialize'
  /** Calls it with (item, index, this); (item, item, this); (item, item); (total, item, index, this); strings. */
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
  /** New arrays: of items, of them flattened, of what the callback gave, of that flattened, of strings, of [key, item] pairs. */
  | 'items'
  | 'flat-items'
  | 'results'
  | 'flat-results'
  | 'strings'
  | 'match'
  | 'pairs'
  | 'iterator'
  | 'pair-iterator'
  | 'map'
  | 'set'
  | 'regexp'
  | 'error'
  | 'record';

/** Behaviour that takes code to describe: see heap/special-builtins.ts. */
export type Special =
  | 'call'
  | 'apply'
  | 'bind'
  | 'source'
  | 'tag'
  | 'assign'
  | 'create'
  | 'freeze'
  | 'getPrototypeOf'
  | 'step'
  | 'new-promise'
  | 'resolve'
  | 'reject'
  | 'all'
  | 'race'
  | 'then'
  | 'catch'
  | 'finally';

export interface Builtin {
  /** 'read', 'write' and 'join' need a receiver of the method's own type, and take its items. 'join' converts them. */
  readonly self?: 'read' | 'write' | 'join' | 'sort' | 'convert' | 'pattern' | 'keys';
  /** The last use goes for all further arguments. Default: 'convert'. */
  readonly args?: readonly ArgumentUse[];
  readonly returns?: number | Result;
  /** Apart from what its conversions and callbacks throw. */
  readonly throws?: true;
  /** How a constructor may be invoked. Default: by a call alone. */
  readonly invoked?: 'new' | 'either';
  readonly special?: Special;
}

const VISIT: readonly ArgumentUse[] = ['visit', 'this', 'ignore'];
const IGNORE: readonly ArgumentUse[] = ['ignore'];

const TABLE: Record<string, Record<string, Builtin>> = {
  '': {
    'parseInt parseFloat Number': { returns: NUMBER },
    'isNaN isFinite': { returns: BOOLEAN },
    String: { returns: STRING },
    Boolean: { args: IGNORE, returns: BOOLEAN },
    Symbol: { returns: SYMBOL },
    BigInt: { returns: BIGINT, throws: true },
    'encodeURI encodeURIComponent decodeURI decodeURIComponent': { returns: STRING, throws: true },
    Array: { args: ['item'], returns: 'items', throws: true, invoked: 'either' },
    Map: { args: ['pairs', 'ignore'], returns: 'map', invoked: 'new' },
    Set: { args: ['iterate', 'ignore'], returns: 'set', invoked: 'new' },
    RegExp: { args: ['primitive'], returns: 'regexp', throws: true, invoked: 'either' },
    Error: { args: ['convert', 'primitive'], returns: 'error', invoked: 'either' },
    Promise: { special: 'new-promise', invoked: 'new' },
  },
  console: {
    'log info warn error debug': { args: ['inspect'], returns: UNDEFINED },
  },
  Math: {
    'abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot imul':
      { returns: NUMBER },
    'log log10 log1p log2 max min pow random round sign sin sinh sqrt tan tanh trunc': {
      returns: NUMBER,
    },
  },
  JSON: {
    parse: { args: ['convert', 'primitive'], returns: 'json', throws: true },
    stringify: { args: ['serialize', 'primitive'], returns: STRING | UNDEFINED, throws: true },
  },
  Number: {
    'isFinite isInteger isNaN isSafeInteger': { args: IGNORE, returns: BOOLEAN },
    'parseInt parseFloat': { returns: NUMBER },
  },
  'Number.prototype': {
    'toString toFixed toPrecision toExponential': {
      self: 'convert',
      returns: STRING,
      throws: true,
    },
  },
  'Boolean.prototype': { toString: { self: 'convert', returns: STRING } satisfies Builtin },
  'BigInt.prototype': {
    toString: { self: 'convert', returns: STRING, throws: true } satisfies Builtin,
  },
  Symbol: { for: { returns: SYMBOL } },
  'Symbol.prototype': { toString: { self: 'convert', returns: STRING } satisfies Builtin },
  String: {
    'fromCharCode fromCodePoint': { returns: STRING, throws: true },
  },
  'String.prototype': {
    at: { self: 'convert', returns: STRING | UNDEFINED },
    'charAt concat padEnd padStart slice substr substring toLowerCase toUpperCase toString trim trimEnd trimStart valueOf':
      { self: 'convert', returns: STRING },
    'normalize repeat': { self: 'convert', returns: STRING, throws: true },
    'charCodeAt codePointAt indexOf lastIndexOf': { self: 'convert', returns: NUMBER | UNDEFINED },
    localeCompare: { self: 'convert', args: ['convert', 'primitive'], returns: NUMBER },
    'endsWith includes startsWith': { self: 'convert', args: ['primitive'], returns: BOOLEAN },
    search: { self: 'convert', args: ['pattern'], returns: NUMBER, throws: true },
    match: { self: 'convert', args: ['pattern'], returns: 'match', throws: true },
    split: { self: 'convert', args: ['pattern', 'convert'], returns: 'strings' },
    replace: { self: 'convert', args: ['pattern', 'replace'], returns: STRING },
    replaceAll: { self: 'convert', args: ['pattern', 'replace'], returns: STRING, throws: true },
  },
  'RegExp.prototype': {
    test: { self: 'pattern', returns: BOOLEAN },
    exec: { self: 'pattern', returns: 'match' },
  },
  'Error.prototype': { toString: { self: 'convert', returns: STRING } satisfies Builtin },
  Object: {
    is: { args: IGNORE, returns: BOOLEAN },
    'keys getOwnPropertyNames': { args: ['keys', 'ignore'], returns: 'strings' },
    hasOwn: { args: ['keys', 'convert'], returns: BOOLEAN },
    values: { args: ['values', 'ignore'], returns: 'items' },
    entries: { args: ['values', 'ignore'], returns: 'pairs' },
    fromEntries: { args: ['pairs', 'ignore'], returns: 'record' },
    assign: { special: 'assign' },
    create: { special: 'create' },
    'freeze seal preventExtensions': { special: 'freeze' },
    getPrototypeOf: { special: 'getPrototypeOf' },
  },
  'Object.prototype': {
    'hasOwnProperty propertyIsEnumerable': { self: 'keys', returns: BOOLEAN },
    toString: { special: 'tag' } satisfies Builtin,
    valueOf: { args: IGNORE, returns: 'self' } satisfies Builtin,
  },
  'Function.prototype': {
    call: { special: 'call' },
    apply: { special: 'apply' },
    bind: { special: 'bind' },
    toString: { special: 'source' } satisfies Builtin,
  },
  Array: {
    isArray: { args: IGNORE, returns: BOOLEAN },
    of: { args: ['item'], returns: 'items' },
    from: { args: ['list', ...VISIT], returns: 'results' },
  },
  'Array.prototype': {
    'push unshift': { self: 'write', args: ['item'], returns: NUMBER },
    'pop shift': { self: 'write', args: IGNORE, returns: 'item' },
    'reverse copyWithin': { self: 'write', returns: 'self' },
    fill: { self: 'write', args: ['item', 'convert'], returns: 'self' },
    splice: { self: 'write', args: ['convert', 'convert', 'item'], returns: 'items' },
    sort: { self: 'sort', args: ['compare', 'ignore'], returns: 'self' },
    at: { self: 'read', returns: 'item' },
    'slice toReversed': { self: 'read', returns: 'items' },
    toSorted: { self: 'read', args: ['compare', 'ignore'], returns: 'items' },
    toSpliced: { self: 'read', args: ['convert', 'convert', 'item'], returns: 'items' },
    with: { self: 'read', args: ['convert', 'item'], returns: 'items', throws: true },
    concat: { self: 'read', args: ['concat'], returns: 'items' },
    flat: { self: 'read', returns: 'flat-items' },
    includes: { self: 'read', args: ['ignore', 'convert'], returns: BOOLEAN },
    'indexOf lastIndexOf': { self: 'read', args: ['ignore', 'convert'], returns: NUMBER },
    'join toString': { self: 'join', returns: STRING },
    forEach: { self: 'read', args: VISIT, returns: UNDEFINED },
    'every some': { self: 'read', args: VISIT, returns: BOOLEAN },
    'find findLast': { self: 'read', args: VISIT, returns: 'item' },
    'findIndex findLastIndex': { self: 'read', args: VISIT, returns: NUMBER },
    filter: { self: 'read', args: VISIT, returns: 'items' },
    map: { self: 'read', args: VISIT, returns: 'results' },
    flatMap: { self: 'read', args: VISIT, returns: 'flat-results' },
    'reduce reduceRight': {
      self: 'read',
      args: ['reduce', 'item'],
      returns: 'total',
      throws: true,
    },
    'keys values @@iterator': { self: 'read', args: IGNORE, returns: 'iterator' },
    entries: { self: 'read', args: IGNORE, returns: 'pair-iterator' },
  },
  'Map.prototype': {
    set: { self: 'write', args: ['item'], returns: 'self' },
    'delete clear': { self: 'write', args: IGNORE, returns: BOOLEAN | UNDEFINED },
    get: { self: 'read', args: IGNORE, returns: 'item' },
    has: { self: 'read', args: IGNORE, returns: BOOLEAN },
    forEach: { self: 'read', args: ['visit-entry', 'this', 'ignore'], returns: UNDEFINED },
    'keys values': { self: 'read', args: IGNORE, returns: 'iterator' },
    'entries @@iterator': { self: 'read', args: IGNORE, returns: 'pair-iterator' },
  },
  'Set.prototype': {
    add: { self: 'write', args: ['item'], returns: 'self' },
    'delete clear': { self: 'write', args: IGNORE, returns: BOOLEAN | UNDEFINED },
    has: { self: 'read', args: IGNORE, returns: BOOLEAN },
    forEach: { self: 'read', args: ['visit-entry', 'this', 'ignore'], returns: UNDEFINED },
    'keys values @@iterator': { self: 'read', args: IGNORE, returns: 'iterator' },
    entries: { self: 'read', args: IGNORE, returns: 'pair-iterator' },
  },
  'Iterator.prototype': {
    'next return throw': { special: 'step' },
    '@@iterator': { args: IGNORE, returns: 'self' },
  },
  Promise: {
    resolve: { special: 'resolve' },
    reject: { special: 'reject' },
    all: { special: 'all' },
    race: { special: 'race' },
  },
  'Promise.prototype': {
    then: { special: 'then' },
    catch: { special: 'catch' },
    finally: { special: 'finally' },
  },
};

/** By full name, such as 'Array.prototype.push'. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries(TABLE).flatMap(([owner, groups]) =>
    Object.entries(groups).flatMap(([names, builtin]) =>
      names.split(' ').map((name) => [owner ? `${owner}.${name}` : name, builtin] as const),
    ),
  ),
);

/** The functions that change their first argument, by whether the next is a key or an object of keys. */
export const REDEFINERS: ReadonlyMap<string, 'key' | 'keys'> = new Map([
  ['Object.assign', 'keys'],
  ['Object.defineProperties', 'keys'],
  ['Object.defineProperty', 'key'],
  ['Reflect.defineProperty', 'key'],
  ['Reflect.deleteProperty', 'key'],
  ['Reflect.set', 'key'],
]);

/** The uses that keep an argument, or hand it to other code. */
const KEEPING_USES = new Set<ArgumentUse>(['item', 'concat', 'this']);

/** Whether a built-in neither changes this argument nor lets it go anywhere. */
export function leavesArgumentAlone(name: string | null, index: number): boolean {
  const builtin = BUILTINS.get(name ?? '');
  if (!builtin) return false;
  const { special, args: uses = ['convert'] } = builtin;
  if (special) return special === 'create' || special === 'getPrototypeOf';
  return !KEEPING_USES.has(uses[Math.min(index, uses.length - 1)]);
}

export function leavesReceiverAlone(name: string | null): boolean {
  const builtin = BUILTINS.get(name ?? '');
  if (!builtin) return false;
  const { special, self, returns } = builtin;
  return special
    ? special === 'tag' || special === 'source'
    : self !== 'write' && self !== 'sort' && returns !== 'self';
}
