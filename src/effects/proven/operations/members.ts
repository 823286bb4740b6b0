// This file builds the objects of literals and classes. Defining a member is part of making the
// object, and does not count as a write. It needs the evaluation of a `class`, `define` or
// `finish-class` step, or of a call that constructs.
import type { Step, StepOf } from '../../../cfg/step.js';
import { NULL } from '../../../domain/value.js';
import { isWellKnown } from '../../model/keys.js';
import type { Call, HeapObject, Place, Routine, Site } from '../../model/memory.js';
import {
  hasUnknown,
  NO_ARGUMENTS,
  NO_REFS,
  only,
  UNDEFINED_REFS,
  union,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { activationOf, enter } from './calls.js';
import { keysOf } from './conversions.js';
import { addAccessors } from './descriptors.js';
import { parentsFrom } from './reflection.js';

export function createClass(at: Evaluation, step: Step): Refs {
  const [superclass, superPrototype] = step.inputs.map((input) => at.refsOf(input));
  at.site.mayThrow ||= step.inputs.length > 0;
  const type = at.allocate('class', 'class', superclass ? parentsFrom(superclass) : undefined);
  const prototype = at.allocate(
    'plain',
    'prototype',
    superPrototype ? parentsFrom(superPrototype) : undefined,
  );
  if (superclass?.classes & NULL) at.inherit(type, at.realm.prototypeFor('class'));
  for (const [owner, key, value] of [
    [type, 'prototype', prototype],
    [prototype, 'constructor', type],
  ] as const) {
    at.field(owner, key).isAlwaysPresent = true;
    at.put(at.field(owner, key), only(value));
  }
  return only(type);
}

/** Whether the member is `__proto__: value`, which sets the literal's prototype. */
export function setsPrototype({ detail }: StepOf<'define'>): boolean {
  return detail.kind === 'value' && detail.name === '__proto__' && !detail.computedKey;
}

export function defineMember(at: Evaluation, step: StepOf<'define'>): void {
  const { site } = at;
  const { kind, isStatic } = step.detail;
  const [owner, valueStep] = step.inputs;
  at.refsOf(owner);
  const made = site.routine.sites[owner.id]!.objects;
  const home = made?.get(owner.op === 'object' ? 'plain' : isStatic ? 'class' : 'prototype');
  if (!home) return;
  const value = at.refsOf(valueStep);
  site.mayThrow ||= isStatic && step.inputs.length > 2;
  if (kind !== 'value' && valueStep.op === 'function')
    at.put(originOf(at, site, valueStep).home, only(home));
  if (kind === 'constructor' && valueStep.op === 'function')
    at.put(originOf(at, site, valueStep).ownClass, only(made!.get('class')!));
  if (kind === 'constructor' || kind === 'field' || kind === 'static-block') return;
  // A shorthand `{ __proto__ }` looks the same but makes a property, so both are recorded.
  if (setsPrototype(step)) at.inherit(home, parentsFrom(value));

  for (const place of initializedPlaces(at, home, site)) {
    // A key that a constant gives may yet turn out to be one of several.
    const isCertain =
      !setsPrototype(step) &&
      (!at.folds ||
        step.inputs.length < 3 ||
        (step.inputs[2].inputs[0].op === 'get' && isWellKnown(place.key)));
    if (!place.isAlwaysPresent && isCertain) at.changed(place);
    place.isAlwaysPresent ||= isCertain;
    if (kind === 'get' || kind === 'set')
      addAccessors(at, place, kind === 'get' ? 'getters' : 'setters', value);
    else at.put(place, value);
  }
}

function originOf(at: Evaluation, { routine }: Site, { detail }: StepOf<'function'>): Routine {
  return at.heap.closureIn(routine, detail).routine!;
}

function initializedPlaces(at: Evaluation, object: HeapObject, member: Site): Place[] {
  const { detail, inputs } = member.step as StepOf<'define'>;
  return keysOf(at, detail.name, inputs[2], member.routine).map((key) => {
    const place = at.field(object, key);
    if (!place.initializers?.includes(member)) (place.initializers ??= []).push(member);
    return place;
  });
}

/** Runs a field's initialiser or a static block, with `this` set to `target`. */
export function defineField(
  at: Evaluation,
  member: Site,
  target: Refs,
  receiver: Call['receiver'],
): void {
  const {
    detail,
    inputs: [, initializer],
  } = member.step as StepOf<'define'>;
  let value = UNDEFINED_REFS;
  if (initializer.op === 'function') {
    const routine = activationOf(at, originOf(at, member, initializer), target);
    enter(at, routine, target, NO_ARGUMENTS, { receiver, args: [] });
    value = at.look(routine.returned);
  }
  if (detail.kind === 'static-block') return;
  if (hasUnknown(target)) at.unknown(value);
  for (const object of target.objects) {
    if (!at.isKnown(object)) at.unknown(value);
    at.site.mayThrow ||= object.isFrozen;
    for (const place of initializedPlaces(at, object, member)) at.put(place, value);
  }
}

export function finishClass(at: Evaluation, step: Step): Refs {
  const [type, ...decorators] = step.inputs.map((input) => at.refsOf(input));
  const { routine } = at.site;
  for (const member of routine.cfg.membersOf(step.inputs[0])) {
    const { isStatic, kind } = member.detail;
    if (isStatic && (kind === 'field' || kind === 'static-block'))
      defineField(at, routine.sites[member.id]!, type, step.inputs[0]);
  }
  return union(type, decorators.length > 0 ? at.unknown(type, ...decorators) : NO_REFS);
}
