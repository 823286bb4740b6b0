// Strongly connected components (Tarjan 1972), with an explicit stack.
import type { Digraph } from './digraph.js';
import { NONE, type NodeId } from './ids.js';
import { flagTable, idTable, intTable } from './tables.js';

/**
 * Names each node's component by its header: the member that the search entered first.
 * The search starts at `first`, so from there the header of a natural loop is the loop's own.
 */
export function componentHeaders(graph: Digraph, first: NodeId = 0): Int32Array {
  const { nodeCount, to } = graph;
  const { offsets, items } = graph.outgoing;
  const header = idTable(nodeCount);
  const visitTime = idTable(nodeCount);
  const lowLink = intTable(nodeCount);
  const nextSlot = offsets.slice(0, nodeCount);
  const path: NodeId[] = [];
  const unassigned: NodeId[] = [];
  let time = 0;

  const enter = (node: NodeId): void => {
    visitTime[node] = lowLink[node] = time++;
    path.push(node);
    unassigned.push(node);
  };

  for (let turn = 0; turn < nodeCount; turn++) {
    const root = (first + turn) % nodeCount;
    if (visitTime[root] === NONE) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (nextSlot[node] < offsets[node + 1]) {
        const next = to[items[nextSlot[node]++]];
        if (visitTime[next] === NONE) enter(next);
        else if (header[next] === NONE) lowLink[node] = Math.min(lowLink[node], visitTime[next]);
        continue;
      }
      path.pop();
      if (lowLink[node] === visitTime[node]) {
        while (header[node] === NONE) header[unassigned.pop()!] = node;
      } else {
        const caller = path[path.length - 1];
        lowLink[caller] = Math.min(lowLink[caller], lowLink[node]);
      }
    }
  }
  return header;
}

/** A flag for each node: whether it lies on a cycle, self-loops included. */
export function nodesOnCycles(graph: Digraph): Uint8Array {
  const header = componentHeaders(graph);
  const onCycle = flagTable(graph.nodeCount);
  graph.from.forEach((source, edge) => {
    if (source !== NONE && header[source] === header[graph.to[edge]]) onCycle[source] = 1;
  });
  return onCycle;
}
