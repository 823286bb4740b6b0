// Writes the types of functions, classes and variables without the code that implements them.
import type { ClassNode, Node } from '../../syntax/tree/ast.js';
import { dottedName, literalValue, NOT_LITERAL, privateName } from '../../syntax/tree/dialect.js';
import { endLineOf, endOf, lineOf, startOf } from '../../syntax/tree/location.js';
import { namesIn } from '../../syntax/tree/patterns.js';
import {
  elementsOf,
  implementationsOf,
  type ClassElement,
  type Modifiers,
  type Signature,
} from '../../syntax/typescript/class-elements.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';

/** An interface describes only the public side of an instance. */
export type ClassForm = 'class' | 'interface';

export class Signatures {
  /** The syntax that has been copied, which may name further declarations. */
  readonly copied: Node[] = [];
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  copy(node: Node | null | undefined): string {
    if (!node) return '';
    this.copied.push(node);
    return this.#source.slice(startOf(node), endOf(node));
  }

  /**
   * The type of a variable or field. Where only the checker could infer it, `any` raises no errors.
   */
  typeOf(declared: Node, initializer: Node | null | undefined, isConstant: boolean): string {
    const annotation = annotationOf(declared);
    if (annotation) return this.copy(annotation);
    const value = initializer ? literalValue(initializer) : null;
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean')
      return 'any';
    return isConstant ? this.copy(initializer) : typeof value;
  }

  /** `<T>(a: A, b?: B): R` */
  ofFunction(signature: Signature): string {
    const result = this.copy(signature.returnType?.typeAnnotation) || 'any';
    return `${this.copy(signature.typeParameters)}${this.#parameters(signature)}: ${result}`;
  }

  /** What stands between a class's name and its body, and the members of that body. */
  ofClass(node: ClassNode, form: ClassForm): { head: string; members: string[] } {
    const { superClass, typeParameters, body } = node;
    const { superTypeArguments, superTypeParameters } = node as Partial<
      Record<'superTypeArguments' | 'superTypeParameters', Node>
    >;
    const namesParent = form === 'class' && !!superClass && dottedName(superClass) !== null;
    const parent = namesParent
      ? ` extends ${this.copy(superClass)}${this.copy(superTypeArguments ?? superTypeParameters)}`
      : '';
    const elements = elementsOf(node);
    const overloaded = new Set(implementationsOf(elements).values());
    const members = elements.flatMap((element) => [
      ...this.#parameterProperties(element, form),
      ...(overloaded.has(element.ast) ? [] : this.#member(element, form)),
    ]);
    const indexes = body.body
      .filter(({ type }) => type === 'TSIndexSignature')
      .filter((index) => isVisible(index as Modifiers, form))
      .map((index) => this.copy(index))
      .map((text) => (text.endsWith(';') ? text : `${text};`));
    // A parent that no type can name may have any member.
    if (superClass && !namesParent && indexes.length === 0) indexes.push('[key: string]: any;');
    return { head: this.copy(typeParameters) + parent, members: [...indexes, ...members] };
  }

  #member(element: ClassElement, form: ClassForm): string[] {
    const { kind, ast, key, computedKey, signature, initializer, isAbstract } = element;
    const isNameable = computedKey
      ? dottedName(key) !== null || literalValue(key) !== NOT_LITERAL
      : privateName(key) === null;
    if (!isNameable || !isVisible(ast, form) || (kind === 'constructor' && form === 'interface'))
      return [];
    const name = computedKey ? `[${this.copy(key)}]` : this.#source.slice(startOf(key), endOf(key));
    const accessor = kind === 'get' || kind === 'set' ? `${kind} ` : '';
    const head = modifiersOf(ast, isAbstract, form) + accessor + name + (ast.optional ? '?' : '');
    if (!signature) return [`${head}: ${this.typeOf(ast, initializer, !!ast.readonly)};`];
    const hasResult = kind !== 'constructor' && kind !== 'set';
    return [`${head}${hasResult ? this.ofFunction(signature) : this.#parameters(signature)};`];
  }

  /** `constructor(public x: X)` also declares a field. */
  #parameterProperties({ signature }: ClassElement, form: ClassForm): string[] {
    return (signature?.params ?? []).flatMap((parameter) => {
      if (parameter.type !== 'TSParameterProperty' || !isVisible(parameter, form)) return [];
      const mark = (parameter.parameter as Modifiers).optional ? '?' : '';
      const name = modifiersOf(parameter, false, form) + namesIn(parameter)[0].name + mark;
      return [`${name}: ${this.typeOf(parameter, null, false)};`];
    });
  }

  #parameters({ params }: Signature): string {
    const lastRequired = params.findLastIndex((parameter) => !isOptional(parameter));
    const texts = params.map((parameter, index) => {
      const target = targetOf(parameter);
      const name = target.type === 'Identifier' ? target.name : `_${index}`;
      if (parameter.type === 'RestElement')
        return `...${name}: ${this.copy(annotationOf(parameter)) || 'any[]'}`;
      // The field has a copy of this type too, and two long ones would push later lines down.
      const isRepeated =
        parameter.type === 'TSParameterProperty' && lineOf(parameter) < endLineOf(parameter);
      const type = isRepeated ? 'any' : this.typeOf(parameter, null, false);
      return `${name}${index > lastRequired ? '?' : ''}: ${type}`;
    });
    return `(${texts.join(', ')})`;
  }
}

function targetOf(parameter: Node): Node {
  if (parameter.type === 'TSParameterProperty') return targetOf(parameter.parameter);
  if (parameter.type === 'AssignmentPattern') return parameter.left;
  return parameter.type === 'RestElement' ? parameter.argument : parameter;
}

function isOptional(parameter: Node): boolean {
  if (parameter.type === 'TSParameterProperty') return isOptional(parameter.parameter);
  return (
    parameter.type === 'AssignmentPattern' ||
    parameter.type === 'RestElement' ||
    !!(parameter as Modifiers).optional
  );
}

function isVisible(member: Modifiers, form: ClassForm): boolean {
  return form === 'class' || (!member.static && (member.accessibility ?? 'public') === 'public');
}

function modifiersOf(member: Modifiers, isAbstract: boolean, form: ClassForm): string {
  const ofClass = [member.accessibility, member.static && 'static', isAbstract && 'abstract'];
  return [...(form === 'class' ? ofClass : []), member.readonly && 'readonly']
    .map((word) => (word ? `${word} ` : ''))
    .join('');
}
