// Single-entry single-exit regions (Johnson, Pearson and Pingali 1994). With a node put on every
// edge, the edges that bound a region are neighbours in one cdequiv class.
import { Digraph } from './digraph.js';
import type { Graph } from './graph.js';
import { NONE, type EdgeId, type NodeId } from './ids.js';
import { Postdominance } from './postdominance.js';
import { structureOf } from './structure.js';
import { idTable, intTable } from './tables.js';

/**
 * The entry edge dominates the exit edge, the exit postdominates the entry, and every cycle has
 * both or neither.
 */
export interface SeseRegion {
  readonly entry: EdgeId;
  readonly exit: EdgeId;
  /** The index of the smallest region around it. */
  readonly parent: number | null;
  /** Its nodes, less those of the regions inside it. */
  readonly nodes: NodeId[];
}

/** The canonical regions: those that are no sequence of smaller ones. Outer regions come first. */
export function seseRegions(graph: Graph): SeseRegion[] {
  const { digraph } = structureOf(graph).completion;
  const { nodeCount, start, end } = graph;
  const exitAfter = nextEquivalentEdges(digraph, end);
  const regions: SeseRegion[] = [];
  const regionOf = idTable(nodeCount);
  const seen = new Set([start]);
  for (const node of seen) {
    for (const edge of digraph.outgoing.at(node)) {
      const next = digraph.to[edge];
      let region = regionOf[node];
      if (regions[region]?.exit === edge) region = regions[region].parent ?? NONE;
      if (exitAfter[edge] !== NONE)
        region =
          regions.push({
            entry: edge,
            exit: exitAfter[edge],
            parent: region === NONE ? null : region,
            nodes: [],
          }) - 1;
      if (seen.has(next)) continue;
      seen.add(next);
      regionOf[next] = region;
      regions[region]?.nodes.push(next);
    }
  }
  return regions;
}

function nextEquivalentEdges({ nodeCount, from, to }: Digraph, end: NodeId): Int32Array {
  const edgeCount = from.length;
  const middles = from.map((source, edge) => (source === NONE ? NONE : nodeCount + edge));
  const joined = (first: Int32Array, second: Int32Array): Int32Array => {
    const both = intTable(2 * edgeCount);
    both.set(first);
    both.set(second, edgeCount);
    return both;
  };
  const { next } = new Postdominance(
    new Digraph(nodeCount + edgeCount, joined(from, middles), joined(middles, to)),
    end,
  ).apt.classes;
  return middles.map((middle) => {
    let member = middle === NONE ? NONE : next[middle];
    while (member !== NONE && member < nodeCount) member = next[member];
    return member === NONE ? NONE : member - nodeCount;
  });
}
