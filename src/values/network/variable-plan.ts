// Which variables of a function get SSA form, and where their merges go.
import type { Cfg } from '../../cfg/cfg.js';
import { mayRunCode } from '../../cfg/effects.js';
import type { Step } from '../../cfg/step.js';
import type { NodeId } from '../../graph/ids.js';
import { loopEnds, MergePlan } from '../../ssa/renaming.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { Surroundings } from '../surroundings/surroundings.js';
import type { Cell } from './cell.js';
import type { Wanted } from './wanted.js';

/** The slot that changes whenever other code may have run. */
export const ERA = 0;
/** The slot that changes whenever a property may have changed. Only `trustProperties` uses it. */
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
  /** The variables that wanted steps read. */
  readonly variables: ReadonlyMap<Binding, Variable>;
  readonly bySlot: readonly (Variable | null)[];
  readonly merges: MergePlan;
  readonly hasEras: boolean;
  readonly hasHeap: boolean;
}

export function planVariables(
  cfg: Cfg,
  { reads }: Wanted,
  { settings, propertyChanges }: Surroundings,
  onOverBudget: () => void,
): VariablePlan {
  const merges = new MergePlan(cfg.graph, onOverBudget);
  const liveness = livenessOf(cfg);
  const variables = new Map<Binding, Variable>();
  const bySlot: (Variable | null)[] = [null, null];
  const hasHeap =
    settings.trustProperties &&
    merges.add(
      HEAP,
      nodesWhere(cfg, (step) => propertyChanges.mayHappenAt(step)),
      () => true,
    );
  let hasEras = false;
  for (const [binding, ownReads] of reads) {
    const slot = bySlot.length;
    const writes = cfg.writesOf(binding);
    const shared = isShared(binding, cfg.body);
    // Eras tell whether two accesses see the same value, so a single access needs none.
    const needsEras = shared && ownReads.length + writes.length > 1;
    if (needsEras && !hasEras) hasEras = merges.add(ERA, nodesWhere(cfg, mayRunCode), () => true);
    const isTracked =
      !binding.isVolatile &&
      (hasEras || !needsEras) &&
      (!needsMerges(cfg, writes) ||
        merges.add(
          slot,
          writes.map(({ node }) => node),
          liveness(binding, ownReads, writes),
        ));
    const variable = { binding, slot, isShared: shared, isTracked, initial: undefined };
    variables.set(binding, variable);
    bySlot.push(variable);
  }
  return { variables, bySlot, merges, hasEras, hasHeap };
}

/** A write in the first block comes before every join. */
function needsMerges({ graph }: Cfg, writes: readonly Step[]): boolean {
  return writes.length > 0 && writes[writes.length - 1].node > graph.end + 1;
}

/** A cheap over-estimate of liveness, as one run of node numbers for each variable. */
function livenessOf(
  cfg: Cfg,
): (
  binding: Binding,
  reads: readonly Step[],
  writes: readonly Step[],
) => (node: NodeId) => boolean {
  let ends: Int32Array | undefined;
  return (binding, reads, writes) => {
    const first = reads.reduce((least, { node }) => Math.min(least, node), writes[0].node);
    const lastRead = reads.reduce((greatest, { node }) => Math.max(greatest, node), 0);
    // Except for a `var`, a local variable is written before its first read each time its scope is
    // entered.
    const startsAfresh = binding.owner === cfg.body && binding.kind !== 'var';
    const isStraight = binding.kind === 'temporary' || (startsAfresh && binding.isConstant);
    const last = isStraight ? lastRead : (ends ??= loopEnds(cfg.graph))[lastRead];
    return (node) => node !== cfg.graph.end && node <= last && (!startsAfresh || node > first);
  };
}

export function isShared(binding: Binding, body: Body): boolean {
  return (
    !binding.isConstant &&
    (binding.owner !== body ||
      binding.isWrittenByClosure ||
      binding.exposure !== null ||
      binding.kind === 'import')
  );
}

function nodesWhere({ steps }: Cfg, holds: (step: Step) => boolean): NodeId[] {
  const nodes: NodeId[] = [];
  for (const step of steps) if (step.node !== nodes.at(-1) && holds(step)) nodes.push(step.node);
  return nodes;
}
