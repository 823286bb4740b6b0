// This file says what the outcome of a comparison proves of one operand. Each constraint needs the
// value of the other operand as its first input.
import type { Primitive } from '../syntax/tree/ast.js';
import { nextAbove } from './arithmetic.js';
import { haveOneType, LOOSELY_NULL } from './operators.js';
import {
  ALL,
  allBut,
  ANYTHING,
  constantsOf,
  isOnly,
  meet,
  NAN,
  NULLISH,
  NUMBER,
  ofClasses,
  ofRange,
  ORDERED,
  STRING,
  TYPEOF_CLASSES,
  UNDEFINED,
  ZERO,
  type Value,
} from './value.js';

/** What taking an edge says of a term, given the values of the cells that it was compared with. */
export type Constraint = (inputs: readonly Value[]) => Value;

/** The one value in the set, as far as `===` can tell. */
function soleConstant(value: Value): [Primitive] | null {
  if (value.classes === ZERO) return [0];
  const constants = constantsOf(value);
  return constants?.length === 1 ? [constants[0]] : null;
}

export function equalTo(isEqual: boolean): Constraint {
  return ([other]) => {
    if (isEqual) return meet(other, ofClasses(ALL & ~NAN));
    const sole = soleConstant(other);
    return sole && other.classes !== NAN ? allBut(sole[0]) : ANYTHING;
  };
}

export function looselyEqualTo(isEqual: boolean): Constraint {
  return ([other, own]) => {
    if (isOnly(other, NULLISH)) return ofClasses(isEqual ? LOOSELY_NULL : ALL & ~LOOSELY_NULL);
    if (!isEqual || haveOneType(own, other)) return equalTo(isEqual)([other]);
    return other.classes & LOOSELY_NULL ? ANYTHING : ofClasses(ALL & ~NULLISH & ~NAN);
  };
}

/** For the operand of a `typeof` that was compared with `name`. */
export function hasTypeof(isEqual: boolean): Constraint {
  return ([name]) => {
    const names = isOnly(name, STRING) ? constantsOf(name) : null;
    if (!names || (!isEqual && names.length > 1)) return ANYTHING;
    const classes = names.reduce<number>((all, each) => all | (TYPEOF_CLASSES.get(each) ?? 0), 0);
    return ofClasses(isEqual ? classes : ALL & ~classes);
  };
}

/** Narrows only numbers. Other types are converted first, so the outcome says little of them. */
export function comparedWith(isLowerSide: boolean, isStrict: boolean, holds: boolean): Constraint {
  return ([other]) => {
    // A failed comparison also lets NaN through, on either side.
    const others = ALL & ~ORDERED & ~(holds ? NAN | UNDEFINED : 0);
    if (!isOnly(other, holds ? NUMBER : ORDERED)) return ofClasses(others | ORDERED);
    const excludesBound = isStrict === holds;
    if (isLowerSide === holds)
      return ofRange(-Infinity, excludesBound ? -nextAbove(-other.max) : other.max, false, others);
    return ofRange(excludesBound ? nextAbove(other.min) : other.min, Infinity, false, others);
  };
}
