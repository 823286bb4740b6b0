// This interface lists what the proven analysis asks when all of a program is in view, and
// `effects/linked` implements it. For a single file there is no such object, so each caller needs a
// coarser answer to fall back on.
import type { Step, StepOf } from '../../../cfg/step.js';
import type { Module } from '../../../modules/module.js';
import type { Load } from '../../../modules/order.js';
import type { Binding, Body } from '../../../syntax/binding/scope.js';
import type { HeapObject, Place, Routine, Site } from '../../model/memory.js';
import type { Refs } from '../../model/refs.js';
import type { Evaluation } from './evaluation.js';
import type { Symbols } from './symbols.js';

export interface WholeProgram {
  /** Whether constants decide branches. */
  readonly folds: boolean;
  /** Whether there is still time to follow large sets of objects. */
  readonly isWithinBudget: boolean;
  readonly symbols: Symbols;
  /** What `import()`, a `require` or one of several entries may load. */
  readonly loadedOutOfOrder: ReadonlySet<Load>;
  /** The steps that load a module whose name is computed, each with its body. */
  readonly computedLoads: ReadonlyMap<Step, Body>;

  /** Which routine a call runs, so that callers are told apart. */
  readonly contexts: {
    originIn(scope: Routine, body: Body): Routine;
    split(site: Site, origin: Routine, receiver: Refs): Refs[];
    activationOf(site: Site, origin: Routine, receiver: Refs): Routine;
  };
  /** Which branches can be taken. */
  readonly liveness: {
    decide(routine: Routine, test: StepOf<'branch'>, values: Refs): void;
  };
  /** Which code can see a top-level `var` before its declaration has run. */
  readonly hoisting: {
    declarationOf(binding: Binding): Step | null;
    noteCall(at: Evaluation, callee: Routine): void;
    noteEscape(routine: Routine): void;
  };
  readonly commonJs: { thisOf(top: Body): Refs };

  start(routine: Routine): void;
  variableIn(routine: Routine, binding: Binding): Place;
  read(at: Evaluation, step: Step & StepOf<'read'>, routine: Routine): Refs;
  write(at: Evaluation, step: Step & StepOf<'write'>, values: Refs): Refs;
  /** The value of a step that loads a module or reaches outside one. Null for any other step. */
  evaluateLink(at: Evaluation): Refs | null;
  exportsIn(at: Evaluation, module: Module, key: string): Refs;
  forEachExport(at: Evaluation, module: Module, visit: (key: string, values: Refs) => void): void;
  propertyOfBuiltin(at: Evaluation, owner: HeapObject, key: string, self: Refs): Refs | null;
  hasHooks(site: Site): boolean;
  admitHooks(): void;
}
