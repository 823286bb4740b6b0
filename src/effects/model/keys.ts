// This file groups property keys, so that all the numeric keys of an object share one place. The
// name of a group starts with a NUL, and must not be treated as a real key.
import type { Step } from '../../cfg/step.js';
import { BIGINT, classOf, NUMBER, STRING, SYMBOL } from '../../domain/value.js';
import { openClassesOf } from './listed.js';
import { hasObjects, type Refs } from './refs.js';

/** Every number-like key. It also holds the contents of a Map, Set, iterator or promise. */
export const ITEMS = '\0items';
/** A key that only a run can tell. Written under it, a value may be under any key. */
export const ANY_KEY = '\0any';
/** How far an iterator or generator has got. */
export const PROGRESS = '\0progress';
/**
 * Internal slots: what an iterator walks or a bound function calls, and what that function was
 * bound to.
 */
export const TARGET = '\0target';
export const BOUND = '\0bound';
export const BOUND_ARGUMENTS = '\0bound arguments';
/** Which object is the prototype, for an object that is given another. */
export const PARENT = '\0parent';

/** Whether the key is one that source code can spell. */
export function isNamed(key: string): boolean {
  return !key.startsWith('\0');
}

export function isInternal(key: string): boolean {
  return (
    key === PROGRESS || key === TARGET || key === BOUND || key === BOUND_ARGUMENTS || key === PARENT
  );
}

const KEYS_OF_PRIMITIVES = new Set(['undefined', 'null', 'true', 'false']);

/**
 * With `isExact`, keys are followed as constants, so `null` and its kin can be told from numbers.
 */
export function namedKey(name: string, isExact = false): string {
  // Such a string must not pass for a symbol.
  if (name.startsWith('@@')) return `"${name}`;
  return (!isExact && KEYS_OF_PRIMITIVES.has(name)) ||
    String(Number(name)) === name ||
    /^-?\d+$/.test(name)
    ? ITEMS
    : name;
}

/** Well-known symbols are keys like '@@iterator'. */
export function computedKey(
  source: Step,
  refs: Refs,
  isSymbolConstructor: (step: Step) => boolean,
): string {
  if (source.op === 'constant') return namedKey(String(source.detail));
  if (source.op === 'get' && source.detail !== null && isSymbolConstructor(source.inputs[0]))
    return `@@${source.detail}`;
  return refs.classes & (STRING | SYMBOL) || hasObjects(refs) ? ANY_KEY : ITEMS;
}

/** The keys that the values stand for, where they are known one by one. Otherwise null. */
export function listedKeys(refs: Refs): string[] | null {
  if (hasObjects(refs) || openClassesOf(refs) & (STRING | SYMBOL)) return null;
  const keys = (refs.listed?.constants ?? []).map((constant) =>
    typeof constant === 'symbol' ? `@@${constant.description}` : namedKey(String(constant), true),
  );
  for (const sole of ['', undefined, null, true, false])
    if (refs.classes & classOf(sole)) keys.push(String(sole));
  if (refs.classes & (NUMBER | BIGINT)) keys.push(ITEMS);
  return [...new Set(keys)];
}

/**
 * Whether the key is a symbol that the language looks for. Those that code makes have a space in
 * their names.
 */
export function isWellKnown(key: string): boolean {
  return key.startsWith('@@') && !key.includes(' ');
}

/** How source code would name a property of an object, if the object has a name. */
export function pathName(owner: string | null, key: string): string {
  return !owner ? key : key.startsWith('[') ? owner + key : `${owner}.${key}`;
}
