// The nesting of a function's regions, from which folds.ts picks what to fold.
import { createGraph, type EdgeSpec, type Graph } from '../graph/graph.js';
import type { NodeId } from '../graph/ids.js';
import { seseRegions } from '../graph/sese.js';

/** A smaller region takes little more room than its fold. */
const MIN_REGION_SIZE = 4;

/**
 * The single-entry single-exit regions. One that does not hold the selection is the first thing to
 * fold.
 */
export class RegionTree {
  readonly #parents: (number | null)[];
  readonly #sizes: number[];
  readonly #regionOf = new Map<NodeId, number>();

  constructor(graph: Graph) {
    const regions = seseRegions(withOneEdgeIntoEach(graph));
    this.#parents = regions.map(({ parent }) => parent);
    this.#sizes = regions.map(({ nodes }) => nodes.filter((node) => node < graph.nodeCount).length);
    for (let index = regions.length - 1; index >= 0; index--) {
      const { parent, nodes } = regions[index];
      if (parent !== null) this.#sizes[parent] += this.#sizes[index];
      for (const block of nodes) this.#regionOf.set(block, index);
    }
  }

  farFrom(seeds: readonly NodeId[]): (block: NodeId) => boolean {
    const around = new Set<number>();
    for (const seed of seeds)
      for (let at = this.#regionOf.get(seed) ?? null; at !== null; at = this.#parents[at])
        around.add(at);
    const isFar: boolean[] = [];
    this.#parents.forEach((parent, index) => {
      const isLarge = this.#sizes[index] >= MIN_REGION_SIZE;
      isFar[index] = !around.has(index) && (isLarge || (parent !== null && isFar[parent]));
    });
    return (block) => this.#regionOf.has(block) && isFar[this.#regionOf.get(block)!];
  }
}

/**
 * Edges bound a region, so an `if` whose test is also where the one before it joins would be none.
 * Here each block is entered through a further node, which comes after all the blocks.
 */
function withOneEdgeIntoEach(graph: Graph): Graph {
  const { nodeCount, edgeCount, start, end } = graph;
  const edges = [
    ...Array.from({ length: nodeCount }, (_, block): EdgeSpec => [nodeCount + block, block]),
    ...Array.from({ length: edgeCount }, (_, id): EdgeSpec => [
      graph.edge(id).from,
      nodeCount + graph.edge(id).to,
    ]),
  ];
  return createGraph({ nodeCount: 2 * nodeCount, edges, start: nodeCount + start, end });
}
