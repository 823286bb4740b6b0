// Sparse conditional propagation (Wegman and Zadeck 1991): values grow from nothing, and an edge
// counts only once some value can take it. Cells are taken in source order, so a loop settles
// before what follows it.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { isHarmlessOn } from '../../domain/operators.js';
import { outcomesOf } from '../../domain/steps.js';
import { ANYTHING, includes, join, meet, NOTHING, widen, type Value } from '../../domain/value.js';
import { BucketQueue } from '../../graph/bucket-queue.js';
import { Groups } from '../../graph/groups.js';
import { NONE, type EdgeId, type NodeId } from '../../graph/ids.js';
import { flagTable, intTable } from '../../graph/tables.js';
import type { Cell, Cells } from './cell.js';
import { thresholdsOf } from './thresholds.js';
import { evaluate } from './transfer.js';

/** How often a value at a loop's head may grow before it is widened. */
const CHANGES_BEFORE_WIDENING = 3;
/**
 * After this many changes, widening no longer tries thresholds. That bounds the rounds of any loop.
 */
const CHANGES_WITH_THRESHOLDS = 12;

export class Propagation {
  readonly isNodeLive: Uint8Array;
  readonly isEdgeLive: Uint8Array;
  readonly #cfg: Cfg;
  readonly #cells: readonly Cell[];
  readonly #exitOf: readonly (Cell | undefined)[];
  readonly #stops: ReadonlyMap<NodeId, Step>;
  readonly #closed: ReadonlySet<EdgeId> | undefined;
  /** Each node's merges, then its steps and exit, then the cells on its edges. */
  readonly #inOrder: Groups;
  readonly #onEdge: Groups;
  readonly #queue: BucketQueue;
  readonly #isQueued: Uint8Array;
  /** Nodes just reached whose edges depend on no value. */
  readonly #passed: NodeId[] = [];

  /**
   * `stops` has the first step of each node that never completes. Edges in `closed` are never
   * taken.
   */
  constructor(
    cfg: Cfg,
    { all, exitOf }: Cells,
    stops: ReadonlyMap<NodeId, Step>,
    closed?: ReadonlySet<EdgeId>,
  ) {
    const { nodeCount, edgeCount, start } = cfg.graph;
    this.isNodeLive = flagTable(nodeCount);
    this.isEdgeLive = flagTable(edgeCount);
    this.#cfg = cfg;
    this.#cells = all;
    this.#exitOf = exitOf;
    this.#stops = stops;
    this.#closed = closed;
    const places = intTable(all.length);
    const edges = intTable(all.length);
    for (const { id, kind, node, edge } of all) {
      places[id] = 3 * node + (kind === 'merge' ? 0 : edge === NONE ? 1 : 2);
      edges[id] = edge;
    }
    this.#inOrder = new Groups(places, 3 * nodeCount);
    this.#onEdge = new Groups(edges, edgeCount);
    const rank = intTable(all.length);
    for (let place = 0; place < all.length; place++)
      rank[this.#inOrder.items[place]] = all.length - 1 - place;
    this.#queue = new BucketQueue(rank);
    this.#isQueued = flagTable(all.length);

    this.#reachNode(start);
    this.#run();
  }

  #run(): void {
    for (;;) {
      while (this.#passed.length > 0) this.#leave(this.#passed.pop()!, null);
      const id = this.#queue.pop();
      if (id === NONE) return;
      this.#isQueued[id] = 0;
      this.#update(this.#cells[id]);
    }
  }

  #schedule(cell: Cell): void {
    if (
      this.#isQueued[cell.id] ||
      !(cell.edge === NONE ? this.isNodeLive[cell.node] : this.isEdgeLive[cell.edge])
    )
      return;
    this.#isQueued[cell.id] = 1;
    this.#queue.push(cell.id);
  }

  #scheduleGroup({ offsets, items }: Groups, key: number): void {
    for (let slot = offsets[key]; slot < offsets[key + 1]; slot++)
      this.#schedule(this.#cells[items[slot]]);
  }

  #reachNode(node: NodeId): void {
    if (this.isNodeLive[node]) return;
    this.isNodeLive[node] = 1;
    this.#scheduleGroup(this.#inOrder, 3 * node + 1);
    if (!this.#exitOf[node]) this.#passed.push(node);
  }

  #reachEdge(edge: EdgeId): void {
    if (this.isEdgeLive[edge] || this.#closed?.has(edge)) return;
    this.isEdgeLive[edge] = 1;
    this.#scheduleGroup(this.#onEdge, edge);
    this.#reachNode(this.#cfg.graph.digraph.to[edge]);
  }

  #update(cell: Cell): void {
    if (cell.kind === 'given') return;
    if (cell.kind === 'exit') return this.#leave(cell.node, cell);
    const fact = cell.fact?.value ?? ANYTHING;
    const value =
      cell.kind === 'use' || cell.kind === 'write'
        ? meet(cell.inputs[0].value, fact)
        : evaluate(cell, valuesOf(cell.inputs), fact);
    if (!this.#grow(cell, value, false) || !cell.merge) return;
    // Operands push into their merge, so that a merge of many is never recomputed whole.
    this.#grow(cell.merge, cell.value, cell.node >= cell.merge.node);
  }

  #grow(cell: Cell, value: Value, isRoundLoop: boolean): boolean {
    if (value.classes === 0 || includes(cell.value, value)) return false;
    const grown = join(cell.value, value);
    if (isRoundLoop && ++cell.changes > CHANGES_BEFORE_WIDENING) {
      const thresholds = cell.changes <= CHANGES_WITH_THRESHOLDS ? thresholdsOf(cell) : [];
      cell.value = widen(cell.value, grown, thresholds);
    } else cell.value = grown;
    for (const user of cell.users) this.#schedule(user);
    return true;
  }

  #leave(node: NodeId, exit: Cell | null): void {
    const cfg = this.#cfg;
    const stop = this.#stops.get(node);
    if (stop && stop !== cfg.lastStep(node)) return;
    const { offsets, items } = cfg.graph.digraph.outgoing;
    let canThrow = true;
    if (exit) {
      const step = exit.step!;
      const inputs = valuesOf(exit.inputs);
      if (inputs.includes(NOTHING)) return;
      if (step.op === 'branch') {
        const [isYes, isNo] = outcomesOf(step, inputs[0]);
        if (isYes) this.#reachEdge(items[offsets[node]]);
        if (isNo) this.#reachEdge(items[offsets[node] + 1]);
        return;
      }
      canThrow = !isHarmlessOn(step, inputs);
    }
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      if (cfg.graph.labels[items[slot]] === 'exception' ? canThrow : !stop)
        this.#reachEdge(items[slot]);
    }
  }
}

function valuesOf(cells: readonly Cell[]): Value[] {
  const values = new Array<Value>(cells.length);
  for (let index = 0; index < values.length; index++) values[index] = cells[index].value;
  return values;
}
