// Expressions that Babel and ESTree spell differently, behind one view each.
import type * as t from '@babel/types';
import type { Node, Primitive } from './ast.js';

export type MemberNode = t.MemberExpression | t.OptionalMemberExpression;
export type CallNode = t.CallExpression | t.OptionalCallExpression;

/** What a wrapper with no run-time meaning wraps, or null for any other node. */
function wrapped(node: Node): Node | null {
  switch (node.type) {
    case 'ChainExpression':
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return node.expression;
    default:
      return null;
  }
}

/** Strips parentheses, type assertions and ESTree's chain marker. */
export function unwrap(node: Node): Node {
  for (let inner = wrapped(node); inner; inner = wrapped(node)) node = inner;
  return node;
}

/** Whether a `?.` inside this operand stops short of the access that uses it, as in `(a?.b).c`. */
export function closesChain(operand: Node): boolean {
  for (let node: Node | null = operand; node; node = wrapped(node)) {
    if (
      node.extra?.parenthesized ||
      node.type === 'ChainExpression' ||
      node.type === 'ParenthesizedExpression'
    )
      return true;
  }
  return false;
}

export function isMember(node: Node): node is MemberNode {
  const { type } = node;
  return type === 'MemberExpression' || type === 'OptionalMemberExpression';
}

export function isCall(node: Node): node is CallNode {
  const { type } = node;
  return (
    (type === 'CallExpression' && node.callee.type !== 'Import') ||
    type === 'OptionalCallExpression'
  );
}

/** The arguments of `import(…)`, or null for any other node. */
export function importArguments(node: Node): Node[] | null {
  if (node.type === 'ImportExpression')
    return node.options ? [node.source, node.options] : [node.source];
  return node.type === 'CallExpression' && node.callee.type === 'Import' ? node.arguments : null;
}

/** The flags of a regular expression literal, or null for any other node. */
export function regExpFlags(node: Node): string | null {
  if (node.type === 'RegExpLiteral') return node.flags;
  return node.type === 'Literal' && node.regex ? node.regex.flags : null;
}

export const NOT_LITERAL = Symbol('not a literal');

export function literalValue(node: Node): Primitive | typeof NOT_LITERAL {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'NullLiteral':
      return null;
    case 'BigIntLiteral':
      return BigInt(node.value);
    case 'Literal':
      if (node.regex) return NOT_LITERAL;
      return node.bigint === undefined ? (node.value as Primitive) : BigInt(node.bigint);
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? node.quasis[0].value.cooked : NOT_LITERAL;
    default:
      return NOT_LITERAL;
  }
}

/** `#name` for a private name, or null for any other node. */
export function privateName(node: Node): string | null {
  if (node.type === 'PrivateName') return `#${node.id.name}`;
  return node.type === 'PrivateIdentifier' ? `#${node.name}` : null;
}

/** The name that a property key spells out, or null where only a run can tell. */
export function keyName(key: Node, computed: boolean | null | undefined): string | null {
  if (!computed && key.type === 'Identifier') return key.name;
  const value = literalValue(key);
  return value === NOT_LITERAL ? privateName(key) : String(value);
}

/** `a.b.c` as text, for a chain of names; otherwise null. */
export function dottedName(expression: Node): string | null {
  let suffix = '';
  let node = unwrap(expression);
  for (; isMember(node); node = unwrap(node.object)) {
    const name = keyName(node.property, node.computed);
    if (name === null) return null;
    suffix = `.${name}${suffix}`;
  }
  if (node.type === 'ThisExpression') return `this${suffix}`;
  return node.type === 'Identifier' ? node.name + suffix : null;
}

type StatementList = t.Program | t.BlockStatement;

/** ESTree keeps directives among the statements; Babel keeps them apart. */
export function isDirective(node: Node): boolean {
  return (
    node.type === 'ExpressionStatement' &&
    typeof (node as { directive?: unknown }).directive === 'string'
  );
}

export function directivesOf(block: StatementList): Node[] {
  const firstStatement = block.body.findIndex((statement) => !isDirective(statement));
  return [
    ...(block.directives ?? []),
    ...block.body.slice(0, firstStatement < 0 ? undefined : firstStatement),
  ];
}

export function hasUseStrict(block: StatementList): boolean {
  return directivesOf(block).some(
    (node) =>
      (node.type === 'Directive'
        ? node.value.value
        : (node as { directive?: string }).directive) === 'use strict',
  );
}
