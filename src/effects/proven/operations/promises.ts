// This file models promises and `await`. The steps that touch one promise are all kept or all cut,
// which preserves both the order of its jobs and the handlers of its rejection. Jobs of unrelated
// promises never change places, so those can go. It needs the evaluation of the site that uses the
// promise.
import { ITEMS } from '../../model/keys.js';
import { HeapObject, type Routine } from '../../model/memory.js';
import {
  hasUnknown,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { call } from './calls.js';
import { usersOf } from './conversions.js';
import { getProperty, isIntact } from './properties.js';

/** Returns the values that it can be fulfilled with. */
export function touch(at: Evaluation, promise: HeapObject): Refs {
  if (!isIntact(at, promise)) return at.unknown();
  const state = at.field(promise, ITEMS);
  at.write(state, NO_REFS);
  return at.read(state);
}

/** What awaiting these values gives. */
export function awaited(at: Evaluation, values: Refs): Refs {
  let result = hasUnknown(values) ? at.unknown() : ofPrimitives(values.classes);
  for (const object of values.objects) {
    if (object.kind === 'promise') result = union(result, touch(at, object));
    else if (usersOf(getProperty(at, only(object), 'then')) === NO_REFS)
      result = union(result, only(object));
    else result = union(result, at.unknown(only(object)));
  }
  return result;
}

export function resolve(at: Evaluation, promise: HeapObject, values: Refs): Refs {
  const fulfilment = awaited(at, values);
  // Unknown code may settle it, at a time of its own choosing.
  if (at.site.unknown !== 'none') at.escape(only(promise));
  touch(at, promise);
  at.put(at.field(promise, ITEMS), fulfilment);
  return only(promise);
}

export function newPromise(at: Evaluation, values: Refs): Refs {
  return resolve(at, at.allocate('promise'), values);
}

export function promiseOfCall(at: Evaluation, routine: Routine): Refs {
  if (!routine.promise) {
    routine.promise = new HeapObject('promise', null);
    routine.promise.prototype.refs = at.realm.prototypeFor('promise');
  }
  return resolve(at, routine.promise, at.look(routine.returned));
}

/** Runs a reaction in a later task. Returns what it gives. */
export function react(at: Evaluation, reaction: Refs, args: Arguments): Refs {
  return call(at, reaction, UNDEFINED_REFS, args, { timing: 'later' });
}
