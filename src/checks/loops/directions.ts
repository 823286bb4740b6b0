// Which way an assignment moves a counter, and which way a comparison lets it move.
import type { Step, StepOf } from '../../cfg/step.js';
import { BIGINT, constantsOf, isOnly, NUMBER, ORDERED, type Value } from '../../domain/value.js';
import type { FunctionValues } from '../../values/function-values.js';

/** How a variable may still change: not at all, or only in one direction. */
export type Leeway = 'none' | 'up' | 'down';

export const isOrdering = (step: Step): step is Step & { op: 'binary' } =>
  step.op === 'binary' && /^[<>]=?$/.test(step.detail);

/** Even under `trustBounds`, a value that cannot be a number is not taken for one. */
export function isNumeric(value: Value, isTrusted: boolean): boolean {
  return isOnly(value, NUMBER | BIGINT) || (isTrusted && (value.classes & ORDERED) !== 0);
}

/** `i < n` stays true while i only falls and n only rises. */
export function leewayOf({ detail }: StepOf<'binary'>, side: number, isYes: boolean): Leeway {
  const lowerSide = detail.startsWith('<') === isYes ? 0 : 1;
  return side === lowerSide ? 'down' : 'up';
}

/** For `i++`, `i -= 2` and the like. */
export function directionOf(
  values: FunctionValues,
  { detail: variable, inputs: [value] }: StepOf<'write'>,
  isTrusted: boolean,
): Leeway {
  const isOldValue = (step: Step): boolean =>
    step.op === 'read' && step.detail === variable && isNumeric(values.valueOf(step), isTrusted);
  if (value.op === 'unary' && (value.detail === '++' || value.detail === '--'))
    return !isOldValue(value.inputs[0].inputs[0]) ? 'none' : value.detail === '++' ? 'up' : 'down';
  if (value.op !== 'binary' || (value.detail !== '+' && value.detail !== '-')) return 'none';
  const [left, right] = value.inputs;
  const amount = isOldValue(left) ? right : value.detail === '+' && isOldValue(right) ? left : null;
  const range = amount && finiteRangeOf(values.valueOf(amount));
  if (!range || (range.min < 0 && range.max > 0)) return 'none';
  return range.min >= 0 === (value.detail === '+') ? 'up' : 'down';
}

function finiteRangeOf(value: Value): { min: number; max: number } | null {
  const bigInts = isOnly(value, BIGINT) ? constantsOf(value)?.map(Number) : null;
  if (bigInts?.length) return { min: Math.min(...bigInts), max: Math.max(...bigInts) };
  return isOnly(value, ORDERED) && Number.isFinite(value.min) && Number.isFinite(value.max)
    ? value
    : null;
}
