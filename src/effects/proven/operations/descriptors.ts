// This file models defining and describing properties. Attributes are not followed one by one: an
// object that has had a property defined may refuse any write, and whatever looks at a property
// depends on its definitions. It needs the evaluation of the call that does so.
import type { Step } from '../../../cfg/step.js';
import { BOOLEAN, NUMBER, STRING, UNDEFINED } from '../../../domain/value.js';
import { ANY_KEY, ITEMS } from '../../model/keys.js';
import { Holder, type Place } from '../../model/memory.js';
import {
  hasObjects,
  hasUnknown,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  unionOf,
  withoutPrimitives,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import {
  COUNTS,
  forEachOwn,
  getProperty,
  placesFor,
  takesProperty,
  writeUnknown,
} from './properties.js';

export interface Descriptor {
  readonly value: Refs;
  readonly getter: Refs;
  readonly setter: Refs;
}

const ATTRIBUTES = ['enumerable', 'configurable', 'writable'];

export function descriptorOf(at: Evaluation, given: Refs): Descriptor {
  const read = (key: string): Refs => getProperty(at, withoutPrimitives(given), key);
  ATTRIBUTES.forEach(read);
  return { value: read('value'), getter: read('get'), setter: read('set') };
}

export function addAccessors(
  at: Evaluation,
  place: Place,
  role: 'getters' | 'setters',
  functions: Refs,
): void {
  const object = place.object!;
  if (!place[role]) at.changed(object);
  object.hasAccessors = true;
  at.put((place[role] ??= new Holder()), functions);
  if (!at.isKnown(object)) at.escape(functions);
}

export function define(
  at: Evaluation,
  targets: Refs,
  key: string,
  { value, getter, setter }: Descriptor,
  via: Step | null,
): void {
  const all = unionOf([value, getter, setter]);
  const isAccessor = hasObjects(getter) || hasObjects(setter);
  if (hasUnknown(targets)) writeUnknown(at, NO_REFS, key, all, via);
  for (const target of targets.objects) {
    const { kind } = target;
    const isList = kind === 'array' || kind === 'arguments';
    // The methods of arrays take it that elements are plain values.
    const isExotic =
      kind === 'bytes' || key === COUNTS[kind] || (isList && (key === ITEMS || key === ANY_KEY));
    if (
      kind === 'builtin' ||
      !at.isKnown(target) ||
      !takesProperty(target, key) ||
      isExotic ||
      (isList && isAccessor)
    ) {
      writeUnknown(at, only(target), key, all, via);
      continue;
    }
    if (!target.isFrozen) at.changed(target);
    target.isFrozen = true;
    for (const place of placesFor(at, target, key)) at.read(place, via);
    const place = at.field(target, key);
    at.write(place, value, via);
    if (hasObjects(getter)) addAccessors(at, place, 'getters', withoutPrimitives(getter));
    if (hasObjects(setter)) addAccessors(at, place, 'setters', withoutPrimitives(setter));
  }
}

export function defineAll(
  at: Evaluation,
  targets: Refs,
  descriptors: Refs,
  via: Step | null,
): void {
  forEachOwn(at, descriptors, (key, given) =>
    define(at, targets, key, descriptorOf(at, given), via),
  );
}

export function describe(at: Evaluation, subjects: Refs, keys: readonly string[]): Refs | null {
  if (
    hasUnknown(subjects) ||
    subjects.objects.some(
      (object) => object.kind === 'builtin' || object.kind === 'namespace' || !at.isKnown(object),
    )
  )
    return null;
  const descriptor = at.allocate('plain', 'descriptor');
  const give = (name: string, values: Refs): void => at.put(at.field(descriptor, name), values);
  for (const name of ATTRIBUTES) give(name, ofPrimitives(BOOLEAN));
  // Some properties have no place, such as a function's name or a length.
  give('value', ofPrimitives(STRING | NUMBER | UNDEFINED));
  for (const object of subjects.objects) {
    for (const place of keys.flatMap((key) =>
      placesFor(at, object, key === COUNTS[object.kind] ? ITEMS : key),
    )) {
      give('value', at.read(place));
      if (place.getters) give('get', at.look(place.getters));
      if (place.setters) give('set', at.look(place.setters));
    }
  }
  return union(only(descriptor), UNDEFINED_REFS);
}

export function describeAll(at: Evaluation, subjects: Refs): Refs | null {
  const descriptor = describe(at, subjects, [ANY_KEY]);
  if (!descriptor) return null;
  const all = at.allocate('plain', 'descriptors');
  at.put(at.field(all, ANY_KEY), descriptor);
  return only(all);
}
