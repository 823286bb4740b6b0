// Finds statement lists, a statement's true start, and the ancestors of a node.
import type { Node } from './ast.js';
import { childrenOf, isFunction } from './children.js';
import { namespaceOf } from './erasure.js';
import { contains, startOf } from './location.js';
import { withoutExport } from './patterns.js';

/** The lists of statements directly in a statement or function. */
export function statementListsOf(statement: Node): (readonly Node[])[] {
  const node = withoutExport(statement);
  switch (node.type) {
    case 'Program':
    case 'BlockStatement':
    case 'StaticBlock':
      return [node.body];
    case 'SwitchStatement':
      return node.cases.map(({ consequent }) => consequent);
    case 'TSModuleDeclaration':
      return [namespaceOf(node).statements];
    default:
      return isFunction(node) &&
        'params' in node &&
        'body' in node &&
        node.body?.type === 'BlockStatement'
        ? [node.body.body]
        : [];
  }
}

/**
 * In ESTree, the decorators of `@sealed export class A {}` lie before the range of the statement.
 */
export function startOfStatement(statement: Node): number {
  const { decorators } = withoutExport(statement) as { decorators?: Node[] | null };
  return Math.min(startOf(statement), startOf(decorators?.[0] ?? statement));
}

/** The nodes from `root` down to the parent of `target`. */
export function ancestorsOf(target: Node, root: Node): Node[] {
  const ancestors: Node[] = [];
  for (let node: Node | undefined = root; node && node !== target;) {
    ancestors.push(node);
    const children: Node[] = childrenOf(node);
    node = children.includes(target)
      ? target
      : children.findLast((child) => contains(child, target));
  }
  return ancestors;
}
