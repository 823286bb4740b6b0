// Slips within one condition, told by its syntax.
import type { Step } from '../../cfg/step.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { withoutNot, type Chain } from '../../syntax/tree/chains.js';
import { literalValue, unwrap } from '../../syntax/tree/dialect.js';
import { endOf, startOf } from '../../syntax/tree/location.js';

/** As in `a || a`, where the second was meant to be something else. */
export function isRepeatedIn(file: SourceFile, { operands }: Chain, operand: Node): boolean {
  const index = operands.findIndex((each) => withoutNot(each) === operand);
  return (
    index > 0 &&
    operands.slice(0, index).some((each) => areSpelledAlike(file, each, operands[index]))
  );
}

export function areSpelledAlike({ source }: SourceFile, a: Node, b: Node): boolean {
  if (source === undefined || a.type !== b.type) return false;
  // Space around a line break is layout. Any other may be inside a string.
  const textOf = (node: Node): string =>
    source.slice(startOf(node), endOf(node)).replace(/\s*\n\s*/g, ' ');
  return textOf(a) === textOf(b);
}

/**
 * A comparison with a particular value, such as 'admin' or 5. One with null, '' or 0 does not
 * count, since it is often repeated just to be safe.
 */
export function isPointedComparison(node: Node): boolean {
  if (node.type !== 'BinaryExpression') return false;
  const sides = [node.left, node.right].map(unwrap);
  if (/^[<>]/.test(node.operator)) return sides.every((side) => literalValue(side) !== 0);
  const isTypeof = sides.some(
    (side) => side.type === 'UnaryExpression' && side.operator === 'typeof',
  );
  const isEmpty = (side: Node): boolean =>
    !literalValue(side) || (side.type === 'Identifier' && side.name === 'undefined');
  return !isTypeof && !sides.some(isEmpty);
}

/** As in `x > 5 || x > 9`, or `key !== 'a' || key !== 'b'`. */
export function isSubsumedIn({ operands }: Chain, operand: Node, guards: readonly Step[]): boolean {
  const isSibling = ({ ast }: Step): boolean =>
    isPointedComparison(ast) && operands.some((each) => withoutNot(each) === ast);
  return isPointedComparison(operand) && guards.length > 0 && guards.every(isSibling);
}

/** As in `key === 'a' || 'b'`. */
export function isStrandedLiteral({ operator, operands }: Chain, operand: Node): boolean {
  const value = literalValue(operand);
  const before = operands[operands.indexOf(operand) - 1];
  if (operator === '??' || before?.type !== 'BinaryExpression' || !value || value === true)
    return false;
  const isEquality = before.operator.startsWith(operator === '||' ? '==' : '!=');
  return (
    isEquality &&
    typeof value !== 'symbol' &&
    typeof literalValue(unwrap(before.right)) === typeof value
  );
}

/** As in `count ?? 0 > 0`, where the comparison takes the fallback for its operand. */
export function lacksParentheses({ operator, operands }: Chain, operand: Node): boolean {
  return operator !== '&&' && operand.type === 'BinaryExpression' && operands.indexOf(operand) > 0;
}
