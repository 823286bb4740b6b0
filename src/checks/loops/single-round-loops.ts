// Loops whose body always leaves in its first round.
import { literalTruth } from '../../cfg/loops.js';
import type { Step } from '../../cfg/step.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { isCall } from '../../syntax/tree/dialect.js';
import { contains, lineOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf, isBranch } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import { fixedSideOf } from '../framework/fixed-sides.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { clausesOf, distinct, reason, type Reason } from '../framework/reasons.js';
import { remarksOn } from '../intent/remarks.js';
import { commentSays } from '../intent/words.js';
import { takesFirstItem } from './first-item.js';
import { headOf, isForEach, repeats, stepsIn, testOf, type LoopStep } from './loop-steps.js';

/** A loop with a literal test and one round is a block that `break` can leave. */
const isLoop = (step: Step): step is LoopStep =>
  step.op === 'loop' && (isForEach(step.ast) || literalTruth(testOf(step)) === null);

export const noSingleRoundLoop: Check<BugOptions> = {
  name: 'no-single-round-loop',
  description: 'Disallow a loop whose body always leaves in its first round',
  messages: {
    singleRound: 'This loop never starts a second round, since every path leaves it: {{reasons}}.',
  },
  options: BUG_OPTIONS,
  finder(context, options) {
    const { source: file } = context.file;
    return finderOf(
      context.values(options),
      ({ loops }) => loops.some(isLoop),
      (values) =>
        [...copiesIn(values.cfg, isLoop).values()].flatMap((copies) => {
          const live = copies.filter((loop) => values.isLive(loop));
          if (live.length === 0 || live.some((loop) => repeats(values, loop))) return [];
          const isExcused =
            options.onlyBugs && commentSays(remarksOn(file, live[0].ast), 'oneRound');
          return isExcused ? [] : (judge(file, values, live) ?? []);
        }),
    );
  },
};

function judge(file: SourceFile, values: FunctionValues, copies: LoopStep[]): Report | null {
  const [loop] = copies;
  const { body } = loop.ast as { body: Node };
  const steps = copies
    .flatMap((copy) => stepsIn(values.cfg, copy))
    .filter(({ ast }) => contains(body, ast));
  if (hasOtherFault(values, steps) || takesFirstItem(loop.ast, steps)) return null;
  const reasons = distinct(steps.flatMap((step) => wayOut(file, values, body, step) ?? []));
  if (reasons.length === 0) return null;
  return {
    category: 'dead',
    messageId: 'singleRound',
    data: { reasons: clausesOf(reasons) },
    range: headOf(loop),
    dead: null,
    reasons,
  };
}

/** Dead code, a fixed test or an endless loop in the body is the finding of another rule. */
function hasOtherFault(values: FunctionValues, steps: readonly Step[]): boolean {
  const running = new Set(
    steps.filter((step) => step.op === 'statement' && values.isLive(step)).map(({ ast }) => ast),
  );
  return steps.some((step) => {
    if (step.op === 'statement')
      return !running.has(step.ast) && !/^(Block|Break|Empty|Function)/.test(step.ast.type);
    if (!values.isLive(step)) return false;
    if (step.op === 'loop') return values.exitsOf(step).length === 0;
    return (
      isBranch(step) &&
      step.detail.construct.type === 'IfStatement' &&
      fixedSideOf(values, [step]) !== null
    );
  });
}

function wayOut(file: SourceFile, values: FunctionValues, body: Node, step: Step): Reason | null {
  const { ast } = step;
  const line = lineOf(ast);
  if (!values.isLive(step)) return null;
  if (step.op === 'return' || step.op === 'throw')
    return reason('jump', ast, `line ${line} ${step.op}s`);
  if (step.op === 'jump' && step.detail && !contains(body, step.detail))
    return reason(
      'jump',
      ast,
      `line ${line} ${ast.type === 'BreakStatement' ? 'breaks' : 'continues'}`,
    );
  if (values.stopIn(step.node) !== step) return null;
  const callee = isCall(ast) ? quote(file, ast.callee, 'the call') : 'the call';
  return reason('call', ast, `${callee} on line ${line} never returns`);
}
