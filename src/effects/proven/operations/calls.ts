// This file evaluates calls and `new` in the proven analysis: it passes the arguments to each
// possible callee and gathers the results. It needs the evaluation of the calling site.
import { ERRORS } from '../../../builtins/entries/primitives.js';
import { EXITS } from '../../../builtins/names.js';
import type { Step, StepOf } from '../../../cfg/step.js';
import { extended } from '../../../collections/maps.js';
import { NULLISH } from '../../../domain/value.js';
import { BOUND, BOUND_ARGUMENTS, ITEMS, TARGET } from '../../model/keys.js';
import type { Call, HeapObject, Routine } from '../../model/memory.js';
import {
  ANY_PRIMITIVE,
  argumentAt,
  argumentsFrom,
  hasObjects,
  hasUnknown,
  NO_ARGUMENTS,
  NO_REFS,
  only,
  UNDEFINED_REFS,
  union,
  unionOf,
  withoutPrimitives,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { putTuple, spreadTuple } from '../state/tuples.js';
import { applyBuiltin } from './builtins.js';
import { convert } from './conversions.js';
import { defineField } from './members.js';
import { promiseOfCall, resolve } from './promises.js';
import { forEachOwn, getProperty, prototypesOf, readChain } from './properties.js';
import { isCallable } from './safety.js';

export type Handover = Partial<Pick<Call, 'calleeStep' | 'receiver' | 'args' | 'timing'>>;

/**
 * Bound functions and built-ins can call one another without end. Past this depth they count as
 * unknown code.
 */
const MAX_INDIRECTION = 12;

export function call(
  at: Evaluation,
  callee: Refs,
  receiver: Refs,
  args: Arguments,
  handover: Handover = {},
): Refs {
  if (callee === NO_REFS) return NO_REFS;
  if (callee.classes !== 0) at.site.mayThrow = true;
  if (at.indirection > MAX_INDIRECTION) return at.unknown(callee, receiver, argumentsFrom(args, 0));
  let result = hasUnknown(callee) ? at.unknown(receiver, argumentsFrom(args, 0)) : NO_REFS;
  at.indirection++;
  for (const fn of callee.objects)
    result = union(result, callObject(at, fn, receiver, args, handover));
  at.indirection--;
  return result;
}

function callObject(
  at: Evaluation,
  fn: HeapObject,
  receiver: Refs,
  args: Arguments,
  handover: Handover,
): Refs {
  const isKnown = at.isKnown(fn);
  const callUnknown = (): Refs => at.unknown(only(fn), receiver, argumentsFrom(args, 0));
  if (fn.kind === 'function') {
    const { isAsync, isGenerator } = fn.routine!.body;
    if ((isGenerator && isAsync) || ((isGenerator || isAsync) && !isKnown)) return callUnknown();
    const receivers = at.heap.whole?.contexts.split(at.site, fn.routine!, receiver) ?? [receiver];
    return unionOf(
      receivers.map((self) =>
        callRoutine(at, activationOf(at, fn.routine!, self), self, args, handover),
      ),
    );
  }
  at.site.usesArguments = true;
  at.site.mayExit ||= EXITS.has(fn.name);
  if (!isKnown || (handover.timing === 'later' && fn.kind !== 'resolver')) return callUnknown();
  switch (fn.kind) {
    case 'builtin':
      return applyBuiltin(at, fn, receiver, args, handover, false);
    case 'bound': {
      const [self, leading] = [BOUND, BOUND_ARGUMENTS].map((slot) => at.look(at.field(fn, slot)));
      const all =
        leading === NO_REFS ? args : { list: [], more: union(leading, argumentsFrom(args, 0)) };
      return call(at, at.look(at.field(fn, TARGET)), self, all);
    }
    case 'inherited':
      if (fn.name === '') return at.unknown(receiver, argumentsFrom(args, 0));
      // The methods of `Object.prototype` look at their receiver and at a key, and may return
      // either.
      at.site.mayThrow = true;
      convert(at, union(receiver, argumentAt(args, 0)));
      readChain(at, argumentAt(args, 0));
      forEachOwn(at, receiver, null);
      return unionOf([ANY_PRIMITIVE, receiver, argumentAt(args, 0), only(at.allocate('plain'))]);
    case 'resolver':
      for (const promise of at.look(at.field(fn, TARGET)).objects)
        resolve(at, promise, argumentAt(args, 0));
      if (hasUnknown(at.field(fn, TARGET).refs)) callUnknown();
      // One object stands for both `resolve` and `reject`.
      at.throws(argumentAt(args, 0));
      return UNDEFINED_REFS;
    default:
      at.site.mayThrow = true;
      return NO_REFS;
  }
}

function callRoutine(
  at: Evaluation,
  routine: Routine,
  receiver: Refs,
  args: Arguments,
  handover: Handover,
): Refs {
  const { isAsync, isGenerator } = routine.body;
  enter(
    at,
    routine,
    receiver,
    args,
    isAsync && handover.timing !== 'later' ? { ...handover, timing: 'caught' } : handover,
  );
  if (isAsync) return promiseOfCall(at, routine);
  if (!isGenerator) return at.look(routine.returned);
  const generator = at.allocate('generator', `generator ${at.heap.reached.indexOf(routine)}`);
  generator.routine = routine;
  return only(generator);
}

/** The routine that stands for this site's calls of a closure. */
export function activationOf(at: Evaluation, origin: Routine, receiver: Refs): Routine {
  return at.heap.whole?.contexts.activationOf(at.site, origin, receiver) ?? origin;
}

/** Records a call of a function of this file, and passes it its arguments. */
export function enter(
  at: Evaluation,
  routine: Routine,
  receiver: Refs,
  args: Arguments | null,
  handover: Handover,
): void {
  const { site } = at;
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
  at.heap.whole?.hoisting.noteCall(at, routine);
  at.heap.reach(routine, site);
  if (!args) return;
  routine.parameters.forEach((parameter, index) => at.put(parameter, argumentAt(args, index)));
  if (routine.takesAllArguments) at.put(routine.allArguments, argumentsFrom(args, 0));
  if (routine.passed) putTuple(at.heap, routine.passed, args, site);
  if (routine.usesThis) at.put(routine.receiver, receiver);
}

export function construct(at: Evaluation, callee: Refs, args: Arguments, handover: Handover): Refs {
  const { site } = at;
  site.mayThrow ||= callee.classes !== 0;
  let result = hasUnknown(callee) ? at.unknown(argumentsFrom(args, 0)) : NO_REFS;
  let isFresh = !hasUnknown(callee);
  for (const type of callee.objects) {
    if (type.kind === 'builtin' && at.isKnown(type)) {
      site.usesArguments = true;
      result = union(result, applyBuiltin(at, type, NO_REFS, args, handover, true));
    } else if (!isCallable(type) && at.isKnown(type)) {
      site.mayThrow = true;
    } else if ((type.kind !== 'function' && type.kind !== 'class') || !at.isKnown(type)) {
      result = union(result, at.unknown(only(type), argumentsFrom(args, 0)));
      isFresh = false;
    } else {
      const prototypes = getProperty(at, only(type), 'prototype');
      const inherited =
        prototypes.classes === 0
          ? prototypes
          : union(withoutPrimitives(prototypes), at.realm.prototypeFor('plain'));
      const instance = only(at.allocate('plain', 'instance', inherited));
      const replacements = initialize(at, type, {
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

/**
 * Runs a constructor on an instance. Returns the objects that it may give in the instance's place.
 */
function initialize(
  at: Evaluation,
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
    routine =
      constructor?.op === 'function'
        ? at.heap.closureIn(type.site!.routine, constructor.detail).routine
        : null;
    if (!routine && isDerived) return initializeFromParent(at, type, construction, below);
    if (!isDerived) initializeFields(at, type, construction);
  }
  if (!routine) return NO_REFS;
  routine = activationOf(at, routine, instance);
  const { isArrow, isAsync, isGenerator, member, isDerivedConstructor } = routine.body;
  at.site.mayThrow ||=
    isArrow ||
    isAsync ||
    isGenerator ||
    isDerivedConstructor ||
    (member !== null && member.kind !== 'constructor');
  at.put(routine.newTarget, newTarget);
  at.put(routine.receiver, instance);
  enter(at, routine, instance, args, {
    ...handover,
    calleeStep: below.length > 0 || type.kind === 'class' ? null : handover.calleeStep,
  });
  return withoutPrimitives(at.look(routine.returned));
}

/** What `super(…)` does in a constructor of `type`. */
export function initializeFromParent(
  at: Evaluation,
  type: HeapObject,
  construction: Construction,
  below: readonly HeapObject[] = [],
): Refs {
  const { instance, args, newTarget } = construction;
  const parents = prototypesOf(at, type);
  let isOpaque = hasUnknown(parents) || !at.isKnown(type) || below.includes(type);
  at.site.mayThrow ||= (parents.classes & NULLISH) !== 0;
  for (const parent of isOpaque ? [] : parents.objects) {
    if (!at.isKnown(parent)) isOpaque = true;
    else if (ERRORS.includes(parent.name))
      isOpaque ||= hasUnknown(applyBuiltin(at, parent, NO_REFS, args, {}, true));
    else if (parent.kind !== 'function' && parent.kind !== 'class') isOpaque = true;
    else {
      const replacements = initialize(at, parent, construction, [...below, type]);
      at.escape(replacements);
      isOpaque ||= hasObjects(replacements);
    }
    at.site.usesArguments ||= parent.kind === 'builtin';
  }
  if (isOpaque) return at.unknown(instance, newTarget, only(type), argumentsFrom(args, 0));
  initializeFields(at, type, construction);
  return NO_REFS;
}

function initializeFields(
  at: Evaluation,
  type: HeapObject,
  { instance, handover }: Construction,
): void {
  for (const member of membersOf(type)) {
    if (member.detail.kind === 'field' && !member.detail.isStatic)
      defineField(at, type.site!.routine.sites[member.id]!, instance, handover.receiver ?? null);
  }
}

function membersOf({ site }: HeapObject): readonly StepOf<'define'>[] {
  return site!.routine.cfg.membersOf(site!.step);
}

/** A call's argument steps, with all from the first spread on merged. */
export function argumentsOfSteps(
  at: Evaluation,
  steps: readonly Step[],
): { args: Arguments; steps: readonly Step[] | null } {
  if (steps.length === 0) return { args: NO_ARGUMENTS, steps };
  const all = steps.map((step) => at.refsOf(step));
  const spread = steps.findIndex(({ op }) => op === 'drain');
  if (spread < 0) return { args: { list: all, more: null }, steps };
  // An array stands for its own iterator.
  const last =
    spread === steps.length - 1 ? spreadTuple(at, at.refsOf(steps[spread].inputs[0])) : null;
  if (last)
    return {
      args: { list: [...all.slice(0, spread), ...last.list], more: last.more },
      steps: null,
    };
  return {
    args: { list: all.slice(0, spread), more: all.slice(spread).reduce(union) },
    steps: null,
  };
}

/** The arguments that `apply` takes from a list. */
export function spreadOf(at: Evaluation, given: Refs): Arguments {
  const list = withoutPrimitives(given);
  convert(at, getProperty(at, list, 'length'));
  const items = getProperty(at, list, ITEMS);
  return spreadTuple(at, given) ?? { list: [], more: items };
}
