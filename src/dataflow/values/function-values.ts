import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import type { Cell, Cells } from './cell.js';
import { addFacts } from './facts.js';
import { buildNetwork, type Surroundings } from './network.js';
import { Propagation } from './propagation.js';
import { NOTHING, type Value } from './value.js';

/** What can run in one function, and what each step can give. */
export class FunctionValues {
  readonly cfg: Cfg;
  readonly #cells: Cells;
  readonly #propagation: Propagation;
  readonly #exits: Cell[] = [];

  constructor(cfg: Cfg, surroundings: Surroundings) {
    this.cfg = cfg;
    this.#cells = buildNetwork(cfg, surroundings);
    addFacts(cfg, this.#cells);
    this.#propagation = new Propagation(cfg, this.#cells);
    for (const cell of this.#cells.all) if (cell.kind === 'exit') this.#exits[cell.node] = cell;
  }

  isNodeLive(node: NodeId): boolean {
    return this.#propagation.isNodeLive[node] === 1;
  }

  isEdgeLive(edge: EdgeId): boolean {
    return this.#propagation.isEdgeLive[edge] === 1;
  }

  isLive(step: Step): boolean {
    return this.isNodeLive(step.node);
  }

  /** For a branch, the cell of what it tests. */
  cellOf(step: Step): Cell | undefined {
    return step.op === 'branch' ? this.#exits[step.node]?.inputs[0] : this.#cells.ofStep[step.id];
  }

  valueOf(step: Step): Value {
    return this.cellOf(step)?.value ?? NOTHING;
  }
}
