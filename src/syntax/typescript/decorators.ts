// What TypeScript's legacy decorators evaluate, beyond the decorators of members that exist at run
// time. A file does not say how it is compiled, so `experimentalDecorators` and
// `emitDecoratorMetadata` may both be on.
import type { ClassNode, Node, NodeOf } from '../tree/ast.js';
import { walk } from '../tree/children.js';
import { leftmostName } from '../tree/erasure.js';
import { decoratorsOf } from '../tree/members.js';
import { namesIn, parameterDecorators } from '../tree/patterns.js';
import { elementsOf, type ClassElement } from './class-elements.js';
import { annotationOf } from './declared-types.js';

export interface Decoration {
  /**
   * The decorators and computed keys of `declare` and `abstract` fields. They run although the
   * field is erased.
   */
  readonly ofErasedFields: readonly Node[];
  /** The first name of each type that decorator metadata would hold as a value. */
  readonly metadataNames: readonly NodeOf<'Identifier'>[];
}

/** Null for a class with no decorator anywhere on it. */
export function decorationOf(node: ClassNode): Decoration | null {
  const elements = elementsOf(node);
  const hasOwn = decoratorsOf(node).length > 0;
  const decorated = elements.filter(
    (element) => isDecorated(element) || (hasOwn && element.kind === 'constructor'),
  );
  if (!hasOwn && decorated.length === 0) return null;
  // A decorated getter takes its type from its setter, and the other way round.
  const accessorNames = new Set(decorated.filter(isAccessor).map(({ name }) => name));
  const described = new Set([
    ...decorated,
    ...elements.filter((element) => isAccessor(element) && accessorNames.has(element.name)),
  ]);
  return {
    ofErasedFields: decorated
      .filter(({ kind, isErased }) => kind === 'field' && isErased)
      .flatMap(({ ast, computedKey }) => [
        ...decoratorsOf(ast),
        ...(computedKey ? [computedKey] : []),
      ]),
    metadataNames: [...described].flatMap(typesOf).flatMap(serializedNames),
  };
}

/**
 * The variables that a class's decorators, keys and `extends` clause assign.
 * Legacy and standard decorators evaluate these expressions in different orders.
 */
export function namesAssignedInHeadsOf(node: ClassNode): NodeOf<'Identifier'>[] {
  const heads = elementsOf(node).flatMap(({ ast, computedKey, signature }) => [
    ...decoratorsOf(ast),
    ...(signature?.params.flatMap(parameterDecorators) ?? []),
    computedKey,
  ]);
  const names: NodeOf<'Identifier'>[] = [];
  for (const head of [...decoratorsOf(node), node.superClass, ...heads]) {
    if (!head) continue;
    walk(head, (inner) => {
      if (inner.type === 'AssignmentExpression') names.push(...namesIn(inner.left));
      if (inner.type === 'UpdateExpression') names.push(...namesIn(inner.argument));
      return true;
    });
  }
  return names;
}

function isDecorated({ ast, signature }: ClassElement): boolean {
  return (
    decoratorsOf(ast).length > 0 ||
    !!signature?.params.some((parameter) => parameterDecorators(parameter).length > 0)
  );
}

function isAccessor({ kind }: ClassElement): boolean {
  return kind === 'get' || kind === 'set';
}

function typesOf({ ast, signature }: ClassElement): (Node | null | undefined)[] {
  if (!signature) return [annotationOf(ast)];
  return [...signature.params.map(typeOfParameter), signature.returnType?.typeAnnotation];
}

/** A rest parameter is described by the type of its elements. */
function typeOfParameter(parameter: Node): Node | null | undefined {
  const type = annotationOf(parameter);
  if (parameter.type !== 'RestElement' || !type) return type;
  if (type.type === 'TSArrayType') return type.elementType;
  const { typeArguments, typeParameters } = type as Partial<
    Record<'typeArguments' | 'typeParameters', { params: Node[] }>
  >;
  return (typeArguments ?? typeParameters)?.params[0];
}

/** Arrays, functions, `typeof x` and the like become built-in constructors, and name nothing. */
function serializedNames(type: Node | null | undefined): NodeOf<'Identifier'>[] {
  switch (type?.type) {
    case 'TSTypeReference': {
      const name = leftmostName(type.typeName);
      return name.type === 'Identifier' ? [name] : [];
    }
    case 'TSParenthesizedType':
      return serializedNames(type.typeAnnotation);
    case 'TSUnionType':
    case 'TSIntersectionType':
      return type.types.flatMap(serializedNames);
    case 'TSConditionalType':
      return [type.trueType, type.falseType].flatMap(serializedNames);
    default:
      return [];
  }
}
