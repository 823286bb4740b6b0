import type { Apt } from './apt.js';
import type { VirtualEdge } from './completion.js';
import type { Graph } from './graph.js';
import type { EdgeId, NodeId } from './ids.js';
import { structureOf } from './structure.js';
import { checkAlpha, checkChoice, checkId, checkObject } from './validation.js';

/** "Weak" is Podgurski and Clarke's term: the relation that is sensitive to non-termination. */
export type DependenceKind = 'classical' | 'weak';

export const DEPENDENCE_KINDS: readonly DependenceKind[] = ['classical', 'weak'];

export interface ControlDependenceOptions {
  /** Default: 'classical'. */
  readonly kind?: DependenceKind;
  /** Trades space for the time of `conds`: at most |A| + |V|/α routes are stored. Default: 1. */
  readonly alpha?: number;
}

/** A control-dependence relation. Each query takes time proportional to its answer. */
export class ControlDependence {
  /** The edges that the engine added. They appear in answers like any other. */
  readonly virtualEdges: readonly VirtualEdge[];
  /** @internal */
  readonly apt: Apt;

  /** @internal */
  constructor(apt: Apt, virtualEdges: readonly VirtualEdge[]) {
    this.apt = apt;
    this.virtualEdges = virtualEdges;
  }

  /** The sum of |L[v]|: how many route entries the structure holds. */
  get storedRoutes(): number {
    return this.apt.stored.length;
  }

  /** The nodes that depend on the edge, nearest first. */
  cd(edge: EdgeId): NodeId[] {
    checkId(edge, this.apt.bottom.length, 'edge');
    return this.apt.cd(edge as number);
  }

  /** The edges that the node depends on. */
  conds(node: NodeId): EdgeId[] {
    checkId(node, this.apt.tree.root, 'node');
    return this.apt.conds(node) as number[];
  }

  /** The nodes that depend on the same edges as this one, itself included. */
  cdequiv(node: NodeId): NodeId[] {
    checkId(node, this.apt.tree.root, 'node');
    return this.apt.cdequiv(node);
  }
}

export function controlDependence(graph: Graph, options: ControlDependenceOptions = {}): ControlDependence {
  const structure = structureOf(graph);
  checkObject(options, 'options');
  const { kind = 'classical', alpha = 1 } = options;
  checkChoice(kind, DEPENDENCE_KINDS, 'kind');
  checkAlpha(alpha);
  const { postdominance, completion } = structure;
  const tree = kind === 'weak' ? postdominance.loopTree : postdominance.tree;
  const apt = tree === postdominance.tree && alpha === 1 ? postdominance.apt : postdominance.aptOver(tree, alpha);
  return new ControlDependence(apt, completion.virtualEdges);
}
