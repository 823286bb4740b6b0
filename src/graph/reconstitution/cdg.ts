// A control dependence graph while it is being ordered.
import { Digraph } from '../digraph.js';
import type { NodeId } from '../ids.js';
import { checkEnds, checkId, checkObject, describe, GraphError, isList } from '../validation.js';

export interface CdgSpec {
  readonly nodeCount: number;
  readonly edges: readonly (readonly [predicate: NodeId, dependent: NodeId, label: boolean])[];
  readonly start: NodeId;
  readonly end: NodeId;
}

/** The paper's CLIST: the nodes that depend on one outcome of a predicate. */
export interface Branch {
  readonly id: number;
  readonly source: NodeId;
  /** Null for a branch that the loop transformation made. */
  readonly label: boolean | null;
  members: Member[];
  /** Leads that it runs after its members, towards tests that postdominate its predicate. */
  readonly tails: Branch[];
}

export interface Member {
  readonly node: NodeId;
  readonly branch: Branch;
  /**
   * For the test of a repeat loop: the part of the loop that this branch runs before it first gets
   * to the test.
   */
  lead: Branch | null;
  /** Whether it has moved to such a lead. */
  isMoved: boolean;
}

export class Cdg {
  readonly nodeCount: number;
  readonly start: NodeId;
  readonly end: NodeId;
  readonly branches: Branch[] = [];
  readonly branchesOf: Branch[][];
  readonly membershipsOf: Member[][];

  constructor(spec: CdgSpec) {
    checkObject(spec, 'the CDG');
    checkEnds(spec);
    const { nodeCount, edges } = spec;
    this.nodeCount = nodeCount;
    this.start = spec.start;
    this.end = spec.end;
    this.branchesOf = Array.from({ length: nodeCount }, () => []);
    this.membershipsOf = Array.from({ length: nodeCount }, () => []);
    if (!isList(edges)) throw new GraphError(`edges must be an array; got ${describe(edges)}`);
    const dependentsOf = new Map<Branch, Set<NodeId>>();
    for (const [id, edge] of edges.entries()) {
      if (!isList(edge))
        throw new GraphError(
          `edge ${id} must be [predicate, dependent, true | false]; got ${describe(edge)}`,
        );
      const [source, node, label] = edge;
      checkId(source, nodeCount, `the predicate of edge ${id}`);
      checkId(node, nodeCount, `the dependent of edge ${id}`);
      if (typeof label !== 'boolean')
        throw new GraphError(
          `the label of edge ${id} must be true or false; got ${describe(label)}`,
        );
      const branch =
        this.branchesOf[source].find((each) => each.label === label) ??
        this.addBranch(source, label);
      dependentsOf.set(branch, (dependentsOf.get(branch) ?? new Set<NodeId>()).add(node));
    }
    for (const [branch, nodes] of dependentsOf)
      for (const node of nodes) this.addMember(branch, node, null);
  }

  addBranch(source: NodeId, label: boolean | null): Branch {
    const branch = { id: this.branches.length, source, label, members: [], tails: [] };
    this.branches.push(branch);
    this.branchesOf[source].push(branch);
    return branch;
  }

  addMember(branch: Branch, node: NodeId, lead: Branch | null): void {
    const member = { node, branch, lead, isMoved: false };
    branch.members.push(member);
    this.membershipsOf[node].push(member);
  }

  /**
   * An edge from each predicate to each of its dependents, and to the test that each of its tails
   * leads to.
   */
  toDigraph(): Digraph {
    const from: NodeId[] = [];
    const to: NodeId[] = [];
    for (const { source, members, tails } of this.branches) {
      for (const { node } of members) to.push(node);
      for (const tail of tails) to.push(tail.source);
      while (from.length < to.length) from.push(source);
    }
    return new Digraph(this.nodeCount, Int32Array.from(from), Int32Array.from(to));
  }
}
