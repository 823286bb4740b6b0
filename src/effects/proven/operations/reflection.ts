// This file models the functions of `Object` and `Reflect` that read, write or reshape an object.
// The callee must be an intact built-in. Each model gives null where the call has to count as
// unknown code.
import { ANY_PROTOTYPE } from '../../../builtins/changes.js';
import type { ReflectiveSpecial } from '../../../builtins/entries/entry.js';
import { NULL, NULLISH, OBJECT, STRING } from '../../../domain/value.js';
import { ANY_KEY, ITEMS, listedKeys, PARENT } from '../../model/keys.js';
import type { HeapObject } from '../../model/memory.js';
import {
  argumentAt,
  argumentsFrom,
  hasObjects,
  hasUnknown,
  NO_REFS,
  ofObjects,
  ofPrimitives,
  only,
  union,
  unionOf,
  without,
  withoutPrimitives,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { call, construct, spreadOf } from './calls.js';
import { convert, keysOf } from './conversions.js';
import { define, defineAll, describe, describeAll, descriptorOf } from './descriptors.js';
import {
  deleteProperty,
  forEachOwn,
  getProperty,
  isIntact,
  prototypesOf,
  readChain,
  setProperty,
  walkChain,
} from './properties.js';
import type { BuiltinCall } from './special-builtins.js';

export function reflect(
  at: Evaluation,
  special: ReflectiveSpecial,
  made: BuiltinCall,
): Refs | null {
  const { receiver, args, handover } = made;
  const [first, second, third] = [0, 1, 2].map((index) => argumentAt(args, index));
  const target = withoutPrimitives(first);
  const via = handover.args?.[0] ?? null;
  const hasArgumentAt = (index: number): boolean => args.list.length > index || args.more !== null;
  const keysAt = (index: number): string[] => {
    const step = handover.args?.[index];
    convert(at, withoutPrimitives(argumentAt(args, index)));
    return step
      ? keysOf(at, null, step)
      : (at.folds && listedKeys(argumentAt(args, index))) || [ANY_KEY];
  };
  switch (special) {
    case 'box':
      return unionOf([
        target,
        wrapperOf(at, first),
        first.classes & NULLISH ? only(at.allocate('plain')) : NO_REFS,
      ]);
    case 'assign':
      if (first.classes & ~(NULLISH | OBJECT) && !hasUnknown(first)) return null;
      forEachOwn(at, argumentsFrom(args, args.list.length > 0 ? 1 : 0), (key, values) =>
        setProperty(at, target, key, values, via),
      );
      return target;
    case 'create': {
      const created = only(at.allocate('plain', 'plain', parentsFrom(first)));
      if (hasObjects(second)) defineAll(at, created, second, null);
      return created;
    }
    case 'freeze':
      if (
        hasUnknown(first) ||
        !first.objects.every((object) => object.kind !== 'builtin' && isIntact(at, object))
      )
        return null;
      for (const object of first.objects) freeze(at, object);
      return first;
    case 'get-prototype':
      return getPrototype(at, first);
    case 'set-prototype':
      return setPrototype(at, first, second);
    case 'is-prototype':
      readChain(at, first);
      return NO_REFS;
    case 'define':
      for (const key of keysAt(1)) define(at, target, key, descriptorOf(at, third), via);
      return target;
    case 'define-all':
      defineAll(at, target, second, via);
      return target;
    case 'define-getter':
    case 'define-setter': {
      const [getter, setter] = special === 'define-getter' ? [second, NO_REFS] : [NO_REFS, second];
      for (const key of keysAt(0))
        define(at, withoutPrimitives(receiver), key, { value: NO_REFS, getter, setter }, null);
      return NO_REFS;
    }
    case 'describe':
      return describe(at, first, keysAt(1));
    case 'describe-all':
      return describeAll(at, first);
    case 'get':
      return unionOf(
        keysAt(1).map((key) =>
          getProperty(
            at,
            target,
            key,
            hasArgumentAt(2) ? { receiver: union(third, target) } : { via },
          ),
        ),
      );
    case 'has':
      return unionOf(keysAt(1).map((key) => getProperty(at, target, key, { skipsGetters: true })));
    case 'set':
    case 'delete': {
      if (hasArgumentAt(3)) at.escape(union(target, argumentsFrom(args, 3)));
      for (const key of keysAt(1)) {
        // The result says whether it worked.
        getProperty(at, target, key, { skipsGetters: true });
        if (special === 'set') setProperty(at, target, key, third, via);
        else deleteProperty(at, target, key, via);
      }
      return NO_REFS;
    }
    case 'apply-to':
      return call(at, first, second, spreadOf(at, third));
    case 'construct': {
      if (hasArgumentAt(2)) return null;
      const instance = construct(at, first, spreadOf(at, second), {});
      at.site.isFresh = false;
      return instance;
    }
  }
}

/** What stands in for the primitives among the values, where an object is needed. */
export function wrapperOf(at: Evaluation, values: Refs): Refs {
  const prototypes = hasUnknown(values) ? [] : at.realm.prototypesOfPrimitives(values.classes);
  if (prototypes.length === 0) return NO_REFS;
  const wrapper = at.allocate('wrapper', 'wrapper', ofObjects(prototypes));
  if (values.classes & STRING) at.put(at.field(wrapper, ITEMS), ofPrimitives(STRING));
  return only(wrapper);
}

/** Those of the values that can be a prototype. */
export function parentsFrom(values: Refs): Refs {
  return without(values, ~(OBJECT | NULL));
}

function getPrototype(at: Evaluation, values: Refs): Refs {
  const isPlain = (object: HeapObject): boolean =>
    !object.routine?.body.isGenerator &&
    !object.routine?.body.isAsync &&
    object.kind !== 'iterator' &&
    isIntact(at, object);
  const known = unionOf(values.objects.map((object) => prototypesOf(at, object)));
  if (!hasUnknown(values) && values.objects.every(isPlain))
    return union(known, ofObjects(at.realm.prototypesOfPrimitives(values.classes)));
  // A proxy's trap sees only its own target, so a built-in prototype is handed to nothing.
  const own = ofObjects(values.objects.filter(({ kind }) => kind !== 'builtin'));
  return union(at.unknown(own), only(at.realm.object(ANY_PROTOTYPE)));
}

function setPrototype(at: Evaluation, targets: Refs, prototypes: Refs): Refs | null {
  const canFollow = (object: HeapObject): boolean =>
    (object.kind === 'plain' ||
      object.kind === 'function' ||
      object.kind === 'class' ||
      object.kind === 'error') &&
    !object.routine?.body.isGenerator &&
    walkChain(at, object, () => false);
  for (const { kind, name } of targets.objects)
    if (kind === 'builtin') at.realm.write(name, ANY_KEY, at.site);
  if (hasUnknown(targets) || !targets.objects.every(canFollow)) return null;
  // It fails if it would close a cycle, or if the object is frozen.
  readChain(at, prototypes);
  for (const object of targets.objects) {
    if (!object.isRelinked) at.changed(object);
    object.isRelinked = true;
    if (object.isFrozen) at.read(at.field(object, ANY_KEY));
    at.write(at.field(object, PARENT), NO_REFS);
    at.inherit(object, parentsFrom(prototypes));
  }
  return targets;
}

/**
 * Records a write under an unknown key. Every later use of the object reads that place, and so
 * depends on this site.
 */
function freeze(at: Evaluation, object: HeapObject): void {
  if (!object.isFrozen) at.changed(object);
  object.isFrozen = true;
  at.site.mayThrow ||= object.kind === 'bytes';
  at.write(at.field(object, ANY_KEY), NO_REFS);
}
