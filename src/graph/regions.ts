// Regions by partition refinement: Cytron, Ferrante and Sarkar 1990, "Compact Representations for
// Control Dependence", Fig. 6. O(N + E) space and O(N·E) time. `cdequiv` gives the same classes in
// linear time.
import { controlDependence, type ControlDependenceOptions } from './control-dependence.js';
import type { Graph } from './graph.js';
import { NONE, type NodeId } from './ids.js';
import { idTable } from './tables.js';
import { checkId } from './validation.js';

export interface Regions {
  /** Region 0 has the nodes that depend on nothing. */
  readonly count: number;
  /** Null for an unreachable node. */
  regionOf(node: NodeId): number | null;
  /** Each node comes before those that postdominate it. */
  nodesOf(region: number): NodeId[];
}

export function regions(graph: Graph, options: ControlDependenceOptions = {}): Regions {
  const { tree, bottom, top } = controlDependence(graph, options).apt;
  const region = idTable(tree.parent.length);
  const next = idTable(region.length);
  const previous = idTable(region.length);
  const head: NodeId[] = [NONE];
  const tail: NodeId[] = [NONE];
  const newRegion = [0];

  const add = (node: NodeId, to: number): void => {
    region[node] = to;
    previous[node] = tail[to];
    next[node] = NONE;
    if (tail[to] === NONE) head[to] = node;
    else next[tail[to]] = node;
    tail[to] = node;
  };
  const remove = (node: NodeId): void => {
    if (previous[node] === NONE) head[region[node]] = next[node];
    else next[previous[node]] = next[node];
    if (next[node] === NONE) tail[region[node]] = previous[node];
    else previous[next[node]] = previous[node];
  };

  for (let place = tree.preorder.length - 1; place >= 0; place--) add(tree.preorder[place], 0);
  for (let edge = 0; edge < bottom.length; edge++) {
    // Step 1.
    const lastOld = head.length - 1;
    for (let node = bottom[edge]; node !== top[edge]; node = tree.parent[node]) {
      const old = region[node];
      // Step 3b: a region that lies wholly on the route stays as it is.
      if (
        tree.isAncestor(head[old], bottom[edge]) &&
        tree.depth[tail[old]] > tree.depth[top[edge]] &&
        tree.isAncestor(tail[old], node)
      )
        continue;
      if (newRegion[old] <= lastOld) {
        newRegion[old] = head.length;
        newRegion.push(head.length);
        head.push(NONE);
        tail.push(NONE);
      }
      remove(node);
      add(node, newRegion[old]);
    }
  }

  return {
    count: head.length,
    regionOf(node) {
      checkId(node, graph.nodeCount, 'node');
      return region[node] === NONE ? null : region[node];
    },
    nodesOf(wanted) {
      checkId(wanted, head.length, 'region');
      const nodes: NodeId[] = [];
      for (let node = head[wanted]; node !== NONE && node !== tree.root; node = next[node])
        nodes.push(node);
      return nodes;
    },
  };
}
