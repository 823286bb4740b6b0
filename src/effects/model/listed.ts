// This file holds the strings, numbers and symbols of a set of values, where they are few enough to
// list. Only the analysis of a whole program makes such lists.
import { classOf, SYMBOL, TEXT } from '../../domain/value.js';
import type { Primitive } from '../../syntax/tree/ast.js';
import type { Refs } from './refs.js';

export type Constant = Primitive | symbol;

export interface Listed {
  /** The classes of which the set has no other members than these. */
  readonly classes: number;
  readonly constants: readonly Constant[];
}

const NONZERO = classOf(1);
export const LISTABLE = TEXT | SYMBOL | NONZERO;

/**
 * Many strings are listed, since programs have long tables of names. Few numbers are, since they
 * are mostly counters and each new one costs a round of the analysis.
 */
const MAX_BY_CLASS = new Map([
  [TEXT, 64],
  [SYMBOL, 16],
  [NONZERO, 4],
]);

export function classOfConstant(constant: Constant): number {
  return typeof constant === 'symbol' ? SYMBOL : classOf(constant);
}

/** The listable classes of which the set may have any member. */
export function openClassesOf({ classes, listed }: Refs): number {
  return classes & LISTABLE & ~(listed?.classes ?? 0);
}

export function listedWithin(listed: Listed | undefined, classes: number): Listed | undefined {
  if (!listed || !(listed.classes & ~classes)) return listed;
  const constants = listed.constants.filter((constant) => classOfConstant(constant) & classes);
  return constants.length > 0 ? { classes: listed.classes & classes, constants } : undefined;
}

/** Gives that of `a` itself if `b` changes nothing. */
export function joinListed(a: Refs, b: Refs): Listed | undefined {
  const closed = LISTABLE & ~(openClassesOf(a) | openClassesOf(b));
  const [first, second] = [listedWithin(a.listed, closed), listedWithin(b.listed, closed)];
  if (!first || !second || first === second) return first ?? second;
  const added = second.constants.filter((constant) => !first.constants.includes(constant));
  if (added.length === 0) return first;
  const constants = [...first.constants, ...added];
  let classes = first.classes | second.classes;
  const all = { classes, constants };
  for (const [each, max] of MAX_BY_CLASS)
    if (
      constants.length > max &&
      constants.filter((constant) => classOfConstant(constant) === each).length > max
    )
      classes &= ~each;
  return listedWithin(all, classes);
}
