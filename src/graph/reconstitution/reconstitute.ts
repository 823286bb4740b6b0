// From control dependence back to control flow: Ball and Horwitz 1992, "Constructing Control Flow
// From Control Dependence", Fig. 2. It succeeds for the CDG of every reducible CFG.
import { controlDependence } from '../control-dependence.js';
import { createGraph, type Graph } from '../graph.js';
import type { NodeId } from '../ids.js';
import { structureOf } from '../structure.js';
import { checkId, checkObject, describe, GraphError, isList } from '../validation.js';
import { Cdg, type CdgSpec } from './cdg.js';
import { constructCfg, type CfgEdge } from './construct-cfg.js';
import { GoodOrder } from './good-order.js';

/**
 * 'before' and 'after' hold in every corresponding CFG: `b` postdominates `a`, or `a` postdominates
 * `b`.
 */
export type SiblingOrder = 'before' | 'after' | 'free';

export interface ReconstituteOptions {
  /**
   * Where the order of two siblings is free, the one listed first runs first. Unlisted nodes
   * follow, by id.
   */
  readonly preferredOrder?: readonly NodeId[];
}

export type Reconstitution =
  | {
      readonly ok: true;
      /** START's other edge goes to END. */
      readonly edges: CfgEdge[];
      /** Null unless the two depend on the same outcome of some predicate. */
      siblingOrder(a: NodeId, b: NodeId): SiblingOrder | null;
    }
  | { readonly ok: false; readonly reason: string };

/** The nodes that depend on each outcome of each predicate, by `keyOf`. */
type Dependents = Map<number, Set<NodeId>>;

const keyOf = (predicate: NodeId, label: boolean | null | undefined): number =>
  2 * predicate + Number(label);

export function reconstitute(spec: CdgSpec, options: ReconstituteOptions = {}): Reconstitution {
  const cdg = new Cdg(spec);
  const preference = preferenceOf(options, cdg.nodeCount);
  const original = cdg.toDigraph();
  const flaw = flawOf(cdg, original.reachableFrom(cdg.start));
  if (flaw) return { ok: false, reason: flaw };

  const dependents: Dependents = new Map(
    cdg.branches.map(({ source, label, members }) => [
      keyOf(source, label),
      new Set(members.map(({ node }) => node)),
    ]),
  );
  const order = new GoodOrder(cdg, original, preference);
  const edges = constructCfg(cdg);
  const graph = createGraph({ nodeCount: cdg.nodeCount, edges, start: cdg.start, end: cdg.end });
  const difference = differenceFrom(dependents, graph, edges);
  if (difference)
    return {
      ok: false,
      reason: `no reducible CFG has this CDG: in the only candidate, ${difference}`,
    };

  const siblingOrder = (a: NodeId, b: NodeId): SiblingOrder | null => {
    checkId(a, cdg.nodeCount, 'node');
    checkId(b, cdg.nodeCount, 'node');
    const sharesBranchWithB = (predicate: NodeId): boolean =>
      [true, false].some((label) =>
        [a, b].every((node) => dependents.get(keyOf(predicate, label))?.has(node)),
      );
    if (a === b || !original.incoming.at(a).some((edge) => sharesBranchWithB(original.from[edge])))
      return null;
    return order.isFree(a, b)
      ? 'free'
      : structureOf(graph).postdominance.tree.isAncestor(b, a)
        ? 'before'
        : 'after';
  };
  // Not enumerable, so that the result stays plain data to compare, clone or print.
  return Object.defineProperty({ ok: true, edges, siblingOrder }, 'siblingOrder', {
    enumerable: false,
  });
}

function preferenceOf(options: ReconstituteOptions, nodeCount: number): Float64Array {
  checkObject(options, 'options');
  const { preferredOrder = [] } = options;
  if (!isList(preferredOrder))
    throw new GraphError(
      `preferredOrder must be an array of nodes; got ${describe(preferredOrder)}`,
    );
  const preference = new Float64Array(nodeCount).fill(preferredOrder.length);
  preferredOrder.forEach((node, place) => {
    checkId(node, nodeCount, `entry ${place} of preferredOrder`);
    preference[node] = Math.min(preference[node], place);
  });
  return preference;
}

/** What no CFG at all can give. */
function flawOf(
  { start, end, branchesOf, membershipsOf }: Cdg,
  reachable: Uint8Array,
): string | null {
  if (membershipsOf[start].length > 0)
    return (
      `the start node ${start} depends on node ${membershipsOf[start][0].branch.source}, ` +
      'but it can depend on nothing'
    );
  if (membershipsOf[end].length + branchesOf[end].length > 0)
    return `the end node ${end} has an edge, but it takes no part in classical control dependence`;
  const stray = reachable.findIndex((flag, node) => !flag && node !== end);
  return stray < 0 ? null : `no chain of dependences leads from the start to node ${stray}`;
}

/** The final isomorphism test (section 3.3). It stops at the first difference, so it is linear. */
function differenceFrom(
  dependents: Dependents,
  graph: Graph,
  edges: readonly CfgEdge[],
): string | null {
  const relation = controlDependence(graph);
  const trap = relation.virtualEdges.find(({ from }) => from !== graph.start);
  if (trap) return `node ${trap.from} cannot reach the end`;
  for (const [id, [predicate, , label]] of edges.entries()) {
    if (label === undefined) continue;
    const wanted = dependents.get(keyOf(predicate, label)) ?? new Set();
    const found = new Set(relation.cd(id));
    const extra = [...found].find((node) => !wanted.has(node));
    const missing = [...wanted].find((node) => !found.has(node));
    if (extra !== undefined)
      return `node ${extra} would depend on node ${predicate} being ${label}`;
    if (missing !== undefined)
      return `node ${missing} would not depend on node ${predicate} being ${label}`;
  }
  return null;
}
