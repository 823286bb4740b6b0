// Whether a test always goes one way, and why. A `finally` has several copies of each of its tests,
// and all that can run must agree.
import type { EdgeLabel } from '../../cfg/step.js';
import { outcomesOf } from '../../domain/steps.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { bySourceOrder, lineOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { BranchStep } from './bodies.js';
import { listOf, quote } from './describe.js';
import { distinct, reason, reasonsFor, type Reason } from './reasons.js';

/**
 * 0 if the live copies of a test always take their "yes" edge, 1 if they always take the other, and
 * otherwise null.
 */
export function fixedSideOf(values: FunctionValues, copies: readonly BranchStep[]): 0 | 1 | null {
  const canGo = (side: number): boolean =>
    copies.some((copy) => values.isLive(copy) && values.outcomesOf(copy)[side]);
  return canGo(0) === canGo(1) ? null : canGo(0) ? 0 : 1;
}

export function reasonsForTest(
  file: SourceFile,
  values: FunctionValues,
  copies: readonly BranchStep[],
  side: 0 | 1,
): Reason[] {
  const live = copies.filter((copy) => values.isLive(copy));
  return distinct(
    live.flatMap((copy) => {
      const { cfg } = values;
      const against = values.edgesAgainst(copy, 1 - side).map((edge) => cfg.graph.edge(edge));
      if (against.length === 0)
        return reasonsFor(
          file,
          values,
          values.cellOf(copy)!,
          copy.ast,
          (value) => !outcomesOf(copy, value)[1 - side],
        );
      return ruledOut(
        file,
        against.map(({ from, label }) => ({ ast: cfg.lastStep(from)!.ast, label })),
      );
    }),
  );
}

/** Every path here has had one of these outcomes, so their opposites cannot all hold. */
function ruledOut(file: SourceFile, outcomes: { ast: Node; label: EdgeLabel }[]): Reason {
  outcomes.sort((a, b) => bySourceOrder(a.ast, b.ast));
  const opposites = outcomes.map(
    ({ ast, label }) =>
      `${quote(file, ast)} ${label === 'truthy' || label === 'matches' ? 'fails' : 'holds'}`,
  );
  const { ast } = outcomes.at(-1)!;
  return reason(
    'guard',
    ast,
    `line ${lineOf(ast)} has ruled out that ${listOf([...new Set(opposites)], 'and')}`,
  );
}
