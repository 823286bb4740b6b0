// The calls and property reads of which something is known.
import {
  builtinValue,
  isCharacterOf,
  isDeterministic,
  isStringOrMissing,
  lengthOfString,
} from '../../builtins/results.js';
import { BUILTINS } from '../../builtins/table.js';
import type { Cfg } from '../../cfg/cfg.js';
import { calleeOf } from '../../cfg/definitions.js';
import type { Step } from '../../cfg/step.js';
import { ANYTHING, ofClasses, ofConstant, STRING, UNDEFINED } from '../../domain/value.js';
import type { Body } from '../../syntax/binding/scope.js';
import { rangeOf } from '../../syntax/tree/location.js';
import type { Surroundings } from '../surroundings/surroundings.js';
import type { Formula } from './cell.js';

export interface Known {
  readonly formula: Formula;
  /** The steps whose values the formula takes. */
  readonly operands: readonly Step[];
  readonly builtin?: string;
  /** The function of this file whose result it takes. */
  readonly callee?: Body | null;
}

const LENGTH: Formula = {
  value: ([text]) => (isStringOrMissing(text) ? lengthOfString(text) : ANYTHING),
  isPure: ([text]) => isStringOrMissing(text),
};

const CHARACTER: Formula = {
  value: ([text, key]) => (isCharacterOf(text, key) ? ofClasses(STRING | UNDEFINED) : ANYTHING),
  isPure: ([text, key]) => isCharacterOf(text, key),
};

export function formulaFor(surroundings: Surroundings, cfg: Cfg, step: Step): Known | null {
  if (step.op === 'call' || step.op === 'invoke') return formulaOfCall(surroundings, cfg, step);
  const projection = surroundings.literals.project(cfg, step);
  if (projection) {
    const { literal, gives } = projection;
    // A literal that is destructured on the spot has its values at hand.
    const isAtHand =
      typeof gives === 'object' &&
      (step.op === 'next' ? step.inputs[0].inputs[0] : step.inputs[0]) === literal;
    const fixed = isAtHand
      ? null
      : typeof gives === 'object'
        ? surroundings.staticValue(gives.cfg, gives.step)
        : ofConstant(gives);
    return {
      formula: {
        value: ([value]) => fixed ?? value,
        isPure: () => true,
        source: rangeOf(literal.ast),
      },
      operands: isAtHand ? [gives.step] : [],
    };
  }
  if (step.op !== 'get') return null;
  return step.detail === 'length'
    ? { formula: LENGTH, operands: step.inputs }
    : step.detail === null
      ? { formula: CHARACTER, operands: step.inputs }
      : null;
}

function formulaOfCall(surroundings: Surroundings, cfg: Cfg, step: Step): Known | null {
  const { file, builtins, callees } = surroundings;
  const facts = callees.resultFactsAt(cfg, step);
  if (facts) {
    const [source, gives] = [facts.definition!, facts.gives];
    return {
      formula: { value: () => facts.result, isPure: () => false, source, callee: facts },
      operands: [],
      callee: gives === 'result' ? calleeOf(file, cfg, step) : null,
    };
  }
  const [method] = step.inputs;
  const args = step.inputs.slice(step.op === 'invoke' ? 2 : 1);
  if (args.some(({ op }) => op === 'drain')) return null;
  const name = builtins.functionAt(cfg, method);
  if (name && !name.includes('.prototype.')) {
    return {
      formula: {
        value: (inputs) => builtinValue(name, inputs),
        isPure: (inputs) => isDeterministic(name, inputs),
      },
      operands: args,
      builtin: name,
    };
  }
  const builtin = `String.prototype.${method.op === 'get' ? method.detail : ''}`;
  if (
    step.op !== 'invoke' ||
    method.inputs[0] !== step.inputs[1] ||
    !BUILTINS.has(builtin) ||
    !builtins.has(builtin)
  )
    return null;
  const formula: Formula = {
    value: (inputs) => (isStringOrMissing(inputs[0]) ? builtinValue(builtin, inputs) : ANYTHING),
    isPure: (inputs) => isStringOrMissing(inputs[0]) && isDeterministic(builtin, inputs),
  };
  return { formula, operands: step.inputs.slice(1), builtin };
}
