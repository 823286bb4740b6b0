// Which blocks of a large function to show, and how to group the rest.
import { append } from '../collections/maps.js';
import { controlDependence } from '../graph/control-dependence.js';
import type { Graph } from '../graph/graph.js';
import type { NodeId } from '../graph/ids.js';
import { RegionTree } from './region-tree.js';

/** So many blocks can be read at once, and are never folded. */
const MAX_UNFOLDED = 14;
/** How many blocks are shown around the selection, and of a fold that is opened. */
const NEAR_BLOCKS = 7;
const NEAR_GUARDS = 2;
const MAX_FOLDS = 30;

/**
 * Each fold's blocks, by the first of them. `opened` has such first blocks, in the order of
 * opening.
 */
export function foldsOf(
  graph: Graph,
  selected: readonly NodeId[],
  opened: readonly NodeId[],
): Map<NodeId, NodeId[]> {
  const hidden = new Set(Array.from({ length: graph.nodeCount }, (_, block) => block));
  hidden.delete(graph.start);
  hidden.delete(graph.end);
  if (hidden.size <= MAX_UNFOLDED) return new Map();
  const regions = new RegionTree(graph);
  const reveal = (seeds: readonly NodeId[], among: ReadonlySet<NodeId>): void => {
    const near = byDistance(graph, seeds, among);
    const isInFarRegion = regions.farFrom(seeds);
    const ranked = [
      ...near.filter((block) => !isInFarRegion(block)),
      ...near.filter(isInFarRegion),
    ];
    for (const block of among.size <= MAX_UNFOLDED ? among : ranked.slice(0, NEAR_BLOCKS))
      hidden.delete(block);
  };
  const seeds = selected.length > 0 ? selected : [graph.start];
  reveal(seeds, new Set(hidden));
  for (const guard of nearestGuards(graph, seeds[0])) hidden.delete(guard);
  let folds = group(graph, hidden);
  for (const head of opened) {
    if (!folds.has(head)) continue;
    reveal([head], new Set(folds.get(head)));
    folds = group(graph, hidden);
  }
  return folds;
}

const predecessorsOf = (graph: Graph, block: NodeId): NodeId[] =>
  graph.edgesTo(block).map((edge) => graph.edge(edge).from);
const successorsOf = (graph: Graph, block: NodeId): NodeId[] =>
  graph.edgesFrom(block).map((edge) => graph.edge(edge).to);

/** The blocks of `among` that the seeds lead to or from, nearest first. */
function byDistance(graph: Graph, seeds: readonly NodeId[], among: ReadonlySet<NodeId>): NodeId[] {
  const found = new Set(seeds);
  const add = (blocks: NodeId[]): void => {
    for (const block of blocks) if (among.has(block)) found.add(block);
  };
  for (const block of found) {
    const before = predecessorsOf(graph, block);
    // Where many paths join, as at a handler, they come from all over the function.
    if (before.length <= 2) add(before);
    add(successorsOf(graph, block));
  }
  return [...found].filter((block) => among.has(block));
}

function nearestGuards(graph: Graph, block: NodeId): NodeId[] {
  const relation = controlDependence(graph);
  const found = new Set([block]);
  for (const each of found) {
    if (found.size > NEAR_GUARDS) break;
    for (const edge of relation.conds(each))
      if (edge < graph.edgeCount) found.add(graph.edge(edge).from);
  }
  return [...found].slice(1, NEAR_GUARDS + 1);
}

/** A block on its own is no fold. */
function group(graph: Graph, hidden: ReadonlySet<NodeId>): Map<NodeId, NodeId[]> {
  const live = new Set([...hidden].filter((block) => graph.isReachable(block)));
  const regions = singleEntryRegions(graph, live);
  const groups = [
    ...(regions.length > MAX_FOLDS ? connectedParts(graph, live) : regions),
    [...hidden].filter((block) => !live.has(block)),
  ];
  return new Map(groups.filter(({ length }) => length > 1).map((blocks) => [blocks[0], blocks]));
}

/**
 * The largest regions with one entry, which comes first. A run of single-exit regions is one, and
 * so is code that an early `return` or a `throw` gives further exits.
 */
function singleEntryRegions(graph: Graph, blocks: ReadonlySet<NodeId>): NodeId[][] {
  const entriesTo = (block: NodeId): NodeId[] =>
    predecessorsOf(graph, block).filter((from) => graph.isReachable(from));
  const heads = new Set(
    [...blocks].filter((block) => entriesTo(block).some((from) => !blocks.has(from))),
  );
  for (;;) {
    const headOf = new Map([...heads].map((head) => [head, head]));
    for (const [block, head] of headOf)
      for (const next of successorsOf(graph, block))
        if (blocks.has(next) && !headOf.has(next)) headOf.set(next, head);
    // Only the first place where two regions meet is sure to be an entry: those after it may follow
    // from it.
    const meetings = [...headOf.keys()].filter(
      (block) =>
        !heads.has(block) &&
        entriesTo(block).some((from) => headOf.get(from) !== headOf.get(block)),
    );
    if (meetings.length > 0 && heads.size <= MAX_FOLDS) {
      heads.add(meetings.reduce((a, b) => Math.min(a, b)));
      continue;
    }
    const regions = new Map<NodeId, NodeId[]>();
    for (const [block, head] of headOf) append(regions, head, block);
    return [...regions.values()];
  }
}

/**
 * For code so tangled, as a long `switch` that falls through, that nearly every block is an entry.
 */
function connectedParts(graph: Graph, blocks: ReadonlySet<NodeId>): NodeId[][] {
  const left = new Set(blocks);
  const parts: NodeId[][] = [];
  for (const first of left) {
    const part = [first];
    left.delete(first);
    for (const block of part)
      for (const next of [...successorsOf(graph, block), ...predecessorsOf(graph, block)])
        if (left.delete(next)) part.push(next);
    parts.push(part);
  }
  return parts;
}
