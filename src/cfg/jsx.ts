// An element evaluates its name, attributes and children in order, and hands them to a factory that
// we cannot see.
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import { isComponentName } from '../syntax/tree/operands.js';
import type { Builder } from './builder.js';
import { lowerExpression, lowerThis } from './expressions.js';
import type { Step } from './step.js';
import { readVariable } from './variables.js';

export function lowerJsx(b: Builder, node: NodeOf<'JSXElement' | 'JSXFragment'>): Step {
  const inputs: Step[] = [];
  const add = (piece: Node | null | undefined): void => {
    switch (piece?.type) {
      case undefined:
      case 'JSXText':
      case 'JSXEmptyExpression':
        return;
      case 'JSXAttribute':
        return add(piece.value);
      case 'JSXExpressionContainer':
        return add(piece.expression);
      case 'JSXSpreadAttribute':
        return void inputs.push(
          b.emit('opaque', piece, null, [lowerExpression(b, piece.argument)]),
        );
      case 'JSXSpreadChild':
        return void inputs.push(
          b.emit('opaque', piece, null, [lowerExpression(b, piece.expression)]),
        );
      default:
        inputs.push(lowerExpression(b, piece!));
    }
  };
  // Finding the factory comes first, and can fail.
  b.emit('opaque', node, null);
  if (node.type === 'JSXElement') {
    const { name, attributes } = node.openingElement;
    if (isComponentName(name)) inputs.push(lowerComponentName(b, name));
    attributes.forEach(add);
  }
  node.children.forEach(add);
  return b.emit('opaque', node, null, inputs);
}

function lowerComponentName(b: Builder, name: Node): Step {
  if (name.type === 'JSXMemberExpression')
    return b.emit('get', name, name.property.name, [lowerComponentName(b, name.object)]);
  return name.type === 'JSXIdentifier' && name.name !== 'this'
    ? readVariable(b, name)
    : lowerThis(b, name);
}
