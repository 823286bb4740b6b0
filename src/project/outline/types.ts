// Turns declared types, of TypeScript and of JSDoc, into refs. Only the types of objects matter: a
// class, an interface, or a promise or union of those. Any other type gives null.
import { cached } from '../../collections/maps.js';
import { ANYTHING } from '../../domain/value.js';
import { importedNameOf } from '../../syntax/binding/imports.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { keyName } from '../../syntax/tree/dialect.js';
import { rangeOf } from '../../syntax/tree/location.js';
import { withoutExport } from '../../syntax/tree/patterns.js';
import type { Signature } from '../../syntax/typescript/class-elements.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import { DocComments } from './doc-comments.js';
import type { Draft } from './draft.js';
import { PARENT, UNKNOWN, type RefId } from './outline.js';

const ABSENT = /^(TS(Null|Undefined|Void)Keyword|null|undefined|void)$/;
/** Longer chains of aliases are cut, which bounds the stack. */
const MAX_DEPTH = 50;

export class Types {
  readonly docs: DocComments;
  readonly #draft: Draft;
  readonly #variableNamed: (name: string) => RefId | null;
  /** The imports, interfaces and aliases of the top level. Types have no bindings. */
  readonly #declarations = new Map<string, () => RefId | null>();
  readonly #named = new Map<string, RefId | null>();
  readonly #unfilled: (() => void)[] = [];
  #depth = 0;

  /** `variableNamed` gives a variable of the top level, such as a class. */
  constructor(file: SourceFile, draft: Draft, variableNamed: (name: string) => RefId | null) {
    this.docs = new DocComments(file);
    this.#draft = draft;
    this.#variableNamed = variableNamed;
    for (const [name, text] of this.docs.aliases())
      this.#declarations.set(name, () => this.#classInText(text));
    for (const node of file.program.body.map(withoutExport)) this.#declare(node);
  }

  /** The class or interface of this name. */
  named(name: string): RefId | null {
    if (this.#depth > MAX_DEPTH) return null;
    return cached(this.#named, name, () => {
      // A type may mention itself.
      this.#named.set(name, null);
      this.#depth++;
      const ref = this.#declarations.get(name)?.() ?? this.#variableNamed(name);
      this.#depth--;
      return ref;
    });
  }

  /** Interfaces get their members last, since they may mention each other. */
  finish(): void {
    for (const fill of this.#unfilled) fill();
  }

  ofAnnotation(type: Node | null | undefined): RefId | null {
    const classes = type ? this.#classOf(type) : null;
    return classes === null ? null : this.#draft.instanceOf(classes);
  }

  ofDoc(...where: Parameters<DocComments['typeBefore']>): RefId | null {
    const text = this.docs.typeBefore(...where);
    const classes = text === null ? null : this.#classInText(text);
    return classes === null ? null : this.#draft.instanceOf(classes);
  }

  /** A function that is only declared, such as an abstract method. */
  ofSignature(node: Node, name: string | null, signature: Partial<Signature>): RefId {
    const draft = this.#draft;
    const thing = draft.newThing();
    // In Babel's types, the result is called the annotation.
    const result = signature.returnType?.typeAnnotation ?? annotationOf(signature as Node);
    const ending = { canReturn: true, givesUp: false };
    draft.things[thing].code = {
      name,
      facts: { definition: rangeOf(node), gives: 'result', result: ANYTHING, ...ending },
      returns: [UNKNOWN],
      declared: this.ofAnnotation(result),
      isDeclaredPromise: this.isPromise(result),
      lastCall: null,
    };
    return draft.refTo(thing);
  }

  isPromise(type: Node | null | undefined): boolean {
    return (
      type?.type === 'TSTypeReference' &&
      keyName(type.typeName, false) === 'Promise' &&
      !this.#declarations.has('Promise')
    );
  }

  #declare(node: Node): void {
    const declarations = this.#declarations;
    if (node.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers)
        declarations.set(specifier.local.name, () =>
          this.#draft.import(node.source.value, 'import', importedNameOf(specifier)),
        );
    } else if (node.type === 'TSTypeAliasDeclaration') {
      declarations.set(node.id.name, () => this.#classOf(node.typeAnnotation));
    } else if (node.type === 'TSInterfaceDeclaration') {
      const parents = (node.extends ?? []).map(({ expression }) => expression);
      // An interface with the name of a class only adds to that class.
      declarations.set(
        node.id.name,
        () => this.#variableNamed(node.id.name) ?? this.#shape(node.body.body, parents),
      );
    }
  }

  #classOf(type: Node): RefId | null {
    switch (type.type) {
      case 'Identifier':
        return this.named(type.name);
      case 'TSQualifiedName': {
        const namespace = this.#classOf(type.left);
        return namespace === null ? null : this.#draft.get(namespace, type.right.name);
      }
      case 'TSTypeReference': {
        if (!this.isPromise(type)) return this.#classOf(type.typeName);
        const { typeArguments = type.typeParameters } = type as {
          typeArguments?: { params: Node[] };
        };
        return typeArguments ? this.#classOf(typeArguments.params[0]) : null;
      }
      case 'TSTypeLiteral':
        return this.#shape(type.members, []);
      case 'TSParenthesizedType':
        return this.#classOf(type.typeAnnotation);
      case 'TSUnionType':
        return this.#union(
          type.types.filter((each) => !ABSENT.test(each.type)).map((each) => this.#classOf(each)),
        );
      default:
        return null;
    }
  }

  #union(alternatives: readonly (RefId | null)[]): RefId | null {
    return alternatives.some((each) => each !== null)
      ? this.#draft.any(alternatives.map((each) => each ?? UNKNOWN))
      : null;
  }

  /** An interface stands for a class whose instances have its members. */
  #shape(members: readonly Node[], parents: readonly Node[]): RefId {
    const draft = this.#draft;
    const shape = draft.refTo(draft.newThing());
    this.#unfilled.push(() => this.#fill(draft.instanceOf(shape), members, parents));
    return shape;
  }

  #fill(instance: RefId, members: readonly Node[], parents: readonly Node[]): void {
    const draft = this.#draft;
    for (const parent of parents)
      draft.store(instance, PARENT, this.ofAnnotation(parent) ?? UNKNOWN);
    for (const member of members) {
      const name =
        'key' in member ? keyName(member.key, 'computed' in member && member.computed) : null;
      if (name === null) continue;
      const type = member.type === 'TSPropertySignature' ? annotationOf(member) : member;
      const isFunction = type?.type === 'TSMethodSignature' || type?.type === 'TSFunctionType';
      const value = isFunction ? this.ofSignature(member, name, type) : this.ofAnnotation(type);
      if (value !== null) draft.store(instance, name, value);
    }
  }

  #classInText(text: string): RefId | null {
    const inner = text.trim().replace(/^Promise\.?<(.*)>$/, '$1');
    const alternatives = inner.split('|').map((each) => each.replace(/^[\s?!(]+|[\s=?]+$/g, ''));
    return this.#union(
      alternatives
        .filter((each) => !ABSENT.test(each))
        .map((each) => {
          const [, specifier, path] = /^(?:import\(['"](.+)['"]\)\.?)?([\w$.]*)$/.exec(each) ?? [];
          if (path === undefined) return null;
          const keys = path.split('.').filter(Boolean);
          const root = specifier
            ? this.#draft.import(specifier, 'import', keys.shift() ?? 'default')
            : this.named(keys.shift() ?? '');
          return root === null ? null : keys.reduce((of, key) => this.#draft.get(of, key), root);
        }),
    );
  }
}
