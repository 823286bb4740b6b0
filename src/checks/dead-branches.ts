// Tests whose outcome is fixed. A `finally` has several copies, and a finding must hold in all that can run.
import type { Cfg } from '../cfg/cfg.js';
import type { Label } from '../cfg/label.js';
import type { Step, TestKind } from '../cfg/step.js';
import type { FunctionValues } from '../dataflow/values/function-values.js';
import { outcomesOf } from '../dataflow/values/propagation.js';
import { NONE } from '../graph/ids.js';
import { append } from '../graph/maps.js';
import type { Node } from '../syntax/ast.js';
import { rangeOf, type Range } from '../syntax/location.js';
import type { SourceFile } from '../syntax/source-file.js';
import { messageOf, type Check, type CheckContext, type Report } from './check.js';
import { capitalize, listOf, quote } from './describe.js';
import { distinct, reasonsFor, type Reason } from './reasons.js';

export type FixedOutcome = 'truthy' | 'falsy' | 'nullish' | 'non-nullish' | 'undefined' | 'defined' | 'matches' | 'never-matches';

export interface DeadBranch {
  /** The expression of which `always` is true. For a `case` it is the case's value; for a default, its target. */
  readonly condition: Range;
  readonly always: FixedOutcome;
  /** The code that cannot run as a result, if there is any. */
  readonly dead: Range | null;
  readonly reasons: readonly Reason[];
  /** What is wrong and why, in a sentence or two. */
  readonly message: string;
}

interface FixedTest extends Report {
  readonly messageId: FixedOutcome;
}

type BranchStep = Step & { op: 'branch' };

const FIXED_OUTCOMES: Record<Exclude<TestKind, 'item'>, readonly [FixedOutcome, FixedOutcome]> = {
  truthy: ['truthy', 'falsy'],
  nullish: ['nullish', 'non-nullish'],
  undefined: ['undefined', 'defined'],
  matches: ['matches', 'never-matches'],
};

export const noDeadBranch = {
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
  },
  run: findFixedTests,
} satisfies Check;

export function deadBranchesIn(context: CheckContext): DeadBranch[] {
  return findFixedTests(context).map((test) => {
    const { range: condition, messageId: always, dead, reasons } = test;
    return { condition, always, dead, reasons, message: messageOf(noDeadBranch, test) };
  });
}

function findFixedTests({ file, values: fileValues }: CheckContext): FixedTest[] {
  return file.bodies.flatMap((body) => {
    const tests = testsIn(file.cfgOf(body));
    if (tests.length === 0) return [];
    const values = fileValues.of(body);
    const findings = tests.flatMap((copies) => judge(file.source, values, copies) ?? []);
    return findings.length > 0 && fileValues.exists(body) ? findings : [];
  }).sort((a, b) => a.range.start - b.range.start);
}

/** Each test with its copies. */
function testsIn({ steps }: Cfg): BranchStep[][] {
  const copiesOf = new Map<Node, BranchStep[]>();
  for (const step of steps) if (step.op === 'branch') append(copiesOf, step.ast, step);
  return [...copiesOf.values()];
}

function judge(file: SourceFile, values: FunctionValues, allCopies: readonly BranchStep[]): FixedTest | null {
  const copies = allCopies.filter((copy) => values.isLive(copy));
  const canGo = (side: number): boolean => copies.some((copy) => outcomesOf(copy, values.valueOf(copy))[side]);
  const [step] = allCopies;
  const { test, isResult } = step.detail;
  if (test === 'item' || canGo(0) === canGo(1)) return null;

  const taken = canGo(0) ? 0 : 1;
  const skipped = copies.map(({ detail }) => (taken === 0 ? detail.no : detail.yes));
  const isDead = (target: Label): boolean => target.node === NONE || !values.isNodeLive(target.node);
  const deadCode = skipped.every(isDead) ? skipped[0].code : null;
  // A value that is also the result is doing its job, and so is the last case that can match.
  if (!deadCode && (isResult || (test === 'matches' && taken === 0))) return null;

  const always = FIXED_OUTCOMES[test][taken];
  const reasons = distinct(copies.flatMap((copy) => reasonsFor(file, values, values.cellOf(copy)!, copy.ast, (value) => !outcomesOf(copy, value)[1 - taken])));
  const dead = deadCode && deadRange(step, deadCode);
  const subject = test === 'matches' ? `the case ${quote(file, step.ast, 'here')}` : quote(file, step.ast);
  const data = { subject: capitalize(subject), consequence: consequenceOf(step, taken, dead), reasons: listOf(reasons.map(({ message }) => message), 'and') };
  return { messageId: always, data, range: rangeOf(step.ast), dead, reasons };
}

/** Of `a?.b`, only what follows `a` is skipped. */
function deadRange({ ast, detail }: BranchStep, code: Node): Range {
  const range = rangeOf(code);
  if (code !== detail.construct || detail.test !== 'nullish') return range;
  const operand = rangeOf(ast);
  return { ...range, start: operand.end, line: operand.endLine, column: operand.endColumn };
}

function consequenceOf({ detail }: BranchStep, taken: number, dead: Range | null): string {
  if (detail.test === 'undefined') return taken === 0 ? ', so its default is always used' : ', so its default is never used';
  if (dead) return `, so the code ${dead.line === dead.endLine ? `it guards on line ${dead.line}` : `on lines ${dead.line}-${dead.endLine}`} never runs`;
  return detail.test === 'nullish' && taken === 1 ? ', so `?.` is not needed' : '';
}
