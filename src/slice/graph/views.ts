// Two views of one function. Values flow along the edges that can be taken. Control dependence also
// counts each jump's bypass (Ball and Horwitz 1993), so that a jump is kept when deleting it would
// change what runs.
import type { EdgeLabel } from '../../cfg/step.js';
import type { Exceptions, Stops } from '../../effects/model/completion.js';
import type { Routine } from '../../effects/model/memory.js';
import { Digraph } from '../../graph/digraph.js';
import { Graph } from '../../graph/graph.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import { copyOf } from '../../graph/tables.js';
import type { FileGraph } from './file-graph.js';

/** 'stop' leads to END from a step after which the program may never go on. */
export type ViewLabel = EdgeLabel | 'stop';

export function dataView(routine: Routine, exceptions: Exceptions): Graph<ViewLabel> {
  return view(routine, exceptions, null, () => false);
}

export function controlView(
  routine: Routine,
  { heap, exceptions, stops, kind }: FileGraph,
): Graph<ViewLabel> {
  // A weak slice keeps all that could stop the criterion from being reached.
  const isOverlooked = (handler: NodeId): boolean =>
    kind !== 'weak' && heap.overlooksThrowTo(routine, handler);
  return view(routine, exceptions, stops, isOverlooked);
}

/**
 * Code that cannot run is cut, so a bypass that leads into it goes on to what follows. That is the
 * edge that leads furthest, and for a jump its bypass. A node that has a live edge has no such way.
 */
function wayPast({ cfg: { graph }, live }: Routine, node: NodeId): EdgeId | undefined {
  const edges = graph.edgesFrom(node);
  if (edges.some((edge) => live!.edges[edge])) return undefined;
  const onward = edges.filter(
    (edge) => graph.labels[edge] !== 'exception' && graph.labels[edge] !== 'uncaught',
  );
  const { to } = graph.digraph;
  return (
    edges.find((edge) => graph.labels[edge] === 'bypass') ?? onward.sort((a, b) => to[b] - to[a])[0]
  );
}

function view(
  routine: Routine,
  exceptions: Exceptions,
  stops: Stops | null,
  isOverlooked: (handler: NodeId) => boolean,
): Graph<ViewLabel> {
  const { cfg } = routine;
  const { nodeCount, edgeCount, start, end, digraph } = cfg.graph;
  const sources: number[] = [];
  const targets: number[] = [];
  const labels: ViewLabel[] = [];
  const add = (from: number, to: number, label: ViewLabel): void => {
    sources.push(from);
    targets.push(to);
    labels.push(label);
  };
  for (let edge = 0; edge < edgeCount; edge++) {
    const from = digraph.from[edge];
    const to = digraph.to[edge];
    const label = cfg.graph.labels[edge];
    if (
      routine.live &&
      !routine.live.edges[edge] &&
      !(label === 'bypass' && routine.live.nodes[from])
    ) {
      if (stops && edge === wayPast(routine, from)) add(from, to, 'next');
    } else if (label === 'exception' || label === 'uncaught') {
      const step = cfg.lastStep(from)!;
      if (stops?.at(routine, step)) add(from, end, 'stop');
      if (exceptions.canTake(routine, step, label) && !isOverlooked(to)) add(from, to, label);
    } else if (label === 'throw' && cfg.lastStep(from)?.op === 'throw' && isOverlooked(to)) {
      continue;
    } else if (label !== 'bypass' || stops) {
      add(from, to, label);
    }
  }
  return new Graph(new Digraph(nodeCount, copyOf(sources), copyOf(targets)), labels, start, end);
}
