// Calling and constructing.
import type { Step, StepOf } from '../../cfg/step.js';
import { extended } from '../../collections/maps.js';
import { startOf } from '../../syntax/location.js';
import { NULLISH } from '../values/value.js';
import { applyBuiltin } from './builtins.js';
import type { Heap } from './heap.js';
import { BOUND, TARGET } from './keys.js';
import { defineField } from './members.js';
import type { Call, HeapObject, Routine } from './model.js';
import { promiseOfCall, resolve } from './promises.js';
import { getProperty } from './properties.js';
import {
  argumentAt,
  argumentsFrom,
  hasObjects,
  hasUnknown,
  NO_ARGUMENTS,
  NO_REFS,
  only,
  UNDEFINED_REFS,
  union,
  withoutPrimitives,
  type Arguments,
  type Refs,
} from './refs.js';

export type Handover = Partial<Pick<Call, 'calleeStep' | 'receiver' | 'args' | 'timing'>>;

/** Bound functions and built-ins can reach one another without end; this deep they count as unknown code. */
const MAX_INDIRECTION = 12;
let indirection = 0;

export function call(
  heap: Heap,
  callee: Refs,
  receiver: Refs,
  args: Arguments,
  handover: Handover = {},
): Refs {
  if (callee === NO_REFS) return NO_REFS;
  if (callee.classes !== 0) heap.site.mayThrow = true;
  if (indirection > MAX_INDIRECTION) return heap.unknown(callee, receiver, argumentsFrom(args, 0));
  let result = hasUnknown(callee) ? heap.unknown(receiver, argumentsFrom(args, 0)) : NO_REFS;
  indirection++;
  try {
    for (const fn of callee.objects)
      result = union(result, callObject(heap, fn, receiver, args, handover));
  } finally {
    indirection--;
  }
  return result;
}

function callObject(
  heap: Heap,
  fn: HeapObject,
  receiver: Refs,
  args: Arguments,
  handover: Handover,
): Refs {
  const isKnown = heap.isKnown(fn);
  const callUnknown = (): Refs => heap.unknown(only(fn), receiver, argumentsFrom(args, 0));
  if (fn.kind === 'function') {
    const routine = fn.routine!;
    const { isAsync, isGenerator } = routine.body;
    if ((isGenerator && isAsync) || ((isGenerator || isAsync) && !isKnown)) return callUnknown();
    enter(
      heap,
      routine,
      receiver,
      args,
      isAsync && handover.timing !== 'later' ? { ...handover, timing: 'caught' } : handover,
    );
    if (isAsync) return promiseOfCall(heap, routine);
    if (!isGenerator) return heap.look(routine.returned);
    const generator = heap.allocate('generator', `generator ${startOf(routine.body.site)}`);
    generator.routine = routine;
    return only(generator);
  }
  heap.site.usesArguments = true;
  if (!isKnown || (handover.timing === 'later' && fn.kind !== 'resolver')) return callUnknown();
  switch (fn.kind) {
    case 'builtin':
      return applyBuiltin(heap, fn, receiver, args, handover, false);
    case 'bound': {
      const bound = heap.look(heap.field(fn, BOUND));
      return call(heap, heap.look(heap.field(fn, TARGET)), bound, {
        list: [],
        more: union(bound, argumentsFrom(args, 0)),
      });
    }
    case 'resolver':
      for (const promise of heap.look(heap.field(fn, TARGET)).objects)
        resolve(heap, promise, argumentAt(args, 0));
      if (hasUnknown(heap.field(fn, TARGET).refs)) callUnknown();
      // One object stands for both `resolve` and `reject`.
      heap.put(heap.thrown, argumentAt(args, 0));
      return UNDEFINED_REFS;
    default:
      heap.site.mayThrow = true;
      return NO_REFS;
  }
}

/** Records a call of a function of this file, and passes it its arguments. */
export function enter(
  heap: Heap,
  routine: Routine,
  receiver: Refs,
  args: Arguments | null,
  handover: Handover,
): void {
  const { site } = heap;
  const {
    calleeStep = null,
    receiver: receiverStep = null,
    args: argumentSteps = null,
    timing = 'now',
  } = handover;
  site.calls = extended(site.calls, {
    site,
    callee: routine,
    calleeStep,
    receiver: receiverStep,
    args: argumentSteps,
    timing,
  });
  site.usesArguments ||= !argumentSteps;
  routine.isDeferred ||= timing === 'later';
  heap.reach(routine);
  if (!args) return;
  routine.parameters.forEach((parameter, index) => heap.put(parameter, argumentAt(args, index)));
  if (routine.takesAllArguments) heap.put(routine.allArguments, argumentsFrom(args, 0));
  if (routine.usesThis) heap.put(routine.receiver, receiver);
}

export function construct(heap: Heap, callee: Refs, args: Arguments, handover: Handover): Refs {
  const { site } = heap;
  site.mayThrow ||= callee.classes !== 0;
  let result = hasUnknown(callee) ? heap.unknown(argumentsFrom(args, 0)) : NO_REFS;
  let isFresh = !hasUnknown(callee);
  for (const type of callee.objects) {
    if (type.kind === 'builtin' && heap.isKnown(type)) {
      site.usesArguments = true;
      result = union(result, applyBuiltin(heap, type, NO_REFS, args, handover, true));
    } else if ((type.kind !== 'function' && type.kind !== 'class') || !heap.isKnown(type)) {
      result = union(result, heap.unknown(only(type), argumentsFrom(args, 0)));
      isFresh = false;
    } else {
      const prototypes = getProperty(heap, only(type), 'prototype');
      const inherited =
        prototypes.classes === 0
          ? prototypes
          : union(withoutPrimitives(prototypes), heap.realm.prototypeFor('plain'));
      const instance = only(heap.allocate('plain', 'instance', inherited));
      const replacements = initialize(heap, type, {
        instance,
        newTarget: only(type),
        args,
        handover: { ...handover, receiver: 'new' },
      });
      result = union(union(result, instance), replacements);
      isFresh &&= !hasObjects(replacements);
    }
  }
  site.isFresh = isFresh;
  return result;
}

interface Construction {
  readonly instance: Refs;
  readonly newTarget: Refs;
  readonly args: Arguments;
  readonly handover: Handover;
}

/** Runs a constructor on an instance. Returns the objects that it may give in the instance's place. */
function initialize(
  heap: Heap,
  type: HeapObject,
  construction: Construction,
  below: readonly HeapObject[] = [],
): Refs {
  const { instance, newTarget, args, handover } = construction;
  let routine = type.routine;
  if (type.kind === 'class') {
    const isDerived = type.site!.step.inputs.length > 0;
    const constructor = membersOf(type).find(({ detail }) => detail.kind === 'constructor')
      ?.inputs[1];
    routine = constructor?.op === 'function' ? heap.routineOf(constructor.detail) : null;
    if (!routine && isDerived) return initializeFromParent(heap, type, construction, below);
    if (!isDerived) initializeFields(heap, type, construction);
  }
  if (!routine) return NO_REFS;
  const { isArrow, isAsync, isGenerator, member, isDerivedConstructor } = routine.body;
  heap.site.mayThrow ||=
    isArrow ||
    isAsync ||
    isGenerator ||
    isDerivedConstructor ||
    (member !== null && member.kind !== 'constructor');
  heap.put(routine.newTarget, newTarget);
  heap.put(routine.receiver, instance);
  enter(heap, routine, instance, args, {
    ...handover,
    calleeStep: below.length > 0 || type.kind === 'class' ? null : handover.calleeStep,
  });
  return withoutPrimitives(heap.look(routine.returned));
}

/** What `super(…)` does in a constructor of `type`. */
export function initializeFromParent(
  heap: Heap,
  type: HeapObject,
  construction: Construction,
  below: readonly HeapObject[] = [],
): Refs {
  const { instance, args, newTarget } = construction;
  const parents = heap.look(type.prototype);
  let isOpaque = hasUnknown(parents) || !heap.isKnown(type) || below.includes(type);
  heap.site.mayThrow ||= (parents.classes & NULLISH) !== 0;
  for (const parent of isOpaque ? [] : parents.objects) {
    if (!heap.isKnown(parent)) isOpaque = true;
    else if (parent.name === 'Error') applyBuiltin(heap, parent, NO_REFS, args, {}, true);
    else if (parent.kind !== 'function' && parent.kind !== 'class') isOpaque = true;
    else {
      const replacements = initialize(heap, parent, construction, [...below, type]);
      heap.escape(replacements);
      isOpaque ||= hasObjects(replacements);
    }
    heap.site.usesArguments ||= parent.kind === 'builtin';
  }
  if (isOpaque) return heap.unknown(instance, newTarget, only(type), argumentsFrom(args, 0));
  initializeFields(heap, type, construction);
  return NO_REFS;
}

function initializeFields(
  heap: Heap,
  type: HeapObject,
  { instance, handover }: Construction,
): void {
  for (const member of membersOf(type)) {
    if (member.detail.kind === 'field' && !member.detail.isStatic)
      defineField(heap, type.site!.routine.sites[member.id]!, instance, handover.receiver ?? null);
  }
}

function membersOf({ site }: HeapObject): readonly StepOf<'define'>[] {
  return site!.routine.cfg.membersOf(site!.step);
}

/** A call's argument steps, with all from the first spread on merged. */
export function argumentsOfSteps(
  heap: Heap,
  steps: readonly Step[],
): { args: Arguments; steps: readonly Step[] | null } {
  if (steps.length === 0) return { args: NO_ARGUMENTS, steps };
  const all = steps.map((step) => heap.refsOf(step));
  const spread = steps.findIndex(({ op }) => op === 'drain');
  if (spread < 0) return { args: { list: all, more: null }, steps };
  return {
    args: { list: all.slice(0, spread), more: all.slice(spread).reduce(union) },
    steps: null,
  };
}
