// Shows a path to a reader: the tests on it that matter, and how each goes.
import { OUTCOMES, type Step } from '../../cfg/step.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import { lineOf } from '../../syntax/tree/location.js';
import { quote } from '../framework/describe.js';
import { OUTCOME_PHRASES } from '../framework/outcomes.js';
import { reason, type Reason } from '../framework/reasons.js';
import { outcomeOf, type Outcome } from './correlation.js';
import type { Paths } from './paths.js';
import type { Path } from './search.js';

/** A longer list is cut at its start, since the nearest tests say the most. */
const MAX_OUTCOMES = 4;

/** The outcomes on the path that have a say in whether these steps run, or are skipped. */
export function outcomesDeciding(paths: Paths, { legs }: Path, steps: readonly Step[]): Outcome[] {
  const tests = new Set(steps.flatMap((step) => paths.decidersOf(step)).map(({ test }) => test));
  return legs
    .flat()
    .flatMap((edge) => outcomeOf(paths.cfg, edge) ?? [])
    .filter(({ test }) => tests.has(test));
}

/** Each is a clause such as "`error` is truthy on line 4". */
export function reasonsOfOutcomes(file: SourceFile, outcomes: readonly Outcome[]): Reason[] {
  return outcomes.slice(-MAX_OUTCOMES).map((outcome) => {
    const { ast } = outcome.test;
    return reason('guard', ast, `${describeOutcome(file, outcome)} on line ${lineOf(ast)}`);
  });
}

export function describeOutcome(file: SourceFile, { test, side }: Outcome): string {
  return `${quote(file, test.ast)} ${OUTCOME_PHRASES[OUTCOMES[test.detail.test][side]]}`;
}
