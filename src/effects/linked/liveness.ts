// This file finds the code of a routine that can run. Code is analysed only once some value can
// lead to it, so a branch that the program's own constants rule out costs nothing. A routine must
// be started before any of its branches is decided.
import type { Step, StepOf } from '../../cfg/step.js';
import { outcomesOf } from '../../domain/steps.js';
import { ofClasses } from '../../domain/value.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import { needsSite, Site, type Routine } from '../model/memory.js';
import type { Refs } from '../model/refs.js';
import { classesOfRefs } from '../proven/operations/known-results.js';
import type { Solver } from '../proven/state/solver.js';

export class Liveness {
  readonly #solver: Solver;
  readonly #prunes: boolean;
  readonly #onStep: (step: Step) => void;

  /** `onStep` hears of each step as it comes to life. */
  constructor(solver: Solver, prunes: boolean, onStep: (step: Step) => void) {
    this.#solver = solver;
    this.#prunes = prunes;
    this.#onStep = onStep;
  }

  start(routine: Routine): void {
    const { graph, steps } = routine.cfg;
    routine.isReached = true;
    routine.live = {
      nodes: new Uint8Array(graph.nodeCount),
      edges: new Uint8Array(graph.edgeCount),
    };
    routine.sites.length = steps.length;
    this.#open(routine, graph.start);
  }

  /** Follows the edges that a test can take with these values. */
  decide(routine: Routine, step: Step & StepOf<'branch'>, values: Refs): void {
    const { node } = step;
    const { outgoing } = routine.cfg.graph.digraph;
    const [yes, no] = outcomesOf(step, ofClasses(classesOfRefs(values)));
    if (yes) this.#take(routine, outgoing.items[outgoing.offsets[node]]);
    if (no) this.#take(routine, outgoing.items[outgoing.offsets[node] + 1]);
  }

  #take(routine: Routine, edge: EdgeId): void {
    routine.live!.edges[edge] = 1;
    this.#open(routine, routine.cfg.graph.digraph.to[edge]);
  }

  #isDecided(step: Step | undefined): boolean {
    return this.#prunes && step?.op === 'branch' && step.detail.test !== 'item';
  }

  #open(routine: Routine, first: NodeId): void {
    const { cfg, sites } = routine;
    const { nodes, edges } = routine.live!;
    if (nodes[first]) return;
    const { to, outgoing } = cfg.graph.digraph;
    const opened = [first];
    nodes[first] = 1;
    for (const node of opened) {
      if (this.#isDecided(cfg.lastStep(node))) continue;
      for (let slot = outgoing.offsets[node]; slot < outgoing.offsets[node + 1]; slot++) {
        const edge = outgoing.items[slot];
        if (cfg.graph.labels[edge] === 'bypass') continue;
        edges[edge] = 1;
        if (!nodes[to[edge]]) opened.push(to[edge]);
        nodes[to[edge]] = 1;
      }
    }
    // In source order, most steps find their inputs ready.
    for (const node of opened.sort((a, b) => a - b)) {
      for (let id = cfg.firstStep[node]; id < cfg.firstStep[node + 1]; id++) {
        const step = cfg.steps[id];
        this.#onStep(step);
        if (needsSite(step) || this.#isDecided(step))
          this.#solver.enqueue((sites[id] = new Site(routine, step)));
      }
    }
  }
}
