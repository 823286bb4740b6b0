// This file says where the object of an access came from, which is called its base. Points-to sets
// merge all the calls of a function, and the base lets the slicer ask whether one call can touch a
// given object. It needs a finished analysis of effects.
import type { Step } from '../../cfg/step.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Call, Place, Routine } from './memory.js';
import type { PointsTo } from './points-to.js';

export type Base =
  /** Made by this activation. No caller can have seen it, so the access stays inside. */
  | 'fresh'
  | 'this'
  /** The parameter with this index. */
  | number
  /** A variable of an enclosing function, or the object that such a constant holds. */
  | Binding
  | 'any';

/**
 * The base of an object that the routine makes. It is 'fresh' only if no other code can see it yet,
 * so not in the root, in a module, or in a routine that suspends.
 */
function freshIn({ body, isRoot }: Routine): Base {
  return !isRoot && body.parent !== null && !body.isAsync && !body.isGenerator ? 'fresh' : 'any';
}

/**
 * Follows a value back through variables that are assigned once. It stops at a variable of another
 * function.
 */
function sourceOf({ cfg }: Routine, step: Step): Step {
  for (
    let hops = 0;
    hops < 8 && step.op === 'read' && step.detail.owner === cfg.body && step.detail.holdsOneValue;
    hops++
  ) {
    const writes = cfg.writesOf(step.detail);
    if (writes.length !== 1) break;
    step = writes[0].inputs[0];
  }
  return step;
}

export function baseOfObject(routine: Routine, via: Step | null): Base {
  if (!via || routine.isRoot) return 'any';
  const step = sourceOf(routine, via);
  if (step.op === 'parameter') return step.detail;
  if (step.op === 'this') return routine.body.isArrow ? 'any' : 'this';
  if (step.op === 'read')
    return step.detail.owner !== routine.body &&
      routine.territory.isNested(step.detail.owner) &&
      step.detail.holdsOneValue
      ? step.detail
      : 'any';
  return routine.sites[step.id]?.isFresh ? freshIn(routine) : 'any';
}

export function baseOfVariable(routine: Routine, binding: Binding): Base {
  if (binding.owner === routine.body) return freshIn(routine);
  return routine.territory.isNested(binding.owner) ? binding : 'any';
}

/**
 * The base of a callee's access, as the caller sees it. Null if this call cannot be one that
 * touches the place.
 */
export function baseAtCall(heap: PointsTo, base: Base, call: Call, place: Place): Base | null {
  const { site, receiver, args } = call;
  const { routine } = site;
  const through = (step: Step | undefined): Base | null =>
    step && heap.valuesOf(step, routine).objects.includes(place.object!)
      ? baseOfObject(routine, step)
      : null;

  if (base === 'any' || base === 'fresh') return base;
  if (typeof base === 'number') return args ? through(args[base]) : 'any';
  if (base === 'this') {
    if (receiver === 'new') return place.object?.site === site ? freshIn(routine) : null;
    return receiver === 'super' ? 'this' : receiver ? through(receiver) : 'any';
  }
  if (!callsOwnClosure(heap, call)) return 'any';
  if (base.owner !== routine.body) return base;
  if (base === place.binding) return freshIn(routine);
  const writes = routine.cfg.writesOf(base);
  return writes.length === 1 ? baseOfObject(routine, writes[0].inputs[0]) : 'any';
}

/**
 * Whether the callee is named or written at the call, and so sees the same outer variables as the
 * caller.
 */
function callsOwnClosure(heap: PointsTo, { site, callee, calleeStep }: Call): boolean {
  if (!calleeStep) return false;
  let step = sourceOf(site.routine, calleeStep);
  if (step.op === 'read' && step.detail.holdsOneValue && !heap.territory.isOuter(step.detail)) {
    const writes = heap.routineOf(step.detail.owner).cfg.writesOf(step.detail);
    if (writes.length === 1) step = writes[0].inputs[0];
  }
  return step.op === 'function' && step.detail === callee.body && !callee.body.isGenerator;
}
