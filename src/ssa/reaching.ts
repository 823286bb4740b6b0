// This file builds static single assignment for one slot, such as a variable, when the slicer first
// asks about it. It needs the graph and all the steps that define the slot. The cost is in
// proportion to those definitions and their merges, since a use finds its version by binary search
// in dominator order.
//
// The slicer finds its slots one at a time, so with renaming.ts it would walk the whole function
// for each. That makes the slice of a function with 4,000 variables ten times as slow: 3.0 s
// against 0.3 s.
import type { Step } from '../cfg/step.js';
import { append } from '../collections/maps.js';
import { countWhile } from '../graph/bisect.js';
import type { Graph } from '../graph/graph.js';
import type { NodeId } from '../graph/ids.js';
import { structureOf } from '../graph/structure.js';

/**
 * The step that defined the slot last, the node where versions merge, or null for the function's
 * entry.
 */
export type Reaching = Step | NodeId | null;

export class ReachingDefinitions {
  readonly #graph: Graph;
  readonly #stepsIn = new Map<NodeId, Step[]>();
  readonly #merges: Set<NodeId>;
  /**
   * The dominator tree's preorder is cut into runs at `#starts`. For each run, `#owners` has the
   * nearest dominator that defines the slot.
   */
  readonly #starts: number[] = [0];
  readonly #owners: (NodeId | null)[] = [null];

  constructor(graph: Graph, definitions: readonly Step[]) {
    this.#graph = graph;
    const { predominance, iteratedFrontiers } = structureOf(graph);
    const { position, subtreeSize } = predominance.tree;
    for (const step of definitions.toSorted((a, b) => a.id - b.id))
      if (graph.reachable[step.node]) append(this.#stepsIn, step.node, step);
    this.#merges = new Set(iteratedFrontiers.closure([...this.#stepsIn.keys()]));

    const open: NodeId[] = [];
    const closeBefore = (place: number): void => {
      for (
        let top = open.at(-1);
        top !== undefined && position[top] + subtreeSize[top] <= place;
        top = open.at(-1)
      ) {
        open.pop();
        this.#starts.push(position[top] + subtreeSize[top]);
        this.#owners.push(open.at(-1) ?? null);
      }
    };
    for (const node of [...new Set([...this.#stepsIn.keys(), ...this.#merges])].sort(
      (a, b) => position[a] - position[b],
    )) {
      closeBefore(position[node]);
      open.push(node);
      this.#starts.push(position[node]);
      this.#owners.push(node);
    }
    closeBefore(Infinity);
  }

  /**
   * The version in the node, once its steps with ids below `limit` have run. Undefined if no path
   * leads there.
   */
  at(node: NodeId, limit = Infinity): Reaching | undefined {
    if (!this.#graph.reachable[node]) return undefined;
    const steps = this.#stepsIn.get(node) ?? [];
    const count = countWhile(steps.length, (index) => steps[index].id < limit);
    if (count > 0) return steps[count - 1];
    if (this.#merges.has(node)) return node;
    const { parent, position, root } = structureOf(this.#graph).predominance.tree;
    if (parent[node] === root) return null;
    const owner =
      this.#owners[
        countWhile(this.#starts.length, (index) => this.#starts[index] <= position[parent[node]]) -
          1
      ];
    return owner === null ? null : (this.#stepsIn.get(owner)?.at(-1) ?? owner);
  }

  /** The versions that meet at a merge. */
  operandsOf(merge: NodeId): Reaching[] {
    const { from, incoming } = this.#graph.digraph;
    return [...new Set(incoming.at(merge).map((edge) => this.at(from[edge])))].filter(
      (version) => version !== undefined,
    );
  }
}
