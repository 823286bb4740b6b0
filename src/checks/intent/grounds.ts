// What a fixed value rests on. That tells a slip from a precaution: nobody means `typeof x ===
// undefined`, but many check again what an earlier line has shown.
import type { Step } from '../../cfg/step.js';
import type { Value } from '../../domain/value.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Cell } from '../../values/network/cell.js';
import { proofOf } from '../../values/network/proof.js';
import { isDefault } from '../framework/reasons.js';

export interface Grounds {
  /** The earlier tests that it needs. */
  readonly guards: readonly Step[];
  /** It needs no other code. */
  readonly isSelfEvident: boolean;
  /** It comes from a named constant, which is there to be changed. */
  readonly isFlag: boolean;
  /** It comes from a variable that could be assigned again, but never is. */
  readonly isNeverUpdated: boolean;
  readonly isOfDefault: boolean;
  /** It comes from a promise that is not awaited, or a function that is not called. */
  readonly isOversight: boolean;
}

export function groundsOf(cell: Cell, holds: (value: Value) => boolean): Grounds {
  const premises = proofOf(cell, holds).filter(
    (premise) => premise.kind === 'fact' || variableOf(premise) || premise.formula?.source,
  );
  const unchanging = premises.filter(isUnchanging);
  return {
    guards: premises.flatMap((premise) =>
      premise.kind === 'fact' && !isDefault(premise) ? premise.step! : [],
    ),
    isSelfEvident: premises.length === 0,
    isFlag:
      premises.some(isFixedSetting) ||
      unchanging.some((premise) => isSetting(variableOf(premise)!)),
    isNeverUpdated: unchanging.length > 0,
    isOfDefault: premises.some(isDefault),
    isOversight: premises.some(
      (premise) =>
        isPromise(premise) ||
        (variableOf(premise)?.kind === 'function' &&
          cell.origin.step?.op !== 'binary' &&
          cell.origin.kind !== 'negation'),
    ),
  };
}

function variableOf({ step, binding }: Cell): Binding | null {
  const variable = step?.op === 'write' ? step.detail : binding;
  return variable?.kind === 'temporary' ? null : variable;
}

/** A variable that is only ever given one primitive. */
function isUnchanging(premise: Cell): boolean {
  const variable = variableOf(premise);
  if (!variable || variable.writeCount > 1 || variable.kind === 'function') return false;
  return premise.step ? isMadeOfLiterals(premise.step.inputs[0]) : premise.value.members !== null;
}

function isSetting({ kind, owner, name }: Binding): boolean {
  return kind === 'const' || !owner.parent || name === name.toUpperCase();
}

/**
 * A property of a literal that nothing changes, or a function such as `isEnabled() { return false;
 * }`.
 */
function isFixedSetting(premise: Cell): boolean {
  return (
    premise.formula?.source !== undefined && !isPromise(premise) && premise.value.members !== null
  );
}

export function isPromise({ formula }: Cell): boolean {
  return formula?.callee?.gives === 'promise';
}

export function isMadeOfLiterals({ op, inputs }: Step): boolean {
  return (
    op === 'constant' ||
    ((op === 'unary' || op === 'binary' || op === 'concat') && inputs.every(isMadeOfLiterals))
  );
}
