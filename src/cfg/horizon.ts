// Which code of a function can run before, or after, some of its steps.
import type { NodeId } from '../graph/ids.js';
import { cached } from '../graph/maps.js';
import type { Cfg } from './cfg.js';
import type { Part, PartKind } from './part.js';
import type { Step } from './step.js';

/** Any other part is inside a statement, and goes with it. */
const SELF_STANDING = new Set<PartKind>(['body', 'statement', 'clause', 'case', 'catch']);

/** The parts on one side of the given steps, those of the steps themselves included. */
export class Horizon {
  readonly #parts = new Set<Part>();
  readonly #nodes: ReadonlySet<NodeId>;
  readonly #owners = new Map<Part, Part>();

  constructor(cfg: Cfg, steps: readonly Step[], side: 'before' | 'after') {
    const isBefore = side === 'before';
    // Only a function has a `return` to stand in for the code that leads away. Elsewhere that code has to run.
    const nodes = nodesBeyond(cfg, steps, isBefore, isBefore && cfg.body.kind !== 'function');
    this.#nodes = new Set([...nodes, ...steps.map(({ node }) => node)]);
    const furthest = new Map<NodeId, number>();
    for (const { node, id } of steps)
      furthest.set(node, Math[isBefore ? 'max' : 'min'](id, furthest.get(node) ?? id));
    for (const { node, id, part } of cfg.steps) {
      const limit = furthest.get(node);
      if (nodes.has(node) || (limit !== undefined && (isBefore ? id <= limit : id >= limit)))
        this.#parts.add(this.#ownerOf(part));
    }
  }

  has(part: Part): boolean {
    return this.#parts.has(this.#ownerOf(part));
  }

  hasNode(node: NodeId): boolean {
    return this.#nodes.has(node);
  }

  #ownerOf(part: Part): Part {
    return SELF_STANDING.has(part.kind)
      ? part
      : cached(this.#owners, part, () => this.#ownerOf(part.parent!));
  }
}

/** The nodes that lie one or more edges away from the steps. */
function nodesBeyond(
  { graph }: Cfg,
  steps: readonly Step[],
  isBackward: boolean,
  followsBypasses: boolean,
): Set<NodeId> {
  const { incoming, outgoing, from, to } = graph.digraph;
  const found = new Set<NodeId>();
  const pending = [...new Set(steps.map(({ node }) => node))];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const edge of (isBackward ? incoming : outgoing).at(node)) {
      const next = (isBackward ? from : to)[edge];
      if (found.has(next) || (graph.labels[edge] === 'bypass' && !followsBypasses)) continue;
      found.add(next);
      pending.push(next);
    }
  }
  return found;
}
