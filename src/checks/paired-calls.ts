import type { Step } from '../cfg/step.js';
import { calleeOf } from '../cfg/definitions.js';
import type { FileValues } from '../dataflow/values/file-values.js';
import { FunctionValues } from '../dataflow/values/function-values.js';
import type { DependenceKind } from '../graph/control-dependence.js';
import { dottedName, isCall, literalValue, NOT_LITERAL } from '../syntax/dialect.js';
import { lineOf, rangeOf } from '../syntax/location.js';
import type { Body } from '../syntax/scope.js';
import { copiesIn, finderOf } from './bodies.js';
import type { Check, Report } from './check.js';
import { edgesRuledOutBy } from './correlation.js';
import { quote } from './describe.js';
import { findLeaks } from './leaks.js';
import { kindOption, objectOf } from './options.js';
import { clausesOf, distinct } from './reasons.js';

export interface Pair {
  /** A callee, or the end of one: 'lock' also matches `mutex.lock`, which then needs `mutex.unlock`. */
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

/** Ruling out paths takes a new analysis of the function for each leak. Past this many steps in all, the rest go unreported. */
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
    const file = context.values();
    const finders = pairs.map((pair) => {
      const isOpening = (step: Step): step is Step => receiverOf(step, pair.open) !== null;
      return finderOf(
        file,
        ({ steps }) => steps.some(isOpening),
        (values) => {
          let budget = MAX_STEPS_REANALYSED;
          return [...copiesIn(values.cfg, isOpening).values()].flatMap((copies) => {
            const open = copies.find((copy) => values.isLive(copy));
            const effectOf = open && effectsFor(file, values, pair, open);
            const search = (within: FunctionValues): ReturnType<typeof findLeaks> =>
              findLeaks(context.file.source, within, open!, effectOf!, { kind, exceptions });
            if (!effectOf || search(values).length === 0) return [];
            if ((budget -= values.cfg.steps.length) < 0) {
              context.file.noteBudget(values.cfg.body, 'not all of its opening calls were checked');
              return [];
            }
            const reasons = distinct(
              search(
                new FunctionValues(
                  values.cfg,
                  file.surroundings,
                  edgesRuledOutBy(context.file.source, values.cfg, open),
                ),
              ),
            );
            const data = {
              open: quote(context.file.source, open.ast, `The call on line ${lineOf(open.ast)}`),
              close: receiverOf(open, pair.open) + pair.close,
              reasons: clausesOf(reasons),
            };
            return reasons.length > 0
              ? [
                  {
                    messageId: 'unclosed',
                    data,
                    range: rangeOf(open.ast),
                    dead: null,
                    reasons,
                  } satisfies Report,
                ]
              : [];
          });
        },
      );
    });
    return (body) => finders.flatMap((find) => find(body));
  },
};

/** What comes before the name in the callee, such as 'this.mutex.'. Null if the step is no such call. */
function receiverOf({ op, ast }: Step, name: string): string | null {
  const callee = (op === 'call' || op === 'invoke') && isCall(ast) ? dottedName(ast.callee) : null;
  return callee === name || callee?.endsWith(`.${name}`) ? callee.slice(0, -name.length) : null;
}

/** Gives 1 for a step that opens the same thing, -1 for one that closes it. Null if the function hands the closing on. */
function effectsFor(
  { surroundings: { file } }: FileValues,
  { cfg }: FunctionValues,
  pair: Pair,
  open: Step,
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
    if (step.op === 'return') return step.inputs[0] === open;
    if (step.op === 'function') return step.detail !== cfg.body && closes(step.detail);
    return (
      (step.op === 'get' || step.op === 'read' || step.op === 'load') &&
      !callees.has(step) &&
      dottedName(step.ast) === receiver + pair.close
    );
  };
  if (cfg.steps.some(isHandedOn)) return null;
  return (step) => {
    const helper = calleeOf(file, cfg, step);
    if (matches(step, pair.open)) return 1;
    return matches(step, pair.close) || (helper && helper !== cfg.body && closes(helper)) ? -1 : 0;
  };
}
