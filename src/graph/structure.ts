// Caches a graph's completion and dominator trees, so that its analyses share them.
import { complete, type Completion } from './completion.js';
import { aptWithDisjointRoutes } from './disjoint-routes.js';
import { checkGraph, type Graph } from './graph.js';
import { IteratedConds } from './iterated-conds.js';
import { Postdominance } from './postdominance.js';

/** What the analyses of one graph share, each part computed on first use. */
export class Structure {
  readonly #graph: Graph;
  #completion: Completion | undefined;
  #postdominance: Postdominance | undefined;
  #predominance: Postdominance | undefined;
  #iteratedFrontiers: IteratedConds | undefined;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  get completion(): Completion {
    return (this.#completion ??= complete(this.#graph));
  }

  get postdominance(): Postdominance {
    return (this.#postdominance ??= new Postdominance(this.completion.digraph, this.#graph.end));
  }

  /** Postdominance in the reversed graph, on real edges only. */
  get predominance(): Postdominance {
    const { digraph, reachable, start } = this.#graph;
    return (this.#predominance ??= new Postdominance(
      digraph.leavingOnly(reachable).reversed(),
      start,
    ));
  }

  /** A dominance frontier is a conds set of the reversed graph. */
  get iteratedFrontiers(): IteratedConds {
    return (this.#iteratedFrontiers ??= new IteratedConds(
      aptWithDisjointRoutes(this.predominance),
      this.predominance.digraph.from,
    ));
  }
}

export function structureOf(graph: Graph): Structure {
  checkGraph(graph);
  return (graph.structure ??= new Structure(graph));
}
