// This file applies operators to known primitives. Only JavaScript's own operators run here, never
// the analysed code. It needs operands whose values are few enough to list, and gives null for
// others.
import type { BinaryOperator, UnaryOperator } from '../cfg/step.js';
import type { Primitive } from '../syntax/tree/ast.js';
import { constantsOf, ofConstants, type Value } from './value.js';

const MAX_STRING_LENGTH = 1000;
const MAX_BIGINT = 2n ** 256n;

// The operands are typed as numbers to satisfy the compiler; they are any primitives.
const BINARY: Partial<Record<BinaryOperator, (a: number, b: number) => Primitive>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  // eslint-disable-next-line eqeqeq -- this is the operator being folded
  '==': (a, b) => a == b,
  '===': (a, b) => a === b,
  '**': (a, b) => a ** b,
};

const UNARY: Partial<Record<UnaryOperator, (a: number | bigint) => Primitive>> = {
  '-': (a) => -a,
  '+': (a) => +(a as number),
  '~': (a) => ~a,
  '++': (a) => (typeof a === 'bigint' ? a + 1n : a + 1),
  '--': (a) => (typeof a === 'bigint' ? a - 1n : a - 1),
  'to-numeric': (a) => -(-a),
  'to-string': String,
  'to-key': String,
};

/**
 * Null where an operand is unknown, the operator throws, or the result is too large to be worth
 * keeping.
 */
export function foldBinary(operator: BinaryOperator, left: Value, right: Value): Value | null {
  const apply = BINARY[operator];
  const lefts = apply && constantsOf(left);
  const rights = lefts && constantsOf(right);
  if (!rights) return null;
  // On BigInts these can take unbounded time.
  const canExplode = operator === '**' || operator === '<<' || operator === '>>';
  if (canExplode && lefts.some((constant) => typeof constant === 'bigint')) return null;
  const results = attempt(() =>
    lefts.flatMap((a) => rights.map((b) => apply(a as number, b as number))),
  );
  // Engines round powers differently.
  if (
    operator === '**' &&
    !(results?.every(Number.isSafeInteger) && [...lefts, ...rights].every(Number.isSafeInteger))
  )
    return null;
  return results && ofConstants(results);
}

export function foldUnary(operator: UnaryOperator, operand: Value): Value | null {
  const apply = UNARY[operator];
  const constants = apply && constantsOf(operand);
  const results =
    constants && attempt(() => constants.map((constant) => apply(constant as number)));
  return results ? ofConstants(results) : null;
}

function attempt(compute: () => Primitive[]): Primitive[] | null {
  try {
    const results = compute();
    return results.some(isHuge) ? null : results;
  } catch {
    return null;
  }
}

function isHuge(constant: Primitive): boolean {
  if (typeof constant === 'bigint') return constant > MAX_BIGINT || constant < -MAX_BIGINT;
  return typeof constant === 'string' && constant.length > MAX_STRING_LENGTH;
}
