// Most fixed tests are slips, and deleting one would bury it. These are the few kinds that are
// merely needless.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { outcomesOf } from '../../domain/steps.js';
import { TYPEOF_CLASSES } from '../../domain/value.js';
import type { Name, Node, NodeOf } from '../../syntax/tree/ast.js';
import { dottedName, isCall, isMember, literalValue, unwrap } from '../../syntax/tree/dialect.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import { ancestorsOf } from '../../syntax/tree/statements.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { Cell } from '../../values/network/cell.js';
import { proofOf } from '../../values/network/proof.js';
import type { BranchStep } from '../framework/bodies.js';
import { isLoop, isWrittenOut, presenceFrom, someNode } from './shapes.js';

/** A test whose outcome is known. `side` is 0 if it always takes its "yes" edge. */
export interface FixedTest {
  readonly file: LoweredFile;
  readonly values: FunctionValues;
  readonly step: BranchStep;
  readonly side: 0 | 1;
}

function premisesOf({ values, step, side }: FixedTest): readonly Cell[] {
  const cell = values.isLive(step) ? values.cellOf(step) : undefined;
  return cell ? proofOf(cell, (value) => !outcomesOf(step, value)[1 - side]) : [];
}

const guardsOf = (test: FixedTest): Node[] =>
  premisesOf(test).flatMap(({ kind, step }) => (kind === 'fact' ? [step!.ast] : []));

/** The `a = 1` of `const a = 1`, for a use of `a`. */
export function declaratorOf(
  { bindings }: LoweredFile,
  name: Node,
): NodeOf<'VariableDeclarator'> | undefined {
  const binding = name.type === 'Identifier' ? bindings.bindingOf.get(name) : undefined;
  if (!binding?.declaration) return undefined;
  const parent = ancestorsOf(binding.declaration, binding.owner.ast).at(-1);
  return parent?.type === 'VariableDeclarator' ? parent : undefined;
}

/**
 * `false`, `0`, or a `const` that is set to a literal. A `let` that never changes may have lost its
 * update.
 */
export function isSwitchedByHand(file: LoweredFile, test: Node): boolean {
  if (test.type !== 'Identifier')
    return [true, false, 0, 1].some((each) => each === literalValue(test));
  const declarator = declaratorOf(file, test);
  return (
    file.bindings.bindingOf.get(test)?.kind === 'const' &&
    !!declarator?.init &&
    isWrittenOut(declarator.init)
  );
}

/**
 * `a?.b` is harmless, unless `a` is a promise that lacks its `await` or a function that lacks its
 * call.
 */
export function isNeedlessQuestionMark(test: FixedTest): boolean {
  const { file, step } = test;
  const { construct } = step.detail;
  if (guardsOf(test).length > 0 && !mayBeForgottenCall(test)) return true;
  if (isCall(construct)) return true;
  const origin = declaratorOf(file, step.ast)?.init ?? step.ast;
  const isPromise = (node: Node): boolean =>
    node.type === 'ImportExpression' ||
    node.type === 'Import' ||
    /^(Promise|fetch)$/.test(dottedName(node) ?? '');
  const writes = premisesOf(test).flatMap((cell) =>
    cell.step?.op === 'write' ? cell.step.inputs : [],
  );
  const origins = [origin, ...writes.map(({ ast }) => ast)];
  return !mayBeForgottenCall(test) && !origins.some((each) => someNode(each, isPromise));
}

/** Whether the value is a declared function, or what an async function gave. */
function mayBeForgottenCall(test: FixedTest): boolean {
  const { file, step } = test;
  return (
    (step.ast.type === 'Identifier' &&
      file.bindings.bindingOf.get(step.ast)?.kind === 'function') ||
    premisesOf(test).some(
      ({ formula }) => formula?.callee !== undefined && formula.callee.gives !== 'result',
    )
  );
}

/**
 * Whether an earlier guard has shown a value to be present, and this test asks again only to use
 * it. A test that repeats its neighbour, or guards the use of something else, was meant for another
 * value.
 */
export function isSecondGuard(test: FixedTest, kept: Node | null | undefined): boolean {
  const { values, step, side } = test;
  const name =
    step.detail.test === 'nullish'
      ? side === 1 && dottedName(step.ast)
      : presenceFrom(step.ast, side === 0)?.name;
  const guards = guardsOf(test);
  return (
    !!name &&
    !!kept &&
    guards.length > 0 &&
    someNode(kept, (node) => dottedName(node) === name) &&
    !guards.some((guard) => areNeighbours(guard, step, values.cfg.body.ast))
  );
}

/** Whether two tests are in one chain of `&&`, `||` and `??`, or of `else if` and `?:`. */
function areNeighbours(guard: Node, { ast }: BranchStep, root: Node): boolean {
  const shared = ancestorsOf(ast, root).findLast((each) => contains(each, guard));
  if (shared?.type === 'LogicalExpression')
    return !ancestorsOf(ast, shared).some((each) => /^(JSX|Call|Conditional)/.test(each.type));
  if (shared?.type !== 'IfStatement' && shared?.type !== 'ConditionalExpression') return false;
  const { alternate } = shared;
  return !!alternate && contains(alternate, ast) && unwrap(alternate).type === shared.type;
}

/**
 * The variable of `a`, `a > 1` or `typeof a === 'string'`. Null for any other test, and for one
 * that no value could pass.
 */
function subjectOf(test: Node): Name | null {
  if (test.type === 'Identifier') return test;
  if (test.type !== 'BinaryExpression' || !/^([=!]==?|[<>]=?)$/.test(test.operator)) return null;
  const [left, right] = [unwrap(test.left), unwrap(test.right)];
  if (left.type !== 'UnaryExpression' || left.operator !== 'typeof')
    return left.type === 'Identifier' && isWrittenOut(right) ? left : null;
  const subject = unwrap(left.argument);
  return subject.type === 'Identifier' && TYPEOF_CLASSES.has(literalValue(right)) ? subject : null;
}

/**
 * Whether the test asks about a setting: a constant, or a variable that has just been set to a
 * literal. A loop in between may have lost an update, and dead code that uses the variable was
 * meant to run before it was set.
 */
export function asksAboutSetting(test: FixedTest, dead: Node | null): boolean {
  const { file, values, step } = test;
  const subject = subjectOf(step.ast);
  const binding = subject && file.bindings.bindingOf.get(subject);
  if (!subject || !binding || step.detail.test !== 'truthy') return false;
  if (isSwitchedByHand(file, subject)) return true;
  const root = values.cfg.body.ast;
  const isSetting = ({ step: write }: Cell): boolean =>
    write?.op === 'write' &&
    write.inputs.every(({ ast }) => isWrittenOut(ast)) &&
    ancestorsOf(write.ast, root).at(-1)?.type !== 'AssignmentPattern' &&
    write.ast.type !== 'AssignmentPattern' &&
    !someNode(
      root,
      (node) =>
        isLoop(node) &&
        endOf(write.ast) <= endOf(node) &&
        !contains(node, write.ast) &&
        startOf(node) < startOf(subject),
    );
  const premises = premisesOf(test).filter(
    ({ kind, step: each }) => kind === 'fact' || each?.op === 'write',
  );
  const isUse = (node: Node): boolean =>
    (isMember(node) && dottedName(node.object) === subject.name) ||
    (isCall(node) &&
      [node.callee, ...node.arguments].some((each) => dottedName(each) === subject.name));
  return premises.length > 0 && premises.every(isSetting) && !(dead && someNode(dead, isUse));
}
