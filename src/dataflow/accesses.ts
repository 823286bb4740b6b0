// Where a function reads and writes each variable, and from that where a merge of it can matter.
import type { Cfg } from '../cfg/cfg.js';
import { NONE, type NodeId } from '../graph/ids.js';
import type { Binding } from '../syntax/scope.js';
import { loopHorizons } from './ssa.js';

export interface Accesses {
  readonly writes: NodeId[];
  readonly first: NodeId;
  lastRead: NodeId;
}

export function accessesOf({ steps }: Cfg): Map<Binding, Accesses> {
  const byBinding = new Map<Binding, Accesses>();
  for (const step of steps) {
    if (step.op !== 'read' && step.op !== 'write') continue;
    let accesses = byBinding.get(step.detail);
    if (!accesses) byBinding.set(step.detail, (accesses = { writes: [], first: step.node, lastRead: NONE }));
    if (step.op === 'write') accesses.writes.push(step.node);
    else accesses.lastRead = step.node;
  }
  return byBinding;
}

/** A cheap over-estimate of liveness, as one run of node numbers for each variable. */
export function livenessOf(cfg: Cfg): (binding: Binding, accesses: Accesses) => (node: NodeId) => boolean {
  let horizons: Int32Array | undefined;
  return (binding, { first, lastRead }) => {
    // All but `var`s are written anew, above their first read, each time their scope is entered.
    const startsAfresh = binding.owner === cfg.body && binding.kind !== 'var';
    const isStraight = binding.kind === 'temporary' || (startsAfresh && binding.isConstant);
    const last = isStraight ? lastRead : (horizons ??= loopHorizons(cfg.graph))[lastRead];
    return (node) => node !== cfg.graph.end && node <= last && (!startsAfresh || node > first);
  };
}
