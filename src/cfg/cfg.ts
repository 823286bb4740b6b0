// The result of lowering one body: its graph, its steps, and indexes for finding steps.
import { append, extended } from '../collections/maps.js';
import { countWhile } from '../graph/bisect.js';
import type { Graph } from '../graph/graph.js';
import type { EdgeId, NodeId } from '../graph/ids.js';
import { intTable } from '../graph/tables.js';
import type { Binding, Body } from '../syntax/binding/scope.js';
import type { Node } from '../syntax/tree/ast.js';
import { chainsByOperand, type Chain } from '../syntax/tree/chains.js';
import { contains, endOf, startOf } from '../syntax/tree/location.js';
import { LineIndex } from './line-index.js';
import type { EdgeLabel, Step, StepOf } from './step.js';

const NO_STEPS: never[] = [];

/** One body, lowered. */
export class Cfg {
  readonly body: Body;
  readonly graph: Graph<EdgeLabel>;
  /** By id. The steps of a node are consecutive, and a step comes after its inputs. */
  readonly steps: readonly Step[];
  /** The steps of node n are those from `firstStep[n]` up to `firstStep[n + 1]`. */
  readonly firstStep: Int32Array;
  /**
   * The branches, loops and calls, each in step order. They save most passes from looking at every
   * step.
   */
  readonly branches: readonly StepOf<'branch'>[];
  readonly loops: readonly StepOf<'loop'>[];
  /** Includes `await`s, since one may wait for a call. */
  readonly calls: readonly Step[];
  #definitions: Map<Binding | Body | Step, Step[]> | undefined;
  #stepsByLine: LineIndex<Step> | undefined;
  #stepsByStart: Step[] | undefined;
  #users: Map<Step | Binding, Step[]> | undefined;
  #chains: Map<Node, Chain> | undefined;

  constructor(body: Body, graph: Graph<EdgeLabel>, steps: readonly Step[]) {
    this.body = body;
    this.graph = graph;
    this.steps = steps;
    this.firstStep = intTable(graph.nodeCount + 1);
    for (let node = 0, id = 0; node <= graph.nodeCount; node++) {
      while (id < steps.length && steps[id].node < node) id++;
      this.firstStep[node] = id;
    }
    let [branches, loops, calls]: [StepOf<'branch'>[], StepOf<'loop'>[], Step[]] = [
      NO_STEPS,
      NO_STEPS,
      NO_STEPS,
    ];
    for (const step of steps) {
      const { op } = step;
      if (op === 'call' || op === 'invoke' || op === 'await') calls = extended(calls, step);
      else if (op === 'branch') branches = extended(branches, step);
      else if (op === 'loop') loops = extended(loops, step);
    }
    [this.branches, this.loops, this.calls] = [branches, loops, calls];
  }

  stepsOf(node: NodeId): Step[] {
    return this.steps.slice(this.firstStep[node], this.firstStep[node + 1]);
  }

  /** The steps whose syntax has a line between these two. */
  stepsBetween(first: number, last: number): Step[] {
    return (this.#stepsByLine ??= new LineIndex(this.steps, ({ ast }) => ast)).between(first, last);
  }

  /** The steps whose syntax lies in this node, in order. */
  stepsWithin(node: Node): Step[] {
    const sorted = (this.#stepsByStart ??= this.steps.toSorted(
      (a, b) => startOf(a.ast) - startOf(b.ast),
    ));
    const before = (offset: number): number =>
      countWhile(sorted.length, (index) => startOf(sorted[index].ast) < offset);
    return sorted
      .slice(before(startOf(node)), before(endOf(node)))
      .filter(({ ast }) => contains(node, ast))
      .sort((a, b) => a.id - b.id);
  }

  /** The steps that take this one as an input. For a write, the reads of its variable. */
  usersOf(step: Step): readonly Step[] {
    if (!this.#users) {
      this.#users = new Map();
      for (const user of this.steps) {
        for (const input of user.inputs) append(this.#users, input, user);
        if (user.op === 'read') append(this.#users, user.detail, user);
      }
    }
    return this.#users.get(step.op === 'write' ? step.detail : step) ?? NO_STEPS;
  }

  /** The `&&`, `||` or `??` chain that an expression is an operand of, with or without `!`. */
  chainAround(operand: Node): Chain | null {
    this.#chains ??= chainsByOperand(this.branches.map(({ detail }) => detail.construct));
    return this.#chains.get(operand) ?? null;
  }

  /** The step that picks among the node's edges. */
  lastStep(node: NodeId): Step | undefined {
    const { firstStep } = this;
    return firstStep[node] < firstStep[node + 1] ? this.steps[firstStep[node + 1] - 1] : undefined;
  }

  isException(edge: EdgeId): boolean {
    return this.graph.labels[edge] === 'exception';
  }

  /** Whether a `catch` or a `finally` of this function gets what the step throws. */
  hasHandler({ node }: Step): boolean {
    return this.graph.edgesFrom(node).some((edge) => this.isException(edge));
  }

  /** The call that runs a method which this step reads. */
  callOf(method: Step): Step | undefined {
    return this.usersOf(method).find(({ op, inputs }) => op === 'invoke' && inputs[0] === method);
  }

  writesOf(binding: Binding): readonly Step[] {
    return this.#definitionsOf(binding);
  }

  /** The steps that create a function nested in this one. Only `finally` makes more than one. */
  creationsOf(body: Body): readonly Step[] {
    return this.#definitionsOf(body);
  }

  /** The steps that define the members of an object literal or a class. */
  membersOf(made: Step): readonly StepOf<'define'>[] {
    return this.#definitionsOf(made) as readonly StepOf<'define'>[];
  }

  #definitionsOf(defined: Binding | Body | Step): readonly Step[] {
    if (!this.#definitions) {
      this.#definitions = new Map();
      for (const step of this.steps)
        if (step.op === 'write' || step.op === 'function')
          append(this.#definitions, step.detail, step);
        else if (step.op === 'define') append(this.#definitions, step.inputs[0], step);
    }
    return this.#definitions.get(defined) ?? NO_STEPS;
  }
}
