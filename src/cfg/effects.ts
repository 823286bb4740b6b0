// What a step may do, judged by its operation alone.
import type { Step } from './step.js';

/**
 * Whether the step may run code that is not in this function: a callee, getter, proxy trap,
 * `valueOf`, or another task.
 */
export function mayRunCode(step: Step): boolean {
  switch (step.op) {
    case 'unary':
      return (
        step.detail !== '!' &&
        step.detail !== 'typeof' &&
        step.detail !== 'void' &&
        !isPlainConstant(step.inputs[0])
      );
    case 'binary':
      return binaryConverts(step.detail, step.inputs[0], step.inputs[1]);
    case 'load':
    case 'store':
    case 'get':
    case 'set':
    case 'delete':
    case 'copy':
    case 'call':
    case 'invoke':
    case 'new':
    case 'super-call':
    case 'finish-class':
    case 'iterate':
    case 'next':
    case 'drain':
    case 'close':
    case 'await':
    case 'yield':
    case 'suspend':
    case 'acquire':
    case 'dispose':
    case 'import':
    case 'opaque':
      return true;
    // On its way here, the exception closed the iterators of any pattern that it left.
    case 'caught':
      return true;
    case 'statement':
    case 'constant':
    case 'parameter':
    case 'rest-parameter':
    case 'arguments':
    case 'this':
    case 'super':
    case 'meta':
    case 'read':
    case 'write':
    case 'check':
    case 'concat':
    case 'require-object':
    case 'array':
    case 'object':
    case 'regexp':
    case 'function':
    case 'class':
    case 'define':
    case 'imported':
    case 'export-default':
    case 'return':
    case 'throw':
    case 'jump':
    case 'branch':
    case 'loop':
    case 'dispatch':
      return false;
  }
}

/**
 * Reads of a variable or `this` depend on where they stand, so their lowering says whether they
 * throw.
 */
export function mayThrow(step: Step): boolean {
  switch (step.op) {
    case 'check':
    case 'require-object':
      return true;
    case 'class':
      return step.inputs.length > 0;
    // A static member cannot be named "prototype".
    case 'define':
      return step.detail.isStatic && step.detail.computedKey !== null;
    case 'caught':
    case 'suspend':
      return false;
    default:
      return mayRunCode(step);
  }
}

function binaryConverts(operator: string, left: Step, right: Step): boolean {
  if (operator === '===' || operator === '!==') return false;
  if (operator === 'in' || operator === 'instanceof') return true;
  if ((operator === '==' || operator === '!=') && (isNullish(left) || isNullish(right)))
    return false;
  return !isPlainConstant(left) || !isPlainConstant(right);
}

/** BigInts throw when they meet numbers. */
function isPlainConstant(step: Step): boolean {
  return step.op === 'constant' && typeof step.detail !== 'bigint';
}

function isNullish(step: Step): boolean {
  return step.op === 'constant' && step.detail == null;
}
