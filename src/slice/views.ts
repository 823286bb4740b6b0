// Two views of one function. Values flow along the edges that can be taken. Control dependence also counts
// each jump's bypass (Ball and Horwitz 1993), so that a jump is kept when deleting it would change what runs.
import type { EdgeLabel } from '../cfg/step.js';
import type { Exceptions, Stops } from '../dataflow/heap/completion.js';
import type { Routine } from '../dataflow/heap/model.js';
import { Digraph } from '../graph/digraph.js';
import { Graph } from '../graph/graph.js';
import { copyOf } from '../graph/tables.js';

/** 'stop' leads to END from a step after which the program may never go on. */
export type ViewLabel = EdgeLabel | 'stop';

export function dataView(routine: Routine, exceptions: Exceptions): Graph<ViewLabel> {
  return view(routine, exceptions, null);
}

export function controlView(
  routine: Routine,
  exceptions: Exceptions,
  stops: Stops,
): Graph<ViewLabel> {
  return view(routine, exceptions, stops);
}

function view(routine: Routine, exceptions: Exceptions, stops: Stops | null): Graph<ViewLabel> {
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
    if (label === 'exception' || label === 'uncaught') {
      const step = cfg.lastStep(from)!;
      if (stops?.at(routine, step)) add(from, end, 'stop');
      if (exceptions.canTake(routine, step, label)) add(from, to, label);
    } else if (label !== 'bypass' || stops) {
      add(from, to, label);
    }
  }
  return new Graph(new Digraph(nodeCount, copyOf(sources), copyOf(targets)), labels, start, end);
}
