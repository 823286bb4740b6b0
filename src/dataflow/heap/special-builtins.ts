// The built-ins that the table cannot describe. Each gives null where the call has to count as unknown code.
import { NULL, NULLISH, STRING, UNDEFINED } from '../values/value.js';
import type { Special } from '../builtins/table.js';
import { call } from './calls.js';
import { convert } from './conversions.js';
import type { Heap } from './heap.js';
import { advance, allItems, arrayOf, iteratorResult } from './iteration.js';
import { ANY_KEY, BOUND, ITEMS, TARGET } from './keys.js';
import type { HeapObject } from './model.js';
import { awaited, newPromise, react, touch } from './promises.js';
import { forEachOwn, getProperty, isIntact, setProperty } from './properties.js';
import {
  argumentAt,
  argumentsFrom,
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
  withoutPrimitives,
  type Arguments,
  type Refs,
} from './refs.js';

export function applySpecial(
  heap: Heap,
  special: Special,
  receiver: Refs,
  args: Arguments,
): Refs | null {
  const first = argumentAt(args, 0);
  const areAll = (refs: Refs, isRight: (object: HeapObject) => boolean): boolean =>
    !hasUnknown(refs) && refs.objects.every((object) => isRight(object) && isIntact(heap, object));

  switch (special) {
    case 'call':
      return call(heap, receiver, first, { list: args.list.slice(1), more: args.more });
    case 'apply': {
      const list = withoutPrimitives(argumentAt(args, 1));
      heap.site.mayThrow ||= (argumentAt(args, 1).classes & ~NULLISH) !== 0;
      convert(heap, getProperty(heap, list, 'length'));
      return call(heap, receiver, first, { list: [], more: getProperty(heap, list, ITEMS) });
    }
    case 'bind': {
      const bound = heap.allocate('bound');
      heap.site.mayThrow ||= receiver.classes !== 0;
      for (const key of ['name', 'length']) getProperty(heap, receiver, key);
      heap.put(heap.field(bound, TARGET), receiver);
      heap.put(heap.field(bound, BOUND), union(first, argumentsFrom(args, 1)));
      return only(bound);
    }
    case 'source':
      convert(heap, receiver);
      return ofPrimitives(STRING);
    case 'tag':
      getProperty(heap, { ...receiver, classes: receiver.classes & ~NULLISH }, '@@toStringTag');
      return ofPrimitives(STRING);
    case 'assign':
      if (first.classes & ~NULLISH) return null;
      heap.site.mayThrow ||= first.classes !== 0;
      forEachOwn(heap, argumentsFrom(args, args.list.length > 0 ? 1 : 0), (key, values) =>
        setProperty(heap, first, key, values),
      );
      return first;
    case 'create':
      if (hasObjects(argumentAt(args, 1))) return null;
      heap.site.mayThrow ||= (first.classes & ~NULL) !== 0;
      return only(
        heap.allocate('plain', 'plain', union(withoutPrimitives(first), ofPrimitives(NULL))),
      );
    case 'freeze':
      if (!areAll(first, ({ kind }) => kind !== 'builtin')) return null;
      for (const object of first.objects) freeze(heap, object);
      return first;
    case 'getPrototypeOf':
      return prototypesOf(heap, first);
    case 'step':
      if (!areAll(receiver, ({ kind }) => kind === 'iterator' || kind === 'generator')) return null;
      // One model serves `next`, `return` and `throw`.
      heap.site.mayThrow = true;
      heap.put(heap.thrown, first);
      return iteratorResult(
        heap,
        unionOf(receiver.objects.map((iterator) => advance(heap, iterator, first))),
      );
    case 'new-promise': {
      const resolver = heap.allocate('resolver');
      const promise = newPromise(heap, NO_REFS);
      heap.put(heap.field(resolver, TARGET), promise);
      call(heap, first, UNDEFINED_REFS, argumentsOf(only(resolver), only(resolver)), {
        timing: 'caught',
      });
      return promise;
    }
    case 'resolve':
      return newPromise(heap, first);
    case 'reject':
      heap.put(heap.thrown, first);
      return newPromise(heap, NO_REFS);
    case 'all':
    case 'race': {
      // An exception from a user's iterator would become a rejection.
      if (!areAll(first, ({ kind }) => kind === 'array' || kind === 'set')) return null;
      const values = awaited(heap, allItems(heap, first));
      return newPromise(heap, special === 'all' ? arrayOf(heap, values) : values);
    }
    case 'then':
    case 'catch':
    case 'finally':
      return areAll(receiver, ({ kind }) => kind === 'promise')
        ? chain(heap, special, receiver, first, argumentAt(args, 1))
        : null;
  }
}

function prototypesOf(heap: Heap, values: Refs): Refs {
  const known = union(
    unionOf(values.objects.map(({ prototype }) => heap.look(prototype))),
    ofPrimitives(NULL),
  );
  const isPlain = (object: HeapObject): boolean =>
    !object.routine?.body.isGenerator && !object.routine?.body.isAsync && isIntact(heap, object);
  if (values.classes === 0 && values.objects.every(isPlain)) return known;
  // A proxy's trap sees only its own target, so a built-in prototype is handed to nothing.
  const own = {
    classes: values.classes,
    objects: values.objects.filter(({ kind }) => kind !== 'builtin'),
  };
  return union(heap.unknown(own), heap.realm.somePrototype);
}

/** Every later use of the object depends on this, since each reads what an unknown key may have written. */
function freeze(heap: Heap, object: HeapObject): void {
  if (!object.isFrozen) heap.changed(object);
  object.isFrozen = true;
  heap.write(heap.field(object, ANY_KEY), NO_REFS);
}

function chain(
  heap: Heap,
  method: 'then' | 'catch' | 'finally',
  promises: Refs,
  first: Refs,
  second: Refs,
): Refs {
  const values = unionOf(promises.objects.map((promise) => touch(heap, promise)));
  const onRejected = withoutPrimitives(method === 'then' ? second : first);
  const results = [
    method === 'then'
      ? react(heap, withoutPrimitives(first), argumentsOf(union(values, ofPrimitives(UNDEFINED))))
      : NO_REFS,
    hasObjects(onRejected)
      ? react(heap, onRejected, method === 'finally' ? NO_ARGUMENTS : argumentsOf(heap.caught()))
      : NO_REFS,
    method !== 'then' || first.classes !== 0 ? values : NO_REFS,
  ];
  if (heap.site.unknown !== 'none') heap.escape(promises);
  return newPromise(heap, unionOf(results));
}
