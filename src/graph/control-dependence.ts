// The public query for control dependence: classical, weak, or over a dominance that the caller
// gives.
import { Apt } from './apt.js';
import type { VirtualEdge } from './completion.js';
import type { Digraph } from './digraph.js';
import { forestOf, type Forest, type Parents } from './forest.js';
import type { Graph } from './graph.js';
import { NONE, type EdgeId } from './ids.js';
import { RomanChariots } from './roman-chariots.js';
import { structureOf } from './structure.js';
import { checkAlpha, checkChoice, checkObject, GraphError } from './validation.js';

/** "Weak" is Podgurski and Clarke's term: the relation that is sensitive to non-termination. */
export type DependenceKind = 'classical' | 'weak';

const DEPENDENCE_KINDS: readonly DependenceKind[] = ['classical', 'weak'];

export interface ControlDependenceOptions {
  /** Default: 'classical'. */
  readonly kind?: DependenceKind;
  /** In place of `kind`: any forest-shaped dominance, as each node's immediate dominator. */
  readonly dominance?: Parents;
  /** Trades space for the time of `conds`: at most |A| + |V|/α routes are stored. Default: 1. */
  readonly alpha?: number;
}

/**
 * A control-dependence relation. Its routes are the graph's edges: `cd(edge)` gives the nodes that
 * depend on one.
 */
export class ControlDependence extends RomanChariots<EdgeId> {
  /** The edges that the engine added. They appear in answers like any other. */
  readonly virtualEdges: readonly VirtualEdge[];

  /** @internal */
  constructor(apt: Apt, virtualEdges: readonly VirtualEdge[]) {
    super(apt, 'edge');
    this.virtualEdges = virtualEdges;
  }
}

export function controlDependence(
  graph: Graph,
  options: ControlDependenceOptions = {},
): ControlDependence {
  const structure = structureOf(graph);
  checkObject(options, 'options');
  const { kind = 'classical', alpha = 1, dominance } = options;
  checkChoice(kind, DEPENDENCE_KINDS, 'kind');
  checkAlpha(alpha);
  const { digraph, virtualEdges } = structure.completion;
  if (dominance !== undefined) {
    if (options.kind !== undefined) throw new GraphError('give either kind or dominance, not both');
    const tree = forestOf(dominance);
    if (tree.root !== graph.nodeCount)
      throw new GraphError(
        `dominance must have an entry for each of the ${graph.nodeCount} nodes; it has ${tree.root}`,
      );
    return new ControlDependence(generalApt(digraph, tree, alpha), virtualEdges);
  }
  const { postdominance } = structure;
  const tree = kind === 'weak' ? postdominance.loopTree : postdominance.tree;
  return new ControlDependence(
    tree === postdominance.tree && alpha === 1
      ? postdominance.apt
      : postdominance.aptOver(tree, alpha),
    virtualEdges,
  );
}

/**
 * Bilardi and Pingali 1996, Theorem 2: the nodes that depend on u→v are the route [v, lca(v,
 * parent(u))).
 */
function generalApt({ from, to }: Digraph, tree: Forest, alpha: number): Apt {
  const parents = from.map((source) => (source === NONE ? NONE : tree.parent[source]));
  return new Apt(tree, to, tree.commonAncestors(to, parents), alpha);
}
