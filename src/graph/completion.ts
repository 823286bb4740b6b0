// The papers need START→END, and every node reachable from START and able to reach END.
// Completion makes any graph fit: it hides unreachable nodes and adds virtual edges.
import { componentHeaders } from './components.js';
import { Digraph } from './digraph.js';
import type { Graph } from './graph.js';
import { NONE, type EdgeId, type NodeId } from './ids.js';
import { flagTable, intTable } from './tables.js';

export interface VirtualEdge {
  /** Virtual edges are numbered after the real ones. */
  readonly id: EdgeId;
  readonly from: NodeId;
  readonly to: NodeId;
}

export interface Completion {
  readonly digraph: Digraph;
  readonly virtualEdges: readonly VirtualEdge[];
}

export function complete(graph: Graph): Completion {
  const { start, end, edgeCount } = graph;
  const sources = trappedExits(graph);
  const hasShortcut = graph.edgesFrom(start).some((edge) => graph.digraph.to[edge] === end);
  if (!hasShortcut && !sources.includes(start)) sources.unshift(start);

  const from = intTable(edgeCount + sources.length);
  const to = intTable(from.length).fill(end);
  for (let edge = 0; edge < edgeCount; edge++) {
    const source = graph.digraph.from[edge];
    const present = graph.reachable[source] && source !== end;
    from[edge] = present ? source : NONE;
    to[edge] = present ? graph.digraph.to[edge] : NONE;
  }
  from.set(sources, edgeCount);
  return {
    digraph: new Digraph(graph.nodeCount, from, to),
    virtualEdges: sources.map((source, index) => ({
      id: edgeCount + index,
      from: source,
      to: end,
    })),
  };
}

/** One node of each reachable component that no edge leaves. */
function trappedExits({ digraph, reachable, start, end }: Graph): NodeId[] {
  const reachesEnd = digraph.reversed().reachableFrom(end);
  if (reachable.every((flag, node) => !flag || reachesEnd[node])) return [];

  const header = componentHeaders(digraph, start);
  const hasWayOut = flagTable(digraph.nodeCount);
  digraph.from.forEach((source, edge) => {
    if (header[source] !== header[digraph.to[edge]]) hasWayOut[header[source]] = 1;
  });
  const exits: NodeId[] = [];
  for (let node = 0; node < digraph.nodeCount; node++) {
    if (reachable[node] && node !== end && header[node] === node && !hasWayOut[node])
      exits.push(exitOfLoop(digraph, node, header));
  }
  return exits;
}

/**
 * The exit goes where one iteration ends and the next begins; anywhere else, one arm of a branch
 * would postdominate the branch. That is the header, unless it branches itself and a single latch
 * can serve.
 */
function exitOfLoop(digraph: Digraph, loop: NodeId, header: Int32Array): NodeId {
  if (digraph.outgoing.sizeOf(loop) <= 1) return loop;
  const latches = digraph.incoming
    .at(loop)
    .map((edge) => digraph.from[edge])
    .filter((source) => header[source] === loop);
  return latches.every((latch) => latch === latches[0]) ? latches[0] : loop;
}
