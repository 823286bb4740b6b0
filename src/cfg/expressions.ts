// Lowers an expression to steps in a `Builder`. Accesses, assignments, conditions, objects and JSX
// are passed on to the files beside this one.
import { thisBodyOf } from '../syntax/binding/scope.js';
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import {
  importArguments,
  isCall,
  isMember,
  literalValue,
  NOT_LITERAL,
  privateName,
  regExpFlags,
  unwrap,
} from '../syntax/tree/dialect.js';
import { lowerAccess, lowerArguments, lowerList } from './accesses.js';
import { lowerAssignment, lowerUpdate } from './assignments.js';
import type { Builder } from './builder.js';
import { lowerConditional, lowerLogical } from './conditions.js';
import { lowerJsx } from './jsx.js';
import { label } from './label.js';
import { lowerClass, lowerFunction, lowerObject } from './objects.js';
import { lowerOpaque } from './opaque.js';
import type { Step } from './step.js';
import { readVariable } from './variables.js';

/** Returns the step that gives the expression's value. */
export function lowerExpression(b: Builder, expression: Node): Step {
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
      return readVariable(b, node);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
    case 'OptionalCallExpression':
      return lowerAccess(b, node);
    case 'CallExpression':
      return isCall(node) ? lowerAccess(b, node) : lowerOther(b, node);
    case 'ThisExpression':
      return lowerThis(b, node);
    case 'BinaryExpression':
      return lowerBinary(b, node);
    case 'AssignmentExpression':
      return lowerAssignment(b, node);
    case 'LogicalExpression':
      return lowerLogical(b, node);
    case 'UnaryExpression':
      return lowerUnary(b, node);
    case 'UpdateExpression':
      return lowerUpdate(b, node);
    case 'ConditionalExpression':
      return lowerConditional(b, node);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return lowerFunction(b, node);
    case 'ObjectExpression':
      return lowerObject(b, node);
    case 'ArrayExpression':
      return b.emit('array', node, null, lowerList(b, node, node.elements));
    case 'NewExpression':
      return b.emit('new', node, null, lowerArguments(b, node, [lowerExpression(b, node.callee)]));
    case 'SequenceExpression':
      return lowerList(b, node, node.expressions).pop()!;
    case 'TemplateLiteral':
      return node.expressions.length > 0 ? lowerTemplate(b, node) : lowerOther(b, node);
    case 'TaggedTemplateExpression':
      return lowerTaggedTemplate(b, node);
    case 'ClassExpression':
      return lowerClass(b, node);
    case 'AwaitExpression':
      return b.emit('await', node, null, [lowerExpression(b, node.argument)]);
    case 'YieldExpression':
      return lowerYield(b, node);
    case 'MetaProperty':
      return b.emit('meta', node, `${node.meta.name}.${node.property.name}`);
    case 'JSXElement':
    case 'JSXFragment':
      return lowerJsx(b, node);
    default:
      return lowerOther(b, node);
  }
}

/** As `lowerExpression`, for a value that a slice may leave out. */
export function lowerValue(b: Builder, expression: Node): Step {
  const outer = b.part;
  b.enterPart('value', expression);
  const value = lowerExpression(b, expression);
  b.part = outer;
  return value;
}

/** Literals, `import()`, and syntax of an unknown type. */
function lowerOther(b: Builder, node: Node): Step {
  const literal = literalValue(node);
  if (literal !== NOT_LITERAL) return b.constant(node, literal);
  const flags = regExpFlags(node);
  if (flags !== null) return b.emit('regexp', node, flags);
  const name = privateName(node);
  if (name !== null) return b.constant(node, name);
  const imported = importArguments(node);
  return imported
    ? b.emit('opaque', node, null, lowerList(b, node, imported))
    : lowerOpaque(b, node);
}

/** In a derived constructor, `this` throws until `super()` has returned. */
export function lowerThis(b: Builder, node: Node): Step {
  return b.emit('this', node, null, undefined, thisBodyOf(b.body).isDerivedConstructor);
}

function lowerBinary(b: Builder, whole: NodeOf<'BinaryExpression'>): Step {
  const operators: NodeOf<'BinaryExpression'>[] = [];
  let left: Node = whole;
  for (; left.type === 'BinaryExpression' && left.operator !== '|>'; left = unwrap(left.left))
    operators.push(left);
  let value = left.type === 'BinaryExpression' ? lowerOpaque(b, left) : lowerExpression(b, left);
  for (let node = operators.pop(); node && node.operator !== '|>'; node = operators.pop()) {
    value = b.emit('binary', node, node.operator, [value, lowerExpression(b, node.right)]);
  }
  return value;
}

function lowerUnary(b: Builder, node: NodeOf<'UnaryExpression'>): Step {
  const argument = unwrap(node.argument);
  if (node.operator === 'delete' && isMember(argument)) return lowerAccess(b, argument, true);
  const operand = lowerExpression(b, argument);
  if (node.operator === 'delete' || node.operator === 'throw')
    return b.emit('opaque', node, null, [operand]);
  // `-1` and `void 0` are how those constants are spelled.
  if (operand.op === 'constant' && node.operator === 'void') return b.constant(node, undefined);
  if (operand.op === 'constant' && node.operator === '-' && typeof operand.detail === 'number')
    return b.constant(node, -operand.detail);
  return b.emit('unary', node, node.operator, [operand]);
}

/** Each substitution becomes a string before the next is evaluated. */
function lowerTemplate(b: Builder, node: NodeOf<'TemplateLiteral'>): Step {
  const strings: Step[] = [];
  node.quasis.forEach((quasi, index) => {
    if (quasi.value.cooked) strings.push(b.constant(node, quasi.value.cooked));
    const expression = node.expressions.at(index);
    if (expression)
      strings.push(b.emit('unary', expression, 'to-string', [lowerExpression(b, expression)]));
  });
  return b.emit('concat', node, null, strings);
}

function lowerTaggedTemplate(b: Builder, node: NodeOf<'TaggedTemplateExpression'>): Step {
  const tag = lowerExpression(b, node.tag);
  const receiver = tag.op === 'get' && isMember(unwrap(node.tag)) ? [tag.inputs[0]] : [];
  const inputs = [tag, ...receiver, b.emit('opaque', node.quasi, null, undefined, false)];
  return b.emit(
    receiver.length > 0 ? 'invoke' : 'call',
    node,
    null,
    lowerList(b, node, node.quasi.expressions, inputs),
  );
}

//   yield ─next→ …      ─exception→ handler      ─return→ cleanups, END
function lowerYield(b: Builder, node: NodeOf<'YieldExpression'>): Step {
  const value = node.argument ? lowerExpression(b, node.argument) : b.constant(node, undefined);
  const step = b.append('yield', node, node.delegate ?? false, [value]);
  if (b.jumps.followsExceptions) {
    b.jumps.forkException();
    b.jumps.fork(b.jumps.onReturn);
    b.begin(label());
  }
  return step;
}
