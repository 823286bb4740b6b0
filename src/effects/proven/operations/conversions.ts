// This file finds the code that runs when an object is converted, printed or serialised, such as
// `valueOf` and `toJSON`. It records those calls on the site whose evaluation it is given.
import { PRIMITIVE_TYPES } from '../../../builtins/entries/primitives.js';
import { rootOf } from '../../../builtins/table.js';
import type { Step } from '../../../cfg/step.js';
import { BIGINT, SYMBOL } from '../../../domain/value.js';
import { ANY_KEY, computedKey, listedKeys, namedKey } from '../../model/keys.js';
import { isOfType, type ObjectKind } from '../../model/kinds.js';
import type { HeapObject, Routine } from '../../model/memory.js';
import {
  ANY_PRIMITIVE,
  argumentsOf,
  hasObjects,
  hasUnknown,
  NO_REFS,
  only,
  union,
  unionOf,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { ANY_METHOD } from '../state/realm.js';
import { call } from './calls.js';
import { getProperty, itemsOf, ownValues, walkChain } from './properties.js';

/** The keys that a name or a key step may stand for. */
export function keysOf(
  at: Evaluation,
  name: string | null,
  key: Step | undefined,
  routine: Routine = at.site.routine,
): string[] {
  if (name !== null) return [namedKey(name, at.folds)];
  const source = key!.op === 'unary' && key.detail === 'to-key' ? key.inputs[0] : key!;
  const values = at.refsOf(source, routine);
  if (at.folds) return listedKeys(values) ?? [ANY_KEY];
  const isSymbolConstructor = (step: Step): boolean => {
    const { classes, objects } = at.refsOf(step, routine);
    return (
      classes === 0 && objects.every((object) => object.name === 'Symbol' && at.isKnown(object))
    );
  };
  return [computedKey(source, values, isSymbolConstructor)];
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
  at: Evaluation,
  object: HeapObject,
  key: string,
  argument: Refs = ANY_PRIMITIVE,
): Refs {
  const methods = getProperty(at, only(object), key);
  const builtins = methods.objects.filter(
    ({ kind, name }) => kind === 'builtin' && name !== ANY_METHOD,
  );
  if (!builtins.every((method) => isNative(method.name, key, object)))
    return at.unknown(only(object));
  at.site.mayThrow ||= builtins.length > 0 && key === 'toJSON';
  if (builtins.some(({ name }) => name === ERROR_TEXT)) convertErrorText(at, only(object));
  if (object.kind === 'date' && builtins.length > 0) at.readWorld();
  return call(at, usersOf(methods), only(object), argumentsOf(argument));
}

const ERROR_TEXT = 'Error.prototype.toString';

/**
 * Whether a built-in method is where it belongs, and so only looks at what its object holds.
 * It is not when it is lent to another kind of object, as in `{ toString: Array.prototype.join }`.
 */
function isNative(name: string, key: string, { kind, name: own }: HeapObject): boolean {
  const type = rootOf(name);
  if (name !== `${type}.prototype.${key}`) return false;
  if (type === 'Object' || name === ERROR_TEXT) return true;
  if (kind === 'wrapper') return PRIMITIVE_TYPES.has(type);
  return kind === 'builtin'
    ? type === 'Function' || own === `${type}.prototype`
    : isOfType(kind, type);
}

/** As `Error.prototype.toString` does. */
export function convertErrorText(at: Evaluation, errors: Refs): void {
  const parts = union(getProperty(at, errors, 'name'), getProperty(at, errors, 'message'));
  // An error's name or message may lead back to the error, so objects are not followed.
  if (hasObjects(parts)) at.unknown(parts);
  at.site.mayThrow ||= (parts.classes & SYMBOL) !== 0;
}

/** Visits every known object that `roots` leads to, where `visit` says what each leads to. */
function traverse(at: Evaluation, roots: Refs, visit: (object: HeapObject) => Refs): void {
  const seen = new Set(roots.objects);
  let meetsUnknown = hasUnknown(roots);
  for (const object of seen) {
    const next = at.isKnown(object) ? visit(object) : at.observe(only(object));
    meetsUnknown ||= hasUnknown(next);
    for (const reached of next.objects) seen.add(reached);
  }
  if (meetsUnknown) at.observe();
}

const SHOW_THEIR_ITEMS = new Set<ObjectKind>(['array', 'bytes', 'date']);

export function convert(at: Evaluation, value: Refs): void {
  at.site.mayThrow ||= (value.classes & (SYMBOL | BIGINT)) !== 0 || hasObjects(value);
  if (!hasObjects(value)) return;
  traverse(at, value, (object) => {
    for (const key of ['@@toPrimitive', 'valueOf', 'toString']) callHook(at, object, key);
    getProperty(at, only(object), '@@toStringTag');
    if (object.kind === 'function' || object.kind === 'class') (at.site.texts ??= []).push(object);
    return SHOW_THEIR_ITEMS.has(object.kind) ? itemsOf(at, object) : NO_REFS;
  });
}

function textOfError(at: Evaluation, object: HeapObject): Refs {
  let isError = false;
  walkChain(at, object, ({ name }) => (isError ||= name === 'Error.prototype'));
  return isError
    ? union(getProperty(at, only(object), 'name'), getProperty(at, only(object), 'message'))
    : NO_REFS;
}

const CUSTOM_INSPECTOR = 'nodejs.util.inspect.custom';

/**
 * As `console.log` does: it reads all that it can reach, and names each object's class, but runs no
 * getter.
 */
export function inspect(at: Evaluation, value: Refs): void {
  traverse(at, value, (object) => {
    if (object.kind === 'builtin') return NO_REFS;
    if (object.kind === 'timer') return at.observe(only(object));
    if (object.kind === 'namespace') return ownValues(at, only(object));
    // A function under a symbol may be a custom inspector.
    const isPlain = walkChain(at, object, (link) => {
      // A program can get that symbol only by its name, or from `util`.
      const mayHide = !at.folds || at.hasUnknownCode() || at.spells(CUSTOM_INSPECTOR);
      const keys = [
        ...(mayHide ? [ANY_KEY] : []),
        ...(at.folds ? [`@@for ${CUSTOM_INSPECTOR}`] : []),
      ];
      const symbols =
        link.kind === 'builtin'
          ? NO_REFS
          : unionOf(keys.map((key) => at.read(at.field(link, key))));
      if (usersOf(symbols).objects.length > 0) at.unknown(only(object));
      return false;
    });
    if (!isPlain) return at.observe(only(object));
    getProperty(at, only(object), '@@toStringTag');
    getProperty(at, only(object), '@@iterator', { skipsGetters: true });
    for (const type of getProperty(at, only(object), 'constructor').objects)
      getProperty(at, only(type), 'name');
    object.isEnumerated = true;
    const contents = [...object.fields.values()].reduce(
      (all, place) => union(all, at.read(place)),
      NO_REFS,
    );
    return union(contents, textOfError(at, object));
  });
}

/** As `JSON.stringify` does. */
export function serialize(at: Evaluation, value: Refs): void {
  if (value.classes & BIGINT) getProperty(at, { classes: BIGINT, objects: [] }, 'toJSON');
  traverse(at, value, (object) =>
    object.kind === 'builtin'
      ? NO_REFS
      : union(callHook(at, object, 'toJSON'), ownValues(at, only(object))),
  );
}
