// The Roman Chariots problem (Pingali and Bilardi 1997, section 2): routes run up a tree, and the
// queries ask which nodes a route has, which routes a node has, and which nodes have the same
// routes.
import { Apt } from './apt.js';
import { forestOf, type Parents } from './forest.js';
import { NONE, type NodeId } from './ids.js';
import { intTable } from './tables.js';
import { checkAlpha, checkId, checkObject, describe, GraphError, isList } from './validation.js';

export interface ChariotsSpec {
  readonly parents: Parents;
  /**
   * A route runs from `bottom` up to, not including, `top`. A top of null takes in the root. Its id
   * is its index.
   */
  readonly routes: readonly (readonly [bottom: NodeId, top: NodeId | null])[];
}

/** A row of the paper's Fig. 8(b). */
export interface ZoneEntry<Route> {
  /** a[v]: the size of conds(v). */
  readonly routeCount: number;
  /** z[v]: how many nodes a query at v visits. */
  readonly zoneSize: number;
  readonly isBoundary: boolean;
  readonly nextBoundary: NodeId | null;
  /** L[v], highest top first. */
  readonly stored: Route[];
}

/** Each query takes time proportional to its answer. */
export class RomanChariots<Route extends number = number> {
  /** @internal */
  readonly apt: Apt;
  readonly #noun: string;

  /** @internal */
  constructor(apt: Apt, noun: 'route' | 'edge') {
    this.apt = apt;
    this.#noun = noun;
  }

  /** The sum of |L[v]|: how many route entries the structure holds. */
  get storedRoutes(): number {
    return this.apt.stored.length;
  }

  /** The nodes on a route, bottom first. */
  cd(route: Route): NodeId[] {
    checkId(route, this.apt.bottom.length, this.#noun);
    return this.apt.cd(route);
  }

  /** The routes through a node. */
  conds(node: NodeId): Route[] {
    return this.apt.conds(this.#checked(node)) as Route[];
  }

  /** The nodes that are on just the same routes as this one, itself included. */
  cdequiv(node: NodeId): NodeId[] {
    return this.apt.cdequiv(this.#checked(node));
  }

  /** Whether each is in the other's cdequiv, in constant time. */
  areEquivalent(a: NodeId, b: NodeId): boolean {
    const { header } = this.apt.classes;
    return header[this.#checked(a)] === header[this.#checked(b)] && header[a] !== NONE;
  }

  /** What the structure holds for a node. */
  zoneEntry(node: NodeId): ZoneEntry<Route> {
    const { routeCount, zoneSize, isBoundary, nextBoundary, listStart, stored, tree } = this.apt;
    const next = nextBoundary[this.#checked(node)];
    return {
      routeCount: routeCount[node],
      zoneSize: zoneSize[node],
      isBoundary: isBoundary[node] === 1,
      nextBoundary: next === NONE || next === tree.root ? null : next,
      stored: Array.from(stored.subarray(listStart[node], listStart[node + 1])) as Route[],
    };
  }

  #checked(node: NodeId): NodeId {
    checkId(node, this.apt.tree.root, 'node');
    return node;
  }
}

export function romanChariots(
  spec: ChariotsSpec,
  options: { readonly alpha?: number } = {},
): RomanChariots {
  checkObject(spec, 'the problem');
  checkObject(options, 'options');
  const { alpha = 1 } = options;
  checkAlpha(alpha);
  const tree = forestOf(spec.parents);
  if (!isList(spec.routes))
    throw new GraphError(`routes must be an array; got ${describe(spec.routes)}`);
  const bottoms = intTable(spec.routes.length);
  const tops = intTable(spec.routes.length);
  for (const [id, route] of spec.routes.entries()) {
    if (!isList(route))
      throw new GraphError(`route ${id} must be [bottom, top]; got ${describe(route)}`);
    const [bottom, top] = route;
    checkId(bottom, tree.root, `the bottom of route ${id}`);
    if (top !== null) checkId(top, tree.root, `the top of route ${id}`);
    if (!tree.isAncestor(top ?? tree.root, bottom))
      throw new GraphError(
        `the top of route ${id}, node ${top}, is not an ancestor of its bottom, node ${bottom}`,
      );
    bottoms[id] = bottom;
    tops[id] = top ?? tree.root;
  }
  return new RomanChariots(new Apt(tree, bottoms, tops, alpha), 'route');
}
