// The members of object literals, object patterns and classes, in one shape for both dialects.
import type * as t from '@babel/types';
import type { ClassNode, Node } from './ast.js';
import { keyName } from './dialect.js';

export type MemberKind =
  'value' | 'method' | 'get' | 'set' | 'constructor' | 'field' | 'static-block' | 'spread';

export interface Member {
  readonly kind: MemberKind;
  readonly ast: Node;
  /** The key's expression, where it has to be evaluated. */
  readonly computedKey: Node | null;
  readonly name: string | null;
  /** The value, function, initialiser, block or spread argument. */
  readonly value: Node | null;
  readonly isStatic: boolean;
  readonly decorators: readonly Node[];
}

interface Keyed {
  key: Node;
  computed?: boolean | null;
  static?: boolean;
  declare?: boolean | null;
  abstract?: boolean | null;
}

const NO_NODES: readonly Node[] = [];

export function decoratorsOf(node: Node): readonly Node[] {
  return (
    (node as { decorators?: t.Decorator[] | null }).decorators?.map(
      (decorator) => decorator.expression,
    ) ?? NO_NODES
  );
}

function keyed(kind: MemberKind, ast: Node & Keyed, value: Node | null | undefined): Member | null {
  const bodiless =
    ast.declare || ast.abstract || (value?.type as string) === 'TSEmptyBodyFunctionExpression';
  if (bodiless) return null;
  return {
    kind,
    ast,
    computedKey: ast.computed ? ast.key : null,
    name: keyName(ast.key, ast.computed),
    value: value ?? null,
    isStatic: ast.static ?? false,
    decorators: decoratorsOf(ast),
  };
}

/** Null for a member that only describes a type. */
function memberOf(ast: Node): Member | null {
  switch (ast.type) {
    case 'ObjectProperty':
      return keyed('value', ast, ast.value);
    case 'Property':
      return keyed(
        ast.kind === 'get' || ast.kind === 'set' ? ast.kind : ast.method ? 'method' : 'value',
        ast,
        ast.value,
      );
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      return keyed(ast.kind, ast, ast);
    case 'MethodDefinition':
      return keyed(ast.kind as MemberKind, ast, ast.value);
    case 'ClassProperty':
    case 'ClassPrivateProperty':
    case 'ClassAccessorProperty':
    case 'PropertyDefinition':
    case 'AccessorProperty':
      return keyed('field', ast, ast.value);
    case 'StaticBlock':
      return {
        kind: 'static-block',
        ast,
        computedKey: null,
        name: null,
        value: ast,
        isStatic: true,
        decorators: NO_NODES,
      };
    case 'SpreadElement':
    case 'RestElement':
      return {
        kind: 'spread',
        ast,
        computedKey: null,
        name: null,
        value: ast.argument,
        isStatic: false,
        decorators: NO_NODES,
      };
    default:
      return null;
  }
}

export function membersOf(node: t.ObjectExpression | t.ObjectPattern | ClassNode): Member[] {
  const members: Member[] = [];
  for (const ast of 'properties' in node ? node.properties : node.body.body) {
    const member = memberOf(ast);
    if (member) members.push(member);
  }
  return members;
}
