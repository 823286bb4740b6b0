// What has to stay as it is, inside a loop, for a test there to give the same outcome every time
// round.
import { isCharacterOf, isStringOrMissing } from '../../builtins/results.js';
import { mayRunCode } from '../../cfg/effects.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { operatorRunsCode } from '../../domain/operators.js';
import { isOnly, REFERENCE, STRING } from '../../domain/value.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { Cell } from '../../values/network/cell.js';
import { isShared } from '../../values/network/variable-plan.js';
import { directionOf, isNumeric, isOrdering, leewayOf, type Leeway } from './directions.js';

/** Stands for every property and global at once. */
const PROPERTIES = Symbol('properties');

export type Requirements = Map<Binding | typeof PROPERTIES, Leeway>;

const MAX_CELLS = 50;

export class Stability {
  readonly #values: FunctionValues;
  readonly #trustsBounds: boolean;

  constructor(values: FunctionValues, trustsBounds: boolean) {
    this.#values = values;
    this.#trustsBounds = trustsBounds;
  }

  /**
   * Null if nothing can be said: the test calls a function, converts an object, or reads a property
   * that is not trusted.
   */
  requirementsOf(loop: StepOf<'loop'>, test: Step, isYes: boolean): Requirements | null {
    const values = this.#values;
    const requirements: Requirements = new Map();
    const root = values.cellOf(test)!;
    const pending = [{ cell: root, leeway: 'none' as Leeway, isBound: false }];
    for (const { cell: use, leeway, isBound } of pending) {
      const cell = use.origin;
      const { kind, binding, step, node, inputs } = cell;
      if (pending.length > MAX_CELLS) return null;
      if (kind === 'given' || (kind === 'merge' && node >= loop.node)) {
        if (!binding) return null;
        if (!binding.isConstant) tighten(requirements, binding, leeway);
      } else if (node < loop.node || step?.op === 'this') {
        continue;
      } else if (
        kind === 'negation' ||
        this.#isDeterministic(cell) ||
        this.#isTrusted(cell, isBound)
      ) {
        const isComparison = step !== null && isOrdering(step);
        const areNumbers = inputs.every(({ value }) => isNumeric(value, this.#trustsBounds));
        inputs.forEach((input, side) =>
          pending.push({
            cell: input,
            leeway:
              isComparison && areNumbers && cell === root.origin
                ? leewayOf(step, side, isYes)
                : 'none',
            isBound: isComparison || isBound,
          }),
        );
      } else {
        const isRead = step !== null && this.#isTrustedRead(step);
        if (!step || (!isRead && !this.#isFreshSearch(step))) return null;
        if (isRead) tighten(requirements, PROPERTIES, 'none');
        for (const operand of isRead ? step.inputs : step.inputs.slice(2)) {
          const input = values.cellOf(operand);
          if (!input) return null;
          pending.push({ cell: input, leeway: 'none', isBound: false });
        }
      }
    }
    return requirements;
  }

  /** Gives a test of whether a step can break a requirement. */
  disturbanceOf(requirements: Requirements): (step: Step) => boolean {
    const values = this.#values;
    const { propertyChanges } = values.surroundings;
    const isAnyShared = [...requirements.keys()].some(
      (key) => key !== PROPERTIES && isShared(key, values.cfg.body),
    );
    return (step) => {
      if (
        requirements.has(PROPERTIES) &&
        propertyChanges.mayHappenAt(step) &&
        !this.#runsNoCode(step)
      )
        return true;
      if (step.op !== 'write') return isAnyShared && mayRunCode(step) && !this.#runsNoCode(step);
      const leeway = requirements.get(step.detail);
      return (
        leeway !== undefined &&
        (leeway === 'none' || directionOf(values, step, this.#trustsBounds) !== leeway)
      );
    };
  }

  #runsNoCode(step: Step): boolean {
    const values = this.#values;
    if (step.op === 'get' && isOnly(values.valueOf(step.inputs[0]), STRING)) return true;
    const cell = values.cellOf(step);
    const computing = cell?.kind === 'negation' ? cell.inputs[0] : cell;
    return computing?.kind === 'step' && this.#isDeterministic(computing);
  }

  #isDeterministic({ step, formula, inputs }: Cell): boolean {
    const operands = inputs.map(({ value }) => value);
    // Under `trustProperties` every read counts as pure, but only these give the same after a call.
    if (formula && step!.op === 'get' && !formula.source)
      return step.detail === null
        ? isCharacterOf(operands[0], operands[1])
        : isStringOrMissing(operands[0]);
    if (formula) return formula.isPure(operands) && step!.op !== 'next';
    return (
      step?.op === 'constant' ||
      step?.op === 'concat' ||
      ((step?.op === 'unary' || step?.op === 'binary') && !operatorRunsCode(step.detail, operands))
    );
  }

  /** A comparison with a bound, or the arithmetic that computes one. */
  #isTrusted({ step, inputs }: Cell, isBound: boolean): boolean {
    return (
      this.#trustsBounds &&
      step?.op === 'binary' &&
      (isOrdering(step) || (isBound && /^[-+*/%]$/.test(step.detail))) &&
      inputs.every(({ value }) => isNumeric(value, true))
    );
  }

  #isTrustedRead(step: Step): boolean {
    return step.op === 'get' && this.#values.surroundings.settings.trustProperties;
  }

  /** In `/x/g.exec(text)` the expression is new each time, so it has no place to go on from. */
  #isFreshSearch({ op, inputs: [method, receiver, ...operands] }: Step): boolean {
    const { builtins } = this.#values.surroundings;
    return (
      op === 'invoke' &&
      receiver.op === 'regexp' &&
      method.op === 'get' &&
      (method.detail === 'exec' || method.detail === 'test') &&
      operands.every((operand) => isOnly(this.#values.valueOf(operand), ~REFERENCE)) &&
      builtins.has('RegExp.prototype.exec') &&
      builtins.has(`RegExp.prototype.${method.detail}`)
    );
  }
}

/** Adds a requirement. Returns whether the requirements became stricter. */
export function tighten(
  requirements: Requirements,
  key: Binding | typeof PROPERTIES,
  leeway: Leeway,
): boolean {
  const before = requirements.get(key);
  requirements.set(key, before === undefined || before === leeway ? leeway : 'none');
  return requirements.get(key) !== before;
}
