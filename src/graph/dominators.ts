// Lengauer and Tarjan 1979, with path compression: O(E log V). Postdominators are the dominators of
// the reversed graph. Inside this file nodes go by their depth-first numbers.
import type { Digraph } from './digraph.js';
import { Forest } from './forest.js';
import { NONE, type NodeId } from './ids.js';
import { copyOf, idTable, intTable } from './tables.js';

interface SpanningTree {
  readonly count: number;
  readonly numberOf: Int32Array;
  readonly nodeAt: Int32Array;
  readonly parent: Int32Array;
}

/** Nodes that `entry` does not reach are left out of the tree. */
export function dominatorTree(graph: Digraph, entry: NodeId): Forest {
  const spanning = depthFirstTree(graph, entry);
  const dominator = immediateDominators(graph, spanning);
  const parent = idTable(graph.nodeCount + 1);
  parent[entry] = graph.nodeCount;
  for (let number = 1; number < spanning.count; number++)
    parent[spanning.nodeAt[number]] = spanning.nodeAt[dominator[number]];
  return new Forest(parent);
}

// Step 1.
function depthFirstTree(graph: Digraph, entry: NodeId): SpanningTree {
  const { offsets, items } = graph.outgoing;
  const numberOf = idTable(graph.nodeCount);
  const nodeAt = intTable(graph.nodeCount);
  const parent = idTable(graph.nodeCount);
  const nextSlot = copyOf(offsets);
  numberOf[entry] = 0;
  nodeAt[0] = entry;
  let count = 1;
  for (let current = 0; current !== NONE;) {
    const node = nodeAt[current];
    if (nextSlot[node] === offsets[node + 1]) {
      current = parent[current];
      continue;
    }
    const next = graph.to[items[nextSlot[node]++]];
    if (numberOf[next] !== NONE) continue;
    numberOf[next] = count;
    nodeAt[count] = next;
    parent[count] = current;
    current = count++;
  }
  return { count, numberOf, nodeAt, parent };
}

function immediateDominators(
  graph: Digraph,
  { count, numberOf, nodeAt, parent }: SpanningTree,
): Int32Array {
  const { offsets, items } = graph.incoming;
  const semi = intTable(count);
  for (let number = 0; number < count; number++) semi[number] = number;
  const best = copyOf(semi);
  const ancestor = idTable(count);
  const bucketHead = idTable(count);
  const bucketNext = intTable(count);
  const dominator = intTable(count);
  const path: number[] = [];

  /** The node with the least semidominator on the linked path above `start`. */
  const evaluate = (start: number): number => {
    if (ancestor[start] === NONE) return start;
    for (let node = start; ancestor[ancestor[node]] !== NONE; node = ancestor[node])
      path.push(node);
    for (let node = path.pop(); node !== undefined; node = path.pop()) {
      const above = ancestor[node];
      if (semi[best[above]] < semi[best[node]]) best[node] = best[above];
      ancestor[node] = ancestor[above];
    }
    return best[start];
  };

  for (let number = count - 1; number > 0; number--) {
    // Step 2: the semidominator.
    for (let slot = offsets[nodeAt[number]]; slot < offsets[nodeAt[number] + 1]; slot++) {
      const source = numberOf[graph.from[items[slot]]];
      if (source !== NONE) semi[number] = Math.min(semi[number], semi[evaluate(source)]);
    }
    bucketNext[number] = bucketHead[semi[number]];
    bucketHead[semi[number]] = number;
    const above = (ancestor[number] = parent[number]);
    // Step 3: the dominator, or a node that has the same one.
    for (let waiting = bucketHead[above]; waiting !== NONE; waiting = bucketNext[waiting]) {
      const least = evaluate(waiting);
      dominator[waiting] = semi[least] < semi[waiting] ? least : above;
    }
    bucketHead[above] = NONE;
  }
  // Step 4.
  for (let number = 1; number < count; number++) {
    if (dominator[number] !== semi[number]) dominator[number] = dominator[dominator[number]];
  }
  return dominator;
}
