// The search behind a backward slice: it follows the dependence graph from the seeds, and records
// how it reached each vertex.
import { cached } from '../../collections/maps.js';
import { Demand, type Vertex } from '../graph/vertex.js';

/** Each vertex that was reached, with the one that led to it first. */
export type Reached = ReadonlyMap<Vertex, Vertex | null>;

export interface Closure {
  readonly vertices: readonly Vertex[];
  /** Made on demand: for a large slice it costs more than the search. */
  readonly reached: () => Reached;
}

/**
 * All that the seeds depend on. Parts are taken breadth first, so the way back from each is a
 * shortest chain.
 */
export function closeBackward(seeds: readonly Vertex[]): Closure {
  // Marks this search's vertices, which is faster than a set of them.
  const search = Symbol();
  const found: Vertex[] = [];
  const causes: (Vertex | null)[] = [];
  const groups = new Map<object, { demands: Demand[]; answers: Vertex[] }>();
  const groupOf = (key: object): { demands: Demand[]; answers: Vertex[] } =>
    cached(groups, key, () => ({ demands: [], answers: [] }));
  const statements: Vertex[] = [];
  const others: Vertex[] = [];

  const reach = (vertices: readonly Vertex[], from: Vertex | null): void => {
    for (const vertex of vertices) {
      if (vertex.lastSearch === search) continue;
      vertex.lastSearch = search;
      found.push(vertex);
      causes.push(from);
      (vertex.keepsPart && vertex.part!.kind !== 'value' ? statements : others).push(vertex);
    }
  };
  // Leading back by the call, and not through the callee, keeps a chain from going in by one call
  // and out by another.
  const meet = (demand: Demand, answer: Vertex): void =>
    reach(demand.supply(answer), answer.call ? answer : demand);
  reach(seeds, null);
  for (
    let next = 0, vertex = others.pop() ?? statements[next++];
    vertex;
    vertex = others.pop() ?? statements[next++]
  ) {
    reach(vertex.edges, vertex);
    if (vertex instanceof Demand) {
      const { demands, answers } = groupOf(vertex.group);
      demands.push(vertex);
      for (const answer of answers) meet(vertex, answer);
    } else if (vertex.answers) {
      const { demands, answers } = groupOf(vertex.answers);
      answers.push(vertex);
      for (const demand of demands) meet(demand, vertex);
    }
  }
  let reached: Reached | undefined;
  return {
    vertices: found,
    reached: () => (reached ??= new Map(found.map((vertex, index) => [vertex, causes[index]]))),
  };
}
