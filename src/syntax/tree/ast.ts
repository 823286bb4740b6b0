// The node types of both dialects. Where Babel and ESTree agree, Babel's declarations serve for
// both.
import type * as t from '@babel/types';

interface EstreeBase {
  start?: number | null;
  end?: number | null;
  range?: [number, number];
  loc?: t.SourceLocation | null;
  extra?: Record<string, unknown>;
}

interface EstreeLiteral extends EstreeBase {
  type: 'Literal';
  value: Primitive | RegExp;
  regex?: { flags: string };
  bigint?: string;
}

interface EstreeMember extends EstreeBase {
  type: 'Property' | 'MethodDefinition' | 'PropertyDefinition' | 'AccessorProperty';
  kind?: 'init' | 'method' | 'constructor' | 'get' | 'set';
  key: Node;
  value: Node | null;
  computed: boolean;
  method?: boolean;
}

interface ChainExpression extends EstreeBase {
  type: 'ChainExpression';
  expression: Node;
}

interface PrivateIdentifier extends EstreeBase {
  type: 'PrivateIdentifier';
  name: string;
}

export type Node = t.Node | EstreeLiteral | EstreeMember | ChainExpression | PrivateIdentifier;
export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;
export type Program = t.Program;
export type FunctionNode = t.Function;
export type ClassNode = t.Class;
export type Name = t.Identifier | t.JSXIdentifier;
export type Primitive = string | number | bigint | boolean | null | undefined;

/** What the public interface accepts as a node, from any parser. */
export interface AstNode {
  readonly type: string;
}

export function isNode(value: unknown): value is Node {
  return (
    typeof value === 'object' &&
    value !== null &&
    typeof (value as Partial<AstNode>).type === 'string'
  );
}
