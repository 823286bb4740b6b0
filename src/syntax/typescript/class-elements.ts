// A class's members as TypeScript sees them, in one shape for both dialects. Unlike members.ts,
// this includes those that are erased.
import type { ClassNode, Node } from '../tree/ast.js';
import { keyName } from '../tree/dialect.js';

/** The head of a function, method or overload. */
export interface Signature {
  readonly params: readonly Node[];
  readonly typeParameters?: Node | null;
  readonly returnType?: { readonly typeAnnotation: Node } | null;
}

export interface Modifiers {
  readonly accessibility?: string | null;
  readonly static?: boolean | null;
  readonly abstract?: boolean | null;
  readonly readonly?: boolean | null;
  readonly optional?: boolean | null;
}

export interface ClassElement {
  readonly kind: 'field' | 'method' | 'constructor' | 'get' | 'set';
  readonly ast: Node & Modifiers;
  readonly key: Node;
  readonly computedKey: Node | null;
  readonly name: string | null;
  /** Null for a field. */
  readonly signature: Signature | null;
  readonly initializer: Node | null;
  readonly isAbstract: boolean;
  /** An overload, or a `declare` or `abstract` member. */
  readonly isErased: boolean;
}

interface Keyed extends Modifiers {
  readonly key: Node;
  readonly kind?: ClassElement['kind'];
  readonly computed?: boolean | null;
  readonly declare?: boolean | null;
  readonly value?: Node | null;
}

/** All but static blocks and index signatures. */
export function elementsOf(node: ClassNode): ClassElement[] {
  return node.body.body.filter((ast) => 'key' in ast).map((ast) => elementOf(ast));
}

function elementOf(ast: Node & Keyed): ClassElement {
  const { key, kind = 'field', computed, declare, value }: Keyed = ast;
  // ESTree holds a method's function in `value`. In Babel the method is the function.
  const signature = kind === 'field' ? null : ((value ?? ast) as Signature & { body?: unknown });
  const isAbstract = !!ast.abstract || ast.type.startsWith('TSAbstract');
  return {
    kind,
    ast,
    key,
    computedKey: computed ? key : null,
    name: keyName(key, computed),
    signature,
    initializer: signature ? null : (value ?? null),
    isAbstract,
    isErased: isAbstract || (signature ? !signature.body : !!declare),
  };
}

/** For each overload signature, the method that implements it. */
export function implementationsOf(elements: readonly ClassElement[]): Map<Node, Node> {
  const implementations = new Map<Node, Node>();
  let next: ClassElement | null = null;
  for (const element of elements.toReversed()) {
    if (element.signature && !element.isErased) next = element;
    else if (element.signature && !element.isAbstract && next?.name === element.name)
      implementations.set(element.ast, next.ast);
    else next = null;
  }
  return implementations;
}
