// A witness lists, in one integer, values that some run is sure to have. A `Value` is the opposite:
// it rules values out. It has two sets of classes: those of which some value is possible, and those
// of which nearly all are.
import {
  ALL,
  BIGINT,
  classOf,
  DOCUMENT_ALL,
  NONZERO,
  ofClasses,
  REFERENCE,
  SYMBOL,
  TEXT,
  type Value,
} from '../../domain/value.js';
import type { Primitive } from '../../syntax/tree/ast.js';

export type Witness = number;

const CLASSES = ALL & ~DOCUMENT_ALL;
const WHOLE_SHIFT = 14;
/** Some path gets here with no access to the value, so a check for null is not too late. */
export const UNTOUCHED = 1 << 28;
/** Some path gets here on which its size was never compared. */
export const UNMEASURED = 1 << 29;
/** The classes that hold many values. */
export const MANY = NONZERO | TEXT | (BIGINT & ~classOf(0n)) | SYMBOL | (REFERENCE & CLASSES);

export const someOf = (witness: Witness): number => witness & CLASSES;
export const wholeOf = (witness: Witness): number => (witness >> WHOLE_SHIFT) & CLASSES;

export function witnessOf(some: number, whole: number = some): Witness {
  return (
    (some & CLASSES) |
    (((whole | (some & ~MANY)) & CLASSES) << WHOLE_SHIFT) |
    UNTOUCHED |
    UNMEASURED
  );
}

export const ANY: Witness = witnessOf(ALL);

export function witnessOfConstant(constant: Primitive): Witness {
  return witnessOf(classOf(constant), 0);
}

export function witnessOfValue({ classes, members, excluded, min, max, isWhole }: Value): Witness {
  const isRange = isWhole || min > -Infinity || max < Infinity;
  const partial = members || excluded.length > 0 ? NONZERO | TEXT | BIGINT : isRange ? NONZERO : 0;
  return witnessOf(classes, classes & ~partial);
}

/** A value that holds nothing which the witness is not sure of. */
export const leastValueOf = (witness: Witness): Value =>
  ofClasses(wholeOf(witness) === CLASSES ? ALL : wholeOf(witness));
