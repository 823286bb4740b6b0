// Runs of one logical operator, which the AST nests two operands at a time.
import type { Node, NodeOf } from './ast.js';
import { unwrap } from './dialect.js';
import { lengthOf } from './location.js';

/** The operands of `a && b && c`, or of the same with `||` or `??`. */
export interface Chain {
  readonly operator: NodeOf<'LogicalExpression'>['operator'];
  readonly operands: readonly Node[];
}

/** The whole chains among these nodes, under each of their operands without its `!`. */
export function chainsByOperand(nodes: readonly Node[]): Map<Node, Chain> {
  const chains = new Map<Node, Chain>();
  const seen = new Set<Node>();
  const wholes = nodes.filter((node) => node.type === 'LogicalExpression');
  for (const whole of wholes.sort((a, b) => lengthOf(b) - lengthOf(a))) {
    if (seen.has(whole)) continue;
    const chain = { operator: whole.operator, operands: operandsOf(whole, seen) };
    for (const operand of chain.operands) chains.set(withoutNot(operand), chain);
  }
  return chains;
}

/** Adds the nodes that join them to `links`. */
export function operandsOf(whole: NodeOf<'LogicalExpression'>, links: Set<Node>): Node[] {
  const operands: Node[] = [];
  const pending: Node[] = [whole];
  for (let node = pending.pop(); node; node = pending.pop()) {
    node = unwrap(node);
    if (node.type === 'LogicalExpression' && node.operator === whole.operator) {
      links.add(node);
      pending.push(node.right, node.left);
    } else operands.push(node);
  }
  return operands;
}

export function withoutNot(node: Node): Node {
  node = unwrap(node);
  while (node.type === 'UnaryExpression' && node.operator === '!') node = unwrap(node.argument);
  return node;
}
