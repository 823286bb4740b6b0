// The value of one cell, from the values that it depends on.
import type { Step } from '../../cfg/step.js';
import { toNumber } from '../../domain/arithmetic.js';
import { binaryValue, equalityOf, operatorRunsCode, unaryValue } from '../../domain/operators.js';
import { stepValue } from '../../domain/steps.js';
import {
  BIGINT,
  meet,
  NOTHING,
  NUMBER,
  ofClasses,
  ofConstant,
  SYMBOL,
  type Value,
} from '../../domain/value.js';
import { unwrap } from '../../syntax/tree/dialect.js';
import type { Cell } from './cell.js';
import { hasSameOperands, sameOperandsValue } from './same-operands.js';

/** Not for merges and given values, which have no formula. */
export function evaluate(cell: Cell, inputs: readonly Value[], fact: Value): Value {
  if (inputs.includes(NOTHING)) return NOTHING;
  switch (cell.kind) {
    case 'fact':
      return meet(fact, cell.constraint!(inputs));
    case 'negation':
      return unaryValue('!', inputs[0]);
    case 'number':
      return meet(
        inputs[0].classes & (BIGINT | SYMBOL) ? ofClasses(NUMBER) : toNumber(inputs[0]),
        fact,
      );
    case 'step': {
      const step = cell.step!;
      if (cell.formula)
        return cell.formula.isPure(inputs)
          ? meet(cell.formula.value(inputs), fact)
          : cell.formula.value(inputs);
      if (step.op !== 'binary') return meet(stepValue(step, inputs), fact);
      const operator = equalityOf(step.detail)?.positive ?? step.detail;
      if (operator === '===' && freshOperandOf(step)) return ofConstant(false);
      const value = hasSameOperands(cell)
        ? sameOperandsValue(operator, meet(inputs[0], inputs[1]))
        : binaryValue(operator, inputs[0], inputs[1]);
      // Two runs of `valueOf` need not agree.
      return operatorRunsCode(operator, inputs) && !cell.isSteady ? value : meet(value, fact);
    }
    default:
      return meet(inputs[0], fact);
  }
}

const LITERALS: ReadonlySet<Step['op']> = new Set(['array', 'object', 'regexp', 'function']);

/** An operand that is written as a new object on the spot, and so is identical to nothing else. */
export function freshOperandOf({ ast, inputs }: Step): Step | undefined {
  if (ast.type !== 'BinaryExpression') return undefined;
  return inputs.find(
    (input, side) =>
      LITERALS.has(input.op) && input.ast === unwrap(side === 0 ? ast.left : ast.right),
  );
}
