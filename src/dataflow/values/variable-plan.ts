// Which variables of a function get SSA form, and where their merges go.
import type { Cfg } from '../../cfg/cfg.js';
import { mayRunCode } from '../../cfg/effects.js';
import type { Step } from '../../cfg/step.js';
import type { NodeId } from '../../graph/ids.js';
import type { Binding, Body } from '../../syntax/scope.js';
import { accessesOf, livenessOf } from '../accesses.js';
import { MergePlan } from '../ssa.js';
import type { Cell } from './cell.js';

/** The slot that changes whenever other code may have run. */
export const ERA = 0;
/** The slot that changes whenever a property may have, if reading one is trusted to have no effect. */
export const HEAP = 1;

export interface Variable {
  readonly binding: Binding;
  readonly slot: number;
  /** Whether code outside this activation can write it. */
  readonly isShared: boolean;
  /** If not, every read gives anything. */
  readonly isTracked: boolean;
  initial: Cell | undefined;
}

export interface VariablePlan {
  /** The variables that the function reads. */
  readonly variables: ReadonlyMap<Binding, Variable>;
  readonly bySlot: readonly (Variable | null)[];
  readonly merges: MergePlan;
  readonly hasEras: boolean;
  readonly hasHeap: boolean;
}

export function planVariables(cfg: Cfg, trustsProperties: boolean, onOverBudget: () => void): VariablePlan {
  const merges = new MergePlan(cfg.graph, onOverBudget);
  const liveness = livenessOf(cfg);
  const variables = new Map<Binding, Variable>();
  const bySlot: (Variable | null)[] = [null, null];
  const hasHeap = trustsProperties && merges.add(HEAP, cfg.steps.filter(mayChangeProperties).map(({ node }) => node), () => true);
  let hasEras = false;
  for (const [binding, accesses] of accessesOf(cfg)) {
    if (accesses.lastRead < 0) continue;
    const slot = bySlot.length;
    const shared = isShared(binding, cfg.body);
    if (shared && !hasEras) hasEras = merges.add(ERA, nodesThatRunCode(cfg), () => true);
    const isTracked = !binding.isVolatile && (hasEras || !shared) && (accesses.writes.length === 0 || merges.add(slot, accesses.writes, liveness(binding, accesses)));
    const variable = { binding, slot, isShared: shared, isTracked, initial: undefined };
    variables.set(binding, variable);
    bySlot.push(variable);
  }
  return { variables, bySlot, merges, hasEras, hasHeap };
}

export function isShared(binding: Binding, body: Body): boolean {
  return !binding.isConstant && (binding.owner !== body || binding.isWrittenByClosure || binding.exposure !== null || binding.kind === 'import');
}

export function mayChangeProperties(step: Step): boolean {
  if (step.op === 'write') return step.detail.exposure !== null;
  return step.op === 'define' || (mayRunCode(step) && step.op !== 'get' && step.op !== 'load' && step.op !== 'unary' && step.op !== 'binary');
}

function nodesThatRunCode({ steps }: Cfg): NodeId[] {
  return steps.filter(mayRunCode).map(({ node }) => node);
}
