// Code that runs when an object is converted, printed or serialised.
import type { Step } from '../../cfg/step.js';
import { BIGINT, SYMBOL } from '../values/value.js';
import { call } from './calls.js';
import type { Heap } from './heap.js';
import { ANY_KEY, computedKey, namedKey } from './keys.js';
import type { HeapObject, Routine } from './model.js';
import { getProperty, itemsOf, ownValues, walkChain } from './properties.js';
import {
  ANY_PRIMITIVE,
  argumentsOf,
  hasObjects,
  hasUnknown,
  NO_REFS,
  only,
  union,
  type Refs,
} from './refs.js';

/** The key that a name or a key step stands for. */
export function keyOf(
  heap: Heap,
  name: string | null,
  key: Step | undefined,
  routine: Routine = heap.site.routine,
): string {
  if (name !== null) return namedKey(name);
  const source = key!.op === 'unary' && key.detail === 'to-key' ? key.inputs[0] : key!;
  return computedKey(source, heap.refsOf(source, routine), (step) => {
    const { classes, objects } = heap.refsOf(step, routine);
    return (
      classes === 0 && objects.every((object) => object.name === 'Symbol' && heap.isKnown(object))
    );
  });
}

/** The functions among `refs` that a built-in did not put there. */
export function usersOf({ classes, objects }: Refs): Refs {
  const own = objects.filter(
    ({ kind }) => kind === 'function' || kind === 'bound' || kind === 'resolver',
  );
  return own.length > 0 || hasUnknown({ classes, objects })
    ? { classes: classes & ~ANY_PRIMITIVE.classes, objects: own }
    : NO_REFS;
}

/** Calls a method that the language looks for, if the file's own code may have supplied it. */
export function callHook(
  heap: Heap,
  object: HeapObject,
  key: string,
  argument: Refs = ANY_PRIMITIVE,
): Refs {
  const methods = getProperty(heap, only(object), key);
  // A built-in lent to another kind of object, as in `{ toString: Array.prototype.join }`.
  const isBorrowed = ({ kind, name }: HeapObject): boolean =>
    kind === 'builtin' && !name.endsWith(`.${key}`) && name !== '?';
  if (methods.objects.some(isBorrowed)) return heap.unknown(only(object));
  return call(heap, usersOf(methods), only(object), argumentsOf(argument));
}

/** Visits every known object that `roots` leads to, where `visit` says what each leads to. */
function traverse(heap: Heap, roots: Refs, visit: (object: HeapObject) => Refs): void {
  const seen = new Set(roots.objects);
  let meetsUnknown = hasUnknown(roots);
  for (const object of seen) {
    const next = heap.isKnown(object) ? visit(object) : heap.observe(only(object));
    meetsUnknown ||= hasUnknown(next);
    for (const reached of next.objects) seen.add(reached);
  }
  if (meetsUnknown) heap.observe();
}

export function convert(heap: Heap, value: Refs): void {
  heap.site.mayThrow ||= (value.classes & (SYMBOL | BIGINT)) !== 0 || hasObjects(value);
  if (!hasObjects(value)) return;
  traverse(heap, value, (object) => {
    for (const key of ['@@toPrimitive', 'valueOf', 'toString']) callHook(heap, object, key);
    getProperty(heap, only(object), '@@toStringTag');
    if (object.kind === 'function' || object.kind === 'class')
      (heap.site.texts ??= []).push(object);
    return object.kind === 'array' ? itemsOf(heap, object) : textOfError(heap, object);
  });
}

function textOfError(heap: Heap, object: HeapObject): Refs {
  let isError = false;
  walkChain(heap, object, ({ name }) => (isError ||= name === 'Error.prototype'));
  return isError
    ? union(getProperty(heap, only(object), 'name'), getProperty(heap, only(object), 'message'))
    : NO_REFS;
}

/** As `console.log` does: it reads all that it can reach, and names each object's class, but runs no getter. */
export function inspect(heap: Heap, value: Refs): void {
  traverse(heap, value, (object) => {
    if (object.kind === 'builtin') return NO_REFS;
    // A function under a symbol may be a custom inspector.
    const isPlain = walkChain(heap, object, (link) => {
      const symbols = link.kind === 'builtin' ? NO_REFS : heap.read(heap.field(link, ANY_KEY));
      if (usersOf(symbols).objects.length > 0) heap.unknown(only(object));
      return false;
    });
    if (!isPlain) return heap.observe(only(object));
    getProperty(heap, only(object), '@@toStringTag');
    getProperty(heap, only(object), '@@iterator', { skipsGetters: true });
    for (const type of getProperty(heap, only(object), 'constructor').objects)
      getProperty(heap, only(type), 'name');
    object.isEnumerated = true;
    const contents = [...object.fields.values()].reduce(
      (all, place) => union(all, heap.read(place)),
      NO_REFS,
    );
    return union(contents, textOfError(heap, object));
  });
}

/** As `JSON.stringify` does. */
export function serialize(heap: Heap, value: Refs): void {
  if (value.classes & BIGINT) getProperty(heap, { classes: BIGINT, objects: [] }, 'toJSON');
  traverse(heap, value, (object) =>
    object.kind === 'builtin'
      ? NO_REFS
      : union(callHook(heap, object, 'toJSON'), ownValues(heap, only(object))),
  );
}
