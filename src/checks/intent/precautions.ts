// Code that is there just in case, so that nobody minds if it never runs.
import type { Node } from '../../syntax/tree/ast.js';
import {
  dottedName,
  isCall,
  literalValue,
  NOT_LITERAL,
  unwrap,
  type CallNode,
} from '../../syntax/tree/dialect.js';
import type { FunctionValues } from '../../values/function-values.js';
import { nameHas } from './words.js';

function statementsOf(code: Node): readonly Node[] {
  if (code.type === 'SwitchCase') return code.consequent.flatMap(statementsOf);
  return code.type === 'BlockStatement' ? code.body : [code];
}

/** A value that stands in for a missing one: a literal, an empty container, or a name. */
export function isFallback(code: Node): boolean {
  const node = unwrap(code);
  if (node.type === 'UnaryExpression') return isFallback(node.argument);
  if (node.type === 'ArrayExpression' || node.type === 'ObjectExpression') return true;
  return literalValue(node) !== NOT_LITERAL || dottedName(node) !== null;
}

/** Whether a call is known never to return, or else is named like one that reports an error. */
function givesUp(values: FunctionValues, call: CallNode): boolean {
  const name = dottedName(call.callee) ?? '';
  return neverReturns(values, call) || nameHas(name, 'unreached') || nameHas(name, 'complaint');
}

export function neverReturns({ cfg, surroundings }: FunctionValues, call: Node): boolean {
  return cfg
    .stepsWithin(call)
    .some((step) => step.ast === call && surroundings.callees.neverReturns(cfg, step));
}

function complains(values: FunctionValues, code: Node): boolean {
  const node = code.type === 'ExpressionStatement' ? unwrap(code.expression) : code;
  if (node.type === 'ReturnStatement')
    return !!node.argument && complains(values, unwrap(node.argument));
  if (node.type === 'VariableDeclaration')
    return node.declarations.every(({ init }) => init && isFallback(init));
  return node.type === 'ThrowStatement' || (isCall(node) && givesUp(values, node));
}

function leaves(code: Node): boolean {
  if (code.type === 'ReturnStatement') return !code.argument || isFallback(code.argument);
  return (
    code.type === 'BreakStatement' ||
    code.type === 'ContinueStatement' ||
    code.type === 'EmptyStatement'
  );
}

/** Whether it throws, or reports an error, and does no other work. */
export function onlyGivesUp(values: FunctionValues, code: Node): boolean {
  const statements = statementsOf(code);
  return (
    statements.some((each) => complains(values, each)) &&
    statements.every((each) => complains(values, each) || leaves(each))
  );
}

/** Whether it is empty, or just gets out. */
export function onlyLeaves(code: Node): boolean {
  return statementsOf(code).every(leaves);
}

/** Whether it gets out after a statement or two, such as a message or some tidying. */
export function leavesSoon(values: FunctionValues, code: Node): boolean {
  const statements = statementsOf(code);
  const last = statements.at(-1);
  return !last || (statements.length <= 3 && (leaves(last) || complains(values, last)));
}
