// What TypeScript and Flow annotations say of a value, as far as this file spells it out.
import type { Node, Program } from '../tree/ast.js';
import { keyName } from '../tree/dialect.js';
import { withoutExport } from '../tree/patterns.js';

const PRIMITIVES = new Set([
  ...['String', 'Number', 'Boolean', 'BigInt', 'Symbol', 'Null', 'Undefined', 'Void', 'Never'].map(
    (name) => `TS${name}Keyword`,
  ),
  ...['String', 'Number', 'Boolean', 'BigInt', 'Symbol', 'Void'].map(
    (name) => `${name}TypeAnnotation`,
  ),
  ...['String', 'Number', 'Boolean', 'Null'].map((name) => `${name}LiteralTypeAnnotation`),
  'TSLiteralType',
  'TSTemplateLiteralType',
  'TSEnumDeclaration',
]);
const DECLARATIONS = new Set([
  'TSTypeAliasDeclaration',
  'TSInterfaceDeclaration',
  'TSEnumDeclaration',
  'ClassDeclaration',
  'TypeAlias',
]);
const LISTS = new Set(['Array', 'ReadonlyArray', 'Set', 'ReadonlySet']);

/** Aliases can form a cycle, so they are followed only this far. */
const MAX_ALIASES = 8;

/** The type written on a name, pattern, parameter or field. */
export function annotationOf(node: Node | null | undefined): Node | null {
  if (node?.type === 'TSParameterProperty') return annotationOf(node.parameter);
  if (node?.type === 'AssignmentPattern') return annotationOf(node.left);
  const { typeAnnotation } = (node ?? {}) as { typeAnnotation?: { typeAnnotation?: Node } | null };
  return typeAnnotation?.typeAnnotation ?? null;
}

export class DeclaredTypes {
  readonly #declarations = new Map<string, Node>();

  constructor(program: Program) {
    for (const node of program.body.map(withoutExport)) {
      const { id } = node as { id?: Node | null };
      if (DECLARATIONS.has(node.type) && id?.type === 'Identifier')
        this.#declarations.set(id.name, node);
    }
  }

  isPrimitive(type: Node | null): boolean {
    return type !== null && this.#alternativesOf(type).every((each) => PRIMITIVES.has(each.type));
  }

  /**
   * The type of a property, or with no key, of an element. Null unless just one alternative is an
   * object.
   */
  memberOf(type: Node | null, key: string | null): Node | null {
    const objects = type
      ? this.#alternativesOf(type).filter((each) => !PRIMITIVES.has(each.type))
      : [];
    if (objects.length !== 1) return null;
    const [object] = objects;
    if (key === null) return elementOf(object);
    for (const member of membersOfType(object)) {
      if (member.type === 'ObjectTypeProperty' && keyName(member.key, false) === key)
        return member.value;
      if (nameOfMember(member) === key) return annotationOf(member);
    }
    return null;
  }

  #alternativesOf(type: Node, aliases = 0): Node[] {
    const expand = (...types: Node[]): Node[] =>
      types.flatMap((each) => this.#alternativesOf(each, aliases));
    switch (type.type) {
      case 'TSUnionType':
      case 'UnionTypeAnnotation':
        return expand(...type.types);
      case 'TSParenthesizedType':
      case 'NullableTypeAnnotation':
      case 'TSTypeAliasDeclaration':
        return expand(type.typeAnnotation);
      case 'TypeAlias':
        return expand(type.right);
      case 'TSTypeOperator':
        return type.operator === 'readonly' ? expand(type.typeAnnotation) : [type];
      default: {
        const declaration = this.#declarations.get(nameOfReference(type) ?? '');
        return declaration && aliases < MAX_ALIASES
          ? this.#alternativesOf(declaration, aliases + 1)
          : [type];
      }
    }
  }
}

function nameOfReference(type: Node): string | null {
  const name =
    type.type === 'TSTypeReference'
      ? type.typeName
      : type.type === 'GenericTypeAnnotation'
        ? type.id
        : null;
  return name?.type === 'Identifier' ? name.name : null;
}

function elementOf(type: Node): Node | null {
  if (type.type === 'TSArrayType' || type.type === 'ArrayTypeAnnotation') return type.elementType;
  const { typeArguments, typeParameters } = type as Partial<
    Record<'typeArguments' | 'typeParameters', { params: Node[] }>
  >;
  return LISTS.has(nameOfReference(type) ?? '')
    ? ((typeArguments ?? typeParameters)?.params[0] ?? null)
    : null;
}

function membersOfType(type: Node): readonly Node[] {
  switch (type.type) {
    case 'TSTypeLiteral':
      return type.members;
    case 'ObjectTypeAnnotation':
      return type.properties;
    case 'TSInterfaceDeclaration':
      return type.body.body;
    case 'ClassDeclaration':
    case 'ClassExpression':
      return type.body.body.flatMap((member: Node) => [member, ...parameterPropertiesOf(member)]);
    default:
      return [];
  }
}

function parameterPropertiesOf(member: Node): Node[] {
  const { params = [] } = (member.type === 'MethodDefinition' ? member.value : member) as {
    params?: Node[];
  };
  return params.filter(({ type }) => type === 'TSParameterProperty');
}

function nameOfMember(member: Node): string | null {
  if (member.type !== 'TSParameterProperty')
    return 'key' in member ? keyName(member.key, 'computed' in member && member.computed) : null;
  const { parameter } = member;
  return keyName(parameter.type === 'AssignmentPattern' ? parameter.left : parameter, false);
}
