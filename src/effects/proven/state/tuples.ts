// This file keeps the positions of a list apart, for the arguments of a call and for an array
// literal. The positions hold only while nothing writes to the list.
import { NUMBER, ZERO } from '../../../domain/value.js';
import { openClassesOf } from '../../model/listed.js';
import { Holder, type HeapObject, type Site, type Tuple } from '../../model/memory.js';
import {
  NO_REFS,
  ofConstant,
  ofPrimitives,
  UNDEFINED_REFS,
  union,
  unionOf,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from './evaluation.js';
import type { Heap } from './heap.js';

/** A longer list is a table, whose items are alike. */
export const MAX_POSITIONS = 12;

export function putTuple(
  heap: Heap,
  { positions, lengths, rest }: Tuple,
  { list, more }: Arguments,
  by: Site | null,
): void {
  if (positions.length < list.length) heap.solver.changed(lengths);
  list.forEach((values, index) => heap.put((positions[index] ??= new Holder()), values, by));
  heap.put(lengths, more ? ofPrimitives(NUMBER) : ofConstant(list.length), by);
  if (more) heap.put(rest, more, by);
}

/** Null if the object may no longer hold what it started with. */
export function tupleOf(at: Evaluation, object: HeapObject): Tuple | null {
  return object.tuple && at.isKnown(object) && !object.isWritten && !object.isEscaped
    ? object.tuple
    : null;
}

/** The whole numbers among the values, or null if there may be any, or anything else. */
export function countsIn(values: Refs): number[] | null {
  const constants = values.listed?.constants ?? [];
  const isListed =
    !openClassesOf(values) &&
    !(values.classes & ~ZERO & ~(values.listed?.classes ?? 0)) &&
    values.objects.length === 0;
  const counts = values.classes & ZERO ? [0, ...constants] : constants;
  return isListed && counts.every((count) => Number.isInteger(count) && (count as number) >= 0)
    ? (counts as number[])
    : null;
}

export function itemAt(at: Evaluation, tuple: Tuple, index: number): Refs {
  const lengths = countsIn(at.look(tuple.lengths));
  const position = tuple.positions.at(index);
  const mayLack = !lengths || lengths.some((length) => length <= index);
  return union(
    position ? at.look(position) : NO_REFS,
    mayLack ? union(UNDEFINED_REFS, at.look(tuple.rest)) : NO_REFS,
  );
}

export function argumentsIn(at: Evaluation, tuple: Tuple): Arguments {
  const lengths = countsIn(at.look(tuple.lengths));
  const all = tuple.positions.map((position) => at.look(position));
  if (lengths && lengths.length <= 1) return { list: all, more: null };
  const least = lengths ? Math.min(...lengths) : 0;
  return { list: all.slice(0, least), more: unionOf([...all.slice(least), at.look(tuple.rest)]) };
}

/** The items of the values in order, if they are one list whose positions are known. */
export function spreadTuple(at: Evaluation, { classes, objects }: Refs): Arguments | null {
  const tuple = classes === 0 && objects.length === 1 ? tupleOf(at, objects[0]) : null;
  return tuple && argumentsIn(at, tuple);
}
