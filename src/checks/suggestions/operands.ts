// Edits inside an expression: one operand takes the place of the whole, or a `?.` goes.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { nextToken } from '../../syntax/source/text.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import {
  importArguments,
  isCall,
  isMember,
  literalValue,
  unwrap,
} from '../../syntax/tree/dialect.js';
import { opensLikeStatement } from '../../syntax/tree/first-token.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import { ancestorsOf } from '../../syntax/tree/statements.js';
import type { TextEdit } from '../framework/check.js';
import { isUnderDirective, leavesUnused } from './leftovers.js';
import { commentsAround, keepsImportAlive, others, textOf } from './removal.js';
import { isAction, someNode, withoutNegations } from './shapes.js';
import { isTypeChecked, isTypeConsumed } from './typing.js';

const HOLDS_ANY_EXPRESSION: ReadonlySet<string> = new Set([
  'ReturnStatement',
  'ExpressionStatement',
  'VariableDeclarator',
  'JSXExpressionContainer',
  'ArrayExpression',
  'ObjectProperty',
  'Property',
]);

export function withoutQuestionMark(
  { source: { source = '' } }: LoweredFile,
  operand: Node,
  link: Node,
): TextEdit[] | null {
  let start = nextToken(source, endOf(operand));
  while (source[start] === ')') start = nextToken(source, start + 1);
  // `1.x` would not parse, and `eval(…)` is a direct eval.
  if (
    !source.startsWith('?.', start) ||
    typeof literalValue(operand) === 'number' ||
    (operand.type === 'Identifier' && operand.name === 'eval')
  )
    return null;
  return [{ start, end: start + 2, text: isMember(link) && !link.computed ? '.' : '' }];
}

/** Replaces `a ? b : c` or `a && b` by one operand. */
export function withOperandOnly(
  file: LoweredFile,
  node: NodeOf<'ConditionalExpression' | 'LogicalExpression'>,
  test: Node,
  kept: Node,
): TextEdit[] | null {
  const { source = '', program } = file.source;
  const parent = ancestorsOf(node, program).findLast((ancestor) => unwrap(ancestor) === ancestor)!;
  // In these places a bare operand means something else: `a.b()` passes `this`, `delete` and
  // `typeof` act on the name itself, and an anonymous function takes the name of its variable.
  const isReference =
    (isCall(parent) && unwrap(parent.callee) === node) ||
    parent.type === 'TaggedTemplateExpression' ||
    (parent.type === 'UnaryExpression' && /^[dt]/.test(parent.operator));
  if (isReference || /^(Function|ArrowFunction|Class)Expression$/.test(unwrap(kept).type))
    return null;

  const operands =
    node.type === 'ConditionalExpression'
      ? [test, node.consequent, node.alternate]
      : [test, node.right];
  const removed = others(operands, [kept]);
  if (
    keepsImportAlive(file, removed) ||
    leavesUnused(file, removed) ||
    isUnderDirective(file, node)
  )
    return null;
  if (isTypeChecked(file) && !isTypeConsumed(file, node, parent) && !isInTest(file, node))
    return null;
  // `DEBUG && log();` must not become `DEBUG;`.
  if (parent.type === 'ExpressionStatement' && !isAction(kept)) return null;
  const code = textOf(file, kept);
  const comments = commentsAround(file, node, [kept]);
  const isAtom =
    /^(Identifier|ThisExpression|ArrayExpression|.*Literal|(Optional)?(Member|Call)Expression)$/.test(
      kept.type,
    ) && !opensLikeStatement(kept);
  const isWrapped =
    followsParenthesis(file, node) &&
    source[nextToken(source, endOf(node))] === ')' &&
    !isCall(parent) &&
    !importArguments(parent) &&
    parent.type !== 'NewExpression';
  // Here the operand needs no parentheses.
  const standsAlone =
    !comments &&
    kept.type !== 'SequenceExpression' &&
    !opensLikeStatement(kept) &&
    (HOLDS_ANY_EXPRESSION.has(parent.type) ||
      isCall(parent) ||
      (parent.type === 'LogicalExpression' && /^(Binary|Unary)Expression$/.test(kept.type))) &&
    !someNode(kept, (each) => each.type === 'BinaryExpression' && each.operator === 'in');
  const text =
    standsAlone ||
    (isAtom &&
      !comments &&
      !isMember(parent) &&
      parent.type !== 'NewExpression' &&
      !code.includes('?.')) ||
    (isWrapped && !code.includes('?.'))
      ? comments + code
      : `(${comments}${code})`;
  // At the start of a statement, a new first token could join the statement before, or make a
  // directive.
  const statement = ancestorsOf(node, program).findLast(({ type }) => type.endsWith('Statement'));
  if (statement && startOf(statement) === startOf(node) && !/^[\w$]/.test(text)) return null;
  // With no semicolon after it, a new last token could join the statement that follows.
  if (/[([`+\-/<]/.test(source.charAt(nextToken(source, endOf(node))))) return null;
  return [
    {
      start: startOf(node),
      end: endOf(node),
      text: /[\w$]/.test(source.charAt(startOf(node) - 1)) ? ` ${text}` : text,
    },
  ];
}

function followsParenthesis(
  { source: { source = '', comments } }: LoweredFile,
  node: Node,
): boolean {
  let offset = startOf(node) - 1;
  while (offset > 0 && source[offset].trim() === '') offset--;
  return (
    source[offset] === '(' && !comments.some(({ start, end }) => start <= offset && offset < end)
  );
}

/** Whether only the truth of the expression is used. */
function isInTest({ source: { program } }: LoweredFile, node: Node): boolean {
  const user = ancestorsOf(node, program).findLast(
    (each) => each.type !== 'LogicalExpression' && withoutNegations(each) === each,
  )!;
  return (
    node.type === 'LogicalExpression' && 'test' in user && !!user.test && contains(user.test, node)
  );
}
