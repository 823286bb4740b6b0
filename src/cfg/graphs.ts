// The graphs of one file. Most functions are tiny and have one of a few shapes. Those share a
// graph, and all that is computed from it.
import { cached } from '../collections/maps.js';
import { Digraph } from '../graph/digraph.js';
import { Graph } from '../graph/graph.js';
import type { NodeId } from '../graph/ids.js';
import { copyOf, intTable } from '../graph/tables.js';
import type { Label } from './label.js';
import type { EdgeLabel } from './step.js';

export const START: NodeId = 0;
export const END: NodeId = 1;

/** Larger shapes seldom recur. */
const MAX_SHARED_EDGES = 12;

export interface Shape {
  readonly nodeCount: number;
  /** These three are by edge. */
  readonly sources: readonly NodeId[];
  readonly targets: readonly Label[];
  readonly labels: readonly EdgeLabel[];
}

export class Graphs {
  readonly #byShape = new Map<string, Graph<EdgeLabel>>();

  of(shape: Shape): Graph<EdgeLabel> {
    const { nodeCount, sources, targets, labels } = shape;
    if (sources.length > MAX_SHARED_EDGES) return graphOf(shape);
    let key = `${nodeCount}:`;
    for (let edge = 0; edge < sources.length; edge++)
      key += `${sources[edge]}${labels[edge]}${targets[edge].node},`;
    return cached(this.#byShape, key, () => graphOf(shape));
  }
}

/** Lets go of what was computed from a graph, unless other functions may want it. */
export function releaseGraph(graph: Graph): void {
  if (graph.edgeCount > MAX_SHARED_EDGES) graph.structure = undefined;
}

function graphOf({ nodeCount, sources, targets, labels }: Shape): Graph<EdgeLabel> {
  const to = intTable(targets.length);
  for (let edge = 0; edge < to.length; edge++) to[edge] = targets[edge].node;
  return new Graph(new Digraph(nodeCount, copyOf(sources), to), labels.slice(), START, END);
}
