// The routes of one source overlap near their common top. With 10,000 `return`s, a node high in the
// dominator tree lies on 10,000 routes that all name END, and each variable's closure would read
// them all.
import { Apt } from './apt.js';
import { NONE } from './ids.js';
import type { Postdominance } from './postdominance.js';
import { idTable } from './tables.js';

/** Up to this many routes of one source, reading them all is cheaper than trimming them. */
const FEW_ROUTES = 16;

/**
 * An APT whose conds sets name the same sources as the classical one's, but none of them many
 * times.
 */
export function aptWithDisjointRoutes(postdominance: Postdominance): Apt {
  const { tree, digraph } = postdominance;
  const { from, to, outgoing } = digraph;
  let previousBottom: Int32Array | undefined;
  for (let source = 0; source < digraph.nodeCount; source++) {
    if (outgoing.sizeOf(source) <= FEW_ROUTES) continue;
    previousBottom ??= idTable(from.length);
    const routes = outgoing.at(source).sort((a, b) => tree.position[to[a]] - tree.position[to[b]]);
    for (let rank = 1; rank < routes.length; rank++)
      previousBottom[routes[rank]] = to[routes[rank - 1]];
  }
  if (!previousBottom) return postdominance.apt;

  // In preorder, a route first meets the earlier ones where it meets the one just before it.
  const top = tree.commonAncestors(previousBottom, to);
  for (let route = 0; route < top.length; route++)
    if (top[route] === NONE && from[route] !== NONE) top[route] = tree.parent[from[route]];
  return new Apt(tree, to, top, 1);
}
