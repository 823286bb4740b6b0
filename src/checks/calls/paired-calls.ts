// Opening calls, such as `lock()`, that some way out of their function leaves without a closing
// call.
import { calleeOf } from '../../cfg/definitions.js';
import type { Step } from '../../cfg/step.js';
import type { DependenceKind } from '../../graph/control-dependence.js';
import type { Body } from '../../syntax/binding/scope.js';
import { dottedName, isCall, literalValue, NOT_LITERAL } from '../../syntax/tree/dialect.js';
import { lineOf, rangeOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf } from '../framework/bodies.js';
import type { Check, CheckContext, Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import { kindOption, objectOf } from '../framework/options.js';
import { clausesOf, distinct, type Reason } from '../framework/reasons.js';
import { Paths } from '../paths/paths.js';
import { findLeaks } from './leaks.js';
import { passesResultToCallback, resultFinder, type OpeningResult } from './opening-result.js';

export interface Pair {
  /**
   * A callee, or the end of one: 'lock' also matches `mutex.lock`, which then needs `mutex.unlock`.
   */
  readonly open: string;
  readonly close: string;
}

export interface PairedCallOptions {
  readonly pairs?: readonly Pair[];
  readonly kind?: DependenceKind;
  readonly exceptions?: boolean;
}

const DEFAULT_PAIRS: readonly Pair[] = [
  { open: 'lock', close: 'unlock' },
  { open: 'ctx.save', close: 'ctx.restore' },
  { open: 'console.time', close: 'console.timeEnd' },
];

/**
 * Ruling out paths takes a new analysis of the function for each leak. Past this many steps in all,
 * the rest go unreported.
 */
const MAX_STEPS_REANALYSED = 500_000;

export const requirePairedCall: Check<PairedCallOptions> = {
  name: 'require-paired-call',
  description: 'Require an opening call to be closed on every way out of its function',
  messages: { unclosed: '{{open}} can be left without `{{close}}`: {{reasons}}.' },
  options: {
    pairs: {
      type: 'array',
      items: objectOf({ open: { type: 'string' }, close: { type: 'string' } }, ['open', 'close']),
      description: 'The calls that open and close.',
    },
    kind: kindOption('With "weak", a loop between the two counts too, since it may never end.'),
    exceptions: {
      type: 'boolean',
      description: 'Count that any call, `await` or `yield` between the two may throw.',
    },
  },
  finder(context, { pairs = DEFAULT_PAIRS, kind = 'classical', exceptions = false }) {
    const finders = pairs.map((pair) =>
      finderOf(
        context.values(),
        ({ steps }) => steps.some((step) => receiverOf(step, pair.open) !== null),
        (values) => findUnclosed(context, values, pair, { kind, exceptions }),
      ),
    );
    return (body) => finders.flatMap((find) => find(body));
  },
};

function findUnclosed(
  context: CheckContext,
  values: FunctionValues,
  pair: Pair,
  options: { kind: DependenceKind; exceptions: boolean },
): Report[] {
  const { cfg } = values;
  const { source } = context.file;
  const paths = new Paths(source, values);
  const resultOf = resultFinder(cfg);
  const isOpening = (step: Step): step is Step => receiverOf(step, pair.open) !== null;
  let budget = MAX_STEPS_REANALYSED;
  return [...copiesIn(cfg, isOpening).values()].flatMap((copies): Report[] => {
    const open = copies.find((copy) => values.isLive(copy));
    const effectOf = open && effectsFor(values, pair, open, resultOf);
    if (!effectOf) return [];
    const result = resultOf(open);
    const leaksIn = (runs: Paths): Reason[] =>
      findLeaks(source, runs, open, result, effectOf, options);
    if (isPlainlyClosed(paths, open, effectOf, options) || leaksIn(paths).length === 0) return [];
    if ((budget -= cfg.steps.length) < 0) {
      context.file.noteBudget(cfg.body, 'not all of its opening calls were checked');
      return [];
    }
    // Search again, among only the runs that pass through the opening call.
    const reasons = distinct(leaksIn(paths.through(open)));
    if (reasons.length === 0) return [];
    const data = {
      open: quote(source, open.ast, `The call on line ${lineOf(open.ast)}`),
      close: result.release ?? receiverOf(open, pair.open) + pair.close,
      reasons: clausesOf(reasons),
    };
    return [
      {
        category: 'failing',
        messageId: 'unclosed',
        data,
        range: rangeOf(open.ast),
        dead: null,
        reasons,
      },
    ];
  });
}

/**
 * The usual case needs no search: it is opened once, and a closing call runs whenever that does.
 */
function isPlainlyClosed(
  paths: Paths,
  open: Step,
  effectOf: (step: Step) => number,
  { kind, exceptions }: { kind: DependenceKind; exceptions: boolean },
): boolean {
  const { calls } = paths.cfg;
  return (
    kind === 'classical' &&
    !exceptions &&
    calls.every((call) => call === open || effectOf(call) <= 0) &&
    calls.some(
      (call) => effectOf(call) < 0 && paths.mustFollow(open, call) && paths.runTogether(open, call),
    )
  );
}

/**
 * What comes before the name in the callee, such as 'this.mutex.'. Null if the step is no such
 * call.
 */
function receiverOf({ op, ast }: Step, name: string): string | null {
  const callee = (op === 'call' || op === 'invoke') && isCall(ast) ? dottedName(ast.callee) : null;
  return callee === name || callee?.endsWith(`.${name}`) ? callee.slice(0, -name.length) : null;
}

/**
 * Gives 1 for a step that opens the same thing, -1 for one that closes it. Null if the function
 * hands the closing on.
 */
function effectsFor(
  { cfg, surroundings: { file } }: FunctionValues,
  pair: Pair,
  open: Step,
  resultOf: (open: Step) => OpeningResult,
): ((step: Step) => number) | null {
  const receiver = receiverOf(open, pair.open)!;
  const labelOf = ({ ast }: Step): unknown =>
    isCall(ast) && ast.arguments.length > 0 ? literalValue(ast.arguments[0]) : NOT_LITERAL;
  // `console.time('a')` is not closed by `console.timeEnd('b')`.
  const matches = (step: Step, name: string): boolean =>
    receiverOf(step, name) === receiver &&
    (labelOf(step) === labelOf(open) ||
      [step, open].some((each) => typeof labelOf(each) !== 'string'));
  const closes = (body: Body): boolean =>
    file
      .cfgOf(body)
      .steps.some(
        (step) =>
          receiverOf(step, pair.close) !== null ||
          (step.op === 'function' && step.detail !== body && closes(step.detail)),
      );

  const callees = new Set(
    cfg.steps.flatMap(({ op, inputs }) => (op === 'call' || op === 'invoke' ? [inputs[0]] : [])),
  );
  const isHandedOn = (step: Step): boolean => {
    if (step.op === 'function') return step.detail !== cfg.body && closes(step.detail);
    return (
      (step.op === 'get' || step.op === 'read' || step.op === 'load') &&
      !callees.has(step) &&
      dottedName(step.ast) === receiver + pair.close
    );
  };
  if (passesResultToCallback(open) || cfg.steps.some(isHandedOn)) return null;
  return (step) => {
    const helper = calleeOf(file, cfg, step);
    // Another opening call whose result is used has a release of its own.
    if (matches(step, pair.open)) return resultOf(step).uses.size > 0 ? 0 : 1;
    return matches(step, pair.close) || (helper && helper !== cfg.body && closes(helper)) ? -1 : 0;
  };
}
