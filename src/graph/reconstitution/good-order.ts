// ComputeGoodOrder (Ball and Horwitz 1992, section 3.1), for a CDG whose loops are all while loops.
//
// OrderFixed′ (b) and (c) order two siblings of different regions: b postdominates a when b is
// "over" a, and if each is over the other, when b's extra parent leads to a's. With the branches in
// topological order both cases read: the first branch that has only one of the two has the later
// one. So refining a partition by each branch in turn orders all regions at once, in linear time.
// Case (a) then orders each region.
import { componentHeaders } from '../components.js';
import type { Digraph } from '../digraph.js';
import { Groups } from '../groups.js';
import { NONE, type NodeId } from '../ids.js';
import { intTable } from '../tables.js';
import type { Branch, Cdg, Member } from './cdg.js';
import { domReach } from './dom-reach.js';
import { RepeatLoops } from './repeat-loops.js';

const FIRST = -1;
const ANYWHERE = 0;
const LAST = 1;

export class GoodOrder {
  readonly #cdg: Cdg;
  readonly #rank: Int32Array;
  readonly #loops: RepeatLoops;
  /** Of two siblings, the one in the higher region runs later. */
  readonly #region: Int32Array;
  readonly #placeInRegion: Int8Array;

  /** Sorts the members of every branch. `preference` settles what is free. */
  constructor(cdg: Cdg, original: Digraph, preference: Float64Array) {
    this.#cdg = cdg;
    const component = componentHeaders(original, cdg.start);
    this.#rank = topologicalRanks(original, component, cdg.start);
    this.#loops = new RepeatLoops(cdg, component, this.#rank, domReach(original, cdg.start));
    this.#region = this.#orderRegions();
    const isHammock = domReach(cdg.toDigraph(), cdg.start);
    this.#placeInRegion = Int8Array.from(isHammock, (flag, node) =>
      this.#loops.hasManyLeads[node] ? FIRST : flag ? ANYWHERE : LAST,
    );

    // A repeat loop is wanted as early as any node of its lead.
    const wanted = preference.slice();
    for (const { label, source, members } of cdg.branches) {
      if (label === null)
        for (const { node } of members) wanted[source] = Math.min(wanted[source], wanted[node]);
    }
    for (const { members } of cdg.branches)
      members.sort(
        (a, b) => this.#compare(a, b) || wanted[a.node] - wanted[b.node] || a.node - b.node,
      );
  }

  /** Precondition: the two were siblings before any lead moved. */
  isFree(a: NodeId, b: NodeId): boolean {
    const { testOf } = this.#loops;
    const membershipsOf = (node: NodeId): Member[] =>
      this.#cdg.membershipsOf[node].filter(({ isMoved }) => !isMoved);
    while (a !== b && a !== NONE) {
      const inBranch = new Map(membershipsOf(a).map((member) => [member.branch, member]));
      const other = membershipsOf(b).find(({ branch }) => inBranch.has(branch));
      if (other) return this.#compare(inBranch.get(other.branch)!, other) === 0;
      // The one in the deeper loop goes where its loop goes.
      if (
        testOf[b] === NONE ||
        (testOf[a] !== NONE && this.#rank[testOf[a]] >= this.#rank[testOf[b]])
      )
        a = testOf[a];
      else b = testOf[b];
    }
    return false;
  }

  /** The fixed-order test. Zero where the order is free. */
  #compare(a: Member, b: Member): number {
    return (
      Number(this.#loops.isBackEdge(a)) - Number(this.#loops.isBackEdge(b)) ||
      this.#region[a.node] - this.#region[b.node] ||
      this.#placeInRegion[a.node] - this.#placeInRegion[b.node]
    );
  }

  #orderRegions(): Int32Array {
    const { branches, nodeCount } = this.#cdg;
    const region = intTable(nodeCount);
    const nextRegion = [NONE];
    const splitBy: (Branch | null)[] = [null];
    for (const id of new Groups(
      branches.map(({ source }) => this.#rank[source]),
      nodeCount,
    ).items) {
      for (const member of branches[id].members) {
        if (this.#loops.isBackEdge(member)) continue;
        const old = region[member.node];
        if (splitBy[old] !== branches[id]) {
          splitBy[old] = branches[id];
          splitBy.push(null);
          nextRegion[old] = nextRegion.push(nextRegion[old]) - 1;
        }
        region[member.node] = nextRegion[old];
      }
    }
    const position = intTable(nextRegion.length);
    for (let each = 0, count = 0; each !== NONE; each = nextRegion[each]) position[each] = count++;
    return region.map((each) => position[each]);
  }
}

/** The nodes of one component share a rank, which is below that of every component it reaches. */
function topologicalRanks(
  { nodeCount, from, to }: Digraph,
  component: Int32Array,
  start: NodeId,
): Int32Array {
  const leaving = new Groups(
    from.map((source, edge) =>
      component[source] === component[to[edge]] ? NONE : component[source],
    ),
    nodeCount,
  );
  const waiting = intTable(nodeCount);
  for (const edge of leaving.items) waiting[component[to[edge]]]++;
  const rank = intTable(nodeCount);
  const ready = [component[start]];
  for (const [place, header] of ready.entries()) {
    rank[header] = place;
    for (const edge of leaving.at(header))
      if (--waiting[component[to[edge]]] === 0) ready.push(component[to[edge]]);
  }
  return component.map((header) => rank[header]);
}
