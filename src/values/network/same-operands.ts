// Operators whose two operands are one value, as in `x - x`. Ranges alone lose that link: if x is
// 0 or 2, they say that `x - x` may be -2.
import type { BinaryOperator } from '../../cfg/step.js';
import { mayBeInfinite, toNumber } from '../../domain/arithmetic.js';
import { binaryValue, operatorRunsCode } from '../../domain/operators.js';
import {
  ANYTHING,
  BIGINT,
  constantsOf,
  FALSE,
  join,
  meet,
  NAN,
  NOTHING,
  ofClasses,
  ofConstant,
  ofRange,
  ORDERED,
  TRUE,
  ZERO,
  type Value,
} from '../../domain/value.js';
import type { Cell } from './cell.js';

const CANCELLING: ReadonlySet<unknown> = new Set(['-', '/', '%', '^']);

/**
 * Whether a binary step applies to one value twice. Two copies of a value count only under an
 * operator that cancels them out. Otherwise `let n = 0; n === 0` would be explained by its equal
 * operands, which a reader cannot see, and not by the assignment.
 */
export function hasSameOperands({ step, inputs: [left, right] }: Cell): boolean {
  if (left.term !== right.term || left.origin.step?.op === 'constant') return false;
  const [first, second] = step!.inputs;
  const readsOneVariable =
    first.op === 'read' && second.op === 'read' && first.detail === second.detail;
  return readsOneVariable || CANCELLING.has(step!.detail);
}

/** What `x operator x` gives, where x is any one value of `operand`. */
export function sameOperandsValue(operator: BinaryOperator, operand: Value): Value {
  const constants = constantsOf(operand);
  if (constants)
    return constants
      .map(ofConstant)
      .reduce((all, each) => join(all, binaryValue(operator, each, each)), NOTHING);
  const general = binaryValue(operator, operand, operand);
  // An object is converted twice, and may give two different primitives.
  if (operatorRunsCode(operator, [operand, operand])) return general;
  return meet(general, identityOf(operator, operand));
}

/** A bound on the result, from the algebra of the operator. */
function identityOf(operator: BinaryOperator, operand: Value): Value {
  const number = toNumber(operand);
  const isUnordered = (number.classes & NAN) !== 0;
  const oneOf = (result: number, mayBeNaN: boolean): Value =>
    join(
      join(number.classes & ORDERED ? ofConstant(result) : NOTHING, ofClasses(mayBeNaN ? NAN : 0)),
      operand.classes & BIGINT ? ofConstant(BigInt(result)) : NOTHING,
    );
  switch (operator) {
    case '-':
      return oneOf(0, isUnordered || mayBeInfinite(number));
    case '%':
    case '/':
      return oneOf(
        operator === '/' ? 1 : 0,
        isUnordered || mayBeInfinite(number) || (number.classes & ZERO) !== 0,
      );
    case '^':
      return join(ofConstant(0), ofConstant(0n));
    case '*':
      return ofRange(0, Infinity, false, NAN | BIGINT);
    case '<':
    case '>':
      return ofClasses(FALSE);
    case '<=':
    case '>=':
      return isUnordered ? ANYTHING : ofClasses(TRUE);
    case '===':
    case '==':
      return operand.classes & NAN ? ANYTHING : ofClasses(TRUE);
    default:
      return ANYTHING;
  }
}
