// What decides whether a node of one function runs, and how the function ends.
import { controlDependence, type ControlDependence } from '../graph/control-dependence.js';
import type { Graph } from '../graph/graph.js';
import type { EdgeId, NodeId } from '../graph/ids.js';
import { cached } from '../collections/maps.js';
import type { FunctionGraph } from './function-graph.js';
import { Vertex } from './vertex.js';
import { controlView, type ViewLabel } from './views.js';

const THROWING = new Set<ViewLabel>(['throw', 'exception', 'uncaught']);

export class Control {
  readonly #owner: FunctionGraph;
  readonly #graph: Graph<ViewLabel>;
  readonly #relation: ControlDependence;
  readonly #byClass: (Vertex | undefined)[] = [];
  readonly #aboveByNode = new Map<NodeId, Vertex>();
  readonly #byEdge: (Vertex | undefined)[] = [];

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

  #conditionsOf(node: NodeId): Vertex {
    return new Vertex('control', () => this.#conds(node).map((edge) => this.#taken(edge)));
  }

  #conds(node: NodeId): EdgeId[] {
    return this.#relation.conds(node).filter((edge) => edge < this.#graph.edgeCount);
  }

  #isBeyondHorizon(node: NodeId): boolean {
    const { routine } = this.#owner;
    const step = routine.cfg.lastStep(node);
    return step !== undefined && !routine.runs(step.part);
  }

  /** What decides that control passes the horizon on its way to the node. What it does from there on is of no concern. */
  #above(node: NodeId): Vertex {
    const expand = (): Vertex[] =>
      this.#conds(node).map((edge) => {
        const from = this.#graph.digraph.from[edge];
        return this.#isBeyondHorizon(from) ? this.#above(from) : this.#taken(edge);
      });
    return cached(this.#aboveByNode, node, () => new Vertex('control', expand));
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
