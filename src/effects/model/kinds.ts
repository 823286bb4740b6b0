// This file lists the kinds of object that the analyses tell apart, and the built-in types that
// they belong to. Types and functions must be named as in the built-in table.
import { BYTE_TYPES, TYPED_ARRAYS } from '../../builtins/entries/collections.js';
import { ERRORS } from '../../builtins/entries/primitives.js';
import { rootOf } from '../../builtins/table.js';

/** The type whose prototype each kind starts with. */
const TYPE_OF_KIND = {
  plain: 'Object',
  array: 'Array',
  arguments: 'Object',
  map: 'Map',
  set: 'Set',
  weakmap: 'WeakMap',
  weakset: 'WeakSet',
  regexp: 'RegExp',
  date: 'Date',
  url: 'URL',
  error: 'Error',
  promise: 'Promise',
  iterator: 'Iterator',
  generator: 'Iterator',
  /** A buffer, together with every typed array and DataView on it. */
  bytes: 'ArrayBuffer',
  /** A primitive, made into an object. */
  wrapper: 'Object',
  timer: 'Object',
  namespace: 'Object',
  /** Whichever inherited method a computed key finds. */
  inherited: 'Function',
  function: 'Function',
  class: 'Function',
  bound: 'Function',
  resolver: 'Function',
  builtin: 'Object',
} as const;

export type ObjectKind = keyof typeof TYPE_OF_KIND;

const KIND_OF_TYPE = new Map<string, ObjectKind>([
  ...(
    ['array', 'map', 'set', 'weakmap', 'weakset', 'regexp', 'date', 'url', 'promise'] as const
  ).map((kind) => [TYPE_OF_KIND[kind], kind] as const),
  ...ERRORS.map((type) => [type, 'error'] as const),
  ...[...BYTE_TYPES, ...TYPED_ARRAYS].map((type) => [type, 'bytes'] as const),
]);

export const typeOfKind = (kind: ObjectKind): string => TYPE_OF_KIND[kind];

/** The kind of object that a constructor makes, or that a method is meant for. */
export function kindMadeBy(name: string): ObjectKind {
  return KIND_OF_TYPE.get(rootOf(name)) ?? 'plain';
}

/** Whether the methods of a type work on objects of this kind as on their own. */
export function isOfType(kind: ObjectKind, type: string): boolean {
  return (
    TYPE_OF_KIND[kind] === type ||
    KIND_OF_TYPE.get(type) === kind ||
    (kind === 'arguments' && type === 'Array')
  );
}
