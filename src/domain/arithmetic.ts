// This file does arithmetic on ranges of numbers. Rounding is monotone, so an operator applied to
// the bounds gives true bounds. Operands of arithmetic must have been through `toNumber`.
import type { BinaryOperator } from '../cfg/step.js';
import {
  BIGINT,
  FALSE,
  isOnly,
  join,
  meet,
  NAN,
  NULL,
  NUMBER,
  ofClasses,
  ofConstant,
  ofRange,
  ORDERED,
  REFERENCE,
  STRING,
  TRUE,
  UNDEFINED,
  ZERO,
  type Value,
} from './value.js';

const ANY_NUMBER = ofClasses(NUMBER);
export const INT32 = ofRange(-(2 ** 31), 2 ** 31 - 1, true);
const UINT32 = ofRange(0, 2 ** 32 - 1, true);

/** The numbers that a value can convert to. */
export function toNumber(value: Value): Value {
  if (isOnly(value, NUMBER)) return value;
  const { classes } = value;
  if (classes & (STRING | REFERENCE)) return ANY_NUMBER;
  const others = ofClasses((classes & UNDEFINED ? NAN : 0) | (classes & (NULL | FALSE) ? ZERO : 0));
  return join(meet(value, ANY_NUMBER), classes & TRUE ? join(others, ofConstant(1)) : others);
}

export function mayBeBigInt(value: Value): boolean {
  return (value.classes & (BIGINT | REFERENCE)) !== 0;
}

export function mayBeInfinite(value: Value): boolean {
  return value.min === -Infinity || value.max === Infinity;
}

/** Whether it converts to a 32-bit integer from 0 to its own maximum. NaN converts to 0. */
function isSmallAndUnsigned({ min, max }: Value): boolean {
  return min >= 0 && max < 2 ** 31;
}

export function negate(number: Value): Value {
  return ofRange(-number.max, -number.min, number.isWhole, number.classes & NAN);
}

/** Both operands are numbers. */
export function arithmetic(operator: BinaryOperator, a: Value, b: Value): Value {
  switch (operator) {
    case '&': {
      const masks = [a, b].filter(isSmallAndUnsigned).map(({ max }) => Math.max(0, max));
      return masks.length > 0 ? ofRange(0, Math.min(...masks), true) : INT32;
    }
    case '|':
    case '^': {
      if (!isSmallAndUnsigned(a) || !isSmallAndUnsigned(b)) return INT32;
      const bitCount = 32 - Math.clz32(Math.max(0, a.max, b.max));
      return ofRange(0, 2 ** bitCount - 1, true);
    }
    case '<<':
      return INT32;
    case '>>':
    case '>>>':
      if (isSmallAndUnsigned(a)) return ofRange(0, Math.max(0, a.max), true);
      return operator === '>>' ? INT32 : UINT32;
    case '**':
      return ANY_NUMBER;
    default:
  }
  if (!(a.classes & ORDERED) || !(b.classes & ORDERED)) return ofClasses(NAN);
  const nan = (a.classes | b.classes) & NAN;
  const isWhole = a.isWhole && b.isWhole;
  switch (operator) {
    case '-':
      return arithmetic('+', a, negate(b));
    case '+': {
      const cancels =
        (a.max === Infinity && b.min === -Infinity) || (a.min === -Infinity && b.max === Infinity);
      return spanning([a.min + b.min, a.max + b.max], isWhole, cancels ? NAN : nan);
    }
    case '*': {
      const isUndefined =
        (a.classes & ZERO && mayBeInfinite(b)) || (b.classes & ZERO && mayBeInfinite(a));
      const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
      return spanning(
        corners.map((corner) => corner || 0),
        isWhole,
        isUndefined ? NAN : nan,
      );
    }
    case '%': {
      const divisor = Math.max(-b.min, b.max);
      const limit = isWhole ? Math.max(0, divisor - 1) : divisor;
      const bounds = [Math.max(Math.min(a.min, 0), -limit), Math.min(Math.max(a.max, 0), limit)];
      return spanning(bounds, isWhole, b.classes & ZERO || mayBeInfinite(a) ? NAN : nan);
    }
    default:
      return ANY_NUMBER;
  }
}

function spanning(bounds: number[], isWhole: boolean, nan: number): Value {
  return bounds.some(Number.isNaN)
    ? ANY_NUMBER
    : ofRange(Math.min(...bounds), Math.max(...bounds), isWhole, nan);
}

/** The least number above this one, which turns `> n` into `>= nextAbove(n)`. */
export function nextAbove(number: number): number {
  if (number === 0) return Number.MIN_VALUE;
  if (number === Infinity) return number;
  // Neighbouring numbers of one sign have consecutive bit patterns.
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, number);
  bits.setBigInt64(0, bits.getBigInt64(0) + (number > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}
