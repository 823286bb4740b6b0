// All that the analysis of one function needs to know of the rest of its file.
import { IntactBuiltins } from '../../builtins/intact.js';
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { stepValue } from '../../domain/steps.js';
import { ANYTHING, join, NOTHING, ofConstant, type Value } from '../../domain/value.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { Callees } from './callees.js';
import type { Links } from './facts.js';
import { Literals } from './literals.js';
import { PropertyChanges } from './properties.js';

/**
 * What an analysis is for. Each also wants the tests. 'operations' are comparisons, and accesses
 * that may meet null.
 */
export type Goal = 'tests' | 'returns' | 'operations' | 'everything';

/** What the user says of the code. */
export interface ValueSettings {
  /**
   * Calls that never return, besides `process.exit`, by the name they are made with: 'fail',
   * 'ctx.throw'.
   */
  readonly neverReturns: readonly string[];
  /**
   * Variables and properties that count as unknown, whatever they are set to: 'DEBUG',
   * 'config.verbose'.
   */
  readonly flags: readonly string[];
  /** Trusts a property to keep its value between two reads with no effect between them. */
  readonly trustProperties: boolean;
  /**
   * Trusts what is compared by size to be an ordinary number, or at least to convert to the same
   * each time.
   */
  readonly trustBounds: boolean;
  /** What the project index says of the file's calls, if it is trusted. */
  readonly links: Links | null;
  /** What values are computed for. More can be asked for, at the cost of a second analysis. */
  readonly goal: Goal;
  /**
   * Whether the screen may spare a function its analysis. Only the tests turn it off, to compare.
   */
  readonly screens: boolean;
}

const MAX_DEPTH = 12;

export class Surroundings {
  readonly file: LoweredFile;
  readonly settings: ValueSettings;
  readonly builtins: IntactBuiltins;
  readonly literals: Literals;
  readonly callees: Callees;
  readonly propertyChanges: PropertyChanges;
  readonly #byBinding = new Map<Binding, Value>();

  constructor(file: LoweredFile, settings: ValueSettings, returnOf: (callee: Body) => Value) {
    this.file = file;
    this.settings = settings;
    this.builtins = new IntactBuiltins(file);
    this.literals = new Literals(file, this.builtins);
    this.callees = new Callees(
      file,
      this.builtins,
      settings.neverReturns,
      returnOf,
      settings.links,
    );
    this.propertyChanges = new PropertyChanges(file);
  }

  isFlag({ op, ast }: Step): boolean {
    const { flags } = this.settings;
    return (
      flags.length > 0 &&
      (op === 'read' || op === 'get' || op === 'call') &&
      flags.includes(dottedName('callee' in ast ? ast.callee : ast) ?? '')
    );
  }

  /** Every value that a variable can have at any time. */
  valueOf(binding: Binding): Value {
    return cached(this.#byBinding, binding, () => this.#valueOf(binding, MAX_DEPTH));
  }

  /** Every value that a step can give, told without the analysis of its function. */
  staticValue(cfg: Cfg, step: Step, depth = MAX_DEPTH): Value {
    if (depth === 0 || this.isFlag(step)) return ANYTHING;
    if (step.op === 'read') return this.#valueOf(step.detail, depth >> 1);
    const isOperator =
      step.op === 'unary' ||
      step.op === 'binary' ||
      (step.op === 'concat' && step.inputs.length < 8);
    if (!isOperator && (step.op === 'concat' || step.op === 'await')) return ANYTHING;
    return stepValue(
      step,
      isOperator ? step.inputs.map((input) => this.staticValue(cfg, input, depth - 1)) : [],
    );
  }

  #valueOf(binding: Binding, depth: number): Value {
    const { isConstant, isWrittenByClosure, exposure, isVolatile, kind, owner } = binding;
    if (!isConstant && (isWrittenByClosure || exposure || isVolatile)) return ANYTHING;
    const cfg = this.file.cfgOf(owner);
    const writes = cfg.writesOf(binding);
    if (writes.length > 4) return ANYTHING;
    const written = writes.reduce(
      (all, { inputs }) => join(all, this.staticValue(cfg, inputs[0], depth)),
      NOTHING,
    );
    return kind === 'var'
      ? join(written, ofConstant(undefined))
      : written === NOTHING
        ? ANYTHING
        : written;
  }
}
