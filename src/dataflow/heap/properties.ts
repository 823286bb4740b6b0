// Reading and writing properties, along prototype chains and through accessors.
import type { Step } from '../../cfg/step.js';
import { NULLISH, NUMBER, STRING } from '../values/value.js';
import { call } from './calls.js';
import type { Heap } from './heap.js';
import { ANY_KEY, isInternal, ITEMS } from './keys.js';
import { HeapObject, type Holder, type Place } from './model.js';
import {
  argumentsOf,
  hasObjects,
  hasUnknown,
  NO_ARGUMENTS,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  UNKNOWN,
  withoutPrimitives,
  type Refs,
} from './refs.js';

const COUNTS: Partial<Record<HeapObject['kind'], string>> = {
  array: 'length',
  map: 'size',
  set: 'size',
  regexp: 'lastIndex',
};

/** All the properties that the object has itself. */
export function ownPlaces(heap: Heap, object: HeapObject): Place[] {
  object.isEnumerated = true;
  heap.watch(object);
  heap.field(object, ANY_KEY);
  return [...object.fields.values()].filter(({ key }) => !isInternal(key));
}

/** The places that a key may name. */
function placesFor(heap: Heap, object: HeapObject, key: string): Place[] {
  if ((key === 'prototype' || key === ANY_KEY) && object.kind === 'function')
    givePrototype(heap, object);
  if (key === ANY_KEY) return ownPlaces(heap, object);
  return [heap.field(object, key), heap.field(object, ANY_KEY)];
}

function givePrototype(heap: Heap, fn: HeapObject): void {
  const { isGenerator, isAsync, isArrow, member } = fn.routine!.body;
  if (isGenerator) return heap.forfeit(fn);
  if (isAsync || isArrow || member || fn.fields.has('prototype')) return;
  const prototype = new HeapObject('plain', null);
  prototype.prototype.refs = heap.realm.prototypeFor('plain');
  heap.put(heap.field(prototype, 'constructor'), only(fn));
  heap.put(heap.field(fn, 'prototype'), only(prototype));
  heap.field(fn, 'prototype').isAlwaysPresent = true;
}

/**
 * Visits an object and its prototypes until `visit` returns true for each branch of the chain.
 * Returns false if it meets an unknown one, whose getters and traps would be handed the receiver.
 */
export function walkChain(
  heap: Heap,
  start: HeapObject,
  visit: (object: HeapObject) => boolean,
): boolean {
  const chain = [start];
  for (const object of chain) {
    if (!heap.isKnown(object)) return false;
    if (visit(object)) continue;
    const prototypes = heap.look(object.prototype);
    if (hasUnknown(prototypes)) return false;
    for (const prototype of prototypes.objects)
      if (!chain.includes(prototype)) chain.push(prototype);
  }
  return true;
}

/** Whether the object still behaves as its kind does. If not, it escapes. */
export function isIntact(heap: Heap, object: HeapObject): boolean {
  if (walkChain(heap, object, () => false)) return true;
  heap.escape(only(object));
  return false;
}

function accessors(heap: Heap, holder: Holder | null): Refs {
  return holder ? heap.look(holder) : NO_REFS;
}

export interface PropertyLookup {
  /** The step that gives the object. */
  readonly via?: Step | null;
  /** `this` for a getter or setter, where that is not the object. */
  readonly receiver?: Refs;
  readonly skipsGetters?: boolean;
}

export function getProperty(
  heap: Heap,
  subject: Refs,
  key: string,
  { via = null, receiver, skipsGetters }: PropertyLookup = {},
): Refs {
  const { realm, site } = heap;
  if (subject.classes & NULLISH || key.startsWith('#')) site.mayThrow = true;
  let result = hasUnknown(subject) ? union(heap.observe(receiver), realm.namesakeOf(key)) : NO_REFS;
  const primitives =
    subject.classes & ~NULLISH && !hasUnknown(subject)
      ? realm.prototypesOfPrimitives(subject.classes)
      : [];

  for (const start of primitives.length > 0
    ? [...subject.objects, ...primitives]
    : subject.objects) {
    const self = receiver ?? (primitives.includes(start) ? NO_REFS : only(start));
    if (key === '__proto__' || (key === ANY_KEY && heap.spellsProto))
      result = union(result, primitives.includes(start) ? only(start) : heap.look(start.prototype));
    let isFound = false;
    const isKnown = walkChain(heap, start, (object) => {
      const own = object === start ? via : null;
      if (object.kind === 'builtin') {
        const property = realm.property(object, key);
        if (property) result = union(result, property);
        isFound ||= property !== null;
        return property !== null && key !== ANY_KEY;
      }
      if (key === COUNTS[object.kind]) {
        const items = itemsOf(heap, object, own);
        result = union(
          result,
          union(ofPrimitives(NUMBER), object.kind === 'regexp' ? items : NO_REFS),
        );
        return (isFound = true);
      }
      const places = placesFor(heap, object, key);
      for (const place of places) {
        result = union(result, heap.read(place, own));
        const getters = accessors(heap, place.getters);
        if (place.setters) result = union(result, UNDEFINED_REFS);
        if (hasObjects(getters) && !skipsGetters)
          result = union(
            result,
            call(heap, getters, self, NO_ARGUMENTS, { receiver: receiver ? null : via }),
          );
      }
      const isCertain =
        key !== ANY_KEY && key !== ITEMS && places[0].isAlwaysPresent && !object.losesProperties;
      isFound ||= isCertain;
      return isCertain;
    });
    if (!isKnown) result = union(result, union(heap.observe(self), realm.namesakeOf(key)));
    // With several prototypes, one of them may lack what another has.
    else if (!isFound || start.prototype.refs.objects.length > 1)
      result = union(result, UNDEFINED_REFS);
  }
  return result;
}

/** The elements of an array, or the contents of a Map, Set or iterator. */
export function itemsOf(heap: Heap, object: HeapObject, via: Step | null = null): Refs {
  return union(
    heap.read(heap.field(object, ITEMS), via),
    heap.read(heap.field(object, ANY_KEY), via),
  );
}

export function setProperty(
  heap: Heap,
  subject: Refs,
  key: string,
  value: Refs,
  via: Step | null = null,
): void {
  const { site } = heap;
  // Strict code throws on a primitive.
  if (subject.classes !== 0) site.mayThrow = true;
  if (hasUnknown(subject)) writeUnknown(heap, NO_REFS, key, value, via);
  for (const prototype of heap.realm.prototypesOfPrimitives(subject.classes))
    if (!isIntact(heap, prototype)) heap.unknown(value);

  for (const target of subject.objects) {
    if (target.kind === 'builtin') heap.realm.change(target);
    const mayRelink = key === '__proto__' || (key === ANY_KEY && heap.spellsProto);
    if (
      target.kind === 'builtin' ||
      mayRelink ||
      !takesProperty(target, key) ||
      !callSetters(heap, target, key, value, via)
    ) {
      writeUnknown(heap, only(target), key, value, via);
      continue;
    }
    const isCount = key === COUNTS[target.kind];
    // These can refuse a write, so its outcome depends on what is there.
    if (
      target.isFrozen ||
      target.kind === 'function' ||
      target.kind === 'class' ||
      isCount ||
      (key === ANY_KEY && target.kind !== 'plain')
    ) {
      site.mayThrow = true;
      for (const place of placesFor(heap, target, isCount ? ITEMS : key)) heap.read(place, via);
      if (isCount && hasObjects(value)) heap.unknown(only(target), value);
    }
    heap.write(heap.field(target, isCount ? ITEMS : key), value, via);
  }
}

/** On other kinds of object, a new property could replace a method that the built-ins call themselves. */
function takesProperty({ kind }: HeapObject, key: string): boolean {
  if (kind === 'array') return key !== 'constructor' && key !== 'join' && !key.startsWith('@@');
  return (
    kind === 'plain' ||
    kind === 'function' ||
    kind === 'class' ||
    kind === 'error' ||
    key === COUNTS[kind]
  );
}

function writeUnknown(heap: Heap, target: Refs, key: string, value: Refs, via: Step | null): void {
  heap.unknown(target, value);
  if (target !== NO_REFS) return;
  if (key !== 'prototype') heap.realm.noteAssignment(key);
  if (via?.op === 'get' && via.detail === 'prototype') heap.realm.noteAssignment('prototype');
}

function callSetters(
  heap: Heap,
  target: HeapObject,
  key: string,
  value: Refs,
  via: Step | null,
): boolean {
  let isIntercepted = false;
  const isKnown = walkChain(heap, target, (object) => {
    isIntercepted ||= object.isFrozen;
    for (const place of object.hasAccessors ? placesFor(heap, object, key) : []) {
      isIntercepted ||= place.getters !== null || place.setters !== null;
      if (place.setters)
        call(heap, heap.look(place.setters), only(target), argumentsOf(value), { receiver: via });
    }
    return false;
  });
  // Whether a setter runs depends on what the objects below it have.
  if (isIntercepted) getProperty(heap, only(target), key, { skipsGetters: true });
  heap.site.mayThrow ||= isIntercepted || key.startsWith('#');
  return isKnown;
}

export function deleteProperty(heap: Heap, subject: Refs, key: string, via: Step): void {
  heap.site.mayThrow ||= subject.classes !== 0;
  if (hasUnknown(subject)) writeUnknown(heap, NO_REFS, key, NO_REFS, via);
  for (const target of subject.objects) {
    if (target.kind === 'builtin') heap.realm.change(target);
    if (target.kind === 'builtin' || !heap.isKnown(target)) {
      heap.unknown(only(target));
      continue;
    }
    if (!target.losesProperties) heap.changed(target);
    target.losesProperties = true;
    if (target.isFrozen || target.kind !== 'plain') {
      heap.site.mayThrow = true;
      for (const place of placesFor(heap, target, key)) heap.read(place, via);
    }
    heap.write(heap.field(target, key), NO_REFS, via);
  }
}

/** Reads each own property, running getters, and hands its key and values to `visit`. */
export function forEachOwn(
  heap: Heap,
  subject: Refs,
  visit: ((key: string, values: Refs) => void) | null,
): void {
  if (hasUnknown(subject)) {
    heap.observe();
    visit?.(ANY_KEY, UNKNOWN);
  }
  if (subject.classes & STRING) visit?.(ITEMS, ofPrimitives(STRING));
  for (const object of subject.objects) {
    if (object.kind === 'builtin' || !heap.isKnown(object)) {
      const values = heap.observe(only(object));
      visit?.(ANY_KEY, values);
      continue;
    }
    for (const place of ownPlaces(heap, object)) {
      const stored = heap.read(place);
      const getters = visit ? withoutPrimitives(accessors(heap, place.getters)) : NO_REFS;
      const values = union(
        union(stored, place.setters ? UNDEFINED_REFS : NO_REFS),
        call(heap, getters, only(object), NO_ARGUMENTS),
      );
      if (values !== NO_REFS) visit?.(place.key, values);
    }
  }
}

export function ownValues(heap: Heap, subject: Refs): Refs {
  let all = NO_REFS;
  forEachOwn(heap, subject, (_key, values) => (all = union(all, values)));
  return all;
}
