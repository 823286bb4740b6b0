// Object literals and classes. A member is no write: it belongs to the making of its object.
import type { Step, StepOf } from '../../cfg/step.js';
import { NULL } from '../values/value.js';
import { enter } from './calls.js';
import { keyOf } from './conversions.js';
import type { Heap } from './heap.js';
import { Holder, type Call, type HeapObject, type Place, type Site } from './model.js';
import {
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

export function createClass(heap: Heap, step: Step): Refs {
  const [superclass, superPrototype] = step.inputs.map((input) => heap.refsOf(input));
  heap.site.mayThrow ||= step.inputs.length > 0;
  const type = heap.allocate('class', 'class', superclass ? parentsFrom(superclass) : undefined);
  const prototype = heap.allocate(
    'plain',
    'prototype',
    superPrototype ? parentsFrom(superPrototype) : undefined,
  );
  if (superclass?.classes & NULL) heap.inherit(type, heap.realm.prototypeFor('class'));
  for (const [owner, key, value] of [
    [type, 'prototype', prototype],
    [prototype, 'constructor', type],
  ] as const) {
    heap.field(owner, key).isAlwaysPresent = true;
    heap.put(heap.field(owner, key), only(value));
  }
  return only(type);
}

function parentsFrom(refs: Refs): Refs {
  return union(withoutPrimitives(refs), ofPrimitives(refs.classes & NULL));
}

/** Whether the member is `__proto__: value`, which sets the literal's prototype. */
export function setsPrototype({ detail }: StepOf<'define'>): boolean {
  return detail.kind === 'value' && detail.name === '__proto__' && !detail.computedKey;
}

export function defineMember(heap: Heap, step: StepOf<'define'>): void {
  const { site } = heap;
  const { kind, isStatic } = step.detail;
  const [owner, valueStep] = step.inputs;
  heap.refsOf(owner);
  const made = site.routine.sites[owner.id]!.objects;
  const home = made?.get(owner.op === 'object' ? 'plain' : isStatic ? 'class' : 'prototype');
  if (!home) return;
  const value = heap.refsOf(valueStep);
  site.mayThrow ||= isStatic && step.inputs.length > 2;
  if (kind !== 'value' && valueStep.op === 'function')
    heap.put(heap.routineOf(valueStep.detail).home, only(home));
  if (kind === 'constructor' && valueStep.op === 'function')
    heap.put(heap.routineOf(valueStep.detail).ownClass, only(made!.get('class')!));
  if (kind === 'constructor' || kind === 'field' || kind === 'static-block') return;
  // A shorthand `{ __proto__ }` looks the same but makes a property, so both are recorded.
  if (setsPrototype(step)) heap.inherit(home, parentsFrom(value));

  const place = initializedPlace(heap, home, site);
  if (!place.isAlwaysPresent) heap.changed(place);
  place.isAlwaysPresent = !setsPrototype(step);
  if (kind !== 'get' && kind !== 'set') return heap.put(place, value);
  const role = kind === 'get' ? 'getters' : 'setters';
  if (!place[role]) heap.changed(home);
  home.hasAccessors = true;
  heap.put((place[role] ??= new Holder()), value);
  if (!heap.isKnown(home)) heap.escape(value);
}

function initializedPlace(heap: Heap, object: HeapObject, member: Site): Place {
  const { detail, inputs } = member.step as StepOf<'define'>;
  const place = heap.field(object, keyOf(heap, detail.name, inputs[2], member.routine));
  if (!place.initializers?.includes(member)) (place.initializers ??= []).push(member);
  return place;
}

/** Runs a field's initialiser or a static block, with `this` set to `target`. */
export function defineField(
  heap: Heap,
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
    const routine = heap.routineOf(initializer.detail);
    enter(heap, routine, target, NO_ARGUMENTS, { receiver, args: [] });
    value = heap.look(routine.returned);
  }
  if (detail.kind === 'static-block') return;
  if (hasUnknown(target)) heap.unknown(value);
  for (const object of target.objects) {
    if (!heap.isKnown(object)) heap.unknown(value);
    heap.site.mayThrow ||= object.isFrozen;
    heap.put(initializedPlace(heap, object, member), value);
  }
}

export function finishClass(heap: Heap, step: Step): Refs {
  const [type, ...decorators] = step.inputs.map((input) => heap.refsOf(input));
  const { routine } = heap.site;
  for (const member of routine.cfg.membersOf(step.inputs[0])) {
    const { isStatic, kind } = member.detail;
    if (isStatic && (kind === 'field' || kind === 'static-block'))
      defineField(heap, routine.sites[member.id]!, type, step.inputs[0]);
  }
  return union(type, decorators.length > 0 ? heap.unknown(type, ...decorators) : NO_REFS);
}
