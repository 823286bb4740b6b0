// Code whose running changes nothing but where control is.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { NONE, type NodeId } from '../../graph/ids.js';
import { idTable } from '../../graph/tables.js';
import type { BranchStep } from '../framework/bodies.js';
import { subscribes } from '../framework/subscriptions.js';

export class IdleCode {
  readonly #cfg: Cfg;
  readonly #firstBusy: Int32Array;
  #usedResults: Set<unknown> | undefined;

  constructor(cfg: Cfg) {
    this.#cfg = cfg;
    this.#firstBusy = idTable(cfg.graph.nodeCount);
  }

  /** Whether each step of the node is idle, or exempt. */
  fills(node: NodeId, isExempt?: (step: Step) => boolean): boolean {
    const { steps, firstStep } = this.#cfg;
    for (let id = firstStep[node]; id < firstStep[node + 1]; id++)
      if (!isExempt?.(steps[id]) && !this.#isIdle(steps[id])) return false;
    return true;
  }

  /** Whether idle code leads from both arms of the test to one place. */
  joinsArmsOf({ detail }: BranchStep): boolean {
    return this.#firstBusyFrom(detail.yes.node) === this.#firstBusyFrom(detail.no.node);
  }

  /** The walk ends, since the head of a loop is not idle. */
  #firstBusyFrom(start: NodeId): NodeId {
    const { to, outgoing } = this.#cfg.graph.digraph;
    const next = (node: NodeId): NodeId => to[outgoing.items[outgoing.offsets[node]]];
    let last = start;
    while (this.#firstBusy[last] === NONE && outgoing.sizeOf(last) === 1 && this.fills(last))
      last = next(last);
    if (this.#firstBusy[last] === NONE) this.#firstBusy[last] = last;
    for (let node = start; node !== last; node = next(node))
      this.#firstBusy[node] = this.#firstBusy[last];
    return this.#firstBusy[last];
  }

  #isIdle(step: Step): boolean {
    switch (step.op) {
      case 'statement':
        return step.ast.type !== 'DebuggerStatement';
      case 'constant':
        return true;
      case 'jump':
        return step.detail !== null;
      case 'return':
        return step.inputs.every(({ op }) => op === 'constant');
      case 'read':
        return !subscribes(step) && step.detail.isInitializedAt(step.ast, this.#cfg.body);
      case 'write':
        return (
          step.detail.kind === 'temporary' &&
          !(this.#usedResults ??= variablesUsedBy(this.#cfg.steps)).has(step.detail)
        );
      default:
        return false;
    }
  }
}

function variablesUsedBy(steps: readonly Step[]): Set<unknown> {
  const used = new Set<unknown>();
  for (const { inputs } of steps)
    for (const input of inputs) if (input.op === 'read') used.add(input.detail);
  return used;
}
