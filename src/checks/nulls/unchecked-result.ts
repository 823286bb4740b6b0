// A read from the result of a function that visibly returns null or undefined on a path which these
// arguments allow. The caller has no test of the result, and nothing before the call vouches for
// it.
import type { Cfg } from '../../cfg/cfg.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import { binaryValue, unaryValue } from '../../domain/operators.js';
import { outcomesOfTest } from '../../domain/steps.js';
import { ANYTHING, ofConstant, type Value } from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { endOf, rangeOf } from '../../syntax/tree/location.js';
import { subjectOf } from '../../values/network/operations.js';
import type { Expression, Facts, MissingResult } from '../../values/surroundings/facts.js';
import { firstCopies, tryAround } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import {
  assumptionOf,
  calleeIn,
  linkedFor,
  PATH_OPTIONS,
  type Linked,
  type PathOptions,
} from '../framework/linked.js';
import { clausesOf, reason, reasonAt, whereIs, type Reason } from '../framework/reasons.js';
import { routeTo, usesOf, type Use } from '../paths/carriers.js';
import { originsOf } from '../paths/correlation.js';
import { describeOutcome } from '../paths/explain.js';
import { Paths } from '../paths/paths.js';
import { operationOf } from './failing-accesses.js';

const MAX_GUARDS_SHOWN = 2;

export const noUncheckedResult: Check<PathOptions> = {
  name: 'no-unchecked-result',
  description: 'Disallow reading a result that may be null or undefined without a test',
  messages: {
    missing:
      '{{subject}} can be {{value}} here, and then {{operation}} throws: {{reasons}}.{{assumption}}',
  },
  options: PATH_OPTIONS,
  looksAtOperations: true,
  finder(context, options) {
    const linked = linkedFor(context, options);
    return (body) => {
      const cfg = context.file.cfgOf(body);
      const reported = new Set<unknown>();
      const reports = firstCopies(cfg.calls, ({ op }) => op !== 'await').flatMap((call) => {
        const facts = linked.factsAt(cfg, call);
        // One report for each callee is enough to have the function looked at.
        const callee = facts?.missing && `${facts.definition!.file} ${facts.definition!.start}`;
        if (!callee || reported.has(callee) || !isCheckedByOthers(facts)) return [];
        const report = judge(linked, cfg, call, facts);
        if (report) reported.add(callee);
        return report ?? [];
      });
      return reports.length > 0 && linked.file.exists(body) ? reports : [];
    };
  },
};

/**
 * Where most callers trust the result, the project knows more than we do. So does a file that is the
 * only caller of its own helper.
 */
function isCheckedByOthers({ habit, isGuessed, missing, definition }: Facts): boolean {
  const { tested, trusted } = habit!;
  if (tested > 0) return tested >= 2 * trusted;
  const isImported = definition!.file !== undefined && !isGuessed;
  return trusted === 0 && isImported && missing!.some(({ isAtEnd }) => !isAtEnd);
}

function judge(linked: Linked, cfg: Cfg, call: Step, facts: Facts): Report | null {
  const { file } = linked.file.surroundings;
  const { source } = file;
  const result =
    facts.gives === 'promise' ? cfg.usersOf(call).find(({ op }) => op === 'await') : call;
  const uses = result ? usesOf(file, cfg, result) : [];
  // Any other use may be a test, or a call that throws if the result is missing.
  const use = uses.find(
    ({ user, carrier }) =>
      user.op !== 'write' && !(user.op === 'set' && user.inputs[1] === carrier),
  );
  if (!use || subjectOf(use.user) !== use.carrier || isExpected(source, use, [call, result!]))
    return null;
  if (use.cfg !== cfg && uses.some(({ user }) => user.op === 'branch')) return null;

  const paths = new Paths(source, linked.file.of(cfg.body));
  if (isVouchedFor(paths, call, use)) return null;
  const path = paths.find(routeTo(cfg, result!, use));
  if (!path) return null;
  const args = call.inputs.slice(firstArgumentOf(call));
  const valueOf = (index: number): Value =>
    args.some(({ op }) => op === 'drain')
      ? ANYTHING
      : args[index]
        ? paths.values.valueOf(args[index])
        : ofConstant(undefined);
  // The caller may make the callee's own test first, as in `if (ref.current) current().focus()`.
  const passed = paths
    .guardsOf(call)
    .map((guard) => describeOutcome(source, { ...guard, side: 1 - guard.side }));
  const missing = facts.missing!.find(
    (each) =>
      isAllowed(each, valueOf, args) &&
      !each.guards.some(({ text, tested }) => !tested && passed.includes(text)),
  );
  if (!missing) return null;

  const reasons = reasonsFor(calleeIn(source, call), missing);
  const { tested } = facts.habit!;
  if (tested > 0)
    reasons.push(
      reason(
        'call',
        call.ast,
        tested === 1 ? 'another call tests the result' : `${tested} other calls test the result`,
      ),
    );
  return {
    category: 'path',
    messageId: 'missing',
    data: {
      subject: capitalize(quote(source, use.carrier.ast, 'this result')),
      value: missing.value,
      operation: operationOf(use.user),
      reasons: clausesOf(reasons),
      assumption: assumptionOf(facts, call),
    },
    range: rangeOf(use.carrier.ast),
    dead: null,
    reasons,
  };
}

/** A `!` or a cast says that the author has thought of it, and a `catch` deals with the error. */
function isExpected(
  { source = '' }: SourceFile,
  { user, carrier, cfg }: Use,
  made: readonly Step[],
): boolean {
  const isAsserted = ({ ast }: Step): boolean =>
    /^\)*(!(?!=)|\s+as\s)/.test(source.slice(endOf(ast), endOf(ast) + 8));
  return [carrier, ...made].some(isAsserted) || tryAround(cfg, user) !== undefined;
}

/**
 * As in `if (has(key)) get(key).size`, or `add(key); get(key).size`: an earlier test, or an earlier
 * call that stands alone, concerns one of the same arguments. With no argument, it concerns the
 * receiver.
 */
function isVouchedFor(paths: Paths, call: Step, { user, cfg: home }: Use): boolean {
  const { cfg } = paths;
  const args = call.inputs.slice(firstArgumentOf(call));
  const subjects = new Set((args.length > 0 ? args : call.inputs).map(keyOf));
  subjects.delete(null);
  const concerns = (step: Step): boolean =>
    (step.op === 'call' ||
      step.op === 'invoke' ||
      step.op === 'get' ||
      (step.op === 'binary' && step.detail === 'in')) &&
    step !== call &&
    step.inputs.slice(step.op === 'get' ? 1 : 0).some((input) => subjects.has(keyOf(input)));
  const isInTest = paths
    .guardsOf(home === cfg ? user : call)
    .some(({ test }) => originsOf(cfg, test.inputs[0]).some(concerns));
  const receiver = call.op === 'invoke' ? keyOf(call.inputs[1]) : null;
  const isSibling = (step: Step): boolean =>
    step.op === 'invoke' ? keyOf(step.inputs[1]) === receiver : receiver === null;
  return (
    isInTest ||
    cfg.calls.some(
      (step) =>
        step.id < call.id &&
        isSibling(step) &&
        concerns(step) &&
        cfg.usersOf(step).every(({ op }) => op === 'await'),
    )
  );
}

const keyOf = ({ op, ast, detail }: Step): string | null =>
  op === 'constant' ? JSON.stringify(String(detail)) : dottedName(ast);

/**
 * Whether the arguments allow the callee's path. A function that only hands a missing argument back
 * is no danger, unless this call is sure to give it one. And literals are picked to be found.
 */
function isAllowed(
  { guards }: MissingResult,
  valueOf: (index: number) => Value,
  args: readonly Step[],
): boolean {
  const evaluate = (expression: Expression): Value => {
    if (expression.op === 'parameter') return valueOf(expression.index);
    if (expression.op === 'constant') return ofConstant(expression.value);
    const [left, right] = expression.inputs.map(evaluate);
    return expression.op === 'unary'
      ? unaryValue(expression.operator, left)
      : binaryValue(expression.operator, left, right);
  };
  const outcomes = guards.map(({ test, tested }) =>
    tested ? outcomesOfTest(test, evaluate(tested)) : [true, true],
  );
  if (guards.some(({ side }, index) => !outcomes[index][side])) return false;
  const { tested, side } = guards.at(-1)!;
  if (tested) return !outcomes.at(-1)![1 - side];
  return args.length === 0 || args.some(({ op }) => op !== 'constant');
}

function reasonsFor(callee: string, { value, place, isAtEnd, guards }: MissingResult): Reason[] {
  const act = isAtEnd ? 'ends with no result' : `returns ${value}`;
  return [
    ...guards
      .slice(-MAX_GUARDS_SHOWN)
      .map((guard, index) =>
        reasonAt(
          'guard',
          guard.place,
          `${index === 0 ? `in ${callee}, ` : ''}${guard.text.replace(/` is /, '` can be ')} ${whereIs(guard.place)}`,
        ),
      ),
    reasonAt('jump', place, `then it ${act} ${whereIs(place)}`),
  ];
}
