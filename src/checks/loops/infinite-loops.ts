// Loops that cannot end: with no way out, with a path that repeats for ever, or with a stray
// counter.
import { literalTruth } from '../../cfg/loops.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { BOOLEAN, isOnly } from '../../domain/value.js';
import { controlDependence } from '../../graph/control-dependence.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { endOf, lineOf, rangeOf, startOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf, isBranch } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { listOf, quote } from '../framework/describe.js';
import { fixedSideOf, reasonsForTest } from '../framework/fixed-sides.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { OUTCOME_PHRASES } from '../framework/outcomes.js';
import { clausesOf, distinct, reason, type Reason } from '../framework/reasons.js';
import { findStrayCounter } from './counters.js';
import { countsToItsBound } from './counting-loops.js';
import {
  headOf,
  isForEach,
  repeats,
  stepsIn,
  stepsInTest,
  testOf,
  type LoopStep,
} from './loop-steps.js';
import { findRepeatedSearch } from './repeated-searches.js';
import { findTrap, type Trap } from './traps.js';

export interface InfiniteLoopOptions extends BugOptions {
  /** Allows `while (true)` and `for (;;)` with no way out. Default: false. */
  readonly allowDeliberate?: boolean;
  /** Trusts the bound that a counter is compared with to be an ordinary number. Default: false. */
  readonly trustBounds?: boolean;
}

const isLoop = (step: Step): step is LoopStep => step.op === 'loop' && !isForEach(step.ast);

export const noInfiniteLoop: Check<InfiniteLoopOptions> = {
  name: 'no-infinite-loop',
  description: 'Disallow a loop that cannot end',
  messages: {
    neverEnds: 'This loop never ends, unless something in it throws: {{reasons}}. {{starved}}.',
    trapped:
      'Once {{conditions}}, this loop never ends, unless something in it throws: {{reasons}}. {{starved}}.',
    movesAway:
      '{{counter}} only moves away from its bound: {{reasons}}. ' +
      'So {{test}} is either false from the start or stays true{{unless}}.',
    neverMoves:
      '{{counter}} never moves: {{reasons}}. Once {{test}} is true it stays true{{unless}}.',
    sameSearch: '{{search}} repeats the same search in every round: {{reasons}}.',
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
  finder(context, { allowDeliberate, onlyBugs, trustBounds, trustProperties, trustProject }) {
    const file = context.values({ trustProperties, trustProject });
    const { source } = context.file;
    const judge = (values: FunctionValues, live: readonly LoopStep[]): Report | null => {
      const traps = live.map((loop) =>
        suspends(values, loop) ? null : findTrap(values, loop, trustBounds),
      );
      const trap =
        traps.includes(null) || (onlyBugs && missesEveryCase(values, traps[0]!)) ? null : traps[0];
      const [loop] = live;
      if (trap?.choices.length === 0) {
        const isDeliberate =
          literalTruth(testOf(loop)) === true || (onlyBugs && testsConstants(values, loop));
        if (allowDeliberate && isDeliberate) return null;
      }
      // These name the slip itself, so they say more than a trap does.
      const slips = live.map((copy) =>
        repeats(values, copy) && (trustBounds || !trap)
          ? ((trustBounds ? findStrayCounter(source, values, copy) : null) ??
            findRepeatedSearch(source, values, copy))
          : null,
      );
      return slips.includes(null) ? trap && report(source, values, loop, trap) : slips[0];
    };
    return finderOf(
      file,
      ({ loops }) => loops.some(isLoop),
      (values) =>
        [...copiesIn(values.cfg, isLoop).values()].flatMap((copies) => {
          if (values.isPlain && copies.every((loop) => countsToItsBound(values.cfg, loop)))
            return [];
          const live = copies.filter((loop) => values.isLive(loop));
          return live.length > 0 ? (judge(values, live) ?? []) : [];
        }),
    );
  },
};

/**
 * Whether the trap takes none of the cases of a `switch` or a chain of `else if`s. Those are
 * usually meant to be exhaustive.
 */
function missesEveryCase({ cfg }: FunctionValues, { choices }: Trap): boolean {
  const tests = new Set(choices.map(({ test }) => test.detail.construct));
  return choices.some(
    ({
      edge,
      test: {
        detail: { construct },
      },
    }) => {
      if (construct.type !== 'IfStatement') return cfg.graph.edge(edge).label === 'no-match';
      const next = construct.alternate;
      return next?.type === 'IfStatement' && !next.alternate && tests.has(next);
    },
  );
}

/** Such as `while (FOREVER)` and `while (1 === 1)`. */
function testsConstants(values: FunctionValues, loop: LoopStep): boolean {
  return stepsInTest(values.cfg, loop).every((step) =>
    step.op === 'read'
      ? step.detail.kind === 'const' && isOnly(values.valueOf(step), BOOLEAN)
      : ['constant', 'unary', 'binary', 'branch'].includes(step.op),
  );
}

/** A loop with `await` or `yield` lets other code run, so it is taken to be endless on purpose. */
function suspends(values: FunctionValues, loop: LoopStep): boolean {
  const { isAsync, isGenerator, parent } = values.cfg.body;
  return (
    (isAsync || isGenerator || !parent) &&
    stepsIn(values.cfg, loop).some(({ op }) => op === 'await' || op === 'yield')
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
  return {
    category: 'failing',
    messageId: conditions.length > 0 ? 'trapped' : 'neverEnds',
    data,
    range: headOf(loop),
    dead: conditions.length === 0 && starved ? rangeOf(starved) : null,
    reasons,
  };
}

function reasonsForNoExit(file: SourceFile, values: FunctionValues, loop: LoopStep): Reason[] {
  const { to } = values.cfg.graph.digraph;
  const tests = stepsIn(values.cfg, loop)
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
      `${quote(file, exitTest.ast)} on line ${lineOf(exitTest.ast)} ${OUTCOME_PHRASES[label]} ` +
        `every time, since ${because}`,
    ),
  ];
}

function reasonsOfTrap(values: FunctionValues, loop: LoopStep, { choices, nodes }: Trap): Reason[] {
  const requirements = new Map(choices.flatMap((choice) => [...choice.requirements]));
  const writes = stepsIn(values.cfg, loop).filter(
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
        `nothing in the loop on line ${lineOf(loop.ast)} changes what ` +
          `${choices.length > 1 ? 'those tests read' : 'that test reads'}`,
      ),
    ];
  return writes.map(({ ast, node, detail: { name } }) => {
    const line = lineOf(ast);
    if (nodes.has(node))
      return reason('assignment', ast, `line ${line} moves \`${name}\` away from its bound`);
    return reason(
      'assignment',
      ast,
      `${skip ? `the \`continue\` on line ${lineOf(skip.ast)}` : 'that path'} ` +
        `skips the change to \`${name}\` on line ${line}`,
    );
  });
}

/**
 * The first statement that depends weakly on the loop's exit, or with no exit, the first that no
 * path reaches.
 */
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
