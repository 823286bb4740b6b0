// Calls, such as React's hooks, that must run exactly once. A call runs exactly once in every call
// of its function when it has the same control dependences as the function's entry. That takes one
// constant-time cdequiv test, however many paths there are.
import type { EdgeLabel, Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { nodesOnCycles } from '../../graph/components.js';
import {
  controlDependence,
  type ControlDependence,
  type DependenceKind,
} from '../../graph/control-dependence.js';
import type { Graph } from '../../graph/graph.js';
import { condsOfSet } from '../../graph/node-sets.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import { dottedName, isCall } from '../../syntax/tree/dialect.js';
import { lineOf, rangeOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import { kindOption } from '../framework/options.js';
import { OUTCOME_PHRASES } from '../framework/outcomes.js';
import { clausesOf, distinct, reason, type Reason } from '../framework/reasons.js';
import { graphOfCompletedRuns } from '../paths/live-graph.js';

export interface ConditionalCallOptions {
  /** Regular expressions for the callee as written, such as `useState` or `React.useState`. */
  readonly calls?: readonly string[];
  readonly kind?: DependenceKind;
}

/**
 * A hook, alone or under a capitalised namespace. Its name must end the callee, so
 * `useCart.getState` does not match. Nor does React's `use`, which may be conditional.
 */
const HOOKS = ['^([A-Z][\\w$]*\\.)?use[A-Z][^.]*$'];

export const noConditionalCall: Check<ConditionalCallOptions> = {
  name: 'no-conditional-call',
  description:
    'Require a call, such as a React hook, to run exactly once each time its function does',
  messages: {
    conditional: '{{call}} must run exactly once each time its function does, but {{reasons}}.',
  },
  options: {
    calls: {
      type: 'array',
      items: { type: 'string', format: 'regex' },
      description: 'Regular expressions for the callee as written.',
    },
    kind: kindOption('With "weak", a loop before the call counts too, since it may never end.'),
  },
  finder(context, { calls = HOOKS, kind = 'classical' }) {
    const patterns = calls.map((source) => new RegExp(source));
    const isWatched = (step: Step): step is Step => {
      const name =
        (step.op === 'call' || step.op === 'invoke') && isCall(step.ast)
          ? dottedName(step.ast.callee)
          : null;
      return name !== null && patterns.some((pattern) => pattern.test(name));
    };
    return finderOf(
      context.values(),
      ({ body, steps }) => body.parent !== null && steps.some(isWatched),
      (values) => {
        const judge = new Judge(context.file.source, values);
        return [...copiesIn(values.cfg, isWatched).values()].flatMap(
          (copies) =>
            judge.report(
              copies.filter((copy) => values.isLive(copy)),
              kind,
            ) ?? [],
        );
      },
    );
  },
};

class Judge {
  readonly #file: SourceFile;
  readonly #values: FunctionValues;
  readonly #graph: Graph<EdgeLabel>;
  readonly #relations = new Map<DependenceKind, ControlDependence>();
  #onCycle: Uint8Array | undefined;

  constructor(file: SourceFile, values: FunctionValues) {
    this.#file = file;
    this.#values = values;
    this.#graph = graphOfCompletedRuns(values);
  }

  report(copies: readonly Step[], kind: DependenceKind): Report | null {
    const graph = this.#graph;
    if (copies.length === 0 || !graph.isReachable(graph.end)) return null;
    const nodes = copies.map(({ node }) => node).filter((node) => graph.isReachable(node));
    const [{ ast }] = copies;
    if (nodes.length > 0 && this.#runsOnce(nodes, kind)) return null;
    const reasons = nodes.length === 0 ? this.#neverCompletes(copies[0]) : this.#reasons(nodes);
    const data = {
      call: isCall(ast) ? quote(this.#file, ast.callee, 'This call') : 'This call',
      reasons: clausesOf(reasons),
    };
    return {
      category: 'failing',
      messageId: 'conditional',
      data,
      range: rangeOf(ast),
      dead: null,
      reasons,
    };
  }

  #relation(kind: DependenceKind): ControlDependence {
    return cached(this.#relations, kind, () => controlDependence(this.#graph, { kind }));
  }

  #runsOnce(nodes: readonly number[], kind: DependenceKind): boolean {
    const { from, to } = this.#graph.digraph;
    if (nodes.length === 1) return this.#relation(kind).areEquivalent(nodes[0], to[0]);
    return condsOfSet(this.#graph, nodes, kind).every((edge) => from[edge] === this.#graph.start);
  }

  #neverCompletes({ ast }: Step): Reason[] {
    return [
      reason(
        'guard',
        ast,
        `no run that gets to line ${lineOf(ast)} returns, and the others skip it`,
      ),
    ];
  }

  #reasons(nodes: readonly number[]): Reason[] {
    const { cfg } = this.#values;
    const graph = this.#graph;
    const loops = cfg.steps.filter(
      (step) => step.op === 'loop' && graph.isReachable(step.node) && step.node <= nodes[0],
    ) as (Step & { op: 'loop' })[];
    const around = (this.#onCycle ??= nodesOnCycles(graph.digraph))[nodes[0]]
      ? loops.findLast(({ detail }) => detail.lastNode >= nodes[0])
      : undefined;
    if (around)
      return [reason('loop', around.ast, `it is in the loop on line ${lineOf(around.ast)}`)];
    const edges =
      nodes.length === 1
        ? this.#relation('classical').conds(nodes[0])
        : condsOfSet(graph, nodes, 'classical');
    const guards = edges
      .filter((edge) => edge < graph.edgeCount && graph.edge(edge).from !== graph.start)
      .map((edge) => {
        const { from, label } = graph.edge(edge);
        const { ast } = cfg.lastStep(from)!;
        return reason(
          'guard',
          ast,
          `it depends on whether ${quote(this.#file, ast)} on line ${lineOf(ast)} ${OUTCOME_PHRASES[label]}`,
        );
      });
    const { ast } = loops.at(-1) ?? cfg.steps[0];
    return guards.length > 0
      ? distinct(guards)
      : [reason('loop', ast, `the loop on line ${lineOf(ast)} comes first, and may never end`)];
  }
}
