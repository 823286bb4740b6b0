// Loops whose body always leaves in its first round.
import type { Step } from '../cfg/step.js';
import type { FunctionValues } from '../dataflow/values/function-values.js';
import { lineOf, rangeOf } from '../syntax/location.js';
import { copiesIn, finderOf } from './bodies.js';
import type { Check, Report } from './check.js';
import { BUG_OPTIONS, type BugOptions } from './options.js';
import { clausesOf, reason } from './reasons.js';

type LoopStep = Step & { op: 'loop' };

const isLoop = (step: Step): step is LoopStep => step.op === 'loop';

export const noSingleRoundLoop: Check<BugOptions> = {
  name: 'no-single-round-loop',
  description: 'Disallow a loop whose body always leaves in its first round',
  messages: { singleRound: 'This loop never starts a second round: {{reasons}}.' },
  options: BUG_OPTIONS,
  finder: (context, options) =>
    finderOf(
      context.values(options),
      ({ steps }) => steps.some(isLoop),
      (values) =>
        [...copiesIn(values.cfg, isLoop).values()].flatMap((copies) =>
          copies.some((loop) => values.isLive(loop)) &&
          !copies.some((loop) => repeats(values, loop))
            ? [report(copies[0])]
            : [],
        ),
    ),
};

function repeats(values: FunctionValues, { node }: LoopStep): boolean {
  const { graph } = values.cfg;
  return graph
    .edgesTo(node)
    .some((edge) => graph.digraph.from[edge] >= node && values.isEdgeLive(edge));
}

function report({ ast }: LoopStep): Report {
  const reasons = [
    reason('loop', ast, `every path through the body on line ${lineOf(ast)} leaves it`),
  ];
  return {
    category: 'dead',
    messageId: 'singleRound',
    data: { reasons: clausesOf(reasons) },
    range: rangeOf(ast),
    dead: null,
    reasons,
  };
}
