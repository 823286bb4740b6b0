// The iteration protocol. An array, Map, Set or string stands for its own iterator, since no other code can see that.
import { BOOLEAN, NUMBER, STRING } from '../values/value.js';
import { call, enter } from './calls.js';
import { callHook, usersOf } from './conversions.js';
import type { Heap } from './heap.js';
import { ITEMS, PROGRESS, TARGET } from './keys.js';
import type { HeapObject } from './model.js';
import { forEachOwn, getProperty, isIntact, itemsOf, walkChain } from './properties.js';
import {
  argumentsOf,
  hasUnknown,
  NO_ARGUMENTS,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  withoutPrimitives,
  type Refs,
} from './refs.js';

const isCollection = ({ kind }: HeapObject): boolean =>
  kind === 'array' || kind === 'map' || kind === 'set';

/** A new array with these elements. */
export function arrayOf(heap: Heap, items: Refs, role = 'array'): Refs {
  const array = heap.allocate('array', role);
  heap.put(heap.field(array, ITEMS), items);
  return only(array);
}

export function pairsOf(heap: Heap, items: Refs): Refs {
  return arrayOf(heap, union(items, ofPrimitives(STRING | NUMBER)), 'pair');
}

export function openIterator(heap: Heap, iterable: Refs): Refs {
  const { realm, site } = heap;
  site.mayThrow ||= (iterable.classes & ~STRING) !== 0;
  const isStandard = isIntact(heap, realm.object('Iterator.prototype'));
  let iterators = hasUnknown(iterable) ? heap.unknown() : NO_REFS;
  if (iterable.classes & STRING) {
    iterators = union(
      iterators,
      isStandard && isIntact(heap, realm.object('String.prototype'))
        ? ofPrimitives(STRING)
        : heap.unknown(),
    );
  }
  for (const object of iterable.objects) {
    const methods = getProperty(heap, only(object), '@@iterator');
    if (!isCollection(object))
      iterators = union(
        iterators,
        withoutPrimitives(call(heap, methods, only(object), NO_ARGUMENTS)),
      );
    else
      iterators = union(
        iterators,
        isStandard && usersOf(methods) === NO_REFS ? only(object) : heap.unknown(only(object)),
      );
    site.mayThrow ||= object.kind === 'plain';
  }
  return iterators;
}

/** Takes one step. Returns the item. */
export function nextItem(heap: Heap, iterators: Refs, sent: Refs = UNDEFINED_REFS): Refs {
  let items = hasUnknown(iterators) ? heap.unknown(sent) : ofPrimitives(iterators.classes & STRING);
  for (const iterator of iterators.objects) {
    if (!isIntact(heap, iterator)) {
      items = union(items, heap.unknown(sent));
    } else if (isCollection(iterator)) {
      const contents = itemsOf(heap, iterator);
      items = union(
        items,
        iterator.kind === 'map' ? pairsOf(heap, contents) : union(contents, UNDEFINED_REFS),
      );
    } else {
      heap.site.mayThrow ||= iterator.kind === 'plain';
      items = union(
        items,
        unpack(
          heap,
          call(heap, getProperty(heap, only(iterator), 'next'), only(iterator), argumentsOf(sent)),
        ),
      );
    }
  }
  return items;
}

function unpack(heap: Heap, results: Refs): Refs {
  getProperty(heap, results, 'done');
  return getProperty(heap, results, 'value');
}

/** Takes every step. */
export function remainingItems(heap: Heap, iterators: Refs, sent?: Refs): Refs {
  heap.site.mayHang ||=
    hasUnknown(iterators) || iterators.objects.some(({ kind }) => kind === 'plain');
  return nextItem(heap, iterators, sent);
}

/** Calls `return`, or for `yield*` also `throw`. */
export function closeIterator(
  heap: Heap,
  iterators: Refs,
  method = 'return',
  sent: Refs = UNDEFINED_REFS,
): Refs {
  let items = hasUnknown(iterators) ? heap.unknown(sent) : NO_REFS;
  for (const iterator of iterators.objects) {
    if (!isIntact(heap, iterator)) items = union(items, heap.unknown(sent));
    else if (iterator.kind === 'generator') items = union(items, advance(heap, iterator, sent));
    else if (iterator.kind !== 'iterator' && !isCollection(iterator))
      items = union(items, unpack(heap, callHook(heap, iterator, method, sent)));
    heap.site.mayThrow ||= iterator.kind === 'plain';
  }
  return items;
}

/** As the built-ins do, which close the iterator if they fail. */
export function allItems(heap: Heap, iterable: Refs): Refs {
  const iterators = openIterator(heap, iterable);
  closeIterator(heap, iterators);
  return remainingItems(heap, iterators);
}

/** One step of a built-in iterator or a generator. Returns the item. */
export function advance(heap: Heap, iterator: HeapObject, sent: Refs): Refs {
  const progress = heap.field(iterator, PROGRESS);
  heap.read(progress);
  heap.write(progress, NO_REFS);
  const { routine } = iterator;
  if (routine) {
    heap.put(routine.sent, sent);
    enter(heap, routine, NO_REFS, null, {});
    return union(heap.look(routine.returned), sent);
  }
  // It sees changes made to its collection since it was created.
  const sources = heap.look(heap.field(iterator, TARGET));
  if (hasUnknown(sources)) heap.unknown(only(iterator));
  for (const source of sources.objects) {
    if (isIntact(heap, source)) itemsOf(heap, source);
    else heap.unknown(only(iterator));
  }
  return union(heap.look(heap.field(iterator, ITEMS)), UNDEFINED_REFS);
}

export function iteratorResult(heap: Heap, item: Refs): Refs {
  const result = heap.allocate('plain', 'iterator result');
  heap.put(heap.field(result, 'value'), item);
  heap.put(heap.field(result, 'done'), ofPrimitives(BOOLEAN));
  return only(result);
}

/** What `for … in` looks at. */
export function readKeys(heap: Heap, subject: Refs): void {
  if (hasUnknown(subject)) heap.observe();
  for (const start of [...subject.objects, ...heap.realm.prototypesOfPrimitives(subject.classes)]) {
    const isKnown = walkChain(heap, start, (object) => {
      if (object.kind !== 'builtin') forEachOwn(heap, only(object), null);
      return false;
    });
    if (!isKnown) heap.observe(only(start));
  }
}
