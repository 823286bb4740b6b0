// Cuts a function's graph down to the runs that return, for questions about every such run.
import type { EdgeLabel } from '../../cfg/step.js';
import { Digraph } from '../../graph/digraph.js';
import { Graph } from '../../graph/graph.js';
import { NONE, type EdgeId } from '../../graph/ids.js';
import type { FunctionValues } from '../../values/function-values.js';

/** Looking up a variable or a callee fails only in a broken program. */
function isFailedLookup({ cfg }: FunctionValues, edge: EdgeId): boolean {
  const { from, label } = cfg.graph.edge(edge);
  if (label !== 'exception') return false;
  let step = cfg.lastStep(from)!;
  if (step.op === 'get' && /^[A-Z]/.test((step.inputs[0].ast as { name?: string }).name ?? ''))
    step = step.inputs[0];
  return step.op === 'read' || step.op === 'load' || step.op === 'check' || step.op === 'this';
}

/** The function's graph, cut down to the runs that return. It has the same nodes. */
export function graphOfCompletedRuns(values: FunctionValues): Graph<EdgeLabel> {
  const { graph } = values.cfg;
  const { nodeCount, start, end } = graph;
  const possible = graph.digraph.from.map((source, edge) => {
    const { to, label } = graph.edge(edge);
    return values.isEdgeLive(edge) &&
      !isFailedLookup(values, edge) &&
      (to !== end || label === 'return')
      ? source
      : NONE;
  });
  const canReturn = new Digraph(
    nodeCount,
    graph.digraph.to.map((to, edge) => (possible[edge] === NONE ? NONE : to)),
    possible,
  ).reachableFrom(end);
  const edges = Array.from(possible.keys())
    .filter((edge) => possible[edge] !== NONE && canReturn[graph.digraph.to[edge]])
    .map((edge) => graph.edge(edge));
  return new Graph(
    new Digraph(
      nodeCount,
      Int32Array.from(edges, ({ from }) => from),
      Int32Array.from(edges, ({ to }) => to),
    ),
    edges.map(({ label }) => label),
    start,
    end,
  );
}
