// Lowers syntax of a type that we do not know, assuming the worst of it.
import type { Node } from '../syntax/tree/ast.js';
import { isFunction, walk } from '../syntax/tree/children.js';
import type { Builder } from './builder.js';
import { label } from './label.js';
import type { Step } from './step.js';

const JUMPING_TYPES = new Set([
  'BreakStatement',
  'ContinueStatement',
  'ReturnStatement',
  'YieldExpression',
]);

/**
 * A node of an unknown type may do anything. If there is a jump in it, it may also go wherever a
 * jump can.
 */
export function lowerOpaque(b: Builder, node: Node): Step {
  const step = b.emit('opaque', node, null);
  let mayJump = false;
  walk(node, (inner) => {
    mayJump ||= JUMPING_TYPES.has(inner.type);
    return !isFunction(inner);
  });
  if (!mayJump) return step;
  b.append('jump', node, null, [step]);
  b.jumps.fork(b.jumps.onReturn);
  for (const { onBreak, onContinue } of b.jumps.targets) {
    b.jumps.fork(onBreak);
    if (onContinue) b.jumps.fork(onContinue);
  }
  b.begin(label());
  return step;
}
