// This file computes what operators and a few built-ins give for known values, which lets constants
// decide branches. It adds what depends on the identity of objects, and leaves the rest to
// src/domain. Folding needs a whole program, and the site must already have recorded the
// operation's effects.
import { PRIMITIVE_TYPES } from '../../../builtins/entries/primitives.js';
import { GLOBAL_OBJECT, isPrototype } from '../../../builtins/names.js';
import type { Step } from '../../../cfg/step.js';
import { stepValue } from '../../../domain/steps.js';
import * as values from '../../../domain/value.js';
import {
  BOOLEAN,
  FALSE,
  FUNCTION,
  NAN,
  NULL,
  NUMBER,
  OBJECT,
  REFERENCE,
  STRING,
  SYMBOL,
  TRUE,
  truthClasses,
  UNDEFINED,
  ZERO,
  type Value,
} from '../../../domain/value.js';
import { isNamed } from '../../model/keys.js';
import { typeOfKind } from '../../model/kinds.js';
import { LISTABLE, openClassesOf } from '../../model/listed.js';
import type { HeapObject } from '../../model/memory.js';
import {
  argumentAt,
  hasObjects,
  hasUnknown,
  NO_REFS,
  ofConstant,
  ofPrimitives,
  only,
  union,
  unionOf,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { getProperty, ownPlaces, walkChain } from './properties.js';
import { isCallable } from './safety.js';

/** More results than this from one operator are taken to come from a loop. */
const MAX_RESULTS = 4;

const isStandIn = ({ kind, name }: HeapObject): boolean =>
  kind === 'builtin' && name.startsWith('?');

export function classesOfRefs(refs: Refs): number {
  let classes = refs.classes | (hasUnknown(refs) ? FUNCTION : 0);
  for (const object of refs.objects) classes |= classesOfObject(object);
  return classes;
}

export function classesOfObject(object: HeapObject): number {
  if (object.kind === 'plain' || object.kind === 'array') return OBJECT;
  return isStandIn(object)
    ? OBJECT | FUNCTION
    : isCallable(object)
      ? FUNCTION
      : object.kind === 'timer'
        ? OBJECT | NUMBER
        : OBJECT;
}

export function valueOfRefs(refs: Refs): Value {
  const classes = classesOfRefs(refs);
  const { listed } = refs;
  if (!listed) return values.ofClasses(classes);
  const constants = listed.constants.filter((constant) => typeof constant !== 'symbol');
  return values.join(
    values.ofClasses(classes & ~(listed.classes & ~SYMBOL)),
    values.ofConstants(constants),
  );
}

const ofTruth = (canBeTrue: boolean, canBeFalse: boolean): Refs =>
  ofPrimitives(truthClasses(canBeTrue, canBeFalse));

export function foldedOperator(
  at: Evaluation,
  step: Step,
  operands: readonly Refs[],
  known: readonly Value[],
): Refs {
  const [left, right] = operands;
  if (step.detail === '===') return ofTruth(mayBeEqual(left, right), !areEqual(left, right));
  if (step.detail === '!==') return ofTruth(!areEqual(left, right), mayBeEqual(left, right));
  if (step.detail === 'instanceof') return instanceOf(at, left, right);
  const { classes, members } = stepValue(step, known);
  const isListed = members !== null && (members.length <= MAX_RESULTS || step.detail === 'typeof');
  // `members` lists no symbols, so a key that may be a symbol keeps that class.
  const listed = isListed ? LISTABLE & ~SYMBOL : 0;
  return unionOf([
    ofPrimitives(classes & ~REFERENCE & ~listed),
    ...(isListed ? members.map(ofConstant) : []),
  ]);
}

/** Built-in functions can have two names, as `parseInt` has. */
const isBuiltinFunction = ({ kind, name }: HeapObject): boolean =>
  kind === 'inherited' || (kind === 'builtin' && !/^[A-Z]\w*(\.prototype)?$/.test(name));

function mayBeEqual(a: Refs, b: Refs): boolean {
  const shared = a.classes & b.classes & ~NAN;
  if (shared & ~LISTABLE || shared & (openClassesOf(a) | openClassesOf(b))) return true;
  if (a.listed?.constants.some((constant) => b.listed?.constants.includes(constant))) return true;
  const mayBeAnything = (refs: Refs): boolean =>
    hasUnknown(refs) ||
    refs.objects.some((object) => isStandIn(object) || object.kind === 'inherited');
  if ((mayBeAnything(a) && hasObjects(b)) || (mayBeAnything(b) && hasObjects(a))) return true;
  if (a.objects.some(isBuiltinFunction) && b.objects.some(isBuiltinFunction)) return true;
  return (
    a.objects.some((object) => b.objects.includes(object)) ||
    [a, b].some(({ objects }) => objects.some(({ kind }) => kind === 'timer'))
  );
}

/**
 * The set's value, if it is sure to be just one. An abstract object or a new symbol can stand for
 * many run-time values, so those do not count.
 */
function soleValueOf({ classes, objects, listed }: Refs): unknown {
  if (objects.length > 0) {
    // Async functions and generators have constructors of their own, which the model takes for
    // Function.
    const [{ kind, name }] = objects;
    return classes === 0 &&
      objects.length === 1 &&
      kind === 'builtin' &&
      !/^(\?|Function|Iterator|TypedArray)/.test(name)
      ? objects[0]
      : undefined;
  }
  if (!listed)
    return [UNDEFINED, NULL, TRUE, FALSE, ZERO, values.EMPTY_STRING].includes(classes)
      ? `class ${classes}`
      : undefined;
  const [constant] = listed.constants;
  const isOne = listed.constants.length === 1 && classes === listed.classes;
  return isOne && !(typeof constant === 'symbol' && constant.description!.startsWith('new '))
    ? listed.constants
    : undefined;
}

function areEqual(a: Refs, b: Refs): boolean {
  const [first, second] = [soleValueOf(a), soleValueOf(b)];
  return (
    first !== undefined &&
    (Array.isArray(first) && Array.isArray(second) ? first[0] === second[0] : first === second)
  );
}

/**
 * Folds `instanceof`. The site has already recorded its reads and any `Symbol.hasInstance` call.
 */
function instanceOf(at: Evaluation, value: Refs, types: Refs): Refs {
  if (at.site.unknown !== 'none' || at.site.calls.length > 0) return ofPrimitives(BOOLEAN);
  const prototypes = getProperty(at, types, 'prototype');
  if (hasUnknown(prototypes) || [...prototypes.objects, ...value.objects].some(isStandIn))
    return ofPrimitives(BOOLEAN);
  let canBeTrue = false;
  let canBeFalse = value.classes !== 0 || soleValueOf(prototypes) === undefined;
  for (const object of value.objects) {
    let isFound = false;
    walkChain(at, object, (link) => {
      canBeFalse ||=
        link.prototype.refs.objects.length + Number(link.prototype.refs.classes !== 0) > 1;
      return (isFound ||= link !== object && prototypes.objects.includes(link));
    });
    canBeTrue ||= isFound;
    canBeFalse ||= !isFound;
  }
  return ofTruth(canBeTrue, canBeFalse);
}

/** A closer result than the table gives, or null. */
export function foldedResult(
  at: Evaluation,
  name: string,
  receiver: Refs,
  args: Arguments,
): Refs | null {
  const first = argumentAt(args, 0);
  switch (name) {
    case 'Array.isArray': {
      const isArray = ({ kind, name: own }: HeapObject): boolean =>
        kind === 'array' || own === 'Array.prototype';
      if (hasUnknown(first) || first.objects.some(isStandIn)) return null;
      return ofTruth(
        first.objects.some(isArray),
        first.classes !== 0 || !first.objects.every(isArray),
      );
    }
    case 'ArrayBuffer.isView':
      return hasUnknown(first) || first.objects.some(({ kind }) => kind === 'bytes')
        ? null
        : first === NO_REFS
          ? first
          : ofConstant(false);
    case 'Symbol':
      return at.heap.whole!.symbols.madeAt(at.site);
    case 'Symbol.for': {
      const names = first.listed?.constants ?? [];
      const isListed = !hasObjects(first) && first.classes === (first.listed?.classes ?? 0);
      return isListed
        ? unionOf(names.map((each) => at.heap.whole!.symbols.named(`for ${String(each)}`)))
        : null;
    }
    case 'Object.prototype.toString':
      return hasUnknown(receiver) ? null : tagsOf(at, receiver);
    default:
      return null;
  }
}

const TAGGED_KINDS = new Set([
  'plain',
  'array',
  'regexp',
  'date',
  'class',
  'function',
  'arguments',
]);

function tagsOf(at: Evaluation, { classes, objects }: Refs): Refs | null {
  const tags = [
    ...PRIMITIVE_TYPES,
    ['Null', NULL] as const,
    ['Undefined', UNDEFINED] as const,
  ].flatMap(([type, members]) => (classes & members ? type : []));
  for (const object of objects) {
    const { kind, routine } = object;
    const hasOwnTag = getProperty(at, only(object), '@@toStringTag').classes !== UNDEFINED;
    if (!TAGGED_KINDS.has(kind) || hasOwnTag || routine?.body.isAsync || routine?.body.isGenerator)
      return null;
    tags.push(kind === 'arguments' ? 'Arguments' : typeOfKind(kind));
    // An instance of a subclass of Error is a plain object here.
    if (kind === 'plain')
      walkChain(at, object, ({ name }) => name === 'Error.prototype' && tags.push('Error') > 0);
  }
  return at.site.unknown === 'none'
    ? unionOf(tags.map((tag) => ofConstant(`[object ${tag}]`)))
    : null;
}

/** The strings that the keys of the values may be. The site has read them already. */
export function namesIn(at: Evaluation, subject: Refs, isInherited = false): Refs {
  const any = ofPrimitives(STRING);
  if (!at.folds || subject.classes & (STRING | OBJECT)) return any;
  let names = NO_REFS;
  const add = (object: HeapObject): boolean => {
    if (
      object.kind === 'builtin' &&
      isInherited &&
      object.name !== GLOBAL_OBJECT &&
      isPrototype(object.name)
    )
      return false;
    if (object.kind !== 'plain') return (names = any) === any;
    for (const place of ownPlaces(at, object)) {
      if (at.look(place) === NO_REFS && !place.getters && !place.setters) continue;
      if (!place.key.startsWith('@@'))
        names = union(
          names,
          isNamed(place.key) && !place.key.startsWith('"') ? ofConstant(place.key) : any,
        );
    }
    return !isInherited;
  };
  return subject.objects.every((object) => walkChain(at, object, add)) ? names : any;
}
