// Whether to take out a test that decides nothing. The edit must keep what the program does, hide
// no slip, and leave code that TypeScript still accepts.
import { mayThrow } from '../../cfg/effects.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { dottedName, isCall, isMember, unwrap } from '../../syntax/tree/dialect.js';
import { opensLikeStatement } from '../../syntax/tree/first-token.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { BranchStep } from '../framework/bodies.js';
import type { TextEdit } from '../framework/check.js';
import { replaceIf } from './arms.js';
import { isUnderDirective } from './leftovers.js';
import { isNarrowedAt, isTypedByLiteral } from './narrowing.js';
import {
  asksAboutSetting,
  isNeedlessQuestionMark,
  isSecondGuard,
  isSwitchedByHand,
  type FixedTest,
} from './needless-tests.js';
import { withOperandOnly, withoutQuestionMark } from './operands.js';
import { commentsIn } from './removal.js';
import {
  isAction,
  isJump,
  presenceFrom,
  someNode,
  someOwnNode,
  withoutNegations,
} from './shapes.js';
import { assignsForLater, isMentionedAfter, isTypeChecked, shapesReturnType } from './typing.js';

/** For a test whose outcome is fixed. `dead` is the code that it rules out. */
export function withoutTest(
  file: LoweredFile,
  values: FunctionValues,
  step: BranchStep,
  side: 0 | 1,
  dead: Node | null,
): TextEdit[] | null {
  const fixed: FixedTest = { file, values, step, side };
  const { ast, detail } = step;
  const { construct } = detail;
  if (isMember(construct) || isCall(construct)) {
    const isOffered =
      side === 1 &&
      !detail.isResult &&
      isNeedlessQuestionMark(fixed) &&
      (!isTypeChecked(file) || isKnownToTypeScript(fixed)) &&
      !isUnderDirective(file, ast);
    return isOffered ? withoutQuestionMark(file, ast, construct) : null;
  }
  if (
    construct.type !== 'IfStatement' &&
    construct.type !== 'ConditionalExpression' &&
    construct.type !== 'LogicalExpression'
  )
    return null;

  // The fixed expression has to be the whole test, give or take some `!`s.
  const test = construct.type === 'LogicalExpression' ? construct.left : construct.test;
  let isYes = side === 0;
  let node = unwrap(test);
  for (
    ;
    node !== ast && node.type === 'UnaryExpression' && node.operator === '!';
    node = unwrap(node.argument)
  )
    isYes = !isYes;
  if (node !== ast) return null;
  const kept =
    construct.type === 'LogicalExpression'
      ? isYes === (construct.operator === '||')
        ? test
        : construct.right
      : isYes
        ? construct.consequent
        : construct.alternate;
  if (kept !== test && hasEffects(values, test)) return null;

  // `true || a` and `LIMIT ?? 10` are more often slips than switches.
  const isSwitch =
    (isSwitchedByHand(file, ast) || (!isTypeChecked(file) && asksAboutSetting(fixed, dead))) &&
    (construct.type !== 'LogicalExpression' || construct.operator === '&&');
  if (!isSwitch && !isSecondGuard(fixed, kept)) return null;
  if (isTypeChecked(file) && !isSwitch && !isKnownToTypeScript(fixed)) return null;
  if (construct.type !== 'IfStatement') return withOperandOnly(file, construct, test, kept!);
  // A jump that is gone no longer narrows types for the code after it.
  if (
    isTypeChecked(file) &&
    (assignsForLater(file, construct) ||
      (dead && (someOwnNode(dead, isJump) || shapesReturnType(file, dead))))
  )
    return null;
  return replaceIf(file, construct, kept, null);
}

function isKnownToTypeScript({ file, values, step: { ast, detail }, side }: FixedTest): boolean {
  const name = dottedName(ast);
  if (detail.test === 'nullish' && isTypedByLiteral(file, ast)) return true;
  const wanted =
    detail.test === 'nullish'
      ? name !== null && { name, isTruthy: false }
      : presenceFrom(ast, side === 0);
  // A `typeof` narrows to one type, which is more than presence.
  const narrowsFurther = someNode(ast, (node) => node.type === 'UnaryExpression');
  return !!wanted && !narrowsFurther && isNarrowedAt(file, values.cfg.body.ast, ast, wanted);
}

/** Whether evaluating the expression can throw, or change anything. */
export function hasEffects(values: FunctionValues, expression: Node): boolean {
  const { body } = values.cfg;
  const isEffect = (step: Step): boolean => {
    if (step.op === 'read') return !step.detail.isInitializedAt(step.ast, body);
    if (step.op === 'write') return step.detail.kind !== 'temporary';
    return step.op === 'this'
      ? body.isDerivedConstructor || body.isArrow
      : mayThrow(step) && !values.isHarmless(step);
  };
  return values.cfg.stepsWithin(expression).some(isEffect);
}

/** For an `if` whose arms do the same. It is replaced by one arm, or by nothing. */
export function withArmOnly(
  file: LoweredFile,
  values: FunctionValues,
  node: NodeOf<'IfStatement'>,
  kept: Node | null | undefined,
): TextEdit[] | null {
  const { test, consequent } = node;
  // `if (a);` has a stray semicolon, a comment marks a placeholder, and one of two equal results is
  // likely wrong.
  const isUnfinished =
    consequent.type === 'EmptyStatement' ||
    commentsIn(file, startOf(node), endOf(node)) !== '' ||
    someOwnNode(node, (each) => each.type === 'ReturnStatement' && !!each.argument);
  if (isUnfinished) return null;

  const effect = hasEffects(values, test) ? withoutNegations(test) : null;
  if (effect && (!isAction(effect) || opensLikeStatement(effect))) return null;
  const narrowsForLater = (each: Node): boolean => {
    const name = dottedName(each);
    return name !== null && isMentionedAfter(file, test, name);
  };
  if (isTypeChecked(file) && someNode(test, narrowsForLater)) return null;
  return replaceIf(file, node, kept, effect);
}
