// The steps, besides tests, at which a known value shows a fault.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step, StepOf } from '../../cfg/step.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Surroundings } from '../surroundings/surroundings.js';

const COMPARISONS: ReadonlySet<unknown> = new Set(['===', '!==', '==', '!=', '<', '<=', '>', '>=']);

export function isComparison(step: Step): step is Step & StepOf<'binary'> {
  return step.op === 'binary' && COMPARISONS.has(step.detail);
}

/** The input that makes a step throw if it is null or undefined. */
export function subjectOf(step: Step): Step | null {
  switch (step.op) {
    case 'get':
    case 'set':
    case 'delete':
    case 'call':
    case 'invoke':
    case 'new':
    case 'require-object':
      return step.inputs[0];
    case 'iterate':
      return step.detail === 'keys' ? null : step.inputs[0];
    default:
      return null;
  }
}

/**
 * The value that a test checks for being missing: `x`, `x == null`, `x === undefined`, `x?.y`, `x
 * ?? y`.
 */
export function checkedBy({ inputs: [tested], detail }: StepOf<'branch'>): Step | null {
  if (detail.test !== 'truthy' && detail.test !== 'nullish') return null;
  while (tested.op === 'unary' && tested.detail === '!') tested = tested.inputs[0];
  if (tested.op !== 'binary') return tested;
  const side = tested.inputs.findIndex(
    ({ op, detail: value }) => op === 'constant' && value == null,
  );
  return side >= 0 && /^[=!]=/.test(tested.detail) ? tested.inputs[1 - side] : null;
}

/** Whether the step is a constant or a call of a known function, so that its value may be known. */
export function isTelling({ callees }: Surroundings, cfg: Cfg, step: Step): boolean {
  return step.op === 'constant' || callees.resultFactsAt(cfg, step) !== null;
}

export function isPromiseCall({ callees }: Surroundings, cfg: Cfg, step: Step): boolean {
  return callees.resultFactsAt(cfg, step)?.gives === 'promise';
}

/**
 * The subjects of which something may be known: those that are also tested, or that start as a
 * constant or as a call's result.
 */
export function suspectSubjectsIn(
  cfg: Cfg,
  surroundings: Surroundings,
  isWanted: Uint8Array,
  tested: ReadonlyMap<Binding, unknown>,
): Step[] {
  const testedKeys = new Set<string | null>();
  for (const step of cfg.steps)
    if (step.op === 'get' && isWanted[step.id]) testedKeys.add(step.detail);
  const isSuspect = (subject: Step): boolean => {
    if (subject.op === 'get') return testedKeys.has(subject.detail);
    if (subject.op !== 'read') return isTelling(surroundings, cfg, subject);
    const writes = cfg.writesOf(subject.detail);
    return (
      tested.has(subject.detail) ||
      (writes.length > 0 && isTelling(surroundings, cfg, writes[0].inputs[0]))
    );
  };
  const subjects: Step[] = [];
  for (const step of cfg.steps) {
    const subject = subjectOf(step);
    if (subject && isSuspect(subject)) subjects.push(subject);
    // The last operand of `a || a` is not tested, but stored as the result.
    else if (
      step.op === 'write' &&
      step.detail.kind === 'temporary' &&
      step.inputs[0].op !== 'constant' &&
      isSuspect(step.inputs[0])
    )
      subjects.push(step.inputs[0]);
  }
  return subjects;
}
