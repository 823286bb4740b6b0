// The public control-flow graph, and the checked way to make one from a list of edges.
import { Digraph } from './digraph.js';
import { NONE, type EdgeId, type NodeId } from './ids.js';
import type { Structure } from './structure.js';
import { intTable } from './tables.js';
import { checkEnds, checkId, checkObject, describe, GraphError, isList } from './validation.js';

export type EdgeSpec<Label = unknown> = readonly [from: NodeId, to: NodeId, label?: Label];

export interface GraphSpec<Label = unknown> {
  readonly nodeCount: number;
  /** An edge's id is its index. Parallel edges and self-loops are fine. */
  readonly edges: readonly EdgeSpec<Label>[];
  readonly start: NodeId;
  readonly end: NodeId;
}

export interface Edge<Label = unknown> {
  readonly id: EdgeId;
  readonly from: NodeId;
  readonly to: NodeId;
  readonly label: Label;
}

/** An immutable control-flow graph. */
export class Graph<Label = unknown> {
  readonly nodeCount: number;
  readonly edgeCount: number;
  readonly start: NodeId;
  readonly end: NodeId;
  /** @internal */
  readonly digraph: Digraph;
  /** @internal */
  readonly labels: readonly Label[];
  #reachable: Uint8Array | undefined;
  #structure: Structure | undefined;

  /** @internal Trusts its input; `createGraph` is the checked way in. */
  constructor(digraph: Digraph, labels: readonly Label[], start: NodeId, end: NodeId) {
    this.nodeCount = digraph.nodeCount;
    this.edgeCount = digraph.from.length;
    this.start = start;
    this.end = end;
    this.digraph = digraph;
    this.labels = labels;
  }

  /** @internal */
  get reachable(): Uint8Array {
    return (this.#reachable ??= this.digraph.reachableFrom(this.start));
  }

  /** @internal The cache behind `structureOf`. */
  get structure(): Structure | undefined {
    return this.#structure;
  }

  /** @internal */
  set structure(structure: Structure | undefined) {
    this.#structure = structure;
  }

  edge(id: EdgeId): Edge<Label> {
    checkId(id, this.edgeCount, 'edge');
    return { id, from: this.digraph.from[id], to: this.digraph.to[id], label: this.labels[id] };
  }

  edgesFrom(node: NodeId): EdgeId[] {
    checkId(node, this.nodeCount, 'node');
    return this.digraph.outgoing.at(node);
  }

  edgesTo(node: NodeId): EdgeId[] {
    checkId(node, this.nodeCount, 'node');
    return this.digraph.incoming.at(node);
  }

  /** Whether a path of real edges leads from START to the node. */
  isReachable(node: NodeId): boolean {
    checkId(node, this.nodeCount, 'node');
    return this.reachable[node] === 1;
  }
}

export function createGraph<Label = undefined>(spec: GraphSpec<Label>): Graph<Label> {
  checkObject(spec, 'the graph');
  const { nodeCount, edges, start, end } = spec;
  checkEnds(spec);
  if (!isList(edges)) throw new GraphError(`edges must be an array; got ${describe(edges)}`);

  const from = intTable(edges.length);
  const to = intTable(edges.length);
  for (let id = 0; id < edges.length; id++) {
    const edge = edges[id];
    if (!isList(edge) || edge.length < 2)
      throw new GraphError(`edge ${id} must be [from, to, label?]; got ${describe(edge)}`);
    from[id] = typeof edge[0] === 'number' ? edge[0] : NONE;
    to[id] = typeof edge[1] === 'number' ? edge[1] : NONE;
    // Messages are built only for an edge that looks wrong: there may be millions.
    if (from[id] !== edge[0] || from[id] >>> 0 >= nodeCount)
      checkId(edge[0], nodeCount, `the source of edge ${id}`);
    if (to[id] !== edge[1] || to[id] >>> 0 >= nodeCount)
      checkId(edge[1], nodeCount, `the target of edge ${id}`);
    if (edge[0] === end && edge[1] !== end)
      throw new GraphError(`edge ${id} leaves the end node ${end}, which can have no successor`);
  }
  return new Graph(
    new Digraph(nodeCount, from, to),
    edges.map((edge) => edge[2] as Label),
    start,
    end,
  );
}

export function checkGraph(graph: unknown): void {
  if (!(graph instanceof Graph))
    throw new GraphError(`expected a graph made by createGraph; got ${describe(graph)}`);
}
