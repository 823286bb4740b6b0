// The repeat-to-while transformation of Ball and Horwitz 1992, section 5.2, carried out on the CDG
// itself.
//
// In a repeat loop some nodes run before the test is first reached, so they depend both on the loop
// and on what is outside it. They move from the outer branch to a "lead" that belongs to the test:
//
//   entry → A → test ─→ exit            entry → test ─→ exit
//           ↑    ↓              ⇒             lead ↓  ↘
//           └─── B                                 A ← B        (and A goes back to the test)
//
// That is a while loop. The mark left on the outer branch puts the lead back in front of the test
// afterwards.
import { append, cached } from '../../collections/maps.js';
import { Groups } from '../groups.js';
import { NONE, type NodeId } from '../ids.js';
import { flagTable, idTable } from '../tables.js';
import type { Branch, Cdg, Member } from './cdg.js';

export class RepeatLoops {
  /** For a node that moved to a lead, that loop's test. */
  readonly testOf: Int32Array;
  /**
   * A flag for each test that is approached by several leads. Nothing that they share can run
   * before it.
   */
  readonly hasManyLeads: Uint8Array;
  readonly #cdg: Cdg;
  readonly #component: Int32Array;
  /** A flag for each node from which no path leads anywhere that another way leads too. */
  readonly #isClosed: Uint8Array;

  /**
   * Transforms the CDG. `component` names each node's strongly connected component, and `rank`
   * orders them, sources first.
   */
  constructor(cdg: Cdg, component: Int32Array, rank: Int32Array, isHammock: Uint8Array) {
    this.testOf = idTable(cdg.nodeCount);
    this.hasManyLeads = flagTable(cdg.nodeCount);
    this.#cdg = cdg;
    this.#component = component;
    this.#isClosed = isHammock.slice();
    // Inner loops go first, and then count as one node.
    const byRank = new Groups(rank, cdg.nodeCount);
    for (let each = cdg.nodeCount - 1; each >= 0; each--) {
      const tests = byRank.at(each);
      if (
        tests.some((test) => cdg.membershipsOf[test].some(this.isBackEdge)) &&
        !tests.some((test) => isHammock[test])
      )
        this.#rotate(tests);
    }
    for (const branch of cdg.branches)
      branch.members = branch.members.filter(({ isMoved }) => !isMoved);
  }

  /** Such a member closes a loop, and so ends its branch. */
  readonly isBackEdge = ({ branch, node }: Member): boolean =>
    this.#component[branch.source] === this.#component[node];

  /** `tests` are the predicates that decide together whether one loop goes on. */
  #rotate(tests: readonly NodeId[]): void {
    const { membershipsOf } = this.#cdg;
    const entries = tests
      .flatMap((test) => membershipsOf[test])
      .filter((member) => !this.isBackEdge(member));
    const entryOf = new Map(entries.map((member) => [member.branch, member]));
    const body = this.#reachedFrom(tests);
    const fromOutside = new Map<Branch, Member[]>();
    for (const node of body) {
      if (this.#component[node] === this.#component[tests[0]]) continue;
      for (const member of membershipsOf[node])
        if (!member.isMoved && !body.has(member.branch.source) && !this.isBackEdge(member))
          append(fromOutside, member.branch, member);
    }

    const leads = new Map<string, Branch>();
    const firstLeadOf = new Map<NodeId, Branch | null>();
    for (const entry of entries) {
      const members = fromOutside.get(entry.branch);
      entry.lead = members ? this.#moveToLead(entry.node, members, leads) : null;
      if (!firstLeadOf.has(entry.node)) firstLeadOf.set(entry.node, entry.lead);
      if (firstLeadOf.get(entry.node) !== entry.lead) this.hasManyLeads[entry.node] = 1;
    }

    const sideDoors = [...fromOutside].filter(([branch]) => !entryOf.has(branch));
    for (const test of firstLeadOf.keys()) {
      this.#isClosed[test] = Number(sideDoors.length === 0 && firstLeadOf.size === 1);
      if (sideDoors.length > 0) this.#moveTails(test, sideDoors, leads);
    }
  }

  /**
   * A branch whose predicate the test postdominates does not have the test itself, but may end in a
   * lead to it.
   */
  #moveTails(
    test: NodeId,
    sideDoors: readonly [Branch, Member[]][],
    leads: Map<string, Branch>,
  ): void {
    const { membershipsOf, branchesOf } = this.#cdg;
    const approaches = [
      ...membershipsOf[test].filter(this.isBackEdge).map(({ branch }) => branch),
      ...branchesOf[test].filter(({ label }) => label === null),
    ];
    const ahead = this.#reachedFrom(
      approaches.flatMap(({ members }) =>
        members.filter(({ node, isMoved }) => node !== test && !isMoved).map(({ node }) => node),
      ),
    );
    for (const [branch, members] of sideDoors) {
      const tail = members.filter(({ node, isMoved }) => ahead.has(node) && !isMoved);
      if (tail.length === 0) continue;
      branch.tails.unshift(this.#moveToLead(test, tail, leads));
      this.hasManyLeads[test] = 1;
    }
  }

  /** Branches that approach the test in the same way share one lead. */
  #moveToLead(test: NodeId, members: Member[], leads: Map<string, Branch>): Branch {
    for (const member of members) {
      member.isMoved = true;
      if (this.testOf[member.node] === NONE) this.testOf[member.node] = test;
    }
    const content = members
      .sort((a, b) => a.node - b.node)
      .map(({ node, lead }) => `${node}:${lead?.id}`);
    return cached(leads, `${test} ${content.join()}`, () => {
      const lead = this.#cdg.addBranch(test, null);
      for (const member of members) this.#cdg.addMember(lead, member.node, member.lead);
      return lead;
    });
  }

  /** What these nodes reach, short of the insides of closed nodes. */
  #reachedFrom(nodes: readonly NodeId[]): Set<NodeId> {
    const reached = new Set(nodes);
    for (const node of reached) {
      if (this.#isClosed[node]) continue;
      for (const { members } of this.#cdg.branchesOf[node])
        for (const member of members) if (!member.isMoved) reached.add(member.node);
    }
    return reached;
  }
}
