// The names that a piece of syntax refers to, in its types as well as in its code.
import { isNode, type Name, type Node } from './ast.js';
import { NOT_CHILDREN } from './children.js';
import { isComponentName } from './operands.js';

/**
 * One name can stand for a value, a type and a namespace at once. A set of meanings is a sum of
 * these bits.
 */
export const VALUE = 1;
export const TYPE = 2;
export const NAMESPACE = 4;
export const ANY_MEANING = VALUE | TYPE | NAMESPACE;
/** A property, a label, or a variable in its own declaration. */
export const NO_MEANING = 0;

/**
 * Calls `visit` for every name under `root`, with what it can mean there. `enters` returns false to
 * skip a node.
 */
export function forEachName(
  root: Node,
  visit: (name: Name, meaning: number) => void,
  enters: (node: Node) => boolean = () => true,
): void {
  const pending: [Node, number][] = [[root, VALUE]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, meaning] = next;
    if (!enters(node)) continue;
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') visit(node, meaning);
    for (const [key, value] of Object.entries(node) as [string, unknown][]) {
      if (typeof value !== 'object' || NOT_CHILDREN.has(key)) continue;
      for (const child of Array.isArray(value) ? (value as unknown[]) : [value])
        if (isNode(child)) pending.push([child, meaningAt(node, key, meaning)]);
    }
  }
}

/** Visits `root` and all below it, types included. */
export function forEachNode(root: Node, visit: (node: Node) => void): void {
  forEachName(
    root,
    () => {},
    (node) => {
      visit(node);
      return true;
    },
  );
}

/**
 * What a name means as the child `key` of `parent`. `outer` is what one would mean in the parent's
 * place.
 */
function meaningAt(parent: Node, key: string, outer: number): number {
  // Some of these types exist only in typescript-eslint's dialect.
  switch (`${parent.type}.${key}`) {
    case 'TSTypeReference.typeName':
    case 'TSExpressionWithTypeArguments.expression':
    case 'TSInterfaceHeritage.expression':
    case 'TSClassImplements.expression':
      return TYPE;
    case 'TSQualifiedName.left':
    case 'MemberExpression.object':
      return outer === TYPE ? NAMESPACE : outer;
    case 'TSImportEqualsDeclaration.moduleReference':
    case 'ExportSpecifier.local':
    case 'ExportDefaultDeclaration.declaration':
    case 'TSExportAssignment.expression':
    case 'ClassDeclaration.id':
    case 'GenericTypeAnnotation.id':
    case 'QualifiedTypeIdentifier.qualification':
    case 'InterfaceExtends.id':
    case 'ClassImplements.id':
      return ANY_MEANING;
    case 'FunctionDeclaration.id':
    case 'TSEnumDeclaration.id':
    case 'TSModuleDeclaration.id':
      return VALUE;
    case 'ArrayPattern.elements':
    case 'ObjectPattern.properties':
    case 'ObjectProperty.value':
    case 'Property.value':
    case 'AssignmentPattern.left':
    case 'RestElement.argument':
    case 'TSParameterProperty.parameter':
      return outer;
    case 'JSXOpeningElement.name':
      return isComponentName((parent as { name: Node }).name) ? VALUE : NO_MEANING;
    case 'TSQualifiedName.right':
    case 'JSXNamespacedName.namespace':
      return NO_MEANING;
    default:
      if (key === 'key' || key === 'property')
        return 'computed' in parent && parent.computed ? VALUE : NO_MEANING;
      return NAMING_KEYS.has(key) ? NO_MEANING : VALUE;
  }
}

const NAMING_KEYS = new Set([
  'id',
  'name',
  'label',
  'meta',
  'param',
  'params',
  'parameters',
  'parameterName',
  'qualifier',
  'local',
  'imported',
  'exported',
]);
