// Which children of each known node type run, for the binder's walk.
import type { Node } from './ast.js';

type Visit = (operand: Node | null | undefined) => void;

/**
 * Visits the run-time children of a node that declares and assigns nothing itself, last first.
 * Returns false for a type that it does not know.
 */
export function forEachOperand(node: Node, visit: Visit): boolean {
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      if (node.computed) visit(node.property);
      visit(node.object);
      break;
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      visitAll(node.arguments, visit);
      visit(node.callee);
      break;
    case 'BinaryExpression':
    case 'LogicalExpression':
      visit(node.right);
      visit(node.left);
      break;
    case 'ExpressionStatement':
    case 'ChainExpression':
    case 'ParenthesizedExpression':
    case 'JSXExpressionContainer':
    case 'JSXSpreadChild':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
    case 'TSExportAssignment':
    case 'TypeCastExpression':
      visit(node.expression);
      break;
    case 'ReturnStatement':
    case 'ThrowStatement':
    case 'UnaryExpression':
    case 'AwaitExpression':
    case 'YieldExpression':
    case 'SpreadElement':
    case 'JSXSpreadAttribute':
      visit(node.argument);
      break;
    case 'ConditionalExpression':
      visitAll([node.test, node.consequent, node.alternate], visit);
      break;
    case 'ArrayExpression':
      visitAll(node.elements, visit);
      break;
    case 'SequenceExpression':
    case 'TemplateLiteral':
      visitAll(node.expressions, visit);
      break;
    case 'TaggedTemplateExpression':
      visitAll([node.tag, node.quasi], visit);
      break;
    case 'ImportExpression':
      visitAll([node.source, node.options], visit);
      break;
    case 'WhileStatement':
    case 'DoWhileStatement':
      visitAll([node.test, node.body], visit);
      break;
    case 'ForStatement':
      visitAll([node.init, node.test, node.update, node.body], visit);
      break;
    case 'LabeledStatement':
      visit(node.body);
      break;
    case 'TryStatement':
      visitAll([node.block, node.handler, node.finalizer], visit);
      break;
    case 'JSXElement':
    case 'JSXFragment':
      visitAll(node.children, visit);
      if (node.type === 'JSXElement') visit(node.openingElement);
      break;
    case 'JSXOpeningElement':
      visitAll(node.attributes, visit);
      if (isComponentName(node.name)) visit(node.name);
      break;
    case 'JSXMemberExpression':
      visit(node.object);
      break;
    case 'JSXAttribute':
      visit(node.value);
      break;
    default:
      return LEAVES.has(node.type);
  }
  return true;
}

const LEAVES = new Set([
  'Literal',
  'StringLiteral',
  'NumericLiteral',
  'BooleanLiteral',
  'NullLiteral',
  'BigIntLiteral',
  'RegExpLiteral',
  'ThisExpression',
  'Super',
  'Import',
  'MetaProperty',
  'PrivateName',
  'PrivateIdentifier',
  'JSXText',
  'JSXEmptyExpression',
  'BreakStatement',
  'ContinueStatement',
  'EmptyStatement',
  'DebuggerStatement',
  'ExportAllDeclaration',
]);

function visitAll(nodes: readonly (Node | null | undefined)[], visit: Visit): void {
  for (let index = nodes.length - 1; index >= 0; index--) visit(nodes[index]);
}

/** `<Foo>` and `<a.b>` read a variable; `<div>` and `<my-tag>` are strings. */
export function isComponentName(name: Node): boolean {
  return (
    name.type === 'JSXMemberExpression' ||
    (name.type === 'JSXIdentifier' && !/^[a-z]|-/.test(name.name))
  );
}
