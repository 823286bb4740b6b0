// Code that is there just in case, so that nobody minds if it never runs.
import type { Node } from '../../syntax/tree/ast.js';
import {
  dottedName,
  isCall,
  literalValue,
  NOT_LITERAL,
  unwrap,
} from '../../syntax/tree/dialect.js';

const GIVING_UP = /never|unreachable|exhaustive|assert|invariant|fail|die|panic|throw|error|warn/i;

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

function complains(code: Node): boolean {
  const node = code.type === 'ExpressionStatement' ? unwrap(code.expression) : code;
  if (node.type === 'ReturnStatement') return !!node.argument && complains(unwrap(node.argument));
  if (node.type === 'VariableDeclaration')
    return node.declarations.every(({ init }) => init && isFallback(init));
  return (
    node.type === 'ThrowStatement' ||
    (isCall(node) && GIVING_UP.test(dottedName(node.callee) ?? ''))
  );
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
export function onlyGivesUp(code: Node): boolean {
  const statements = statementsOf(code);
  return statements.some(complains) && statements.every((each) => complains(each) || leaves(each));
}

/** Whether it is empty, or just gets out. */
export function onlyLeaves(code: Node): boolean {
  return statementsOf(code).every(leaves);
}

/** Whether it gets out after a statement or two, such as a message or some tidying. */
export function leavesSoon(code: Node): boolean {
  const statements = statementsOf(code);
  const last = statements.at(-1);
  return !last || (statements.length <= 3 && (leaves(last) || complains(last)));
}
