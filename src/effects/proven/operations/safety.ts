// This file decides whether a call of a built-in is sure not to throw: its receiver and arguments
// must be of the classes that its entry calls safe. The caller must allow for what conversions and
// callbacks throw.
import { BYTE_TYPES } from '../../../builtins/entries/collections.js';
import type { Builtin } from '../../../builtins/entries/entry.js';
import { PRIMITIVE_TYPES } from '../../../builtins/entries/primitives.js';
import { GLOBAL_OBJECT, isPrototype, NAMESPACES } from '../../../builtins/names.js';
import { rootOf } from '../../../builtins/table.js';
import { FUNCTION, NULLISH, OBJECT, REFERENCE } from '../../../domain/value.js';
import { isOfType, typeOfKind } from '../../model/kinds.js';
import type { HeapObject } from '../../model/memory.js';
import { argumentAt, hasUnknown, type Arguments, type Refs } from '../../model/refs.js';

export function isCallable({ kind, name }: HeapObject): boolean {
  return kind === 'builtin'
    ? (!isPrototype(name) || name === 'Function.prototype') &&
        !NAMESPACES.has(name) &&
        name !== GLOBAL_OBJECT
    : typeOfKind(kind) === 'Function';
}

function classesOf(refs: Refs): number {
  return refs.objects.reduce(
    (classes, object) =>
      classes | (object.name.startsWith('?') ? REFERENCE : isCallable(object) ? FUNCTION : OBJECT),
    refs.classes | (hasUnknown(refs) ? REFERENCE : 0),
  );
}

export function isSafeCall(
  name: string,
  { safe }: Builtin,
  receiver: Refs,
  args: Arguments,
): boolean {
  if (!safe || !isSafeReceiver(name, receiver)) return false;
  // An argument that is left out is undefined. One more stands for those of a spread.
  const count = Math.max(safe.length, args.list.length + Number(args.more !== null));
  for (let index = 0; index < count; index++)
    if (classesOf(argumentAt(args, index)) & ~safe[Math.min(index, safe.length - 1)]) return false;
  return true;
}

function isSafeReceiver(name: string, receiver: Refs): boolean {
  const type = rootOf(name);
  const { classes, objects } = receiver;
  if (!name.includes('.prototype.')) return type !== 'Promise' || name === type || classes === 0;
  if (type === 'Object') return !(classes & NULLISH);
  if (type === 'Function') return !(classesOf(receiver) & ~FUNCTION);
  const primitives = PRIMITIVE_TYPES.get(type);
  if (primitives) return !(classesOf(receiver) & ~primitives);
  // With several prototypes, an object stands for things of several types.
  const isOwn = ({ kind, prototype: { refs } }: HeapObject): boolean =>
    isOfType(kind, type) &&
    (kind !== 'bytes' || (refs.objects.length === 1 && bytesTypeOf(refs.objects[0].name) === type));
  return classes === 0 && objects.every(isOwn);
}

function bytesTypeOf(prototype: string): string {
  const type = rootOf(prototype);
  return BYTE_TYPES.includes(type) ? type : 'TypedArray';
}
