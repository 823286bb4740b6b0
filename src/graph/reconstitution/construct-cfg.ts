// ConstructCFG (Ball and Horwitz 1992, Fig. 3), with each repeat loop's lead put back in front of
// its test.
import { NONE, type NodeId } from '../ids.js';
import { idTable } from '../tables.js';
import type { Branch, Cdg, Member } from './cdg.js';

/** A statement's edge has no label. */
export type CfgEdge = [from: NodeId, to: NodeId, label?: boolean];

/** Precondition: the members of every branch are in order. */
export function constructCfg({ nodeCount, start, end, branchesOf }: Cdg): CfgEdge[] {
  const edges: CfgEdge[] = [];
  const postdominator = idTable(nodeCount);
  postdominator[start] = end;
  const visited = [start];
  for (const node of visited) {
    const branches = branchesOf[node].filter(({ label }) => label !== null);
    if (branches.length === 0 && node !== start) {
      edges.push([node, postdominator[node]]);
      continue;
    }
    for (const label of [true, false]) {
      const branch = branches.find((each) => each.label === label);
      const nodes = branch ? withLeads(branch) : [];
      edges.push([node, nodes[0] ?? postdominator[node], label]);
      nodes.forEach((dependent, index) => {
        if (postdominator[dependent] !== NONE) return;
        postdominator[dependent] = nodes[index + 1] ?? postdominator[node];
        visited.push(dependent);
      });
    }
  }
  return edges;
}

function withLeads(branch: Branch): NodeId[] {
  const lastFirst: NodeId[] = [];
  const pending: Member[] = [branch, ...branch.tails].flatMap(({ members }) => members);
  for (let member = pending.pop(); member; member = pending.pop()) {
    lastFirst.push(member.node);
    for (const leading of member.lead?.members ?? []) pending.push(leading);
  }
  return lastFirst.reverse();
}
