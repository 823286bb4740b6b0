// The augmented postdominator tree of Pingali and Bilardi 1997, "Optimal Control Dependence
// Computation and the Roman Chariots Problem". Route r is the tree path [bottom[r], top[r]).
// Precondition: top[r] is an ancestor of bottom[r], or both are NONE. Equal ends make an empty
// route.
import { equivalenceClasses, type EquivalenceClasses } from './fingerprints.js';
import type { Forest } from './forest.js';
import { Groups } from './groups.js';
import { NONE, type NodeId, type RouteId } from './ids.js';
import { flagTable, idTable, intTable } from './tables.js';

export class Apt {
  readonly tree: Forest;
  readonly bottom: Int32Array;
  readonly top: Int32Array;
  /** a[v]: how many routes contain v. */
  readonly routeCount: Int32Array;
  /** z[v]: how many nodes a query at v visits. */
  readonly zoneSize: Int32Array;
  readonly isBoundary: Uint8Array;
  readonly nextBoundary: Int32Array;
  /** L[v] is `stored[listStart[v]]` up to `stored[listStart[v + 1]]`, highest top first. */
  readonly listStart: Int32Array;
  readonly stored: Int32Array;
  #classes: EquivalenceClasses | undefined;

  /** Fig. 7. */
  constructor(tree: Forest, bottom: Int32Array, top: Int32Array, alpha: number) {
    const size = tree.parent.length;
    this.tree = tree;
    this.bottom = bottom;
    this.top = top;
    this.routeCount = intTable(size);
    this.zoneSize = intTable(size);
    this.isBoundary = flagTable(size);
    this.nextBoundary = idTable(size);
    this.listStart = intTable(size + 1);
    this.#formZones(alpha);
    this.stored = intTable(this.listStart[size]);
    this.#fillLists();
  }

  get classes(): EquivalenceClasses {
    return (this.#classes ??= equivalenceClasses(this));
  }

  /** Section 3. */
  cd(route: RouteId): NodeId[] {
    const nodes: NodeId[] = [];
    for (let node = this.bottom[route]; node !== this.top[route]; node = this.tree.parent[node])
      nodes.push(node);
    return nodes;
  }

  /** Fig. 6. A subtree is a run of the preorder, so stopping at a boundary is a skip. */
  conds(node: NodeId): RouteId[] {
    const { preorder, position, subtreeSize } = this.tree;
    const routes: RouteId[] = [];
    for (let place = position[node], last = place + subtreeSize[node]; place < last;) {
      const visited = preorder[place];
      this.collect(visited, node, routes);
      place += this.isBoundary[visited] ? subtreeSize[visited] : 1;
    }
    return routes;
  }

  /** Appends the routes in L[visited] that contain `query`, an ancestor of `visited`. */
  collect(visited: NodeId, query: NodeId, routes: RouteId[]): void {
    const { depth } = this.tree;
    for (let slot = this.listStart[visited]; slot < this.listStart[visited + 1]; slot++) {
      if (depth[this.top[this.stored[slot]]] >= depth[query]) break;
      routes.push(this.stored[slot]);
    }
  }

  /** Section 5. */
  cdequiv(node: NodeId): NodeId[] {
    const { header, next } = this.classes;
    const members: NodeId[] = [];
    for (let member = header[node]; member !== NONE; member = next[member]) members.push(member);
    return members;
  }

  /** Steps 1 to 4. Leaves `listStart[v]` at the end of L[v]. */
  #formZones(alpha: number): void {
    const { bottom, top, routeCount, zoneSize, isBoundary, nextBoundary, listStart } = this;
    const { parent, preorder, root } = this.tree;
    for (let route = 0; route < bottom.length; route++) {
      if (bottom[route] === top[route]) continue;
      listStart[bottom[route]]++;
      routeCount[bottom[route]]++;
      routeCount[top[route]]--;
    }
    for (let place = preorder.length - 1; place > 0; place--) {
      const node = preorder[place];
      const below = zoneSize[node];
      // Testing for no routes first keeps an infinite alpha from giving NaN.
      const boundary = below === 0 || routeCount[node] === 0 || below > alpha * routeCount[node];
      if (boundary) {
        isBoundary[node] = 1;
        listStart[node] = routeCount[node];
      }
      zoneSize[node] = boundary ? 1 : below + 1;
      zoneSize[parent[node]] += zoneSize[node];
      routeCount[parent[node]] += routeCount[node];
    }
    isBoundary[root] = 1;
    for (let place = 1; place < preorder.length; place++) {
      const above = parent[preorder[place]];
      nextBoundary[preorder[place]] = isBoundary[above] ? above : nextBoundary[above];
    }
    for (let node = 1; node < listStart.length; node++) listStart[node] += listStart[node - 1];
  }

  /** Step 5, filling each list from its end, so that `listStart[v]` finishes at its start. */
  #fillLists(): void {
    const { bottom, top, nextBoundary, listStart, stored } = this;
    const { depth } = this.tree;
    const topDepth = intTable(top.length);
    for (let route = 0; route < top.length; route++)
      topDepth[route] = top[route] === bottom[route] ? NONE : depth[top[route]];
    const highestFirst = new Groups(topDepth, depth.length).items;
    for (let rank = highestFirst.length - 1; rank >= 0; rank--) {
      const route = highestFirst[rank];
      for (let node = bottom[route]; depth[node] > topDepth[route]; node = nextBoundary[node])
        stored[--listStart[node]] = route;
    }
  }
}
