// This file reads and writes properties, along prototype chains and through accessors. Keys must
// already be converted, and grouped as model/keys.ts describes.
import { LOOSE_PROTOTYPE } from '../../../builtins/changes.js';
import { BYTE_TYPES } from '../../../builtins/entries/collections.js';
import { PRIMITIVE_TYPES } from '../../../builtins/entries/primitives.js';
import { propertyOf } from '../../../builtins/properties.js';
import { isOfLanguage, rootOf } from '../../../builtins/table.js';
import type { Step } from '../../../cfg/step.js';
import { NULLISH, NUMBER, STRING } from '../../../domain/value.js';
import { ANY_KEY, isInternal, isNamed, isWellKnown, ITEMS, PARENT } from '../../model/keys.js';
import { isOfType } from '../../model/kinds.js';
import { HeapObject, type Holder, type Place } from '../../model/memory.js';
import {
  ANY_PRIMITIVE,
  argumentsOf,
  hasObjects,
  hasUnknown,
  NO_ARGUMENTS,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  unionOf,
  UNKNOWN,
  withoutPrimitives,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { ANY_METHOD } from '../state/realm.js';
import { itemAt, tupleOf } from '../state/tuples.js';
import { bufferOf } from './bytes.js';
import { call } from './calls.js';
import { convert } from './conversions.js';

/** The property that tells how much an object holds. It has no place of its own. */
export const COUNTS: Partial<Record<HeapObject['kind'], string>> = {
  array: 'length',
  arguments: 'length',
  map: 'size',
  set: 'size',
  regexp: 'lastIndex',
};

/** All the properties that the object has itself. */
export function ownPlaces(at: Evaluation, object: HeapObject): Place[] {
  object.isEnumerated = true;
  at.watch(object);
  at.field(object, ANY_KEY);
  return [...object.fields.values()].filter(({ key }) => !isInternal(key));
}

/** The places that a key may name. */
export function placesFor(at: Evaluation, object: HeapObject, key: string): Place[] {
  if ((key === 'prototype' || key === ANY_KEY) && object.kind === 'function')
    givePrototype(at, object);
  if (key === ANY_KEY) return ownPlaces(at, object);
  return [at.field(object, key), at.field(object, ANY_KEY)];
}

function givePrototype(at: Evaluation, fn: HeapObject): void {
  const { isGenerator, isAsync, isArrow, member } = fn.routine!.body;
  if (isGenerator) return at.forfeit(fn);
  if (isAsync || isArrow || member || fn.fields.has('prototype')) return;
  const prototype = new HeapObject('plain', null);
  at.heap.objects.push(prototype);
  prototype.prototype.refs = at.realm.prototypeFor('plain');
  at.put(at.field(prototype, 'constructor'), only(fn));
  at.put(at.field(fn, 'prototype'), only(prototype));
  at.field(fn, 'prototype').isAlwaysPresent = true;
}

export function prototypesOf(at: Evaluation, object: HeapObject): Refs {
  if (at.isKnown(object) && object.isRelinked) at.read(at.field(object, PARENT));
  return at.look(object.prototype);
}

/** Looks at all the prototypes of the values, as `instanceof` does. */
export function readChain(at: Evaluation, values: Refs): void {
  if (hasUnknown(values) || !values.objects.every((object) => walkChain(at, object, () => false)))
    at.observe();
}

/**
 * Visits an object and its prototypes until `visit` returns true for each branch of the chain.
 * Returns false if it meets an unknown one, whose getters and traps would be handed the receiver.
 */
export function walkChain(
  at: Evaluation,
  start: HeapObject,
  visit: (object: HeapObject) => boolean,
): boolean {
  const chain = [start];
  for (const object of chain) {
    if (!at.isKnown(object)) return false;
    if (visit(object)) continue;
    const prototypes = prototypesOf(at, object);
    if (hasUnknown(prototypes)) return false;
    for (const prototype of prototypes.objects)
      if (!chain.includes(prototype)) chain.push(prototype);
  }
  return true;
}

/** Whether the object still behaves as its kind does. If not, it escapes. */
export function isIntact(at: Evaluation, object: HeapObject): boolean {
  if (walkChain(at, object, () => false)) return true;
  at.escape(only(object));
  return false;
}

/** Whether the primitives among the values still have only the language's own methods. */
export function hasIntactPrimitives(at: Evaluation, { classes }: Refs): boolean {
  return at.realm.prototypesOfPrimitives(classes).every((prototype) => isIntact(at, prototype));
}

function accessors(at: Evaluation, holder: Holder | null): Refs {
  return holder ? at.look(holder) : NO_REFS;
}

export interface PropertyLookup {
  /** The step that gives the object. */
  readonly via?: Step | null;
  /** `this` for a getter or setter, where that is not the object. */
  readonly receiver?: Refs;
  readonly skipsGetters?: boolean;
  /** Where the key is a number, those that it may be, if they are known. */
  readonly indices?: readonly number[] | null;
}

export function getProperty(
  at: Evaluation,
  subject: Refs,
  key: string,
  { via = null, receiver, skipsGetters, indices }: PropertyLookup = {},
): Refs {
  const { realm, site } = at;
  if (subject.classes & NULLISH || key.startsWith('#')) site.mayThrow = true;
  let result = hasUnknown(subject) ? union(at.observe(receiver), realm.namesakeOf(key)) : NO_REFS;
  const primitives =
    subject.classes & ~NULLISH && !hasUnknown(subject)
      ? realm.prototypesOfPrimitives(subject.classes)
      : [];

  for (const start of primitives.length > 0
    ? [...subject.objects, ...primitives]
    : subject.objects) {
    const self = receiver ?? (primitives.includes(start) ? NO_REFS : only(start));
    if (key === '__proto__' || (key === ANY_KEY && at.spells('__proto__')))
      result = union(result, primitives.includes(start) ? only(start) : prototypesOf(at, start));
    let isFound = false;
    let mayLack = false;
    const isKnown = walkChain(at, start, (object) => {
      const own = object === start ? via : null;
      if (object.kind === 'builtin') {
        const property = propertyOfBuiltin(at, object, key, self);
        if (property) result = union(result, property);
        isFound ||= property !== null && key !== ANY_KEY;
        return property !== null && key !== ANY_KEY;
      }
      if (object.kind === 'namespace') {
        result = union(result, at.heap.whole!.exportsIn(at, object.module!, key));
        return (isFound = true);
      }
      if (object.kind === 'arguments' && key === '@@iterator')
        result = union(result, only(realm.object('Array.prototype.values')));
      const tuple =
        object === start && (key === 'length' || (key === ITEMS && indices))
          ? tupleOf(at, object)
          : null;
      if (tuple) {
        itemsOf(at, object, own);
        result = unionOf([
          result,
          ...(key === ITEMS
            ? indices!.map((index) => itemAt(at, tuple, index))
            : [at.look(tuple.lengths)]),
        ]);
        return (isFound = true);
      }
      if (key === COUNTS[object.kind]) {
        const items = itemsOf(at, object, own);
        result = union(
          result,
          union(
            ofPrimitives(NUMBER),
            object.kind === 'regexp' || object.kind === 'arguments' ? items : NO_REFS,
          ),
        );
        return (isFound = true);
      }
      const places = placesFor(at, object, key);
      for (const place of places) {
        result = union(result, at.read(place, own));
        const getters = accessors(at, place.getters);
        if (place.setters) result = union(result, UNDEFINED_REFS);
        if (hasObjects(getters) && !skipsGetters)
          result = union(
            result,
            call(at, getters, self, NO_ARGUMENTS, { receiver: receiver ? null : via }),
          );
      }
      const isCertain =
        key !== ANY_KEY && key !== ITEMS && places[0].isAlwaysPresent && !object.losesProperties;
      isFound ||= isCertain;
      // With several prototypes, one of them may lack what another has.
      mayLack ||= !isCertain && hasSeveral(object.prototype.refs);
      return isCertain;
    });
    if (!isKnown) result = union(result, union(at.observe(self), realm.namesakeOf(key)));
    else if (!isFound || mayLack) result = union(result, UNDEFINED_REFS);
  }
  return result;
}

const hasSeveral = ({ classes, objects }: Refs): boolean =>
  objects.length + Number(classes !== 0) > 1;

/**
 * What a built-in itself has under a key, or null to look further up. `self` is empty for a
 * primitive.
 */
function propertyOfBuiltin(
  at: Evaluation,
  owner: HeapObject,
  key: string,
  self: Refs,
): Refs | null {
  const { realm, site } = at;
  const isOfOwnType = (): boolean =>
    self.objects.every(
      ({ kind, prototype }) =>
        kind !== 'builtin' && isOfType(kind, rootOf(owner.name)) && !hasSeveral(prototype.refs),
    );
  if (
    key === 'buffer' &&
    self.objects.length > 0 &&
    self.objects.every(({ kind }) => kind === 'bytes')
  )
    return bufferOf(at, self);
  const closer = at.heap.whole?.propertyOfBuiltin(at, owner, key, self);
  if (closer) return closer;
  const property = realm.property(owner, key, site);
  switch (property.kind) {
    case 'absent':
      return null;
    case 'value':
      return ofPrimitives(property.classes);
    case 'getter':
      site.mayThrow ||= !isOfOwnType();
      for (const object of self.objects)
        if (object.kind === 'map' || object.kind === 'set') itemsOf(at, object);
      return ofPrimitives(property.classes);
    case 'builtin': {
      const builtin = only(realm.object(property.name));
      if (property.name !== ANY_METHOD)
        return realm.isStandIn(owner) ? union(UNKNOWN, builtin) : builtin;
      // A computed key may find any getter too.
      site.mayThrow ||=
        (owner.name !== 'Object.prototype' && !isOfOwnType()) ||
        owner.name === 'Function.prototype';
      if (owner.name === 'URL.prototype') return at.observe(self);
      // One of those gives a view's buffer.
      return unionOf([ANY_PRIMITIVE, builtin, at.spells('buffer') ? bufferOf(at, self) : NO_REFS]);
    }
    case 'unknown':
      site.mayThrow = true;
      return union(UNKNOWN, realm.isStandIn(owner) ? realm.namesakeOf(key) : NO_REFS);
    case 'unknown getter':
      return at.observe(self);
  }
}

/** The elements of an array, or the contents of a Map, Set or iterator. */
export function itemsOf(at: Evaluation, object: HeapObject, via: Step | null = null): Refs {
  return union(at.read(at.field(object, ITEMS), via), at.read(at.field(object, ANY_KEY), via));
}

export function setProperty(
  at: Evaluation,
  subject: Refs,
  key: string,
  value: Refs,
  via: Step | null = null,
): void {
  const { site } = at;
  // Strict code throws on a primitive.
  if (subject.classes !== 0) site.mayThrow = true;
  if (hasUnknown(subject)) writeUnknown(at, NO_REFS, key, value, via);
  if (!hasIntactPrimitives(at, subject)) at.unknown(value);

  for (const target of subject.objects) {
    const mayRelink = key === '__proto__' || (key === ANY_KEY && at.spells('__proto__'));
    if (
      target.kind === 'builtin' ||
      mayRelink ||
      !takesProperty(target, key) ||
      !callSetters(at, target, key, value, via)
    ) {
      writeUnknown(at, only(target), key, value, via);
      continue;
    }
    if (target.kind === 'bytes') convert(at, value);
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
      for (const place of placesFor(at, target, isCount ? ITEMS : key)) at.read(place, via);
      if (isCount && hasObjects(value)) at.unknown(only(target), value);
    }
    at.write(
      at.field(target, isCount ? ITEMS : key),
      target.kind === 'bytes' && key === ITEMS ? NO_REFS : value,
      via,
    );
  }
}

/**
 * The kinds of object that can safely get a new property, each with the built-in types whose
 * property names do not count as new.
 */
const TYPES_BEHIND: Partial<Record<HeapObject['kind'], readonly string[]>> = {
  map: ['Map'],
  set: ['Set'],
  regexp: ['RegExp'],
  date: ['Date'],
  promise: ['Promise'],
  wrapper: [...PRIMITIVE_TYPES.keys()],
  bytes: BYTE_TYPES,
};

/**
 * On other kinds of object, a new property could replace a method that the built-ins call
 * themselves.
 */
export function takesProperty({ kind }: HeapObject, key: string): boolean {
  if (kind === 'bytes' && (key === ITEMS || key === ANY_KEY)) return true;
  if (kind === 'array' || kind === 'arguments')
    return key !== 'constructor' && key !== 'join' && !isWellKnown(key);
  const types = TYPES_BEHIND[kind];
  return (
    kind === 'plain' ||
    kind === 'function' ||
    kind === 'class' ||
    kind === 'error' ||
    kind === 'inherited' ||
    kind === 'bound' ||
    key === COUNTS[kind] ||
    (types !== undefined &&
      isNamed(key) &&
      !isWellKnown(key) &&
      [...types, 'Object'].every((type) => propertyOf(`${type}.prototype`, key).kind === 'absent'))
  );
}

/** A write that the analysis cannot follow. With no `target`, it is to an unknown object. */
export function writeUnknown(
  at: Evaluation,
  target: Refs,
  key: string,
  value: Refs,
  via: Step | null,
): void {
  const { realm, site } = at;
  const [object] = target.objects;
  if (object?.kind === 'builtin') realm.write(object.name, key, site);
  at.unknown(object?.kind === 'builtin' ? NO_REFS : target, value);
  if (object) return;
  realm.assign(key);
  if (via?.op === 'get' && via.detail === 'prototype') realm.write(LOOSE_PROTOTYPE, key, site);
}

function callSetters(
  at: Evaluation,
  target: HeapObject,
  key: string,
  value: Refs,
  via: Step | null,
): boolean {
  let isIntercepted = false;
  const isKnown = walkChain(at, target, (object) => {
    isIntercepted ||= object.isFrozen;
    for (const place of object.hasAccessors ? placesFor(at, object, key) : []) {
      isIntercepted ||= place.getters !== null || place.setters !== null;
      if (place.setters)
        call(at, at.look(place.setters), only(target), argumentsOf(value), { receiver: via });
    }
    return false;
  });
  // Whether a setter runs depends on what the objects below it have.
  if (isIntercepted) getProperty(at, only(target), key, { skipsGetters: true });
  at.site.mayThrow ||= isIntercepted || key.startsWith('#');
  return isKnown;
}

export function deleteProperty(at: Evaluation, subject: Refs, key: string, via: Step | null): void {
  at.site.mayThrow ||= subject.classes !== 0;
  if (hasUnknown(subject)) writeUnknown(at, NO_REFS, key, NO_REFS, via);
  for (const target of subject.objects) {
    if (target.kind === 'builtin' || !at.isKnown(target)) {
      writeUnknown(at, only(target), key, NO_REFS, via);
      continue;
    }
    if (!target.losesProperties) at.changed(target);
    target.losesProperties = true;
    if (target.isFrozen || target.kind !== 'plain') {
      at.site.mayThrow = true;
      for (const place of placesFor(at, target, key)) at.read(place, via);
    }
    at.write(at.field(target, key === COUNTS[target.kind] ? ITEMS : key), NO_REFS, via);
  }
}

/** Reads each own property, running getters, and hands its key and values to `visit`. */
export function forEachOwn(
  at: Evaluation,
  subject: Refs,
  visit: ((key: string, values: Refs) => void) | null,
): void {
  if (hasUnknown(subject)) {
    at.observe();
    visit?.(ANY_KEY, UNKNOWN);
  }
  if (subject.classes & STRING) visit?.(ITEMS, ofPrimitives(STRING));
  for (const object of subject.objects) {
    // The language's own properties never change, and none is enumerable.
    if (object.kind === 'builtin' && isOfLanguage(object.name) && at.isKnown(object)) continue;
    if (object.kind === 'builtin' || !at.isKnown(object)) {
      const values = at.observe(only(object));
      visit?.(ANY_KEY, values);
      continue;
    }
    if (object.kind === 'namespace') {
      at.heap.whole!.forEachExport(at, object.module!, (key, values) => visit?.(key, values));
      continue;
    }
    for (const place of ownPlaces(at, object)) {
      const stored = at.read(place);
      const getters = visit ? withoutPrimitives(accessors(at, place.getters)) : NO_REFS;
      const values = union(
        union(stored, place.setters ? UNDEFINED_REFS : NO_REFS),
        call(at, getters, only(object), NO_ARGUMENTS),
      );
      if (values !== NO_REFS) visit?.(place.key, values);
    }
  }
}

export function ownValues(at: Evaluation, subject: Refs): Refs {
  let all = NO_REFS;
  forEachOwn(at, subject, (_key, values) => (all = union(all, values)));
  return all;
}
