// Finds one path through given places that the values do not rule out. It tries the shortest, and
// analyses the function again with that path's other edges closed. If an edge of the path then
// dies, it tries paths without it. It gives up early, so it may miss a path, but each that it gives
// is checked.
import type { Step } from '../../cfg/step.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { FunctionValues } from '../../values/function-values.js';
import { areIndependent, contradicts, outcomeOf, type Outcome } from './correlation.js';

/** Each try costs an analysis of the function. */
const MAX_TRIES = 10;

/** A step to run, or an edge to take. */
export type Waypoint = Step | EdgeId;

export interface Route {
  /** In the order of the path. */
  readonly through: readonly Waypoint[];
  /** Whether a step may not run on the way to the waypoint of this index. */
  readonly avoids?: (step: Step, leg: number) => boolean;
  /** The same for an edge. */
  readonly avoidsEdge?: (edge: EdgeId, leg: number) => boolean;
  /** A further demand on the values along the path. */
  readonly accepts?: (values: FunctionValues) => boolean;
}

export interface Path {
  /** For each waypoint, the edges that lead to it from the one before. */
  readonly legs: readonly (readonly EdgeId[])[];
  /** What is known of the runs that take it. */
  readonly values: FunctionValues;
}

export function findPath(file: SourceFile, values: FunctionValues, route: Route): Path | null {
  const { cfg } = values;
  const tried = new Set<string>();
  const bans: EdgeId[][] = [[]];
  for (const banned of bans) {
    const legs = shortestLegs(values, route, banned);
    if (!legs || tried.has(legs.join())) continue;
    if (tried.add(legs.join()).size > MAX_TRIES) break;
    const edges = legs.flat();
    const outcomes = edges.flatMap((edge) => outcomeOf(cfg, edge) ?? []);
    const along = values.without(edgesOff(values, route, legs));
    if (!route.accepts && areIndependent(cfg, outcomes)) return { legs, values: along };
    const impossible = outcomes.findIndex(
      (outcome, index) =>
        !along.isEdgeLive(outcome.edge) ||
        outcomes.some((other, at) => at < index && contradicts(file, cfg, other, outcome)),
    );
    const isWhole = impossible < 0 && edges.every((edge) => along.isEdgeLive(edge));
    if (isWhole && (route.accepts?.(along) ?? true)) return { legs, values: along };
    // The fault may lie with any outcome up to the impossible one. The nearest are the likeliest.
    const suspects = impossible < 0 ? outcomes : outcomes.slice(0, impossible + 1);
    for (const { edge } of suspects.slice(-4 * MAX_TRIES).reverse()) bans.push([...banned, edge]);
  }
  return null;
}

/**
 * The edges that the path turns down. A loop that it only passes may run any number of rounds,
 * unless it holds a step that the path must avoid.
 */
function edgesOff({ cfg }: FunctionValues, { avoids }: Route, legs: Path['legs']): EdgeId[] {
  const edges = legs.flat();
  const { from, to } = cfg.graph.digraph;
  const last = edges.length > 0 ? to[edges.at(-1)!] : cfg.graph.start;
  const entersBody = ({ test, other }: Outcome, leg: number): boolean =>
    /^(While|DoWhile|For)/.test(test.detail.construct.type) &&
    cfg.loops.some(
      ({ ast, node, detail: { lastNode } }) =>
        ast === test.detail.construct &&
        node <= to[other] &&
        to[other] <= lastNode &&
        (last < node || last > lastNode) &&
        !cfg.steps
          .slice(cfg.firstStep[node], cfg.firstStep[lastNode + 1])
          .some((step) => avoids?.(step, leg)),
    );
  const bodies = legs.flatMap((own, leg) =>
    own.flatMap((edge) => outcomeOf(cfg, edge) ?? []).filter((outcome) => entersBody(outcome, leg)),
  );
  const open = new Set([...edges, ...bodies.map(({ other }) => other)]);
  return edges.flatMap((edge) => cfg.graph.edgesFrom(from[edge])).filter((each) => !open.has(each));
}

function shortestLegs(
  values: FunctionValues,
  { through, avoids, avoidsEdge }: Route,
  banned: readonly EdgeId[],
): EdgeId[][] | null {
  const { graph, steps, firstStep } = values.cfg;
  const { from, to } = graph.digraph;
  const legs: EdgeId[][] = [];
  let [start, firstId] = [graph.start, firstStep[graph.start]];
  for (const [leg, goal] of through.entries()) {
    const isEdge = typeof goal === 'number';
    const isClear = (first: number, end: number): boolean =>
      !avoids || !steps.slice(first, end).some((step) => avoids(step, leg));
    const isOpen = (edge: EdgeId): boolean =>
      values.isEdgeLive(edge) && !banned.includes(edge) && !avoidsEdge?.(edge, leg);
    if (isEdge ? !values.isEdgeLive(goal) : !values.isLive(goal)) return null;
    const target = isEdge ? from[goal] : goal.node;
    const endId = isEdge ? firstStep[target + 1] : goal.id;

    const entered = new Set<NodeId>();
    const pending: Trail[] = [{ node: start, first: firstId, edge: null, before: null }];
    let found: Trail | undefined;
    for (const trail of pending) {
      const { node, first } = trail;
      if (node === target && first <= endId && isClear(first, endId)) {
        found = trail;
        break;
      }
      if (!isClear(first, firstStep[node + 1])) continue;
      for (const edge of graph.edgesFrom(node)) {
        if (!isOpen(edge) || entered.has(to[edge])) continue;
        entered.add(to[edge]);
        pending.push({ node: to[edge], first: firstStep[to[edge]], edge, before: trail });
      }
    }
    if (!found) return null;
    const edges: EdgeId[] = isEdge ? [goal] : [];
    for (let trail = found; trail.before; trail = trail.before) edges.push(trail.edge!);
    legs.push(edges.reverse());
    [start, firstId] = isEdge ? [to[goal], firstStep[to[goal]]] : [goal.node, goal.id + 1];
  }
  return legs;
}

interface Trail {
  readonly node: NodeId;
  /** The id of the first step still to run there. */
  readonly first: number;
  readonly edge: EdgeId | null;
  readonly before: Trail | null;
}
