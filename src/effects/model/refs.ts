// This file defines the sets of values that the analyses of effects pass around, and the operations
// on them. Sets are shared and compared by identity, so a set must never be changed.
import { ALL, OBJECT, ofClasses, REFERENCE, UNDEFINED, type Value } from '../../domain/value.js';
import {
  classOfConstant,
  joinListed,
  LISTABLE,
  listedWithin,
  type Constant,
  type Listed,
} from './listed.js';
import type { HeapObject } from './memory.js';

/**
 * A set of values: primitives by class, and known objects. The class OBJECT stands for every
 * unknown object.
 */
export interface Refs {
  readonly classes: number;
  readonly objects: readonly HeapObject[];
  /**
   * Those of its strings, numbers and symbols that are known one by one. Only the analysis of a
   * program has any.
   */
  readonly listed?: Listed | undefined;
}

const NO_OBJECTS: readonly HeapObject[] = [];
export const NO_REFS: Refs = { classes: 0, objects: NO_OBJECTS };

export function ofPrimitives(classes: number): Refs {
  return classes === 0 ? NO_REFS : { classes, objects: NO_OBJECTS };
}

export function ofObjects(objects: readonly HeapObject[]): Refs {
  return objects.length === 0 ? NO_REFS : { classes: 0, objects };
}

export function without(refs: Refs, classes: number): Refs {
  if (!(refs.classes & classes)) return refs;
  const left = refs.classes & ~classes;
  if (left === 0 && refs.objects.length === 0) return NO_REFS;
  return { classes: left, objects: refs.objects, listed: listedWithin(refs.listed, left) };
}

export const UNDEFINED_REFS = ofPrimitives(UNDEFINED);
export const ANY_PRIMITIVE = ofPrimitives(ALL & ~REFERENCE);
export const UNKNOWN = ofPrimitives(ANY_PRIMITIVE.classes | OBJECT);

export function only(object: HeapObject): Refs {
  return (object.alone ??= { classes: 0, objects: [object] });
}

/** Gives `a` itself if `b` adds nothing. */
export function union(a: Refs, b: Refs): Refs {
  if (a === b || b === NO_REFS) return a;
  if (a === NO_REFS) return b;
  const classes = a.classes | b.classes;
  const objects = joinObjects(a.objects, b.objects);
  const listed = a.listed || b.listed ? joinListed(a, b) : undefined;
  return classes === a.classes && objects === a.objects && listed === a.listed
    ? a
    : { classes, objects, listed };
}

/** Past this many comparisons, a set is quicker than a search. */
const MAX_COMPARISONS = 400;

function joinObjects(a: readonly HeapObject[], b: readonly HeapObject[]): readonly HeapObject[] {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  if (a.length * b.length > MAX_COMPARISONS && b.length > 4) {
    const all = new Set(a);
    for (const object of b) all.add(object);
    return all.size === a.length ? a : [...all];
  }
  let joined: HeapObject[] | undefined;
  for (const object of b) if (!a.includes(object)) (joined ??= [...a]).push(object);
  return joined ?? a;
}

export function unionOf(all: readonly Refs[]): Refs {
  return all.reduce(union, NO_REFS);
}

export function ofConstant(constant: Constant): Refs {
  const classes = classOfConstant(constant);
  return classes & LISTABLE
    ? { classes, objects: NO_OBJECTS, listed: { classes, constants: [constant] } }
    : ofPrimitives(classes);
}

export function hasUnknown({ classes }: Refs): boolean {
  return (classes & OBJECT) !== 0;
}

export function hasObjects(refs: Refs): boolean {
  return refs.objects.length > 0 || hasUnknown(refs);
}

export function withoutPrimitives(refs: Refs): Refs {
  return without(refs, ~OBJECT);
}

export function toValue(refs: Refs): Value {
  return ofClasses(refs.classes | (hasObjects(refs) ? REFERENCE : 0));
}

/** A call's arguments. `more` stands for any number of further ones, as after a spread. */
export interface Arguments {
  readonly list: readonly Refs[];
  readonly more: Refs | null;
}

export const NO_ARGUMENTS: Arguments = { list: [], more: null };

export function argumentsOf(...list: Refs[]): Arguments {
  return { list, more: null };
}

export function argumentAt({ list, more }: Arguments, index: number): Refs {
  return list[index] ?? union(UNDEFINED_REFS, more ?? NO_REFS);
}

export function argumentsFrom({ list, more }: Arguments, index: number): Refs {
  return union(unionOf(list.slice(index)), more ?? NO_REFS);
}
