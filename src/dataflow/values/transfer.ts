// The value of one cell, from the values that it depends on.
import type { Step } from '../../cfg/step.js';
import { unwrap } from '../../syntax/dialect.js';
import { toNumber } from './arithmetic.js';
import type { Cell } from './cell.js';
import { binaryValue, operatorRunsCode, unaryValue } from './operators.js';
import { hasSameOperands, sameOperandsValue } from './same-operands.js';
import {
  ALL,
  ANYTHING,
  BIGINT,
  BOOLEAN,
  NUMBER,
  SYMBOL,
  FUNCTION,
  meet,
  NOTHING,
  OBJECT,
  ofClasses,
  ofConstant,
  REFERENCE,
  STRING,
  type Value,
} from './value.js';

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
      const operator = step.detail === '!==' ? '===' : step.detail === '!=' ? '==' : step.detail;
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

/** What a step gives, judged by its operation and its operands' values. */
export function stepValue(step: Step, inputs: readonly Value[]): Value {
  switch (step.op) {
    case 'constant':
      return ofConstant(step.detail);
    case 'unary':
      return unaryValue(step.detail, inputs[0]);
    case 'binary':
      return binaryValue(step.detail, inputs[0], inputs[1]);
    case 'concat':
      return inputs.reduce((joined, piece) => binaryValue('+', joined, piece), ofConstant(''));
    case 'return':
      return inputs[0] ?? ofConstant(undefined);
    case 'await':
      return inputs[0].classes & REFERENCE ? ANYTHING : inputs[0];
    case 'delete':
      return ofClasses(BOOLEAN);
    case 'array':
    case 'object':
    case 'regexp':
    case 'rest-parameter':
    case 'arguments':
      return ofClasses(OBJECT);
    case 'function':
    case 'class':
      return ofClasses(FUNCTION);
    case 'finish-class':
      return ofClasses(step.inputs.length === 1 ? FUNCTION : ALL);
    case 'new':
    case 'super-call':
      return ofClasses(OBJECT | FUNCTION);
    case 'next': {
      const [iterator] = step.inputs;
      return iterator.op === 'iterate' && iterator.detail === 'keys' ? ofClasses(STRING) : ANYTHING;
    }
    default:
      return ANYTHING;
  }
}
