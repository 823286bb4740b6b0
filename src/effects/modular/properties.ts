// This file reads and writes the properties of things. It runs no getter or setter, so the caller
// must do that.
import type { Step } from '../../cfg/step.js';
import { ANY_KEY, isNamed, pathName } from '../model/keys.js';
import type { Site } from '../model/memory.js';
import { NO_REFS, only, union, type Refs } from '../model/refs.js';
import type { Store } from './store.js';
import { OWN, refsTo, thingsIn, type Thing } from './things.js';

/**
 * Past this many keys from an input, or this many things in one value, properties are no longer
 * told apart.
 */
const MAX_KEYS = 4;
const MAX_THINGS = 8;

const isIndex = (key: string): boolean => /^\d+$/.test(key);

/** What a property may hold. With ANY_KEY, what any may. */
export function valuesAt(store: Store, site: Site, subject: Refs, key: string): Refs {
  let values = NO_REFS;
  const isCrowded = subject.objects.length > MAX_THINGS;
  for (const thing of thingsIn(subject)) {
    const { fields, isOpen, isBottom, keys } = thing;
    for (const place of key === ANY_KEY ? fields.values() : [fields.get(key), fields.get(ANY_KEY)])
      if (place) values = union(values, place.refs);
    if (!isOpen || fields.get(key)?.isAlwaysPresent) continue;
    const isTooFar = isCrowded || keys.length >= MAX_KEYS;
    const before = isTooFar
      ? partWithin(store, site, 'deeper', only(thing))
      : isBottom
        ? only(thing)
        : childOf(store, thing, key);
    values = union(values, before);
  }
  store.spend(values.objects.length + subject.objects.length);
  return values;
}

/** One thing that stands for any part of the wholes. */
export function partWithin(store: Store, site: Site, role: string, wholes: Refs): Refs {
  if (wholes.objects.length === 0) return NO_REFS;
  const part = store.allocate(site, 'plain', role);
  part.isOpen = part.isBottom = true;
  store.put(part.partOf, wholes);
  return only(part);
}

/** What the property held before the function wrote to it. */
function childOf(store: Store, parent: Thing, wanted: string): Refs {
  // One thing stands for all the items of a list.
  const key = isIndex(wanted) ? ANY_KEY : wanted;
  let child = parent.children.get(key);
  if (!child) {
    const { types } = store.restOfFile;
    const isItem = key === ANY_KEY;
    const type = types.memberOf(parent.type, isItem ? null : key);
    if (types.isPrimitive(type)) return NO_REFS;
    child = parent.newChild(key, isItem ? parent.name : pathName(parent.name, key));
    child.type = type;
    store.hasGrown = true;
  }
  store.put(child.partOf, parent.partOf.refs);
  store.put(child.partOf, parent.holds.refs);
  // A computed key may be any of the named ones.
  if (key === ANY_KEY && parent.children.size > 1)
    store.put(
      child.partOf,
      refsTo([...parent.children.values()].filter((other) => other !== child)),
    );
  return only(child);
}

export function readProperty(
  store: Store,
  site: Site,
  subject: Refs,
  key: string,
  via: Step | null = null,
): Refs {
  store.touch(site, subject, key === ANY_KEY ? OWN : key, false, via);
  return key === 'length' || key === 'size' ? NO_REFS : valuesAt(store, site, subject, key);
}

/** The elements of an array, or the contents of a Map, Set or record. */
export function readItems(store: Store, site: Site, subject: Refs): Refs {
  return readProperty(store, site, subject, ANY_KEY);
}

export function writeProperty(
  store: Store,
  site: Site,
  subject: Refs,
  key: string,
  values: Refs,
  via: Step | null = null,
): void {
  store.touch(site, subject, key === 'length' || key === '__proto__' ? ANY_KEY : key, true, via);
  if (isIndex(key)) store.touch(site, subject, 'length', true, via);
  putProperty(store, subject, key, values);
}

/** Makes the property hold the values, without counting as a write. */
export function putProperty(store: Store, subject: Refs, key: string, values: Refs): void {
  if (values.objects.length === 0) return;
  for (const thing of thingsIn(subject)) {
    store.put(store.field(thing, key), values);
    if (thing.mirrored)
      for (const parameter of thing.mirrored) store.put(store.variable(parameter), values);
    for (const whole of thingsIn(thing.partOf.refs)) store.put(whole.keeps, values);
  }
}

/** As a spread does. Each property stays apart from the others. */
export function copyProperties(store: Store, site: Site, target: Refs, source: Refs): void {
  store.touch(site, source, OWN);
  for (const thing of thingsIn(source)) {
    for (const key of new Set([...thing.fields.keys(), ...thing.children.keys()]))
      if (isNamed(key)) putProperty(store, target, key, valuesAt(store, site, only(thing), key));
    putProperty(store, target, ANY_KEY, thing.fields.get(ANY_KEY)?.refs ?? NO_REFS);
    if (thing.isOpen)
      putProperty(
        store,
        target,
        ANY_KEY,
        thing.isBottom ? only(thing) : childOf(store, thing, ANY_KEY),
      );
  }
}
