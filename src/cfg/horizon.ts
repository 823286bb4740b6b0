// Which code of a function can run before, or after, some of its steps.
import { cached } from '../collections/maps.js';
import type { EdgeId, NodeId } from '../graph/ids.js';
import type { Cfg } from './cfg.js';
import type { Part, PartKind } from './part.js';
import type { Step } from './step.js';

/** Any other part is inside a statement, and goes with it. */
const SELF_STANDING = new Set<PartKind>(['body', 'statement', 'clause', 'case', 'catch']);

export type Side = 'before' | 'after' | 'both';

/** The parts on one side of the given steps, those of the steps themselves included. */
export class Horizon {
  readonly side: Side;
  readonly #parts = new Set<Part>();
  readonly #nodes = new Set<NodeId>();
  readonly #steps = new Set<number>();
  readonly #owners = new Map<Part, Part>();

  constructor(cfg: Cfg, steps: readonly Step[], side: Side) {
    this.side = side;
    if (side !== 'after') this.#include(cfg, steps, true);
    if (side !== 'before') this.#include(cfg, steps, false);
  }

  #include(cfg: Cfg, steps: readonly Step[], isBefore: boolean): void {
    const origins = steps.map(({ node }) => node);
    const nodes = isBefore
      ? nodesBefore(cfg, origins)
      : nodesBeyond(cfg, origins, 'after', (edge) => !isBypass(cfg, edge));
    for (const node of [...nodes, ...origins]) this.#nodes.add(node);
    const furthest = new Map<NodeId, number>();
    for (const { node, id } of steps)
      furthest.set(node, Math[isBefore ? 'max' : 'min'](id, furthest.get(node) ?? id));
    for (const { node, id, part } of cfg.steps) {
      const limit = furthest.get(node);
      if (nodes.has(node) || (limit !== undefined && (isBefore ? id <= limit : id >= limit))) {
        this.#parts.add(this.#ownerOf(part));
        this.#steps.add(id);
      }
    }
    // A body with no step of its own before the criterion still runs.
    if (isBefore) this.#parts.add(bodyPartOf(cfg.steps[0].part));
  }

  has(part: Part): boolean {
    return this.#parts.has(this.#ownerOf(part));
  }

  hasNode(node: NodeId): boolean {
    return this.#nodes.has(node);
  }

  /**
   * A function is made as its block begins, but a sloppy one is copied to its `var` where it is
   * written.
   */
  excludesCopyAt({ id, part }: Step): boolean {
    return part.ast.type === 'FunctionDeclaration' && part.parent !== null && !this.#steps.has(id);
  }

  #ownerOf(part: Part): Part {
    return SELF_STANDING.has(part.kind)
      ? part
      : cached(this.#owners, part, () => this.#ownerOf(part.parent!));
  }
}

const bodyPartOf = (part: Part): Part => (part.parent ? bodyPartOf(part.parent) : part);

const isBypass = ({ graph }: Cfg, edge: EdgeId): boolean => graph.labels[edge] === 'bypass';

function nodesBefore(cfg: Cfg, origins: readonly NodeId[]): Set<NodeId> {
  const { start, end, digraph } = cfg.graph;
  const live = nodesBeyond(cfg, [start], 'after', (edge) => !isBypass(cfg, edge)).add(start);
  // In a function, a `return` can replace code that never reaches the criterion. Other bodies have
  // no `return`, so that code stays.
  const follows = (edge: EdgeId): boolean =>
    cfg.body.kind !== 'function' || (!isBypass(cfg, edge) && live.has(digraph.from[edge]));
  // No path leads to an unreachable criterion, so the code written above it is taken instead.
  const lastDead = origins.reduce(
    (last, node) => (live.has(node) ? last : Math.max(last, node)),
    0,
  );
  const written = Array.from({ length: lastDead }, (_, node) => node).filter(
    (node) => node !== end,
  );
  const nodes = nodesBeyond(cfg, [...origins, ...written], 'before', follows);
  for (const node of written) nodes.add(node);
  return nodes;
}

/** The nodes that lie one or more edges away from the origins. */
function nodesBeyond(
  { graph }: Cfg,
  origins: readonly NodeId[],
  side: 'before' | 'after',
  follows: (edge: EdgeId) => boolean,
): Set<NodeId> {
  const { incoming, outgoing, from, to } = graph.digraph;
  const [edges, ends] = side === 'before' ? [incoming, from] : [outgoing, to];
  const found = new Set<NodeId>();
  const pending = [...new Set(origins)];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const edge of edges.at(node)) {
      if (found.has(ends[edge]) || !follows(edge)) continue;
      found.add(ends[edge]);
      pending.push(ends[edge]);
    }
  }
  return found;
}
