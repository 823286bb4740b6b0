// Forward slices walk the same graph against its edges. A change that came into a function by one
// call goes back out by that call alone.
import { append } from '../../collections/maps.js';
import type { Call } from '../../effects/model/memory.js';
import type { FileGraph } from '../graph/file-graph.js';
import { Demand, type Vertex } from '../graph/vertex.js';
import type { Reached } from './backward.js';

interface Influence {
  readonly on: Vertex;
  /** The call by which it enters a function. */
  readonly entering: Call | null;
}

export type Influences = ReadonlyMap<Vertex, readonly Influence[]>;

/**
 * Builds the graph of the vertices that are wanted, and turns it round. What is needed only to keep
 * the text valid influences nothing.
 */
export function influencesIn(file: FileGraph, isWanted: (vertex: Vertex) => boolean): Influences {
  const influences = new Map<Vertex, Influence[]>();
  const all = new Set<Vertex>();
  for (const routine of file.heap.reached) {
    const graph = file.of(routine);
    for (const step of routine.steps) all.add(graph.value(step));
  }
  for (const vertex of all) {
    if (!isWanted(vertex)) continue;
    const add = (sources: readonly Vertex[], entering: Call | null): void => {
      for (const source of sources) {
        if (source.kind === 'structure' && (vertex.keepsPart || !source.keepsPart)) continue;
        all.add(source);
        append(influences, source, { on: vertex, entering });
      }
    };
    add(vertex.edges, null);
    if (vertex instanceof Demand)
      for (const answer of vertex.candidates()) add(vertex.supply(answer), answer.call);
  }
  return influences;
}

/** It goes only to the vertices that `admits` lets in. */
export function closeForward(
  influences: Influences,
  seeds: readonly Vertex[],
  admits: (vertex: Vertex) => boolean,
): Reached {
  const reached = new Map<Vertex, Vertex | null>();
  /** Reached by a path with no call open, and so free to return to any caller. */
  const free = new Set<Vertex>();
  /** For each call that a change came in by, whether the change may also return from the caller. */
  const entered = new Map<Call, boolean>();
  const waitingFor = new Map<Call, [Vertex, Vertex][]>();
  const pending: Vertex[] = [];

  const reach = (vertex: Vertex, from: Vertex | null, isFree: boolean): void => {
    if (!admits(vertex) || (reached.has(vertex) && (!isFree || free.has(vertex)))) return;
    if (!reached.has(vertex)) reached.set(vertex, from);
    if (isFree) free.add(vertex);
    pending.push(vertex);
  };
  for (const seed of seeds) reach(seed, null, true);
  for (const vertex of pending) {
    const isFree = free.has(vertex);
    for (const { on, entering } of influences.get(vertex) ?? []) {
      if (entering) {
        reach(on, vertex, false);
        if (entered.get(entering) === true || entered.get(entering) === isFree) continue;
        entered.set(entering, isFree);
        for (const [exit, from] of waitingFor.get(entering) ?? []) reach(exit, from, isFree);
      } else if (on.call && !isFree) {
        append(waitingFor, on.call, [on, vertex]);
        if (entered.has(on.call)) reach(on, vertex, entered.get(on.call)!);
      } else {
        reach(on, vertex, isFree || on.ignoresCalls);
      }
    }
  }
  return reached;
}
