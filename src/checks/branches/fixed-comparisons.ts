// Comparisons and conditions with a fixed value, where that value is returned, stored or passed on.
// Those that are tested belong to no-dead-branch.
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import { FALSY, isOnly, TRUTHY, type Value } from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { withoutNot, type Chain } from '../../syntax/tree/chains.js';
import { endOf, lineOf, rangeOf, startOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { isComparison } from '../../values/network/operations.js';
import { finderOf } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { clausesOf, reason, reasonsFor } from '../framework/reasons.js';
import {
  isRepeatedIn,
  isStrandedLiteral,
  isSubsumedIn,
  lacksParentheses,
} from '../intent/conditions.js';
import { groundsOf, isMadeOfLiterals } from '../intent/grounds.js';
import { repetitionsIn, type Repetition } from './repeated-conditions.js';

export const noFixedComparison: Check<BugOptions> = {
  name: 'no-fixed-comparison',
  description: 'Disallow a comparison whose result is fixed, outside a test',
  messages: {
    truthy: '{{subject}} is always {{outcome}} here, so it checks nothing: {{reasons}}.',
    falsy: '{{subject}} is always {{outcome}} here, so it checks nothing: {{reasons}}.',
    repeated: '{{subject}} adds nothing, unless its answer can change: {{reasons}}.',
  },
  options: BUG_OPTIONS,
  looksAtOperations: true,
  finder: (context, options) =>
    finderOf(
      context.values(options),
      ({ branches, steps }) => branches.length > 0 || steps.some(isComparison),
      (values) => {
        const { source } = context.file;
        const fixed = [...untestedIn(values)].flatMap(
          ([ast, copies]) => judge(source, values, ast, copies, options) ?? [],
        );
        const isNew = ({ second }: Repetition): boolean =>
          !fixed.some(({ range }) => startOf(second) <= range.start && range.end <= endOf(second));
        return [
          ...fixed,
          ...repetitionsIn(source, values)
            .filter(isNew)
            .map((each) => reportRepetition(source, each)),
        ];
      },
    ),
};

function reportRepetition(file: SourceFile, { first, second }: Repetition): Report {
  const reasons = [reason('guard', first, `line ${lineOf(first)} has just asked the same`)];
  const data = { subject: capitalize(quote(file, second)), reasons: clausesOf(reasons) };
  return {
    category: 'redundant',
    messageId: 'repeated',
    data,
    range: rangeOf(second),
    dead: null,
    reasons,
  };
}

const truthOf = (value: Value): boolean | null =>
  isOnly(value, TRUTHY) ? true : isOnly(value, FALSY) ? false : null;

/**
 * The live comparisons and last operands of `&&` and `||` that no branch tests, each with its
 * copies.
 */
function untestedIn(values: FunctionValues): Map<Node, Step[]> {
  const { steps, branches } = values.cfg;
  const tested = new Set<Node>();
  const lastOperands = new Set<Node>();
  for (const step of branches) {
    const { construct } = step.detail;
    tested.add(withoutNot(step.ast));
    if (construct.type === 'LogicalExpression' && construct.operator !== '??')
      lastOperands.add(withoutNot(construct.right));
  }
  const found = new Map<Node, Step[]>();
  for (const step of values.isPlain && lastOperands.size === 0 ? [] : steps) {
    const isValue = step.op === 'read' || step.op === 'get' || step.op === 'constant';
    const isCandidate = isComparison(step)
      ? step.ast.type === 'BinaryExpression' && !values.isPlain
      : isValue && lastOperands.has(step.ast);
    if (isCandidate && !tested.has(step.ast) && values.isLive(step)) append(found, step.ast, step);
  }
  return found;
}

function judge(
  file: SourceFile,
  values: FunctionValues,
  ast: Node,
  copies: readonly Step[],
  { onlyBugs }: BugOptions,
): Report | null {
  const [step] = copies;
  const report = (isTruthy: boolean, reasons: Report['reasons']): Report => {
    const outcome = step.op === 'binary' ? String(isTruthy) : isTruthy ? 'truthy' : 'falsy';
    const data = { subject: capitalize(quote(file, ast)), outcome, reasons: clausesOf(reasons) };
    return {
      category: 'redundant',
      messageId: isTruthy ? 'truthy' : 'falsy',
      data,
      range: rangeOf(ast),
      dead: null,
      reasons,
    };
  };
  if (step.op === 'constant') {
    const chain = values.cfg.chainAround(ast);
    // `kind === 'a' && 'label'` picks a value, so only `||` counts here.
    const isSlip = chain?.operator === '||' && isStrandedLiteral(chain, ast);
    return isSlip
      ? report(true, [reason('expression', ast, 'it is a literal, and is compared with nothing')])
      : null;
  }
  const truthOfAll = (): boolean | null => {
    const [first, ...others] = copies.map((copy) =>
      values.hasValueOf(copy) ? truthOf(values.valueOf(copy)) : null,
    );
    return others.every((other) => other === first) ? first : null;
  };
  // Whichever of the value and the text is cheaper to ask goes first.
  if (!values.isPlain && truthOfAll() === null) return null;
  const chain = values.cfg.chainAround(ast);
  // In `a && !a.hidden && a`, the last operand is there for its value.
  const repeatable =
    chain && step.op !== 'binary' ? { ...chain, operands: chain.operands.slice(-2) } : chain;
  const isRepeated = repeatable !== null && isRepeatedIn(file, repeatable, ast);
  const truth = isRepeated || step.op === 'binary' ? truthOfAll() : null;
  const holds = (value: Value): boolean => truthOf(value) === truth;
  if (truth === null || (!isRepeated && onlyBugs && !pointsToBug(values, step, chain, holds)))
    return null;
  return report(truth, reasonsFor(file, values, values.cellOf(step)!, ast, holds));
}

function pointsToBug(
  values: FunctionValues,
  step: Step,
  chain: Chain | null,
  holds: (value: Value) => boolean,
): boolean {
  if (isMadeOfLiterals(step)) return chain !== null && lacksParentheses(chain, step.ast);
  const { isFlag, isSelfEvident, isOversight, isOfDefault, guards } = groundsOf(
    values.cellOf(step)!,
    holds,
  );
  if (isFlag) return false;
  if (isSelfEvident || isOversight || isOfDefault) return true;
  if (!chain) return false;
  // An operand that always gives the deciding value fixes the whole condition.
  const isNegated = !chain.operands.includes(step.ast);
  const decides = (truthOf(values.valueOf(step)) !== isNegated) === (chain.operator === '||');
  const isOwnDoing = guards.some((guard) =>
    chain.operands.some((operand) => withoutNot(operand) === guard.ast),
  );
  return (decides && isOwnDoing) || isSubsumedIn(chain, step.ast, guards);
}
