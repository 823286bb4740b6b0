// This file models the iteration protocol. An array, Map, Set or string stands for its own
// iterator, since no other code can see that iterator. It needs the evaluation of the site that
// iterates.
import { BOOLEAN, NUMBER, STRING } from '../../../domain/value.js';
import { ITEMS, PROGRESS, TARGET } from '../../model/keys.js';
import type { ObjectKind } from '../../model/kinds.js';
import type { HeapObject } from '../../model/memory.js';
import {
  argumentsOf,
  hasUnknown,
  NO_ARGUMENTS,
  NO_REFS,
  ofObjects,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  withoutPrimitives,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { call, enter } from './calls.js';
import { callHook, convert, usersOf } from './conversions.js';
import { forEachOwn, getProperty, isIntact, itemsOf, walkChain } from './properties.js';

const isCollection = ({ kind }: HeapObject): boolean =>
  kind === 'array' || kind === 'arguments' || kind === 'map' || kind === 'set' || kind === 'bytes';

const ALWAYS_ITERABLE = new Set<ObjectKind>([
  'array',
  'arguments',
  'map',
  'set',
  'iterator',
  'generator',
]);

/** A new array with these elements. */
export function arrayOf(at: Evaluation, items: Refs, role = 'array'): Refs {
  const array = at.allocate('array', role);
  at.put(at.field(array, ITEMS), items);
  return only(array);
}

export function pairsOf(at: Evaluation, items: Refs): Refs {
  return arrayOf(at, union(items, ofPrimitives(STRING | NUMBER)), 'pair');
}

export function openIterator(at: Evaluation, iterable: Refs): Refs {
  const { realm, site } = at;
  site.mayThrow ||= (iterable.classes & ~STRING) !== 0;
  const isStandard = isIntact(at, realm.object('Iterator.prototype'));
  let iterators = hasUnknown(iterable) ? at.unknown() : NO_REFS;
  if (iterable.classes & STRING) {
    iterators = union(
      iterators,
      isStandard && isIntact(at, realm.object('String.prototype'))
        ? ofPrimitives(STRING)
        : at.unknown(),
    );
  }
  for (const object of iterable.objects) {
    const methods = getProperty(at, only(object), '@@iterator');
    if (!isCollection(object))
      iterators = union(
        iterators,
        withoutPrimitives(call(at, methods, only(object), NO_ARGUMENTS)),
      );
    else
      iterators = union(
        iterators,
        isStandard && usersOf(methods) === NO_REFS ? only(object) : at.unknown(only(object)),
      );
    site.mayThrow ||= !ALWAYS_ITERABLE.has(object.kind);
  }
  return iterators;
}

/** Takes one step. Returns the item. */
export function nextItem(at: Evaluation, iterators: Refs, sent: Refs = UNDEFINED_REFS): Refs {
  let items = hasUnknown(iterators) ? at.unknown(sent) : ofPrimitives(iterators.classes & STRING);
  for (const iterator of iterators.objects) {
    if (!isIntact(at, iterator)) {
      items = union(items, at.unknown(sent));
    } else if (isCollection(iterator)) {
      const contents = itemsOf(at, iterator);
      items = union(
        items,
        iterator.kind === 'map' ? pairsOf(at, contents) : union(contents, UNDEFINED_REFS),
      );
    } else {
      at.site.mayThrow ||= iterator.kind === 'plain';
      items = union(
        items,
        unpack(
          at,
          call(at, getProperty(at, only(iterator), 'next'), only(iterator), argumentsOf(sent)),
        ),
      );
    }
  }
  return items;
}

function unpack(at: Evaluation, results: Refs): Refs {
  getProperty(at, results, 'done');
  return getProperty(at, results, 'value');
}

/** Takes every step. */
export function remainingItems(at: Evaluation, iterators: Refs, sent?: Refs): Refs {
  at.site.mayHang ||=
    hasUnknown(iterators) || iterators.objects.some(({ kind }) => kind === 'plain');
  return nextItem(at, iterators, sent);
}

/** Calls `return`, or for `yield*` also `throw`. */
export function closeIterator(
  at: Evaluation,
  iterators: Refs,
  method = 'return',
  sent: Refs = UNDEFINED_REFS,
): Refs {
  let items = hasUnknown(iterators) ? at.unknown(sent) : NO_REFS;
  for (const iterator of iterators.objects) {
    if (!isIntact(at, iterator)) items = union(items, at.unknown(sent));
    else if (iterator.kind === 'generator') items = union(items, advance(at, iterator, sent));
    else if (iterator.kind !== 'iterator' && !isCollection(iterator))
      items = union(items, unpack(at, callHook(at, iterator, method, sent)));
    at.site.mayThrow ||= iterator.kind === 'plain';
  }
  return items;
}

/** As the built-ins do, which close the iterator if they fail. */
export function allItems(at: Evaluation, iterable: Refs): Refs {
  const iterators = openIterator(at, iterable);
  closeIterator(at, iterators);
  return remainingItems(at, iterators);
}

/** As `Array.from` takes them: by iterating, or from an object that is merely like an array. */
export function listedItems(at: Evaluation, list: Refs): Refs {
  const arrayLikes = ofObjects(list.objects.filter(({ kind }) => !ALWAYS_ITERABLE.has(kind)));
  convert(at, getProperty(at, arrayLikes, 'length'));
  return union(allItems(at, list), getProperty(at, arrayLikes, ITEMS));
}

/** One step of a built-in iterator or a generator. Returns the item. */
export function advance(at: Evaluation, iterator: HeapObject, sent: Refs): Refs {
  const progress = at.field(iterator, PROGRESS);
  at.read(progress);
  at.write(progress, NO_REFS);
  const { routine } = iterator;
  if (routine) {
    at.put(routine.sent, sent);
    enter(at, routine, NO_REFS, null, {});
    return union(at.look(routine.returned), sent);
  }
  // It sees changes made to its collection since it was created.
  const sources = at.look(at.field(iterator, TARGET));
  if (hasUnknown(sources)) at.unknown(only(iterator));
  for (const source of sources.objects) {
    if (isIntact(at, source)) itemsOf(at, source);
    else at.unknown(only(iterator));
  }
  return union(at.look(at.field(iterator, ITEMS)), UNDEFINED_REFS);
}

export function iteratorResult(at: Evaluation, item: Refs): Refs {
  const result = at.allocate('plain', 'iterator result');
  at.put(at.field(result, 'value'), item);
  at.put(at.field(result, 'done'), ofPrimitives(BOOLEAN));
  return only(result);
}

/** What `for … in` looks at. */
export function readKeys(at: Evaluation, subject: Refs): void {
  if (hasUnknown(subject)) at.observe();
  for (const start of [...subject.objects, ...at.realm.prototypesOfPrimitives(subject.classes)]) {
    const isKnown = walkChain(at, start, (object) => {
      if (object.kind !== 'builtin') forEachOwn(at, only(object), null);
      return false;
    });
    if (!isKnown) at.observe(only(start));
  }
}
