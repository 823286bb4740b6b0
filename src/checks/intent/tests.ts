// Whether a fixed test points to a bug, or is harmless or written on purpose.
import { outcomesOf } from '../../domain/steps.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { contains } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { BranchStep } from '../framework/bodies.js';
import {
  isPointedComparison,
  isRepeatedIn,
  isStrandedLiteral,
  isSubsumedIn,
  lacksParentheses,
} from './conditions.js';
import { groundsOf, isMadeOfLiterals } from './grounds.js';
import { isFallback, leavesSoon, onlyGivesUp, onlyLeaves } from './precautions.js';

/** `side` is the way that the test always goes, and `dead` the code that it rules out. */
export function testPointsToBug(
  file: SourceFile,
  values: FunctionValues,
  test: BranchStep,
  side: 0 | 1,
  skipped: Node | null,
): boolean {
  const dead = skipped && codeBehind(values, test, side);
  const {
    ast,
    inputs: [tested],
    detail,
  } = test;
  const chain = values.cfg.chainAround(ast);
  if (isMadeOfLiterals(tested))
    return chain
      ? isStrandedLiteral(chain, ast) || lacksParentheses(chain, ast)
      : // `if (size = null)` was meant to compare.
        ast.type === 'AssignmentExpression';
  if (detail.test === 'undefined') return false;
  if (chain && isRepeatedIn(file, chain, ast)) return true;
  if (values.edgesAgainst(test, 1 - side).length > 0)
    return dead !== null && !isPrecaution(values, test, side, dead);

  const grounds = groundsOf(values.cellOf(test)!, (value) => !outcomesOf(test, value)[1 - side]);
  const isOptionalChain =
    detail.test === 'nullish' && detail.construct.type !== 'LogicalExpression';
  if (grounds.isFlag || (isOptionalChain && !dead)) return false;
  if (grounds.isSelfEvident) return dead !== null || tested.op === 'binary';
  // `f && f()` and `promise && promise.then(…)` are precautions.
  if (grounds.isOversight && (dead !== null || detail.construct.type !== 'LogicalExpression'))
    return true;
  if (chain && isSubsumedIn(chain, ast, grounds.guards)) return true;
  if (!dead) return false;
  return grounds.isOfDefault || grounds.isNeverUpdated || !isPrecaution(values, test, side, dead);
}

/** Where a test rules out the rest of its condition, what counts is the code that this guards. */
function codeBehind(values: FunctionValues, { detail }: BranchStep, side: 0 | 1): Node {
  let skipped = side === 0 ? detail.no : detail.yes;
  for (;;) {
    const { code, node } = skipped;
    const last = values.cfg
      .stepsWithin(code!)
      .findLast(
        (step): step is BranchStep =>
          step.op === 'branch' &&
          step.node >= node &&
          step.detail.construct.type !== 'LogicalExpression' &&
          !contains(code!, step.detail.construct),
      );
    const next =
      last &&
      [last.detail.yes, last.detail.no].find(
        (label) => label.code && !values.isNodeLive(label.node),
      );
    if (!next) return code!;
    skipped = next;
  }
}

function isPrecaution(values: FunctionValues, test: BranchStep, side: 0 | 1, dead: Node): boolean {
  if (test.detail.test === 'matches') return side === 0 || onlyLeaves(dead);
  const isPointed = isPointedComparison(test.ast);
  // An exhaustiveness check: all the cases are handled, and what is left over is an error.
  if (onlyGivesUp(values, dead)) return side === 0 || !isPointed;
  if (isPointed) return side === 0 && (isFallback(dead) || onlyLeaves(dead));
  return findsAllWell(test, side) && (isFallback(dead) || leavesSoon(values, dead));
}

/**
 * Whether the fixed outcome is the one that a guard hopes for: the value is there, or has the right
 * type.
 */
function findsAllWell({ inputs: [tested], detail }: BranchStep, side: 0 | 1): boolean {
  if (detail.test === 'nullish') return side === 1;
  if (tested.op !== 'binary') return side === 0;
  if (!tested.detail.includes('=') || /^[<>]/.test(tested.detail)) return true;
  const isEqual = tested.detail.startsWith('=') === (side === 0);
  const [type] = tested.inputs.filter(
    ({ op, detail: operator }) => op === 'unary' && operator === 'typeof',
  );
  const namesMissing =
    !type ||
    tested.inputs.some(({ op, detail: name }) => op === 'constant' && name === 'undefined');
  return isEqual !== namesMissing;
}
