// What decides whether a node of one function runs, and how the function ends.
import { cached } from '../../collections/maps.js';
import { controlDependence, type ControlDependence } from '../../graph/control-dependence.js';
import type { Graph } from '../../graph/graph.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import { nestedConds, type RouteHeap } from '../../graph/nested-conds.js';
import type { FunctionGraph } from './function-graph.js';
import { Vertex } from './vertex.js';
import { controlView, type ViewLabel } from './views.js';

const THROWING = new Set<ViewLabel>(['throw', 'exception', 'uncaught']);

/**
 * A node with more conditions than this shares them with its neighbours, in place of a list of its
 * own.
 */
const MAX_LISTED_CONDITIONS = 16;

export class Control {
  readonly #owner: FunctionGraph;
  readonly #graph: Graph<ViewLabel>;
  readonly #relation: ControlDependence;
  readonly #byClass: (Vertex | undefined)[] = [];
  readonly #aboveByNode = new Map<NodeId, Vertex>();
  readonly #byEdge: (Vertex | undefined)[] = [];
  #heaps: (RouteHeap | null)[] | undefined;

  readonly #conditionsOf = this.#conditionsBy((edge) => this.#taken(edge));
  readonly #conditionsAbove = this.#conditionsBy((edge) => {
    const from = this.#graph.digraph.from[edge];
    return this.#isBeyondHorizon(from) ? this.#above(from) : this.#taken(edge);
  });

  /** Whether the function ends in an exception, and which. */
  readonly throws = new Vertex('control', () => this.#exits((label) => THROWING.has(label)));

  /** Whether it comes back at all. */
  readonly ends = new Vertex('control', () => [
    ...this.#exits((label) => label === 'stop'),
    ...(this.#owner.file.kind === 'weak' ? [this.of(this.#graph.end)] : []),
  ]);

  constructor(owner: FunctionGraph) {
    this.#owner = owner;
    this.#graph = controlView(owner.routine, owner.file);
    this.#relation = controlDependence(this.#graph, { kind: owner.file.kind });
  }

  /** Nodes with the same control dependences share a vertex. */
  of(node: NodeId): Vertex {
    const header = this.#relation.apt.classes.header[node];
    return (this.#byClass[header < 0 ? this.#graph.start : header] ??= this.#conditionsOf(node));
  }

  /** Makes the vertices that lead from a node to `vertexOf` each edge that it depends on. */
  #conditionsBy(vertexOf: (edge: EdgeId) => Vertex): (node: NodeId) => Vertex {
    const shared = new Map<RouteHeap, Vertex>();
    const verticesOf = (edge: EdgeId): Vertex[] =>
      edge < this.#graph.edgeCount ? [vertexOf(edge)] : [];
    const contentsOf = ({ route, left, right }: RouteHeap): Vertex[] => [
      ...verticesOf(route as number),
      ...[left, right].flatMap((side) =>
        side ? cached(shared, side, () => new Vertex('control', () => contentsOf(side))) : [],
      ),
    ];
    return (node) =>
      new Vertex('control', () => {
        const { apt } = this.#relation;
        return apt.routeCount[node] > MAX_LISTED_CONDITIONS
          ? contentsOf((this.#heaps ??= nestedConds(apt))[node]!)
          : this.#relation.conds(node).flatMap(verticesOf);
      });
  }

  #isBeyondHorizon(node: NodeId): boolean {
    const { routine } = this.#owner;
    const step = routine.cfg.lastStep(node);
    return step !== undefined && !routine.runs(step.part);
  }

  /**
   * The conditions, before the horizon, that decide whether control heads for this node. Those
   * beyond the horizon cannot affect the criterion.
   */
  #above(node: NodeId): Vertex {
    return cached(this.#aboveByNode, node, () => this.#conditionsAbove(node));
  }

  #exits(matches: (label: ViewLabel) => boolean): Vertex[] {
    return this.#graph
      .edgesTo(this.#graph.end)
      .filter((edge) => matches(this.#graph.labels[edge]))
      .map((edge) => this.#taken(edge));
  }

  #taken(edge: EdgeId): Vertex {
    const from = this.#graph.digraph.from[edge];
    return (this.#byEdge[
      this.#graph.digraph.outgoing.items[this.#graph.digraph.outgoing.offsets[from]]
    ] ??= new Vertex('control', () => this.#decidersAt(from)));
  }

  #decidersAt(node: NodeId): Vertex[] {
    const owner = this.#owner;
    if (node === this.#graph.start) return [owner.invoked];
    const labels = this.#graph.edgesFrom(node).map((edge) => this.#graph.labels[edge]);
    const step = owner.routine.cfg.lastStep(node);
    if (labels.length === 1 || !step) return [this.of(node)];
    if (this.#isBeyondHorizon(node)) return [owner.standIns.leaving(step.part), this.#above(node)];
    const deciders = [owner.part(step.part), this.of(node)];
    for (const call of owner.routine.sites[step.id]?.calls ?? []) {
      if (call.timing === 'later') continue;
      const { control } = owner.file.of(call.callee);
      if (call.timing === 'now' && labels.some((label) => THROWING.has(label)))
        deciders.push(owner.file.into(call, control.throws));
      if (labels.includes('stop')) deciders.push(owner.file.into(call, control.ends));
    }
    return deciders;
  }
}
