// The factored control dependence graphs of Cytron, Ferrante and Sarkar 1990, section 5: a region's
// conditions are its own plus those of smaller regions. Both take O(N·E) time and space.
//
// The paper's COMMON matrix counts what two sets share. Here each set is "the routes through a node
// that end above some depth", so the count is a binary search among a descendant's routes, and no
// matrix is needed.
import type { Apt } from './apt.js';
import { countWhile } from './bisect.js';
import { controlDependence, type ControlDependenceOptions } from './control-dependence.js';
import type { Graph } from './graph.js';
import type { EdgeId, NodeId } from './ids.js';
import {
  checkChoice,
  checkId,
  checkObject,
  describe,
  GraphError,
  GraphLimitError,
} from './validation.js';

/** The largest nodeCount × edgeCount that is factored, unless `limit` says otherwise. */
const DEFAULT_LIMIT = 25_000_000;

export interface FactoringOptions extends ControlDependenceOptions {
  /** Section 5.1 or section 5.2. Default: 'descendants'. */
  readonly by?: 'descendants' | 'add-sets';
  /** The largest nodeCount × edgeCount to accept. Default: 25,000,000. */
  readonly limit?: number;
}

export interface FactoredRegion {
  /** CPREDS: its own conditions. */
  readonly conditions: readonly EdgeId[];
  /** RPREDS: the regions whose conditions it has too. No condition comes twice. */
  readonly regions: readonly number[];
}

export interface FactoredGraph {
  readonly regions: readonly FactoredRegion[];
  /** How many conditions and regions are listed in all. */
  readonly size: number;
  /** Null for a node that depends on nothing. */
  regionOf(node: NodeId): number | null;
  /** Expands the node's region. */
  conds(node: NodeId): EdgeId[];
}

interface Region {
  readonly id: number;
  /** Every condition, highest top first. */
  readonly all: readonly EdgeId[];
  conditions: readonly EdgeId[];
  parts: readonly Region[];
}

export function factoredGraph(graph: Graph, options: FactoringOptions = {}): FactoredGraph {
  checkObject(options, 'options');
  const { by = 'descendants', limit = DEFAULT_LIMIT } = options;
  checkChoice(by, ['descendants', 'add-sets'], 'by');
  if (typeof limit !== 'number' || !(limit >= 0))
    throw new GraphError(`limit must be a number from 0; got ${describe(limit)}`);
  const { apt } = controlDependence(graph, options);
  if (graph.nodeCount * graph.edgeCount > limit) {
    throw new GraphLimitError(
      `factoring is quadratic, and ${graph.nodeCount} nodes × ${graph.edgeCount} edges is ` +
        `past the limit of ${limit}; raise \`limit\`, or use controlDependence, which is linear`,
    );
  }

  const { regions, regionOf } = new Factoring(apt, by === 'add-sets');
  const checked = (node: NodeId): Region | undefined => {
    checkId(node, graph.nodeCount, 'node');
    return regionOf[node];
  };
  return {
    regions: regions.map(({ conditions, parts }) => ({
      conditions,
      regions: parts.map(({ id }) => id),
    })),
    size: regions.reduce((sum, { conditions, parts }) => sum + conditions.length + parts.length, 0),
    regionOf: (node) => checked(node)?.id ?? null,
    conds(node) {
      const region = checked(node);
      const expansion = region ? [region] : [];
      for (const { parts } of expansion) for (const part of parts) expansion.push(part);
      return expansion.flatMap(({ conditions }) => conditions);
    },
  };
}

class Factoring {
  readonly regions: Region[] = [];
  readonly regionOf: (Region | undefined)[] = [];
  readonly #apt: Apt;
  /** AREGION: what each node hands on to its parent. */
  readonly #addRegionOf: (Region | undefined)[] = [];
  /** The regions that were made at each node. */
  readonly #madeAt: Region[][];

  /** Fig. 8, or with `usesAddSets` Fig. 11: one walk up the tree. */
  constructor(apt: Apt, usesAddSets: boolean) {
    const { preorder, depth } = apt.tree;
    this.#apt = apt;
    this.#madeAt = Array.from(depth, () => []);
    for (let place = preorder.length - 1; place > 0; place--) {
      const node = preorder[place];
      const conds = (apt.conds(node) as number[]).sort(
        (a, b) => depth[apt.top[a]] - depth[apt.top[b]],
      );
      if (conds.length === 0) continue;
      const region = (this.regionOf[node] = this.#regionFor(node, conds, depth[node], usesAddSets));
      if (!usesAddSets) continue;
      const added = conds.slice(0, this.#countAbove(region, depth[node] - 1));
      if (added.length > 0)
        this.#addRegionOf[node] =
          added.length === conds.length
            ? region
            : this.#regionFor(node, added, depth[node] - 1, false);
    }
  }

  /** COMMON: how many of a descendant's conditions reach above this depth. */
  #countAbove({ all }: Region, depth: number): number {
    const { top, tree } = this.#apt;
    return countWhile(all.length, (index) => tree.depth[top[all[index]]] < depth);
  }

  /** The region of `all`: the routes through `node` whose tops are above `depth`. */
  #regionFor(node: NodeId, all: EdgeId[], depth: number, isFromAddSets: boolean): Region {
    const { preorder, position, subtreeSize } = this.#apt.tree;
    const parts: Region[] = [];
    let container = this.#madeAt[node].at(0);
    for (let place = position[node] + 1; place < position[node] + subtreeSize[node];) {
      const child = preorder[place];
      let largest: Region | undefined;
      for (const last = place + subtreeSize[child]; place < last; place++) {
        for (const below of this.#madeAt[preorder[place]]) {
          const common = this.#countAbove(below, depth);
          // NEWCONDS and NEWADD.
          if (common === all.length && common === below.all.length) return below;
          // Steps 3d and 3f.
          if (common === below.all.length && common > (largest?.all.length ?? 0)) largest = below;
          if (common === all.length && below.all.length < (container?.all.length ?? Infinity))
            container = below;
        }
      }
      const part = isFromAddSets ? this.#addRegionOf[child] : largest;
      if (part) parts.push(part);
    }

    // Step 3e.
    const covered = new Set(parts.flatMap((part) => part.all));
    const region = {
      id: this.regions.length,
      all,
      conditions: all.filter((edge) => !covered.has(edge)),
      parts,
    };
    this.regions.push(region);
    this.#madeAt[node].push(region);
    if (container) this.#factorOut(region, container);
    return region;
  }

  /**
   * Step 3g, unless one of the container's parts lies half in the region, which would list a
   * condition twice.
   */
  #factorOut(region: Region, container: Region): void {
    const members = new Set(region.all);
    const outside = container.parts.filter(({ all }) => !all.some((edge) => members.has(edge)));
    const inside = container.parts.filter(({ all }) => all.every((edge) => members.has(edge)));
    if (outside.length + inside.length < container.parts.length) return;
    container.parts = [...outside, region];
    container.conditions = container.conditions.filter((edge) => !members.has(edge));
  }
}
