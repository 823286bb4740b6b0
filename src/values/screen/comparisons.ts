// Whether a comparison is sure to be able to go both ways, and what is still sure of its operands
// on each.
import type { Step } from '../../cfg/step.js';
import {
  ALL,
  classOf,
  NAN,
  NONZERO,
  NULLISH,
  NUMBER,
  OBJECT,
  ORDERED,
  TEXT,
  TYPEOF_CLASSES,
  UNDEFINED,
} from '../../domain/value.js';
import type { Primitive } from '../../syntax/tree/ast.js';
import { ANY, MANY, someOf, wholeOf, witnessOf, type Witness } from './witness.js';

export interface Operand {
  readonly step: Step;
  readonly witness: Witness;
  /** Set where it has one value. */
  readonly constant: { readonly value: Primitive } | null;
}

/** What stays of one step's witness when a test holds, and when it fails. */
export interface Narrowing {
  readonly step: Step;
  readonly ifTrue: Witness;
  readonly ifFalse: Witness;
}

const byClass = (step: Step, classes: number): Narrowing => ({
  step,
  ifTrue: witnessOf(classes),
  ifFalse: witnessOf(ALL & ~classes),
});

export function splits(witness: Witness, classes: number): boolean {
  return (someOf(witness) & classes) !== 0 && (someOf(witness) & ~classes) !== 0;
}

/**
 * For `typeof operand === name`. Like the functions below, it gives null if the outcome may be
 * fixed.
 */
export function typeTest({ step, witness }: Operand, name: Primitive): Narrowing[] | null {
  const classes = TYPEOF_CLASSES.get(name) ?? 0;
  return splits(witness, classes) ? [byClass(step, classes)] : null;
}

/** `right` is the constant, if either is one. */
export function equality(left: Operand, right: Operand, isLoose: boolean): Narrowing[] | null {
  const { step, witness } = left;
  if (right.constant) {
    const own = classOf(right.constant.value) & ~NAN;
    const classes = isLoose && own & NULLISH ? NULLISH : own;
    if (!(classes & MANY) && (!isLoose || classes === NULLISH))
      return splits(witness, classes) ? [byClass(step, classes)] : null;
    const canDiffer = wholeOf(witness) & MANY;
    const ifFalse = classes & MANY ? ANY : witnessOf(ALL & ~classes);
    return wholeOf(witness) & classes && canDiffer
      ? [{ step, ifTrue: witnessOf(classes, 0), ifFalse }]
      : null;
  }
  // An operand that may be a single value could be one that an earlier test has ruled out.
  const shared = wholeOf(witness) & wholeOf(right.witness) & MANY;
  return shared
    ? [left, right].map((each) => ({ step: each.step, ifTrue: witnessOf(shared, 0), ifFalse: ANY }))
    : null;
}

export function ordering(left: Operand, right: Operand): Narrowing[] | null {
  const isWide = ({ witness }: Operand): boolean =>
    (wholeOf(witness) & (OBJECT | TEXT | NONZERO)) !== 0;
  const isOrdinary = ({ witness, constant }: Operand): boolean =>
    constant
      ? typeof constant.value === 'string' || Number.isFinite(constant.value)
      : (someOf(witness) & (OBJECT | TEXT)) !== 0 || (wholeOf(witness) & ORDERED) !== 0;
  if (!(isWide(left) && isOrdinary(right)) && !(isWide(right) && isOrdinary(left))) return null;
  const rest = witnessOf(ALL & ~NUMBER & ~UNDEFINED);
  return [left, right].map(({ step }) => ({ step, ifTrue: rest, ifFalse: rest }));
}
