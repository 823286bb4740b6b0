// Finds outcomes of tests that no path allows, although each test alone could go either way. After
// `if (a && b) return`, nothing is known of `a` or of `b`, and yet `a && b && c` cannot hold.
import type { Cfg } from '../../cfg/cfg.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import type { Cells, Term } from './cell.js';

/** A search gives up after this many edges, which keeps the work linear. */
const MAX_EDGES = 40;

/** Taking an edge says that a term is truthy, or falsy. */
interface Claim {
  readonly term: Term;
  readonly isTruthy: boolean;
}

/** For each edge that cannot be taken, the earlier edges that rule it out. */
export type Contradictions = ReadonlyMap<EdgeId, readonly EdgeId[]>;

export function findContradictions(
  cfg: Cfg,
  { exitOf }: Cells,
  isEdgeLive: Uint8Array,
): Contradictions {
  const { from, incoming, outgoing } = cfg.graph.digraph;
  const claims = new Map<EdgeId, Claim>();
  const tested = new Set<Term>();
  const retests: EdgeId[] = [];
  for (const exit of exitOf) {
    const step = exit?.step;
    if (step?.op !== 'branch' || (step.detail.test !== 'truthy' && step.detail.test !== 'matches'))
      continue;
    const edges = [0, 1].map((side) => outgoing.items[outgoing.offsets[step.node] + side]);
    if (!edges.every((edge) => isEdgeLive[edge])) continue;
    let { origin } = exit!.inputs[0];
    let isTruthy = true;
    for (
      ;
      origin.kind === 'negation' || (origin.step?.op === 'unary' && origin.step.detail === '!');
      isTruthy = !isTruthy
    )
      origin = origin.inputs[0].origin;
    const { term } = origin;
    claims.set(edges[0], { term, isTruthy }).set(edges[1], { term, isTruthy: !isTruthy });
    if (tested.has(term)) retests.push(...edges);
    tested.add(term);
  }

  const found = new Map<EdgeId, EdgeId[]>();
  for (const edge of retests) {
    const held = new Map<Term, boolean>();
    const causes = new Set<EdgeId>();
    let budget = MAX_EDGES;
    // Walks backward, with what the rest of the path needs in `held`.
    const canTake = (each: EdgeId): boolean => {
      if (--budget < 0) return true;
      const claim = claims.get(each);
      if (!claim || held.get(claim.term) === claim.isTruthy) return canReach(from[each]);
      if (held.has(claim.term)) return !causes.add(each);
      held.set(claim.term, claim.isTruthy);
      const isPossible = canReach(from[each]);
      held.delete(claim.term);
      return isPossible;
    };
    const canReach = (node: NodeId): boolean => {
      const edges = incoming.at(node).filter((each) => isEdgeLive[each]);
      // Past the head of a loop, a term would stand for the value of another round.
      if (edges.length === 0 || edges.some((each) => from[each] >= node)) return true;
      return edges.some((each) => !found.has(each) && canTake(each));
    };
    // A test that is ruled out both ways is never reached, and an earlier edge says so already.
    const isTestReached = (): boolean => ((budget = MAX_EDGES), canReach(from[edge]));
    if (canTake(edge)) continue;
    const own = [...causes];
    if (own.length > 0 && isTestReached()) found.set(edge, own);
  }
  return found;
}
