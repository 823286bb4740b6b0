// This file computes what each operator gives, and whether it can throw or run code. It needs only
// the values of the operands, so every analysis can use it.
import type { BinaryOperator, Step, UnaryOperator } from '../cfg/step.js';
import { arithmetic, INT32, mayBeBigInt, negate, toNumber } from './arithmetic.js';
import { foldBinary, foldUnary } from './folding.js';
import {
  BIGINT,
  BOOLEAN,
  DOCUMENT_ALL,
  EMPTY_STRING,
  FALSE,
  FALSY,
  isOnly,
  join,
  meet,
  NAN,
  NOTHING,
  NULLISH,
  NUMBER,
  ofClasses,
  ofConstant,
  ofConstants,
  ORDERED,
  REFERENCE,
  STRING,
  SYMBOL,
  TEXT,
  truthClasses,
  TRUTHY,
  TYPEOF_CLASSES,
  UNDEFINED,
  type Value,
} from './value.js';

export const LOOSELY_NULL = NULLISH | DOCUMENT_ALL;

export interface Equality {
  /** The operator without its negation. */
  readonly positive: '===' | '==';
  readonly isNegated: boolean;
}

const EQUALITIES: ReadonlyMap<unknown, Equality> = new Map([
  ['===', { positive: '===', isNegated: false }],
  ['!==', { positive: '===', isNegated: true }],
  ['==', { positive: '==', isNegated: false }],
  ['!=', { positive: '==', isNegated: true }],
]);

/** Takes one of the four operators of equality apart. Gives undefined for anything else. */
export function equalityOf(operator: unknown): Equality | undefined {
  return EQUALITIES.get(operator);
}

/** Whether the operator takes its operands as they are, so that it never runs code or throws. */
export function isInert(operator: UnaryOperator | BinaryOperator): boolean {
  return (
    operator === '!' ||
    operator === 'typeof' ||
    operator === 'void' ||
    operator === '===' ||
    operator === '!=='
  );
}

function typeNamesOf(classes: number): Value {
  const names: string[] = [];
  for (const [name, members] of TYPEOF_CLASSES) if (members & classes) names.push(name as string);
  return ofConstants(names);
}

function ofTruth(canBeTrue: boolean | number, canBeFalse: boolean | number): Value {
  return ofClasses(truthClasses(canBeTrue, canBeFalse));
}

export function unaryValue(operator: UnaryOperator, operand: Value): Value {
  const { classes } = operand;
  if (classes === 0) return NOTHING;
  const folded = foldUnary(operator, operand);
  if (folded) return folded;
  const orBigInt = (number: Value): Value =>
    mayBeBigInt(operand) ? join(number, ofClasses(BIGINT)) : number;
  switch (operator) {
    case '!':
      return ofTruth(classes & FALSY, classes & TRUTHY);
    case 'typeof':
      return typeNamesOf(classes);
    case 'void':
      return ofClasses(UNDEFINED);
    case 'to-string':
      return ofClasses(classes & (EMPTY_STRING | REFERENCE) ? STRING : TEXT);
    case 'to-key':
      return ofClasses(STRING | SYMBOL);
    case '+':
      return isOnly(operand, BIGINT | SYMBOL) ? ofClasses(NUMBER) : toNumber(operand);
    case 'to-numeric':
      return isOnly(operand, SYMBOL) ? ofClasses(NUMBER) : orBigInt(toNumber(operand));
    case '-':
      return isOnly(operand, SYMBOL) ? ofClasses(NUMBER) : orBigInt(negate(toNumber(operand)));
    case '~':
      return orBigInt(INT32);
    case '++':
    case '--':
      return orBigInt(arithmetic('+', toNumber(operand), ofConstant(operator === '++' ? 1 : -1)));
  }
}

export function binaryValue(operator: BinaryOperator, left: Value, right: Value): Value {
  if (left.classes === 0 || right.classes === 0) return NOTHING;
  const equality = equalityOf(operator);
  if (equality?.isNegated) return unaryValue('!', binaryValue(equality.positive, left, right));
  const folded = foldBinary(operator, left, right);
  if (folded) return folded;
  switch (operator) {
    case '===':
      return strictEquality(left, right);
    case '==':
      return looseEquality(left, right);
    case '<':
    case '<=':
      return comparison(left, right, operator === '<');
    case '>':
    case '>=':
      return comparison(right, left, operator === '>');
    case 'in':
    case 'instanceof':
      return ofClasses(BOOLEAN);
    case '+': {
      const either = left.classes | right.classes;
      const isNonEmpty = isOnly(left, TEXT) || isOnly(right, TEXT);
      if (isOnly(left, STRING) || isOnly(right, STRING))
        return ofClasses(isNonEmpty ? TEXT : STRING);
      return join(
        numeric(operator, left, right),
        ofClasses(either & (STRING | REFERENCE) ? STRING : 0),
      );
    }
    default:
      return numeric(operator, left, right);
  }
}

function numeric(operator: BinaryOperator, left: Value, right: Value): Value {
  return join(
    arithmetic(operator, toNumber(left), toNumber(right)),
    ofClasses(mayBeBigInt(left) && mayBeBigInt(right) ? BIGINT : 0),
  );
}

function strictEquality(left: Value, right: Value): Value {
  return ofTruth(meet(left, right).classes & ~NAN, true);
}

/** Whether `==` acts as `===` on these operands. */
export function haveOneType(left: Value, right: Value): boolean {
  return [NUMBER, STRING, BOOLEAN, BIGINT].some(
    (classes) => isOnly(left, classes) && isOnly(right, classes),
  );
}

function looseEquality(left: Value, right: Value): Value {
  const other = isOnly(left, NULLISH) ? right : isOnly(right, NULLISH) ? left : null;
  if (other) return ofTruth(other.classes & LOOSELY_NULL, other.classes & ~LOOSELY_NULL);
  if (left.classes === NAN || right.classes === NAN) return ofClasses(FALSE);
  return haveOneType(left, right) ? strictEquality(left, right) : ofClasses(BOOLEAN);
}

/** `low < high`, or `low <= high`. */
function comparison(low: Value, high: Value, isStrict: boolean): Value {
  if (isOnly(low, NAN | UNDEFINED) || isOnly(high, NAN | UNDEFINED)) return ofClasses(FALSE);
  if ((low.classes | high.classes) & (STRING | BIGINT | SYMBOL | REFERENCE))
    return ofClasses(BOOLEAN);
  const a = toNumber(low);
  const b = toNumber(high);
  const isOrdered = a.classes & ORDERED && b.classes & ORDERED;
  return ofTruth(
    isOrdered && (isStrict ? a.min < b.max : a.min <= b.max),
    (a.classes | b.classes) & NAN || (isStrict ? a.max >= b.min : a.max > b.min),
  );
}

/** Whether the operator may call `valueOf`, `toString` or a like hook. */
export function operatorRunsCode(
  operator: UnaryOperator | BinaryOperator,
  operands: readonly Value[],
): boolean {
  if (isInert(operator)) return false;
  switch (operator) {
    case 'in':
    case 'instanceof':
      return true;
    case '==':
    case '!=':
      return (
        operands.some(({ classes }) => classes & REFERENCE) &&
        operands.every(({ classes }) => classes & ~NULLISH) &&
        operands.some(({ classes }) => classes & ~(NULLISH | REFERENCE))
      );
    default:
      return operands.some(({ classes }) => classes & REFERENCE);
  }
}

/** Whether the operator may throw by itself, apart from any code that it runs. */
export function operatorThrows(
  operator: UnaryOperator | BinaryOperator,
  operands: readonly Value[],
): boolean {
  if (isInert(operator)) return false;
  const classes = operands.reduce((all, operand) => all | operand.classes, 0);
  switch (operator) {
    case '==':
    case '!=':
    case 'to-key':
    case '++':
    case '--':
      return false;
    case 'in':
    case 'instanceof':
      return true;
    case '<':
    case '<=':
    case '>':
    case '>=':
    case 'to-string':
    case 'to-numeric':
    case '~':
      return (classes & SYMBOL) !== 0;
    default:
      return (classes & (SYMBOL | BIGINT)) !== 0;
  }
}

export function isHarmlessOn(step: Step, operands: readonly Value[]): boolean {
  return (
    (step.op === 'unary' || step.op === 'binary') &&
    !operatorRunsCode(step.detail, operands) &&
    !operatorThrows(step.detail, operands)
  );
}
