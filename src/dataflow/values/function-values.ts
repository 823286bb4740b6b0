import type { Cfg } from '../../cfg/cfg.js';
import type { Step, StepOf } from '../../cfg/step.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import type { Cell, Cells } from './cell.js';
import { wantedIn, type Wanted } from './wanted.js';
import { findContradictions, type Contradictions } from './contradictions.js';
import { addFacts } from './facts.js';
import { buildNetwork } from './network.js';
import { isHarmlessOn } from './operators.js';
import { outcomesOf, Propagation } from './propagation.js';
import type { Surroundings } from './surroundings.js';
import { join, NOTHING, type Value } from './value.js';

/** What can run in one function, and what each step can give. The steps that no test depends on are analysed when one is first asked about. */
export class FunctionValues {
  readonly cfg: Cfg;
  readonly #cells: Cells;
  readonly #propagation: Propagation;
  readonly #contradictions: Contradictions;
  readonly #surroundings: Surroundings;
  readonly #isWanted: Uint8Array;
  readonly #closedEdges: ReadonlySet<EdgeId> | undefined;
  readonly #stops = new Map<NodeId, Step>();
  #complete: FunctionValues | undefined;

  /** With `closedEdges`, it tells of the runs that take none of them. */
  constructor(
    cfg: Cfg,
    surroundings: Surroundings,
    closedEdges?: ReadonlySet<EdgeId>,
    wanted: Wanted = wantedIn(cfg, surroundings, surroundings.settings.goal),
  ) {
    this.cfg = cfg;
    this.#surroundings = surroundings;
    this.#isWanted = wanted.isWanted;
    this.#closedEdges = closedEdges;
    const onOverBudget = (): void =>
      surroundings.file.noteBudget(cfg.body, 'some of its values count as unknown');
    for (const step of cfg.steps)
      if (surroundings.endings.neverReturns(cfg, step) && !this.#stops.has(step.node))
        this.#stops.set(step.node, step);
    const solve = (closed: ReadonlySet<EdgeId> | undefined): [Cells, Propagation] => {
      const cells = buildNetwork(cfg, wanted, surroundings, onOverBudget);
      addFacts(cfg, cells, onOverBudget);
      return [cells, new Propagation(cfg, cells, this.#stops, closed)];
    };
    [this.#cells, this.#propagation] = solve(closedEdges);
    this.#contradictions = findContradictions(cfg, this.#cells, this.#propagation.isEdgeLive);
    if (this.#contradictions.size > 0)
      [this.#cells, this.#propagation] = solve(
        new Set([...(closedEdges ?? []), ...this.#contradictions.keys()]),
      );
  }

  /** Which way a live test can go, as [yes, no]. */
  outcomesOf(test: Step & StepOf<'branch'>): boolean[] {
    return outcomesOf(test, this.valueOf(test)).map(
      (canGo, side) => canGo && this.edgesAgainst(test, side).length === 0,
    );
  }

  /** The outcomes of earlier tests that rule out one side of this one, where its value alone does not. */
  edgesAgainst({ node }: Step, side: number): readonly EdgeId[] {
    const { offsets, items } = this.cfg.graph.digraph.outgoing;
    return this.#contradictions.get(items[offsets[node] + side]) ?? [];
  }

  /** Whether the step's value is at hand, so that asking for it costs nothing. */
  hasValueOf(step: Step): boolean {
    return this.#isWanted[step.id] === 1;
  }

  isNodeLive(node: NodeId): boolean {
    return this.#propagation.isNodeLive[node] === 1;
  }

  isEdgeLive(edge: EdgeId): boolean {
    return this.#propagation.isEdgeLive[edge] === 1;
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
    return (
      this.#stops.size === 0 && !this.#propagation.isNodeLive.includes(0, this.cfg.graph.end + 1)
    );
  }

  get isEveryEdgeLive(): boolean {
    return !this.#propagation.isEdgeLive.includes(0);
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
    if (this.#isWanted[step.id])
      return step.op === 'branch'
        ? this.#cells.exitOf[step.node]?.inputs[0]
        : this.#cells.ofStep[step.id];
    this.#complete ??= new FunctionValues(
      this.cfg,
      this.#surroundings,
      this.#closedEdges,
      wantedIn(this.cfg, this.#surroundings, 'everything'),
    );
    return this.#complete.cellOf(step);
  }

  valueOf(step: Step): Value {
    return this.cellOf(step)?.value ?? NOTHING;
  }
}
