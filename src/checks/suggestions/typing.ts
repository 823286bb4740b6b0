// Edits that keep what a program does, and yet change the types that TypeScript infers for it.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { isFunction } from '../../syntax/tree/children.js';
import { dottedName, isCall, isMember } from '../../syntax/tree/dialect.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import { ancestorsOf } from '../../syntax/tree/statements.js';
import { isLoop, someNode, someOwnNode, targetOf } from './shapes.js';

export function isTypeChecked({ source }: LoweredFile): boolean {
  return (
    source.isTypeScript() || source.comments.some(({ value }) => /^\s*@ts-check\b/.test(value))
  );
}

/** The function that holds the node, or the program. */
export function scopeOf({ source: { program } }: LoweredFile, node: Node): Node {
  return ancestorsOf(node, program).findLast(isFunction) ?? program;
}

function declaresReturnType(file: LoweredFile, inner: Node): boolean {
  const scope = scopeOf(file, inner);
  return 'returnType' in scope && !!scope.returnType;
}

/** Whether the function's inferred type depends on a `return` or `yield` in the removed code. */
export function shapesReturnType(file: LoweredFile, removed: Node): boolean {
  const givesValue = (node: Node): boolean =>
    node.type === 'YieldExpression' || (node.type === 'ReturnStatement' && !!node.argument);
  return someOwnNode(removed, givesValue) && !declaresReturnType(file, removed);
}

/** Whether code that can run after `part` mentions this name. */
export function isMentionedAfter(file: LoweredFile, part: Node, name: string): boolean {
  const scope = scopeOf(file, part);
  const loop = ancestorsOf(part, scope).find(isLoop);
  const from = loop ? startOf(loop) : endOf(part);
  return someNode(
    scope,
    (node) => startOf(node) >= from && !contains(part, node) && dottedName(node) === name,
  );
}

/** Whether an assignment in the statement decides the type that later code sees. */
export function assignsForLater(file: LoweredFile, statement: Node): boolean {
  const isNeeded = (node: Node): boolean => {
    const name = dottedName(node);
    // A constructor has to assign its fields.
    return name !== null && (name.startsWith('this.') || isMentionedAfter(file, statement, name));
  };
  return someOwnNode(statement, (node) => {
    const target = targetOf(node);
    return !!target && (isMember(target) ? isNeeded(target) : someNode(target, isNeeded));
  });
}

/**
 * Whether the expression's type is only checked where it stands, so that a narrower one goes no
 * further.
 */
export function isTypeConsumed(file: LoweredFile, node: Node, parent: Node): boolean {
  switch (parent.type) {
    case 'ExpressionStatement':
    case 'JSXExpressionContainer':
    case 'TemplateLiteral':
      return true;
    case 'ReturnStatement':
      return declaresReturnType(file, node);
    default:
      // A generic call can hand the type of its argument on.
      return (
        isCall(parent) &&
        ancestorsOf(parent, scopeOf(file, parent)).at(-1)?.type === 'ExpressionStatement'
      );
  }
}
