// Finds the names that patterns and declarations bind.
import type { Node, NodeOf } from './ast.js';
import { unwrap } from './dialect.js';
import { leftmostName } from './erasure.js';
import { decoratorsOf, membersOf } from './members.js';

/**
 * Calls `onName` for each variable that a pattern assigns, and `onExpression` for each expression
 * in it.
 */
export function walkPattern(
  pattern: Node,
  onName: (name: NodeOf<'Identifier'>) => void,
  onExpression?: (expression: Node) => void,
): void {
  const node = unwrap(pattern);
  switch (node.type) {
    case 'Identifier':
      return onName(node);
    case 'AssignmentPattern':
      onExpression?.(node.right);
      return walkPattern(node.left, onName, onExpression);
    case 'RestElement':
      return walkPattern(node.argument, onName, onExpression);
    case 'TSParameterProperty':
      return walkPattern(node.parameter, onName, onExpression);
    case 'ArrayPattern':
      for (const element of node.elements) if (element) walkPattern(element, onName, onExpression);
      return;
    case 'ObjectPattern':
      for (const { computedKey, value } of membersOf(node)) {
        if (computedKey) onExpression?.(computedKey);
        walkPattern(value!, onName, onExpression);
      }
      return;
    default:
      return onExpression?.(node);
  }
}

export function namesIn(pattern: Node): NodeOf<'Identifier'>[] {
  const names: NodeOf<'Identifier'>[] = [];
  walkPattern(pattern, (name) => names.push(name));
  return names;
}

/** The variables that a declaration statement declares. */
export function declaredNames(declaration: Node): NodeOf<'Identifier'>[] {
  if (declaration.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id }) => namesIn(id));
  const { id } = declaration as { id?: Node | null };
  const name = id && leftmostName(id);
  return name?.type === 'Identifier' ? [name] : [];
}

/** The declaration inside `export …`, or the statement itself. */
export function withoutExport(statement: Node): Node {
  const { type } = statement;
  const isExport = type === 'ExportNamedDeclaration' || type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

/**
 * Babel hangs the decorators of `@inject x = 1` on the name; ESTree hangs them on the whole
 * parameter.
 */
export function parameterDecorators(parameter: Node): readonly Node[] {
  const own = decoratorsOf(parameter);
  return own.length === 0 && parameter.type === 'AssignmentPattern'
    ? decoratorsOf(parameter.left)
    : own;
}
