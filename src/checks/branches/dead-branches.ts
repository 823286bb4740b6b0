// Tests whose outcome is fixed. A `finally` has several copies, and a finding must hold in all that
// can run.
import type { Label } from '../../cfg/label.js';
import type { TestKind } from '../../cfg/step.js';
import { NONE } from '../../graph/ids.js';
import type { Node } from '../../syntax/tree/ast.js';
import { rangeOf, type Range } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf, isBranch, type BranchStep } from '../framework/bodies.js';
import { messageOf, type Check, type CheckContext, type Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import { fixedSideOf, reasonsForTest } from '../framework/fixed-sides.js';
import { BUG_OPTIONS, FLAGS_OPTION, type BugOptions } from '../framework/options.js';
import { clausesOf, type Reason } from '../framework/reasons.js';
import { subscribesWithin } from '../framework/subscriptions.js';
import { testPointsToBug } from '../intent/tests.js';
import { withoutTest } from '../suggestions/fixed-test.js';

export type FixedOutcome =
  | 'truthy'
  | 'falsy'
  | 'nullish'
  | 'non-nullish'
  | 'undefined'
  | 'defined'
  | 'matches'
  | 'never-matches';

export interface DeadBranch {
  /**
   * The expression of which `always` is true. For a `case` it is the case's value; for a default,
   * its target.
   */
  readonly condition: Range;
  readonly always: FixedOutcome;
  /** The code that cannot run as a result, if there is any. */
  readonly dead: Range | null;
  readonly reasons: readonly Reason[];
  /** What is wrong and why. */
  readonly message: string;
}

export interface DeadBranchOptions extends BugOptions {
  /** Variables, properties and functions that count as unknown, whatever they are set to. */
  readonly flags?: readonly string[];
}

const FIXED_OUTCOMES: Record<Exclude<TestKind, 'item'>, readonly [FixedOutcome, FixedOutcome]> = {
  truthy: ['truthy', 'falsy'],
  nullish: ['nullish', 'non-nullish'],
  undefined: ['undefined', 'defined'],
  matches: ['matches', 'never-matches'],
};

export const noDeadBranch: Check<DeadBranchOptions> = {
  name: 'no-dead-branch',
  description: 'Disallow a test whose outcome is fixed',
  messages: {
    truthy: '{{subject}} is always truthy here{{consequence}}: {{reasons}}.',
    falsy: '{{subject}} is always falsy here{{consequence}}: {{reasons}}.',
    nullish: '{{subject}} is always null or undefined here{{consequence}}: {{reasons}}.',
    'non-nullish': '{{subject}} is never null or undefined here{{consequence}}: {{reasons}}.',
    undefined: '{{subject}} is always undefined here{{consequence}}: {{reasons}}.',
    defined: '{{subject}} is never undefined here{{consequence}}: {{reasons}}.',
    matches: '{{subject}} always matches{{consequence}}: {{reasons}}.',
    'never-matches': '{{subject}} never matches{{consequence}}: {{reasons}}.',
    suggestion: 'Remove the test, and the code that it rules out.',
  },
  options: {
    flags: FLAGS_OPTION,
    ...BUG_OPTIONS,
  },
  finder: (context, options) =>
    finderOf(
      context.values(options),
      ({ branches }) => branches.length > 0,
      (values) =>
        values.isEveryEdgeLive
          ? []
          : [...copiesIn(values.cfg, isBranch).values()].flatMap(
              (copies) => judge(context, values, copies, options) ?? [],
            ),
    ),
};

export function deadBranchesIn(context: CheckContext, options: DeadBranchOptions): DeadBranch[] {
  return context.run([{ check: noDeadBranch, options }])[0].map((report) => {
    const { range: condition, messageId, dead, reasons } = report;
    return {
      condition,
      always: messageId as FixedOutcome,
      dead,
      reasons,
      message: messageOf(noDeadBranch, report),
    };
  });
}

function judge(
  { file }: CheckContext,
  values: FunctionValues,
  copies: readonly BranchStep[],
  { onlyBugs }: DeadBranchOptions,
): Report | null {
  const [step] = copies;
  const { test, isResult } = step.detail;
  const side = fixedSideOf(values, copies);
  if (test === 'item' || side === null) return null;

  const skipped = copies.map(({ detail }) => (side === 0 ? detail.no : detail.yes));
  const isDead = (target: Label): boolean =>
    target.node === NONE || !values.isNodeLive(target.node);
  const deadCode = skipped.every(isDead) ? skipped[0].code : null;
  // With no dead code, two fixed tests are no fault: an operand whose value is also the result, as
  // in `a || b`, and a case that always matches because the earlier cases took every other value.
  if (!deadCode && (isResult || (test === 'matches' && side === 0))) return null;

  if (
    onlyBugs &&
    !testPointsToBug(
      file.source,
      values,
      copies.find((copy) => values.isLive(copy))!,
      side,
      deadCode,
    )
  )
    return null;

  const reasons = reasonsForTest(file.source, values, copies, side);
  const dead = deadCode && deadRange(step, deadCode);
  const subject =
    test === 'matches'
      ? `the case ${quote(file.source, step.ast, 'here')}`
      : quote(file.source, step.ast);
  const data = {
    subject: capitalize(subject),
    consequence: consequenceOf(step, side, dead),
    reasons: clausesOf(reasons),
  };
  return {
    category: dead ? 'dead' : 'redundant',
    messageId: FIXED_OUTCOMES[test][side],
    data,
    range: rangeOf(step.ast),
    dead,
    reasons,
    suggest: () =>
      subscribesWithin(values.cfg, step.ast)
        ? null
        : withoutTest(file, values, step, side, deadCode),
  };
}

/** Of `a?.b`, only what follows `a` is skipped. */
function deadRange({ ast, detail }: BranchStep, code: Node): Range {
  const range = rangeOf(code);
  if (code !== detail.construct || detail.test !== 'nullish') return range;
  const operand = rangeOf(ast);
  return { ...range, start: operand.end, line: operand.endLine, column: operand.endColumn };
}

function consequenceOf({ detail }: BranchStep, side: 0 | 1, dead: Range | null): string {
  if (detail.test === 'undefined')
    return side === 0 ? ', so its default is always used' : ', so its default is never used';
  if (dead)
    return dead.line === dead.endLine
      ? `, so the code it guards on line ${dead.line} never runs`
      : `, so the code on lines ${dead.line}-${dead.endLine} never runs`;
  return detail.test === 'nullish' && side === 1
    ? ', so `?.` is not needed'
    : ', so the check is redundant';
}
