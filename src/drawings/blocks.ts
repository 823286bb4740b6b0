// A function's blocks with their labels, from which its graphs are drawn.
import type { Cfg } from '../cfg/cfg.js';
import type { EdgeLabel } from '../cfg/step.js';
import { createGraph, type Edge, type EdgeSpec, type Graph } from '../graph/graph.js';
import type { NodeId } from '../graph/ids.js';
import type { Body } from '../syntax/binding/scope.js';
import type { Node } from '../syntax/tree/ast.js';
import type { DrawnNode } from './drawing.js';
import { EMPTY_LABEL, nodeOfBlocks } from './labels.js';

export interface Blocks {
  readonly body: Body;
  readonly graph: Graph<EdgeLabel>;
  /** By id. */
  readonly nodes: readonly DrawnNode[];
}

export function blocksOf(source: string, cfg: Cfg): Blocks {
  const { body, graph } = cfg;
  const nodes = Array.from({ length: graph.nodeCount }, (_, id) => nodeOfBlocks(source, cfg, [id]));
  return { body, graph, nodes };
}

/**
 * The blocks as a reader wants them. In a `try`, each operation ends a block and has its own edge
 * to the handler: here a straight run of them is one block. Blocks with nothing to show are left
 * out.
 */
export function joinedBlocksOf(source: string, cfg: Cfg, wanted?: Node): Blocks {
  const { body, graph } = cfg;
  const chains = chainsOf(cfg);
  const labelled = chains.map((chain) => nodeOfBlocks(source, cfg, chain, wanted));
  const chainAt = new Map(chains.map(([head], index) => [head, index]));
  const leaving = chains.map((chain) =>
    chain.flatMap((block) => edgesFrom(graph, block)).filter(({ to }) => chainAt.has(to)),
  );
  // Only edges forward are passed through, so that an empty loop keeps a node.
  const isPassed = (index: number): boolean =>
    labelled[index].lines[0] === EMPTY_LABEL &&
    leaving[index].length === 1 &&
    leaving[index].every(({ from, to, label }) => label === 'next' && to > from);
  const kept = [...chains.keys()].filter((index) => !isPassed(index));
  const ids = new Map(kept.map((index, id) => [index, id]));
  const idAt = (head: NodeId): NodeId => {
    let index = chainAt.get(head)!;
    while (!ids.has(index)) index = chainAt.get(leaving[index][0].to)!;
    return ids.get(index)!;
  };
  const edges = new Map<string, EdgeSpec<EdgeLabel>>();
  for (const [index, id] of ids)
    for (const { to, label } of leaving[index])
      edges.set(`${id} ${idAt(to)} ${label}`, [id, idAt(to), label]);
  return {
    body,
    graph: createGraph({
      nodeCount: kept.length,
      edges: [...edges.values()],
      start: idAt(graph.start),
      end: idAt(graph.end),
    }),
    nodes: kept.map((index, id) => ({ ...labelled[index], id })),
  };
}

function edgesFrom(graph: Graph<EdgeLabel>, block: NodeId): Edge<EdgeLabel>[] {
  return graph.edgesFrom(block).map((edge) => graph.edge(edge));
}

/** The longest straight runs of blocks that throw to no more than one handler. */
function chainsOf(cfg: Cfg): NodeId[][] {
  const { graph } = cfg;
  const standsAlone = (block: NodeId): boolean =>
    block === graph.start || block === graph.end || cfg.stepsOf(block)[0]?.op === 'close';
  const handlerOf = (block: NodeId): NodeId | undefined =>
    edgesFrom(graph, block).find(({ label }) => label === 'exception')?.to;
  const followerOf = (block: NodeId): NodeId | undefined => {
    const [edge, other] = edgesFrom(graph, block).filter(({ label }) => label !== 'exception');
    if (other || edge?.label !== 'next' || edge.to <= block) return undefined;
    const isStraight =
      graph.edgesTo(edge.to).length === 1 && !standsAlone(block) && !standsAlone(edge.to);
    return isStraight ? edge.to : undefined;
  };
  const chains: NodeId[][] = [];
  const taken = new Set<NodeId>();
  for (let head = 0; head < graph.nodeCount; head++) {
    if (taken.has(head)) continue;
    const chain = [head];
    let handler = handlerOf(head);
    for (let next = followerOf(head); next !== undefined; next = followerOf(next)) {
      const own = handlerOf(next);
      handler ??= own;
      if (own !== undefined && own !== handler) break;
      chain.push(next);
      taken.add(next);
    }
    chains.push(chain);
  }
  return chains;
}
