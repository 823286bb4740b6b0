// This file builds static single assignment (Cytron et al. 1991) for many numbered slots, such as
// variables, in one walk. The engine's iterated dominance frontiers place the merges. The client
// must add every slot before the walk, and say what a version is and what each node defines.
import type { Graph } from '../graph/graph.js';
import type { EdgeId, NodeId } from '../graph/ids.js';
import { structureOf } from '../graph/structure.js';
import { intTable } from '../graph/tables.js';

/** Merge operands allowed for each node and edge. Beyond that the cost would not stay linear. */
const OPERANDS_PER_ELEMENT = 40;
const FREE_OPERANDS = 100_000;
/** Looking at an edge of a frontier costs far less than making an operand. */
const SEARCHES_PER_OPERAND = 16;

export class MergePlan {
  readonly graph: Graph;
  readonly slotsAt: (number[] | undefined)[];
  readonly #onOverBudget: () => void;
  #budget: number;

  constructor(graph: Graph, onOverBudget: () => void) {
    this.#onOverBudget = onOverBudget;
    this.graph = graph;
    this.slotsAt = new Array<number[] | undefined>(graph.nodeCount);
    this.#budget = FREE_OPERANDS + OPERANDS_PER_ELEMENT * (graph.nodeCount + graph.edgeCount);
  }

  /**
   * Plans the merges of one slot, defined in `nodes` and on the way into `entered`, where `isLive`
   * wants them. Returns false, and plans none, if they would exceed the budget.
   */
  add(
    slot: number,
    nodes: readonly NodeId[],
    isLive: (node: NodeId) => boolean,
    entered: readonly NodeId[] = [],
  ): boolean {
    const { graph } = this;
    // A straight line from START through one block to END has nowhere to merge.
    if (graph.edgeCount <= 2 && graph.isReachable(graph.end)) return true;
    if (this.#budget <= 0) return this.#refuse();
    const { incoming } = graph.digraph;
    const { iteratedFrontiers } = structureOf(graph);
    const frontier = iteratedFrontiers.closure(entered.length > 0 ? [...nodes, ...entered] : nodes);
    this.#budget -= iteratedFrontiers.lastCost / SEARCHES_PER_OPERAND;
    const joins = entered.length > 0 ? [...new Set([...frontier, ...entered])] : frontier;
    const merges = joins.filter((node) => incoming.sizeOf(node) > 1 && isLive(node));
    const cost = merges.reduce((sum, node) => sum + incoming.sizeOf(node), 0);
    if (cost > this.#budget) return this.#refuse();
    this.#budget -= cost;
    for (const node of merges) (this.slotsAt[node] ??= []).push(slot);
    return true;
  }

  #refuse(): false {
    this.#onOverBudget();
    return false;
  }
}

/** The version of each slot at the point that the walk has reached. */
export class Versions<Version> {
  readonly #current: (Version | undefined)[] = [];
  readonly #undoSlots: number[] = [];
  readonly #undoVersions: (Version | undefined)[] = [];

  constructor(slotCount: number) {
    this.#current = new Array<Version | undefined>(slotCount).fill(undefined);
  }

  /** Undefined before the slot's first definition. */
  get(slot: number): Version | undefined {
    return this.#current[slot];
  }

  set(slot: number, version: Version): void {
    this.#undoSlots.push(slot);
    this.#undoVersions.push(this.#current[slot]);
    this.#current[slot] = version;
  }

  get mark(): number {
    return this.#undoSlots.length;
  }

  undoTo(mark: number): void {
    while (this.#undoSlots.length > mark)
      this.#current[this.#undoSlots.pop()!] = this.#undoVersions.pop();
  }
}

export interface SsaClient<Version> {
  newMerge(slot: number, node: NodeId): Version;
  /** Gives a merge its operand for one edge. */
  connect(merge: Version, slot: number, edge: EdgeId): void;
  /** Shows a merge the version from above that it hides. */
  hide?(merge: Version, hidden: Version | undefined): void;
  visitNode(node: NodeId): void;
  /** Called once for each edge, for what is defined on it. */
  visitEdge?(edge: EdgeId): void;
}

/** Walks the dominator tree, with `versions` right for each place that the client is shown. */
export function rename<Version>(
  { graph, slotsAt }: MergePlan,
  versions: Versions<Version>,
  client: SsaClient<Version>,
): void {
  const { preorder, depth } = structureOf(graph).predominance.tree;
  const { incoming, outgoing, to } = graph.digraph;
  const merges = slotsAt.map((slots, node) => slots?.map((slot) => client.newMerge(slot, node)));
  const markAtDepth = [0];
  for (let place = 1; place < preorder.length; place++) {
    const node = preorder[place];
    versions.undoTo(markAtDepth[depth[node] - 1]);
    if (incoming.sizeOf(node) === 1) client.visitEdge?.(incoming.items[incoming.offsets[node]]);
    slotsAt[node]?.forEach((slot, index) => {
      client.hide?.(merges[node]![index], versions.get(slot));
      versions.set(slot, merges[node]![index]);
    });
    client.visitNode(node);
    const mark = (markAtDepth[depth[node]] = versions.mark);
    for (let position = outgoing.offsets[node]; position < outgoing.offsets[node + 1]; position++) {
      const edge = outgoing.items[position];
      const slots = slotsAt[to[edge]];
      if (!slots) continue;
      client.visitEdge?.(edge);
      slots.forEach((slot, index) => client.connect(merges[to[edge]]![index], slot, edge));
      versions.undoTo(mark);
    }
  }
}

/**
 * For each node, the last node that can run before control is past it for good: the end of the
 * outermost loop around it, or itself. The lowering numbers nodes in source order, so a loop is a
 * run of numbers.
 */
export function loopEnds({ digraph, end }: Graph): Int32Array {
  const last = intTable(digraph.nodeCount);
  digraph.from.forEach((source, edge) => {
    const target = digraph.to[edge];
    if (target !== end && source > last[target]) last[target] = source;
  });
  for (let node = 0, reach = 0; node < last.length; node++)
    last[node] = reach = Math.max(reach, node, last[node]);
  for (let node = last.length - 1; node >= 0; node--) last[node] = last[last[node]];
  return last;
}
