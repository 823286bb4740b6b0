// The answers of `conds` for all nodes, in one structure. Listed one by one they can fill quadratic
// space: in a `switch` that falls through, each case depends on every test above it. A node's
// routes are those of its children, less the ones that end there, so persistent leftist heaps share
// them in O(n log n).
import type { Apt } from './apt.js';
import type { RouteId } from './ids.js';

/** A route, with the routes of both sides. The one that ends deepest in the tree is on top. */
export interface RouteHeap {
  readonly route: RouteId;
  readonly left: RouteHeap | null;
  readonly right: RouteHeap | null;
  /** The length of the path down the right side, which is the shortest. */
  readonly rank: number;
}

/** For each node, the routes that contain it. */
export function nestedConds({ tree, bottom, top }: Apt): (RouteHeap | null)[] {
  const { depth, parent, preorder } = tree;
  const endOf = ({ route }: RouteHeap): number => depth[top[route]];
  const merge = (one: RouteHeap | null, other: RouteHeap | null): RouteHeap | null => {
    const spine: RouteHeap[] = [];
    while (one && other) {
      if (endOf(one) < endOf(other)) [one, other] = [other, one];
      spine.push(one);
      one = one.right;
    }
    return spine.reduceRight((rest, { route, left }) => heapOf(route, left, rest), one ?? other);
  };

  const heaps = new Array<RouteHeap | null>(parent.length).fill(null);
  for (let route = 0; route < bottom.length; route++)
    if (bottom[route] !== top[route])
      heaps[bottom[route]] = merge(heapOf(route, null, null), heaps[bottom[route]]);
  for (let place = preorder.length - 1; place > 0; place--) {
    const above = parent[preorder[place]];
    let onward = heaps[preorder[place]];
    while (onward && endOf(onward) >= depth[above]) onward = merge(onward.left, onward.right);
    heaps[above] = merge(heaps[above], onward);
  }
  return heaps;
}

function heapOf(route: RouteId, one: RouteHeap | null, other: RouteHeap | null): RouteHeap {
  const [left, right] = (one?.rank ?? 0) >= (other?.rank ?? 0) ? [one, other] : [other, one];
  return { route, left, right, rank: (right?.rank ?? 0) + 1 };
}
