// Tests that ask about the same thing in different words. The value analysis forgets a property at
// each call, so it cannot see that `job.kind === 'a'` and `job.kind === 'b'` exclude each other.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { outcomeOf, type Outcome } from '../paths/correlation.js';
import type { Path } from '../paths/search.js';

/** The steps that give the variables and properties on which a test depends. */
export function subjectsOf(test: Step): Step[] {
  const subjects: Step[] = [];
  const pending = [...test.inputs];
  for (const step of pending) {
    if (step.op === 'read' || step.op === 'load' || step.op === 'get') subjects.push(step);
    else pending.push(...step.inputs);
  }
  return subjects;
}

/** Whether an outcome says that a value differs from a constant, as it does from most. */
function isInequality({ test: { inputs, detail }, side }: Outcome): boolean {
  if (detail.test === 'matches') return side === 1;
  const [{ op, detail: operator }] = inputs;
  return op === 'binary' && operator.startsWith(side === 1 ? '==' : '!=');
}

function shareSubject(first: Step, second: Step): boolean {
  const names = subjectsOf(first).flatMap(({ ast }) => dottedName(ast) ?? []);
  return subjectsOf(second).some(({ ast }) => names.includes(dottedName(ast) ?? ''));
}

/** Whether the later outcome may be impossible after the earlier one, for all that is known. */
export function mayExclude(earlier: Outcome, later: Outcome): boolean {
  return (
    earlier.test !== later.test && !isInequality(later) && shareSubject(earlier.test, later.test)
  );
}

/** Whether two statements on a path compare one thing, and so may cover all cases between them. */
export function comparesTwice(outcomes: readonly Outcome[]): boolean {
  const tests = outcomes.map(({ test }) => test);
  return tests.some(
    (comparison) =>
      comparison.inputs[0].op === 'binary' &&
      tests.some(
        (other) =>
          other.detail.construct !== comparison.detail.construct && shareSubject(comparison, other),
      ),
  );
}

/**
 * Whether a path tests both a variable and a copy of it. The value analysis loses the tie between
 * the two where paths join, so it may pass such a path though no run takes it.
 */
export function testsCopy(cfg: Cfg, { legs }: Path): boolean {
  const tests = legs.flat().flatMap((edge) => outcomeOf(cfg, edge)?.test ?? []);
  const tested = tests
    .flatMap(subjectsOf)
    .flatMap((step) => (step.op === 'read' ? [step.detail] : []));
  return tested.some(
    (copy) =>
      copy.kind !== 'temporary' &&
      copy.writeCount > 1 &&
      cfg
        .writesOf(copy)
        .some(
          ({ inputs: [value] }) =>
            value.op === 'read' && value.detail !== copy && tested.includes(value.detail),
        ),
  );
}
