// A check for null that comes after an access which would already have thrown. Either the check is
// too late, or it is needless.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import { NULLISH } from '../../domain/value.js';
import { structureOf } from '../../graph/structure.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import { contains, lineOf, rangeOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { Term } from '../../values/network/cell.js';
import { checkedBy, subjectOf } from '../../values/network/operations.js';
import { copiesIn, finderOf, isBranch, type BranchStep } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { clausesOf, reason } from '../framework/reasons.js';

/**
 * A check that comes long after the access is mostly a precaution, by someone who did not look that
 * far up.
 */
const MAX_LINES_APART = 15;
/** Only so many accesses of one value are held against each check, which keeps the work linear. */
const MAX_ACCESSES = 200;

export const noLateNullCheck: Check<BugOptions> = {
  name: 'no-late-null-check',
  description: 'Disallow a check for null after the access that it should guard',
  messages: { late: '{{subject}} is checked too late to catch null or undefined: {{reasons}}.' },
  options: BUG_OPTIONS,
  looksAtOperations: true,
  finder: (context, options) =>
    finderOf(
      context.values(options),
      ({ branches }) => branches.length > 0,
      (values) => (values.isPlain ? [] : findLateChecks(context.file.source, values, options)),
    ),
};

function findLateChecks(
  file: SourceFile,
  values: FunctionValues,
  { onlyBugs }: BugOptions,
): Report[] {
  const { cfg } = values;
  const termOf = (step: Step | null): Term | undefined =>
    step && values.hasValueOf(step) ? values.cellOf(step)?.term : undefined;
  const accesses = new Map<Term, Step[]>();
  for (const step of cfg.steps) {
    const term = termOf(subjectOf(step));
    if (term) append(accesses, term, step);
  }
  const accessBefore = (test: BranchStep): Step | undefined => {
    const checked = checkedBy(test);
    const term = termOf(checked);
    // If it cannot be missing anyway, the access is not at fault.
    if (!term || !(values.valueOf(checked!).classes & NULLISH)) return undefined;
    return accesses
      .get(term)
      ?.slice(0, MAX_ACCESSES)
      .find((access) => access.id < checked!.id && hasSucceededBy(cfg, access, test));
  };
  const reported = new Set<Step>();
  return [...copiesIn(cfg, isBranch).values()].flatMap((copies): Report[] => {
    const live = copies.filter((copy) => values.isLive(copy));
    const access = live.length > 0 && live.every(accessBefore) ? accessBefore(live[0])! : null;
    if (!access || reported.has(access)) return [];
    const [test] = live;
    const checked = checkedBy(test)!;
    const isNear = lineOf(test.ast) - lineOf(access.ast) <= MAX_LINES_APART;
    if (
      onlyBugs &&
      !(
        isNear &&
        !isHabit(cfg, test, access) &&
        looksLikeGuard(test, checked, accesses.get(termOf(checked)!)!)
      )
    )
      return [];
    reported.add(access);
    const reasons = [
      reason(
        'expression',
        access.ast,
        `${quote(file, access.ast, 'the access')} on line ${lineOf(access.ast)} would throw first`,
      ),
    ];
    const data = {
      subject: capitalize(quote(file, checked.ast, 'this value')),
      reasons: clausesOf(reasons),
    };
    return [
      {
        category: 'redundant',
        messageId: 'late',
        data,
        range: rangeOf(test.ast),
        dead: null,
        reasons,
      },
    ];
  });
}

/** Whether every path to the test has gone through the access, and on from it with no exception. */
function hasSucceededBy(cfg: Cfg, access: Step, test: Step): boolean {
  if (access.node === test.node) return true;
  const { graph } = cfg;
  const { tree } = structureOf(graph).predominance;
  const edges = graph.edgesFrom(access.node).map((edge) => graph.edge(edge));
  if (cfg.lastStep(access.node) !== access || edges.every(({ label }) => label !== 'exception'))
    return tree.isAncestor(access.node, test.node);
  return edges.some(
    ({ label, to }) =>
      label !== 'exception' && graph.edgesTo(to).length === 1 && tree.isAncestor(to, test.node),
  );
}

/**
 * Many write `a && a.b` and `a || b` as others write `?.` and `??`. After an access in the same
 * condition, the order is a slip.
 */
function isHabit(cfg: Cfg, { ast }: BranchStep, access: Step): boolean {
  const operands = cfg.chainAround(ast)?.operands ?? [];
  return (
    operands.slice(0, -1).includes(ast) &&
    !operands.some((operand) => contains(operand, access.ast))
  );
}

/**
 * A needless `?.` or `??` is harmless. And a test of truth may be meant for an empty string, or
 * zero.
 */
function looksLikeGuard(
  { detail, inputs: [tested] }: BranchStep,
  checked: Step,
  accesses: readonly Step[],
): boolean {
  if (detail.test === 'nullish') return false;
  return (tested !== checked && tested.op === 'binary') || !accesses.every(suitsPrimitive);
}

/** Whether an access would make sense on a string or a number. */
export const suitsPrimitive = ({ op, detail: key }: Step): boolean =>
  op === 'iterate' ||
  (op === 'get' &&
    (key === null ||
      !Number.isNaN(Number(key)) ||
      key in String.prototype ||
      key in Number.prototype));
