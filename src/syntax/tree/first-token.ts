// Tells when an expression needs parentheses after an edit has moved it to the front.
import type { Node } from './ast.js';
import { childrenOf } from './children.js';
import { startOf } from './location.js';

const STATEMENT_LOOKALIKES = new Set([
  'FunctionExpression',
  'ClassExpression',
  'ObjectExpression',
  'ObjectPattern',
]);

/**
 * Whether an expression starts with a function, class, object literal or `let`. Without parentheses
 * it would be read as a declaration or a block where it comes first in a statement, a `for`, an
 * arrow's body or an `export default`.
 */
export function opensLikeStatement(expression: Node): boolean {
  const start = startOf(expression);
  for (let node: Node | undefined = expression; node;) {
    if (STATEMENT_LOOKALIKES.has(node.type)) return true;
    if (node.type === 'Identifier') return node.name === 'let';
    node = childrenOf(node).find((child) => startOf(child) === start);
  }
  return false;
}
