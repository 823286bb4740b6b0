// This file finds what a test says of a variable in the code that it guards. After `typeof x ===
// 'function'`, a read of `x` gives only functions. The caller must check that the variable is not
// assigned between the test and the read.
import type { Cfg } from '../../cfg/cfg.js';
import { firstArgumentOf, type Step, type StepOf } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import { equalityOf } from '../../domain/operators.js';
import { PASSING } from '../../domain/steps.js';
import { ALL, classOf, FUNCTION, NULLISH, OBJECT, TYPEOF_CLASSES } from '../../domain/value.js';
import type { NodeId } from '../../graph/ids.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { HeapObject } from '../model/memory.js';
import { hasUnknown, NO_REFS, without, type Refs } from '../model/refs.js';
import { classesOfObject } from '../proven/operations/known-results.js';

export interface Guard {
  /** The read that is tested. */
  readonly tested: Step & StepOf<'read'>;
  /** It holds in all that this node dominates. */
  readonly from: NodeId;
  /**
   * The classes of value that pass the test. If the test is a call, which may turn out to be of
   * `Array.isArray`, this is its callee and its outcome.
   */
  readonly passing: number | { readonly callee: Step; readonly holds: boolean };
}

export function guardsIn(cfg: Cfg): Map<Binding, Guard[]> {
  const { to, incoming, outgoing } = cfg.graph.digraph;
  const guards = new Map<Binding, Guard[]>();
  for (const step of cfg.steps) {
    const question =
      step.op === 'branch' && step.detail.test !== 'item' ? questionOf(cfg, step) : null;
    if (question?.tested.op !== 'read') continue;
    const { tested, passing } = question;
    for (const side of [0, 1]) {
      const from = to[outgoing.items[outgoing.offsets[step.node] + side]];
      const ways = incoming.at(from).filter((edge) => cfg.graph.labels[edge] !== 'bypass');
      const holds = (side === 0) === question.holds;
      if (ways.length === 1)
        append(guards, tested.detail, {
          tested,
          from,
          passing:
            typeof passing === 'number'
              ? holds
                ? passing
                : ALL & ~passing
              : { callee: passing, holds },
        });
    }
  }
  return guards;
}

/** Finds what a branch tests. `holds` says whether the values that pass take the "yes" edge. */
function questionOf(
  cfg: Cfg,
  { inputs: [test], detail }: StepOf<'branch'>,
): { tested: Step; passing: number | Step; holds: boolean } | null {
  if (test.op === 'read') return { tested: test, passing: PASSING[detail.test], holds: true };
  if (detail.test !== 'truthy' && detail.test !== 'matches') return null;
  if (
    (test.op === 'call' || test.op === 'invoke') &&
    test.inputs.length === firstArgumentOf(test) + 1
  )
    return { tested: test.inputs.at(-1)!, passing: test.inputs[0], holds: true };
  const equality = test.op === 'binary' && equalityOf(test.detail);
  if (!equality) return null;
  const side = test.inputs.findIndex(({ op }) => op === 'constant');
  if (side < 0) return null;
  const [value, other] = [test.inputs[side].detail, test.inputs[1 - side]];
  const holds = !equality.isNegated;
  if (value == null)
    return { tested: other, passing: equality.positive === '==' ? NULLISH : classOf(value), holds };
  // The type is often put in a variable first.
  const [write] =
    other.op === 'read' && other.detail.holdsOneValue && other.detail.owner === cfg.body
      ? cfg.writesOf(other.detail)
      : [];
  // A `var` must have its value by then, which is sure if nothing branches before it.
  const isSet =
    write?.op === 'write' &&
    (write.detail.kind !== 'var' ||
      (write.id < other.id &&
        !cfg.steps.slice(0, write.id).some(({ op }) => op === 'branch' || op === 'caught')));
  const made = isSet ? write.inputs[0] : other;
  const isOwnTypeof = made.op === 'unary' && made.detail === 'typeof';
  return isOwnTypeof && TYPEOF_CLASSES.has(value)
    ? { tested: made.inputs[0], passing: TYPEOF_CLASSES.get(value)!, holds }
    : null;
}

export function withinClasses(values: Refs, classes: number): Refs {
  // "Unknown" stands for functions too.
  const primitives = without(values, ~(classes & FUNCTION ? classes | OBJECT : classes));
  return withObjects(primitives, (object) => (classesOfObject(object) & classes) !== 0);
}

export function arraysOrNot(values: Refs, holds: boolean): Refs {
  const rest = holds ? without(values, hasUnknown(values) ? ~OBJECT : ALL) : values;
  return withObjects(rest, ({ kind }) => kind === 'builtin' || (kind === 'array') === holds);
}

function withObjects(values: Refs, isKept: (object: HeapObject) => boolean): Refs {
  if (values.objects.every(isKept)) return values;
  const objects = values.objects.filter(isKept);
  return objects.length === 0 && values.classes === 0 ? NO_REFS : { ...values, objects };
}
