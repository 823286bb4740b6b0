// The value analysis of one function, as the checks use it. It needs the function's surroundings.
import type { Cfg } from '../cfg/cfg.js';
import type { Step, StepOf } from '../cfg/step.js';
import { isHarmlessOn } from '../domain/operators.js';
import { outcomesOf } from '../domain/steps.js';
import { join, NOTHING, type Value } from '../domain/value.js';
import type { EdgeId, NodeId } from '../graph/ids.js';
import { buildNetwork } from './network/builder.js';
import type { Cell, Cells } from './network/cell.js';
import { findContradictions, type Contradictions } from './network/contradictions.js';
import { addFacts } from './network/facts.js';
import { Propagation } from './network/propagation.js';
import { wantedIn, type Wanted } from './network/wanted.js';
import { isPlain } from './screen/screen.js';
import type { Surroundings } from './surroundings/surroundings.js';

interface Solution {
  readonly cells: Cells;
  readonly propagation: Propagation;
  readonly contradictions: Contradictions;
  readonly isWanted: Uint8Array;
}

const NO_STOPS: ReadonlyMap<NodeId, Step> = new Map();

/**
 * What can run in one function, and what each step can give. Nothing is analysed until an answer
 * needs it.
 */
export class FunctionValues {
  readonly cfg: Cfg;
  /**
   * Whether a cheap pass has shown that all of it can run, and that no value which the goal wants
   * points to a fault.
   */
  readonly isPlain: boolean;
  readonly surroundings: Surroundings;
  readonly #wanted: Wanted | undefined;
  readonly #closedEdges: ReadonlySet<EdgeId> | undefined;
  readonly #stops: ReadonlyMap<NodeId, Step>;
  #solved: Solution | undefined;
  #complete: FunctionValues | undefined;

  /** With `closedEdges`, it tells of the runs that take none of them. */
  constructor(
    cfg: Cfg,
    surroundings: Surroundings,
    closedEdges?: ReadonlySet<EdgeId>,
    wanted?: Wanted,
  ) {
    this.cfg = cfg;
    this.surroundings = surroundings;
    this.#wanted = wanted;
    this.#closedEdges = closedEdges;
    this.#stops = stopsIn(cfg, surroundings);
    this.isPlain =
      surroundings.settings.screens &&
      !wanted &&
      !closedEdges &&
      this.#stops.size === 0 &&
      isPlain(cfg, surroundings);
  }

  /** The analysis of the runs that take none of these edges either. */
  without(edges: Iterable<EdgeId>): FunctionValues {
    const closed = new Set([...(this.#closedEdges ?? []), ...edges]);
    return new FunctionValues(this.cfg, this.surroundings, closed, this.#wanted);
  }

  get #solution(): Solution {
    return (this.#solved ??= this.#solve());
  }

  #solve(): Solution {
    const { cfg } = this;
    const { surroundings } = this;
    const wanted = this.#wanted ?? wantedIn(cfg, surroundings, surroundings.settings.goal);
    const onOverBudget = (): void =>
      surroundings.file.noteBudget(cfg.body, 'some of its values count as unknown');
    const propagate = (closed: ReadonlySet<EdgeId> | undefined): [Cells, Propagation] => {
      const cells = buildNetwork(cfg, wanted, surroundings, onOverBudget);
      addFacts(cfg, cells, onOverBudget);
      return [cells, new Propagation(cfg, cells, this.#stops, closed)];
    };
    let [cells, propagation] = propagate(this.#closedEdges);
    const contradictions = findContradictions(cfg, cells, propagation.isEdgeLive);
    if (contradictions.size > 0)
      [cells, propagation] = propagate(
        new Set([...(this.#closedEdges ?? []), ...contradictions.keys()]),
      );
    return { cells, propagation, contradictions, isWanted: wanted.isWanted };
  }

  /** Which way a live test can go, as [yes, no]. */
  outcomesOf(test: Step & StepOf<'branch'>): boolean[] {
    if (this.isPlain) return [true, true];
    return outcomesOf(test, this.valueOf(test)).map(
      (canGo, side) => canGo && this.edgesAgainst(test, side).length === 0,
    );
  }

  /**
   * The outcomes of earlier tests that rule out one side of this one, where its value alone does
   * not.
   */
  edgesAgainst({ node }: Step, side: number): readonly EdgeId[] {
    const { offsets, items } = this.cfg.graph.digraph.outgoing;
    return this.#solution.contradictions.get(items[offsets[node] + side]) ?? [];
  }

  /** Whether the step's value is at hand, so that asking for it costs nothing. */
  hasValueOf(step: Step): boolean {
    return this.#solution.isWanted[step.id] === 1;
  }

  isNodeLive(node: NodeId): boolean {
    // The screen does not look at END.
    return (
      (this.isPlain && node !== this.cfg.graph.end) ||
      this.#solution.propagation.isNodeLive[node] === 1
    );
  }

  isEdgeLive(edge: EdgeId): boolean {
    return this.isPlain || this.#solution.propagation.isEdgeLive[edge] === 1;
  }

  isLive(step: Step): boolean {
    return this.isNodeLive(step.node) && step.id <= (this.#stops.get(step.node)?.id ?? Infinity);
  }

  /** The step of the node, if any, that never completes. */
  stopIn(node: NodeId): Step | undefined {
    return this.#stops.get(node);
  }

  /** Whether an operator is sure to run no code and throw nothing, on the values that it meets. */
  isHarmless(step: Step): boolean {
    const cell = this.cellOf(step);
    const operands = (cell?.kind === 'negation' ? cell.inputs[0] : cell)?.inputs.map(
      ({ value }) => value,
    );
    return operands !== undefined && isHarmlessOn(step, operands);
  }

  get isAllLive(): boolean {
    if (this.isPlain) return true;
    return (
      this.#stops.size === 0 &&
      !this.#solution.propagation.isNodeLive.includes(0, this.cfg.graph.end + 1)
    );
  }

  get isEveryEdgeLive(): boolean {
    return this.isPlain || !this.#solution.propagation.isEdgeLive.includes(0);
  }

  /** The live edges that leave a loop. */
  exitsOf({ node: head, detail: { lastNode } }: StepOf<'loop'>): EdgeId[] {
    const { to, outgoing } = this.cfg.graph.digraph;
    const leaving = outgoing.items.subarray(outgoing.offsets[head], outgoing.offsets[lastNode + 1]);
    return Array.from(
      leaving.filter((edge) => this.isEdgeLive(edge) && (to[edge] < head || to[edge] > lastNode)),
    );
  }

  /** What its `return`s give. */
  get returned(): Value {
    return this.cfg.steps.reduce(
      (all, step) =>
        step.op === 'return' && this.isLive(step) ? join(all, this.valueOf(step)) : all,
      NOTHING,
    );
  }

  /** For a branch, the cell of what it tests. */
  cellOf(step: Step): Cell | undefined {
    if (this.#solution.isWanted[step.id])
      return step.op === 'branch'
        ? this.#solution.cells.exitOf[step.node]?.inputs[0]
        : this.#solution.cells.ofStep[step.id];
    this.#complete ??= new FunctionValues(
      this.cfg,
      this.surroundings,
      this.#closedEdges,
      wantedIn(this.cfg, this.surroundings, 'everything'),
    );
    return this.#complete.cellOf(step);
  }

  valueOf(step: Step): Value {
    return this.cellOf(step)?.value ?? NOTHING;
  }
}

/** The first step of each node that never completes. */
function stopsIn(cfg: Cfg, { callees }: Surroundings): ReadonlyMap<NodeId, Step> {
  let stops: Map<NodeId, Step> | undefined;
  for (const step of cfg.calls)
    if (callees.neverReturns(cfg, step) && !stops?.has(step.node))
      (stops ??= new Map()).set(step.node, step);
  return stops ?? NO_STOPS;
}
