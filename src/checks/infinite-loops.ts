import type { Step, StepOf } from '../cfg/step.js';
import { literalTruth } from '../cfg/loops.js';
import type { FunctionValues } from '../dataflow/values/function-values.js';
import { controlDependence } from '../graph/control-dependence.js';
import type { Node } from '../syntax/ast.js';
import { endOf, lineOf, rangeOf, startOf } from '../syntax/location.js';
import type { SourceFile } from '../syntax/source-file.js';
import { copiesIn, finderOf, isBranch } from './bodies.js';
import type { Check, Report } from './check.js';
import { fixedSideOf, reasonsForTest } from './dead-branches.js';
import { listOf, quote } from './describe.js';
import { OUTCOME_PHRASES } from './outcomes.js';
import { clausesOf, distinct, reason, type Reason } from './reasons.js';
import { findTrap, type Trap } from './traps.js';
import { BUG_OPTIONS, type BugOptions } from './options.js';

export interface InfiniteLoopOptions extends BugOptions {
  /** Allows `while (true)` and `for (;;)` with no way out. Default: false. */
  readonly allowDeliberate?: boolean;
  /** Trusts the bound that a counter is compared with to be an ordinary number. Default: false. */
  readonly trustBounds?: boolean;
}

type LoopStep = Step & { op: 'loop' };

const isLoop = (step: Step): step is LoopStep =>
  step.op === 'loop' && step.ast.type !== 'ForOfStatement' && step.ast.type !== 'ForInStatement';

export const noInfiniteLoop: Check<InfiniteLoopOptions> = {
  name: 'no-infinite-loop',
  description: 'Disallow a loop that cannot end',
  messages: {
    neverEnds: 'This loop never ends, unless something in it throws: {{reasons}}. {{starved}}.',
    trapped:
      'Once {{conditions}}, this loop never ends, unless something in it throws: {{reasons}}. {{starved}}.',
  },
  options: {
    ...BUG_OPTIONS,
    trustBounds: {
      type: 'boolean',
      description: 'Trust the bound that a counter is compared with to be an ordinary number.',
    },
    allowDeliberate: {
      type: 'boolean',
      description: 'Allow `while (true)` and `for (;;)` with no way out.',
    },
  },
  finder(context, { allowDeliberate, trustProperties }) {
    const file = context.values({ trustProperties });
    return finderOf(
      file,
      ({ steps }) => steps.some(isLoop),
      (values) =>
        [...copiesIn(values.cfg, isLoop).values()].flatMap((copies) => {
          const live = copies.filter((loop) => values.isLive(loop));
          const traps = live.map((loop) =>
            suspends(values, loop) ? null : findTrap(values, file.surroundings, loop),
          );
          if (traps.length === 0 || traps.includes(null)) return [];
          const isDeliberate =
            traps[0]!.choices.length === 0 && literalTruth(testOf(live[0])) === true;
          return allowDeliberate && isDeliberate
            ? []
            : [report(context.file.source, values, live[0], traps[0]!)];
        }),
    );
  },
};

const testOf = ({ ast }: LoopStep): Node | null | undefined => (ast as { test?: Node | null }).test;

function stepsOf({ cfg }: FunctionValues, { node, detail }: StepOf<'loop'>): Step[] {
  return cfg.steps.slice(cfg.firstStep[node], cfg.firstStep[detail.lastNode + 1]);
}

/** A loop with `await` or `yield` lets other code run, so it is taken to be endless on purpose. */
function suspends(values: FunctionValues, loop: LoopStep): boolean {
  const { isAsync, isGenerator, parent } = values.cfg.body;
  return (
    (isAsync || isGenerator || !parent) &&
    stepsOf(values, loop).some(({ op }) => op === 'await' || op === 'yield')
  );
}

function report(file: SourceFile, values: FunctionValues, loop: LoopStep, trap: Trap): Report {
  const { graph } = values.cfg;
  const starved = starvedBy(values, loop);
  const conditions = trap.choices.map(
    ({ test, edge }) =>
      `${quote(file, test.ast)} ${OUTCOME_PHRASES[graph.edge(edge).label]} on line ${lineOf(test.ast)}`,
  );
  const reasons = distinct(
    conditions.length > 0
      ? reasonsOfTrap(values, loop, trap)
      : reasonsForNoExit(file, values, loop),
  );
  const data = {
    conditions: listOf(conditions, 'and'),
    reasons: clausesOf(reasons),
    starved: starved
      ? `It starves the code on line ${lineOf(starved)}`
      : `It keeps the ${values.cfg.body.parent ? 'function from returning' : 'program from ending'}`,
  };
  const { ast } = loop;
  const test = testOf(loop);
  // Only the head is reported, so that an editor does not underline the whole body.
  const keyword =
    ast.type === 'WhileStatement' ? 'while' : ast.type === 'ForStatement' ? 'for' : 'do';
  const whole = rangeOf(ast);
  const range =
    test && keyword !== 'do'
      ? rangeOf(ast, test)
      : {
          ...whole,
          end: whole.start + keyword.length,
          endLine: whole.line,
          endColumn: whole.column + keyword.length,
        };
  return {
    category: 'failing',
    messageId: conditions.length > 0 ? 'trapped' : 'neverEnds',
    data,
    range,
    dead: conditions.length === 0 && starved ? rangeOf(starved) : null,
    reasons,
  };
}

function reasonsForNoExit(file: SourceFile, values: FunctionValues, loop: LoopStep): Reason[] {
  const { to } = values.cfg.graph.digraph;
  const tests = stepsOf(values, loop)
    .filter(isBranch)
    .filter((test) => values.isLive(test));
  const exitTest = tests.find((test) =>
    values.cfg.graph
      .edgesFrom(test.node)
      .some((edge) => !values.isEdgeLive(edge) && !values.isNodeLive(to[edge])),
  );
  const side = exitTest && fixedSideOf(values, [exitTest]);
  if (!exitTest || side == null)
    return [
      reason(
        'loop',
        loop.ast,
        `nothing in lines ${lineOf(loop.ast)}-${rangeOf(loop.ast).endLine} leaves it`.replace(
          /lines (\d+)-\1 /,
          'line $1 ',
        ),
      ),
    ];
  const { label } = values.cfg.graph.edge(values.cfg.graph.edgesFrom(exitTest.node)[side]);
  const because = clausesOf(reasonsForTest(file, values, [exitTest], side));
  return [
    reason(
      'guard',
      exitTest.ast,
      `${quote(file, exitTest.ast)} on line ${lineOf(exitTest.ast)} ${OUTCOME_PHRASES[label]} every time, since ${because}`,
    ),
  ];
}

function reasonsOfTrap(values: FunctionValues, loop: LoopStep, { choices, nodes }: Trap): Reason[] {
  const requirements = new Map(choices.flatMap((choice) => [...choice.requirements]));
  const writes = stepsOf(values, loop).filter(
    (step) => step.op === 'write' && requirements.has(step.detail),
  ) as StepOf<'write'>[];
  const [skip] = [...nodes]
    .map((node) => values.cfg.lastStep(node))
    .filter((step) => step?.op === 'jump' && step.ast.type === 'ContinueStatement');
  if (writes.length === 0)
    return [
      reason(
        'loop',
        loop.ast,
        `nothing in the loop on line ${lineOf(loop.ast)} changes what ${choices.length > 1 ? 'those tests read' : 'that test reads'}`,
      ),
    ];
  return writes.map(({ ast, node, detail: { name } }) => {
    const line = lineOf(ast);
    if (nodes.has(node))
      return reason('assignment', ast, `line ${line} moves \`${name}\` away from its bound`);
    return reason(
      'assignment',
      ast,
      `${skip ? `the \`continue\` on line ${lineOf(skip.ast)}` : 'that path'} skips the change to \`${name}\` on line ${line}`,
    );
  });
}

/** The first statement that depends weakly on the loop's exit, or with no exit, the first that no path reaches. */
function starvedBy(
  { cfg }: FunctionValues,
  { ast, node: head, detail: { lastNode } }: LoopStep,
): Node | undefined {
  const { graph } = cfg;
  const { to, outgoing } = graph.digraph;
  const leaving = Array.from(
    outgoing.items.subarray(outgoing.offsets[head], outgoing.offsets[lastNode + 1]),
  ).filter((edge) => to[edge] > lastNode);
  const weak = controlDependence(graph, { kind: 'weak' });
  const nodes =
    leaving.length > 0
      ? leaving.flatMap((edge) => weak.cd(edge))
      : lastNode + 1 < graph.nodeCount && !graph.isReachable(lastNode + 1)
        ? [lastNode + 1]
        : [];
  const isAfter = (step: Step): boolean =>
    step.op === 'statement' &&
    startOf(step.ast) >= endOf(ast) &&
    step.ast.type !== 'FunctionDeclaration';
  return nodes.flatMap((node) => cfg.stepsOf(node)).find(isAfter)?.ast;
}
