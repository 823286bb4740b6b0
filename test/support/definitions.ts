// The papers' definitions, computed as naively as they read.
import { controlDependence } from '../../src/graph.js';
import { sorted, upTo } from './graphs.js';

/** The nodes on paths from `origin` that never touch `avoided`. */
export function reach(edges, origin, avoided?) {
  const seen = new Set(origin === avoided ? [] : [origin]);
  for (const node of seen)
    for (const [from, to] of edges) if (from === node && to !== avoided) seen.add(to);
  return seen;
}

/** Every path from v to END contains w. */
export const postdominates = ({ edges, end }, w, v) => !reach(edges, v, w).has(end);

/** Every infinite path from v contains w, where END loops on itself. */
export function loopPostdominates({ edges, end }, w, v) {
  const endless = [...edges, [end, end]];
  const seen = reach(edges, v, w);
  return !endless.some(([from, to]) => seen.has(from) && reach(endless, to, w).has(from));
}

/** For each edge, the nodes among `nodes` that depend on it. */
export function dependents(edges, nodes, dominates) {
  return edges.map(([u, v]) =>
    nodes.includes(u) ? nodes.filter((w) => dominates(w, v) && (w === u || !dominates(w, u))) : [],
  );
}

/** conds and cdequiv, read off a table of cd sets. */
export function queriesFrom(cd, nodes) {
  const conds = (node) => upTo(cd.length).filter((edge) => cd[edge].includes(node));
  const cdequiv = (node) =>
    nodes.includes(node) ? nodes.filter((other) => `${conds(other)}` === `${conds(node)}`) : [];
  return { conds, cdequiv };
}

/** The graph with the engine's virtual edges, and the nodes that then take part. */
export function completed(spec, graph) {
  const edges = [
    ...spec.edges,
    ...controlDependence(graph).virtualEdges.map(({ from, to }) => [from, to]),
  ];
  return { edges, end: spec.end, nodes: sorted(reach(edges, spec.start)) };
}

/** The labelled edges of a CFG's control dependence graph, sorted. */
export function cdgOf({ nodeCount, edges, end }) {
  const nodes = upTo(nodeCount);
  const escapes = nodes.map((w) =>
    reach(
      edges.map(([from, to]) => [to, from]),
      end,
      w,
    ),
  );
  const cd = dependents(edges, nodes, (w, v) => !escapes[w].has(v));
  return cd
    .flatMap((dependent, id) => dependent.map((node) => [edges[id][0], node, edges[id][2]]))
    .sort();
}
