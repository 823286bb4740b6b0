// cdequiv classes in linear time: Pingali and Bilardi 1997, section 5. Two nodes are on the same
// routes exactly when they agree on how many there are (size) and on the lowest node all of them
// contain (Lo).
import type { Forest } from './forest.js';
import { NONE } from './ids.js';
import { copyOf, idTable } from './tables.js';

interface Routes {
  readonly tree: Forest;
  readonly bottom: Int32Array;
  readonly top: Int32Array;
  readonly routeCount: Int32Array;
}

/**
 * Each class is a linked list, descendants before ancestors. A node outside the tree has no header.
 */
export interface EquivalenceClasses {
  readonly header: Int32Array;
  readonly next: Int32Array;
}

/** Fig. 10, lines 20 to 33. */
export function equivalenceClasses(routes: Routes): EquivalenceClasses {
  const { tree, routeCount } = routes;
  const lo = lowestSharedNodes(routes);
  const header = idTable(lo.length);
  const next = idTable(lo.length);
  const recentNode = idTable(lo.length);
  for (let place = tree.preorder.length - 1; place > 0; place--) {
    const node = tree.preorder[place];
    const recent = recentNode[lo[node]];
    if (recent !== NONE && routeCount[recent] === routeCount[node]) {
      next[recent] = node;
      header[node] = header[recent];
    } else {
      header[node] = node;
    }
    recentNode[lo[node]] = node;
  }
  return { header, next };
}

/** Fig. 10, lines 8 to 19, with tops held as depths. The root stands for "on no route". */
function lowestSharedNodes({ tree, bottom, top }: Routes): Int32Array {
  const { depth, parent, preorder, root } = tree;
  // H of the child whose routes reach highest, and t: the highest reach of any other child or own
  // route.
  const firstReach = copyOf(depth);
  const secondReach = copyOf(depth);
  // A node pushes at most one pair, [v, t_v), so the stacks are lists linked through the nodes.
  const stackTop = idTable(depth.length);
  const underneath = idTable(depth.length);
  const lo = idTable(depth.length);

  for (let route = 0; route < bottom.length; route++) {
    if (bottom[route] !== NONE)
      secondReach[bottom[route]] = Math.min(secondReach[bottom[route]], depth[top[route]]);
  }
  for (let place = preorder.length - 1; place > 0; place--) {
    const node = preorder[place];
    let pair = stackTop[node];
    while (pair !== NONE && secondReach[pair] >= secondReach[node]) pair = underneath[pair];
    if (secondReach[node] < depth[node]) {
      underneath[node] = pair;
      pair = node;
    }
    lo[node] = pair === NONE ? root : pair;

    const reach = Math.min(firstReach[node], secondReach[node]);
    const above = parent[node];
    secondReach[above] = Math.min(secondReach[above], Math.max(reach, firstReach[above]));
    if (reach < firstReach[above]) {
      firstReach[above] = reach;
      stackTop[above] = pair;
    }
  }
  return lo;
}
