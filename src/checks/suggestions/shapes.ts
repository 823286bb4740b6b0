// Questions about the shape of code, which several kinds of suggestion ask.
import type { Node } from '../../syntax/tree/ast.js';
import { isFunction, walk } from '../../syntax/tree/children.js';
import { dottedName, literalValue, NOT_LITERAL, unwrap } from '../../syntax/tree/dialect.js';

export const isJump = ({ type }: Node): boolean =>
  /^(Return|Throw|Break|Continue)Statement$/.test(type);

/**
 * Whether syntax alone shows that control never gets past the statement. TypeScript sees this too.
 */
export function plainlyLeaves(statement: Node | null | undefined): boolean {
  if (statement?.type === 'BlockStatement') return statement.body.some(plainlyLeaves);
  if (statement?.type === 'IfStatement')
    return plainlyLeaves(statement.consequent) && plainlyLeaves(statement.alternate);
  return !!statement && isJump(statement);
}

export function someNode(root: Node, isWanted: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= isWanted(node)));
  return isFound;
}

/** As `someNode`, but it stays out of inner functions. */
export function someOwnNode(root: Node, isWanted: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= isWanted(node)) && !isFunction(node));
  return isFound;
}

/** What an assignment, an update or the head of a loop writes. It may be a pattern. */
export function targetOf(node: Node): Node | null {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'ForInStatement':
    case 'ForOfStatement':
      return unwrap(node.left);
    case 'UpdateExpression':
      return unwrap(node.argument);
    default:
      return null;
  }
}

export function withoutNegations(expression: Node): Node {
  const node = unwrap(expression);
  return node.type === 'UnaryExpression' && node.operator === '!'
    ? withoutNegations(node.argument)
    : node;
}

/** A primitive that is written out, such as `-1` or `undefined`. */
export function isWrittenOut(expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'UnaryExpression' && node.operator === '-') return isWrittenOut(node.argument);
  return literalValue(node) !== NOT_LITERAL || dottedName(node) === 'undefined';
}

const TYPES_OF_PRESENT_VALUES: readonly unknown[] = [
  'string',
  'number',
  'boolean',
  'bigint',
  'symbol',
  'function',
];

/**
 * What a test tells of a name: that it is truthy, or only that it is neither null nor undefined.
 */
export interface Presence {
  readonly name: string;
  readonly isTruthy: boolean;
}

/** What `x`, `!x`, `x != null` or `typeof x === 'string'` tells when it has this outcome. */
export function presenceFrom(test: Node, outcome: boolean): Presence | null {
  const node = unwrap(test);
  const of = (subject: Node, isTruthy: boolean): Presence | null => {
    const name = dottedName(subject);
    return name === null ? null : { name, isTruthy };
  };
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return presenceFrom(node.argument, !outcome);
  if (node.type !== 'BinaryExpression') return outcome ? of(node, true) : null;
  const [left, right] = [unwrap(node.left), literalValue(unwrap(node.right))];
  if (!/^[=!]==?$/.test(node.operator)) return null;
  const isEqual = node.operator.startsWith('=') === outcome;
  if (left.type === 'UnaryExpression' && left.operator === 'typeof')
    return isEqual && TYPES_OF_PRESENT_VALUES.includes(right) ? of(left.argument, false) : null;
  return right === null && node.operator.length === 2 && !isEqual ? of(left, false) : null;
}

/** Whether the expression reads well as a statement of its own. */
export function isAction(expression: Node): boolean {
  return /^((Optional)?Call|Await|Yield|Assignment|Update)Expression$/.test(
    unwrap(expression).type,
  );
}

export const isLoop = ({ type }: Node): boolean =>
  /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(type);
