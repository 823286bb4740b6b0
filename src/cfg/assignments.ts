// Assignment, update and destructuring. A target's object and key are evaluated before the value.
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import { isMember, unwrap } from '../syntax/tree/dialect.js';
import { membersOf } from '../syntax/tree/members.js';
import { lowerKey, lowerReceiver, withKey } from './accesses.js';
import type { Builder } from './builder.js';
import { branchOnOperand, type ShortCircuit } from './conditions.js';
import { lowerExpression } from './expressions.js';
import { label } from './label.js';
import type { BinaryOperator, Step } from './step.js';
import { readVariable, writeVariable } from './variables.js';

interface Reference {
  read(): Step;
  write(value: Step): void;
}

function lowerReference(b: Builder, target: Node, isInitialization = false): Reference {
  const node = unwrap(target);
  if (node.type === 'Identifier') {
    // Finding the name in a `with` object can run a proxy trap.
    if (b.bindings.dynamicNames.has(node)) readVariable(b, node);
    return {
      read: () => readVariable(b, node),
      write: (value) => writeVariable(b, node, value, isInitialization),
    };
  }
  if (isMember(node)) {
    const object = lowerReceiver(b, node.object);
    const { name, key } = lowerKey(b, node);
    return {
      read: () => b.emit('get', node, name, withKey([object], key)),
      write: (value) => void b.emit('set', node, name, withKey([object, value], key)),
    };
  }
  // Sloppy code may assign to a call, which throws.
  const failure = b.emit('opaque', node, null, [lowerExpression(b, node)]);
  return { read: () => failure, write: () => undefined };
}

/** Assigns what `produce` gives to a variable, property or pattern. */
export function assign(
  b: Builder,
  target: Node,
  isInitialization: boolean,
  produce: () => Step,
): Step {
  const node = unwrap(target);
  const { type } = node;
  if (type === 'AssignmentPattern')
    return assign(b, node.left, isInitialization, () => withDefault(b, node, produce()));
  const reference =
    type === 'ArrayPattern' || type === 'ObjectPattern'
      ? null
      : lowerReference(b, node, isInitialization);
  const value = produce();
  if (type === 'ArrayPattern') destructureArray(b, node, value, isInitialization);
  else if (type === 'ObjectPattern') destructureObject(b, node, value, isInitialization);
  else reference!.write(value);
  return value;
}

//   value ─undefined→ default ─┐
//     └──defined───────────────┴→ result
function withDefault(b: Builder, node: NodeOf<'AssignmentPattern'>, value: Step): Step {
  const result = b.temporary();
  const fallback = label(node.right);
  const done = label();
  b.append('write', node.left, result, [value]);
  b.branch(node.left, value, {
    test: 'undefined',
    construct: node,
    yes: fallback,
    no: done,
    isResult: false,
  });
  b.enter(fallback);
  b.append('write', node.right, result, [lowerExpression(b, node.right)]);
  b.enter(done);
  return b.append('read', node, result);
}

function destructureArray(
  b: Builder,
  pattern: NodeOf<'ArrayPattern'>,
  value: Step,
  isInitialization: boolean,
): void {
  const iterator = [b.emit('iterate', pattern, 'sync', [value])];
  for (const element of pattern.elements) {
    if (!element) b.emit('next', pattern, null, iterator);
    else if (element.type !== 'RestElement')
      assign(b, element, isInitialization, () => b.emit('next', element, null, iterator));
    else
      assign(b, element.argument, isInitialization, () =>
        b.emit('array', element, null, [b.emit('drain', element, null, iterator)]),
      );
  }
  b.emit('close', pattern, null, iterator);
}

function destructureObject(
  b: Builder,
  pattern: NodeOf<'ObjectPattern'>,
  value: Step,
  isInitialization: boolean,
): void {
  b.emit('require-object', pattern, null, [value]);
  for (const { kind, ast, computedKey, name, value: target } of membersOf(pattern)) {
    const key =
      computedKey && name === null
        ? b.emit('unary', computedKey, 'to-key', [lowerExpression(b, computedKey)])
        : null;
    assign(b, target!, isInitialization, () => {
      if (kind !== 'spread') return b.emit('get', ast, name, withKey([value], key));
      const rest = b.emit('object', ast, null);
      b.emit('copy', ast, null, [rest, value]);
      return rest;
    });
  }
}

export function lowerAssignment(b: Builder, node: NodeOf<'AssignmentExpression'>): Step {
  if (node.operator === '=')
    return assign(b, node.left, false, () => lowerExpression(b, node.right));
  const operator = node.operator.slice(0, -1);
  const reference = lowerReference(b, node.left);
  const old = reference.read();
  if (operator === '&&' || operator === '||' || operator === '??')
    return lowerLogicalAssignment(b, node, operator, reference, old);
  const value = b.emit('binary', node, operator as BinaryOperator, [
    old,
    lowerExpression(b, node.right),
  ]);
  reference.write(value);
  return value;
}

//   left ─→ right, assign ─┐
//     └──short circuit─────┴→ result
function lowerLogicalAssignment(
  b: Builder,
  node: NodeOf<'AssignmentExpression'>,
  operator: ShortCircuit,
  reference: Reference,
  old: Step,
): Step {
  const result = b.temporary();
  const done = label();
  b.append('write', node.left, result, [old]);
  branchOnOperand(b, node, operator, old, done);
  const value = lowerExpression(b, node.right);
  reference.write(value);
  b.append('write', node.right, result, [value]);
  b.enter(done);
  return b.append('read', node, result);
}

export function lowerUpdate(b: Builder, node: NodeOf<'UpdateExpression'>): Step {
  const reference = lowerReference(b, node.argument);
  const old = b.emit('unary', node, 'to-numeric', [reference.read()]);
  const value = b.append('unary', node, node.operator, [old]);
  reference.write(value);
  return node.prefix ? value : old;
}
