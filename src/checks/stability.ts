// What has to stay as it is, inside a loop, for a test there to give the same outcome every time round.
import { mayRunCode } from '../cfg/effects.js';
import type { Step, StepOf } from '../cfg/step.js';
import type { Cell } from '../dataflow/values/cell.js';
import type { FunctionValues } from '../dataflow/values/function-values.js';
import { operatorRunsCode } from '../dataflow/values/operators.js';
import { isOnly, NUMBER, ORDERED, STRING } from '../dataflow/values/value.js';
import type { Binding } from '../syntax/scope.js';

/** How a variable may still change: not at all, or only in one direction. */
export type Leeway = 'none' | 'up' | 'down';

export type Requirements = Map<Binding, Leeway>;

const MAX_CELLS = 50;

/** Null if nothing can be said: the test reads a property, calls a function, or converts an object. */
export function requirementsOf(
  values: FunctionValues,
  loop: StepOf<'loop'>,
  test: Step,
  isYes: boolean,
): Requirements | null {
  const requirements: Requirements = new Map();
  const root = values.cellOf(test)!;
  const pending: [Cell, Leeway][] = [[root, 'none']];
  for (const [{ origin: cell }, leeway] of pending) {
    const { kind, binding, step, node, inputs } = cell;
    if (pending.length > MAX_CELLS) return null;
    if (kind === 'given' || (kind === 'merge' && node >= loop.node)) {
      if (!binding) return null;
      if (!binding.isConstant) tighten(requirements, binding, leeway);
    } else if (node >= loop.node) {
      if (kind !== 'negation' && !isDeterministic(cell)) return null;
      // `i < n` stays true while i only falls and n only rises.
      const isComparison =
        cell === root.origin &&
        step?.op === 'binary' &&
        /^[<>]=?$/.test(step.detail) &&
        inputs.every(({ value }) => isOnly(value, NUMBER));
      const lowerSide = isComparison && step.detail.startsWith('<') === isYes ? 0 : 1;
      inputs.forEach((input, side) =>
        pending.push([input, isComparison ? (side === lowerSide ? 'down' : 'up') : 'none']),
      );
    }
  }
  return requirements;
}

/** Adds a requirement on a variable. Returns whether the requirements became stricter. */
export function tighten(requirements: Requirements, binding: Binding, leeway: Leeway): boolean {
  const before = requirements.get(binding);
  requirements.set(binding, before === undefined || before === leeway ? leeway : 'none');
  return requirements.get(binding) !== before;
}

function isDeterministic({ step, formula, inputs }: Cell): boolean {
  const operands = inputs.map(({ value }) => value);
  if (formula) return formula.isPure(operands) && step!.op !== 'next';
  return (
    step?.op === 'constant' ||
    step?.op === 'concat' ||
    ((step?.op === 'unary' || step?.op === 'binary') && !operatorRunsCode(step.detail, operands))
  );
}

/** Whether the step can break a requirement. */
export function disturbs(
  values: FunctionValues,
  step: Step,
  requirements: Requirements,
  isAnyShared: boolean,
): boolean {
  if (step.op === 'write') {
    const leeway = requirements.get(step.detail);
    return leeway !== undefined && (leeway === 'none' || directionOf(values, step) !== leeway);
  }
  if (!isAnyShared || !mayRunCode(step)) return false;
  const cell = values.cellOf(step);
  const computing = cell?.kind === 'negation' ? cell.inputs[0] : cell;
  const isStringMethod = step.op === 'get' && isOnly(values.valueOf(step.inputs[0]), STRING);
  return !isStringMethod && !(computing && isDeterministic(computing));
}

/** For `i++`, `i -= 2` and the like. */
function directionOf(
  values: FunctionValues,
  { detail: variable, inputs: [value] }: StepOf<'write'>,
): Leeway {
  const isOldValue = (step: Step): boolean =>
    step.op === 'read' && step.detail === variable && isOnly(values.valueOf(step), NUMBER);
  if (value.op === 'unary' && (value.detail === '++' || value.detail === '--'))
    return !isOldValue(value.inputs[0].inputs[0]) ? 'none' : value.detail === '++' ? 'up' : 'down';
  if (
    value.op !== 'binary' ||
    (value.detail !== '+' && value.detail !== '-') ||
    !isOldValue(value.inputs[0])
  )
    return 'none';
  const amount = values.valueOf(value.inputs[1]);
  if (
    !isOnly(amount, ORDERED) ||
    !Number.isFinite(amount.min) ||
    !Number.isFinite(amount.max) ||
    (amount.min < 0 && amount.max > 0)
  )
    return 'none';
  return amount.min >= 0 === (value.detail === '+') ? 'up' : 'down';
}
