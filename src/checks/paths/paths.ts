// The questions that checks ask about the paths of one function. The engine's postdominance,
// `conds` and `cdequiv` give the shape of an answer, and the value analysis rules out what cannot
// happen.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { controlDependence, type ControlDependence } from '../../graph/control-dependence.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import { structureOf } from '../../graph/structure.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { FunctionValues } from '../../values/function-values.js';
import { edgesAgainstRepeats, outcomeOf, type Outcome } from './correlation.js';
import { findPath, type Path, type Route } from './search.js';

/** Carries a state along the paths. Each function gives null to end the path there. */
export interface Follower<State> {
  /** `isLast` says that the step picks among the edges that leave its node. */
  step(state: State, step: Step, isLast: boolean): State | null;
  edge(state: State, edge: EdgeId): State | null;
  /** A node is entered once for each key. */
  keyOf(state: State): string;
}

export class Paths {
  readonly values: FunctionValues;
  readonly cfg: Cfg;
  readonly #file: SourceFile;
  #dependences: ControlDependence | undefined;

  constructor(file: SourceFile, values: FunctionValues) {
    this.#file = file;
    this.values = values;
    this.cfg = values.cfg;
  }

  get #relation(): ControlDependence {
    return (this.#dependences ??= controlDependence(this.cfg.graph));
  }

  /**
   * The outcomes of earlier tests that have a say in whether the step runs, in source order. They
   * are its `conds`, and theirs in turn, less those that come round a loop.
   */
  decidersOf({ node }: Step): Outcome[] {
    const { graph } = this.cfg;
    const { from } = graph.digraph;
    const edges = new Set<EdgeId>();
    const dependents = new Set([node]);
    for (const dependent of dependents) {
      for (const edge of this.#relation.conds(dependent)) {
        if (edge >= graph.edgeCount || from[edge] >= dependent) continue;
        edges.add(edge);
        dependents.add(from[edge]);
      }
    }
    return [...edges]
      .flatMap((edge) => outcomeOf(this.cfg, edge) ?? [])
      .sort((a, b) => a.test.id - b.test.id);
  }

  /** The outcomes that every run has had when it gets to the step. */
  guardsOf(step: Step): Outcome[] {
    const { tree } = structureOf(this.cfg.graph).predominance;
    return this.#onlyWaysTo(step).filter(({ test }) => tree.isAncestor(test.node, step.node));
  }

  /** The deciders whose opposite does not lead to the step. */
  #onlyWaysTo(step: Step): Outcome[] {
    const deciders = this.decidersOf(step);
    const edges = new Set(deciders.map(({ edge }) => edge));
    return deciders.filter(({ other }) => !edges.has(other));
  }

  /** Whether every path from the first step to the end of the function goes through the second. */
  mustFollow(first: Step, second: Step): boolean {
    return first.node === second.node
      ? first.id < second.id
      : this.postdominates(second.node, first.node);
  }

  postdominates(later: NodeId, earlier: NodeId): boolean {
    return structureOf(this.cfg.graph).postdominance.tree.isAncestor(later, earlier);
  }

  /** Whether the two steps run under the same conditions, and so equally often. */
  runTogether(first: Step, second: Step): boolean {
    return this.#relation.areEquivalent(first.node, second.node);
  }

  /** The paths of the runs that pass through the step. It costs a new analysis of values. */
  through(step: Step): Paths {
    const { cfg } = this;
    const { to } = cfg.graph.digraph;
    // A run takes the exit of a loop after its last round, so that is never ruled out.
    const leavesLoop = ({ test, other }: Outcome): boolean =>
      cfg.loops.some(
        ({ node, detail: { lastNode } }) =>
          node <= test.node && step.node <= lastNode && to[other] > lastNode,
      );
    const closed = this.#onlyWaysTo(step)
      .filter(({ test }) => !/^(While|DoWhile|For)/.test(test.detail.construct.type))
      .flatMap((guard) => [
        ...(leavesLoop(guard) ? [] : [guard.other]),
        ...edgesAgainstRepeats(this.#file, cfg, guard, step),
      ]);
    return new Paths(this.#file, this.values.without(closed));
  }

  /**
   * A path from the start of the function that the values do not rule out, or null if none is
   * found.
   */
  find(route: Route): Path | null {
    return findPath(this.#file, this.values, route);
  }

  /** Visits, nearest first, the live steps and edges that can come after a step. */
  follow<State>(start: Step, initial: State, follower: Follower<State>): void {
    const { values } = this;
    const { graph, steps, firstStep } = this.cfg;
    const seen = new Set<string>();
    const pending = values.isLive(start)
      ? [{ node: start.node, first: start.id + 1, state: initial }]
      : [];
    for (const { node, first, state: atFirst } of pending) {
      let state: State | null = atFirst;
      const end = firstStep[node + 1];
      for (let id = first; id < end && state !== null && values.isLive(steps[id]); id++)
        state = follower.step(state, steps[id], id + 1 === end);
      if (state === null) continue;
      for (const edge of graph.edgesFrom(node)) {
        const next = values.isEdgeLive(edge) ? follower.edge(state, edge) : null;
        const target = graph.digraph.to[edge];
        if (next === null || target === graph.end) continue;
        const key = `${target} ${follower.keyOf(next)}`;
        if (!seen.has(key)) pending.push({ node: target, first: firstStep[target], state: next });
        seen.add(key);
      }
    }
  }
}
