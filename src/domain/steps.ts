// This file computes what one step gives, and which way one test can go. The checks and the slicer
// both evaluate steps through it. The caller must pass a value for each input of the step, in
// order.
import type { Branch, Step } from '../cfg/step.js';
import { binaryValue, unaryValue } from './operators.js';
import {
  ALL,
  ANYTHING,
  BOOLEAN,
  DOCUMENT_ALL,
  FUNCTION,
  NULLISH,
  OBJECT,
  ofClasses,
  ofConstant,
  REFERENCE,
  STRING,
  TRUTHY,
  UNDEFINED,
  type Value,
} from './value.js';

/** The classes of value that take a test's "yes" edge. */
export const PASSING: Record<Branch['test'], number> = {
  truthy: TRUTHY,
  matches: TRUTHY,
  nullish: NULLISH,
  undefined: UNDEFINED,
  item: ALL,
};

/** Which way a test can go, as [yes, no]. */
export function outcomesOf(step: Step & { op: 'branch' }, value: Value): [boolean, boolean] {
  return outcomesOfTest(step.detail.test, value);
}

export function outcomesOfTest(test: Branch['test'], value: Value): [boolean, boolean] {
  if (test === 'item') return [true, true];
  // Assumed: `?.` and `??` do not meet `document.all`, or `x == null` would never prove x nullish.
  const classes =
    test === 'nullish' && value.classes !== DOCUMENT_ALL
      ? value.classes & ~DOCUMENT_ALL
      : value.classes;
  return [(classes & PASSING[test]) !== 0, (classes & ~PASSING[test]) !== 0];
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
