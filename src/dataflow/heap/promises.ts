// Promises. The steps that touch one promise are all kept or all cut, which preserves both the order of its
// jobs and the handlers of its rejection. Jobs of unrelated promises never change places, so those can go.
import { call } from './calls.js';
import { usersOf } from './conversions.js';
import type { Heap } from './heap.js';
import { ITEMS } from './keys.js';
import { HeapObject, type Routine } from './model.js';
import { getProperty, isIntact } from './properties.js';
import {
  hasUnknown,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  type Arguments,
  type Refs,
} from './refs.js';

/** Returns the values that it can be fulfilled with. */
export function touch(heap: Heap, promise: HeapObject): Refs {
  if (!isIntact(heap, promise)) return heap.unknown();
  const state = heap.field(promise, ITEMS);
  heap.write(state, NO_REFS);
  return heap.read(state);
}

/** What awaiting these values gives. */
export function awaited(heap: Heap, values: Refs): Refs {
  let result = hasUnknown(values) ? heap.unknown() : ofPrimitives(values.classes);
  for (const object of values.objects) {
    if (object.kind === 'promise') result = union(result, touch(heap, object));
    else if (usersOf(getProperty(heap, only(object), 'then')) === NO_REFS)
      result = union(result, only(object));
    else result = union(result, heap.unknown(only(object)));
  }
  return result;
}

export function resolve(heap: Heap, promise: HeapObject, values: Refs): Refs {
  const fulfilment = awaited(heap, values);
  // Unknown code may settle it, at a time of its own choosing.
  if (heap.site.unknown !== 'none') heap.escape(only(promise));
  touch(heap, promise);
  heap.put(heap.field(promise, ITEMS), fulfilment);
  return only(promise);
}

export function newPromise(heap: Heap, values: Refs): Refs {
  return resolve(heap, heap.allocate('promise'), values);
}

export function promiseOfCall(heap: Heap, routine: Routine): Refs {
  if (!routine.promise) {
    routine.promise = new HeapObject('promise', null);
    routine.promise.prototype.refs = heap.realm.prototypeFor('promise');
  }
  return resolve(heap, routine.promise, heap.look(routine.returned));
}

/** Runs a reaction in a later task. Returns what it gives. */
export function react(heap: Heap, reaction: Refs, args: Arguments): Refs {
  return call(heap, reaction, UNDEFINED_REFS, args, { timing: 'later' });
}
