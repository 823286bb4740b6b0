// Finds the statements that a name refers to, among the lists that a slice cuts.
// The binder knows only variables that exist at run time. This also knows types, and what is
// declared with `declare`.
import { append } from '../../collections/maps.js';
import type { Binding, Bindings } from '../../syntax/binding/scope.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { contains, lengthOf } from '../../syntax/tree/location.js';
import { ANY_MEANING, TYPE, VALUE } from '../../syntax/tree/mentions.js';
import { declaredNames, withoutExport } from '../../syntax/tree/patterns.js';

export interface StatementList {
  readonly statements: readonly Node[];
  /** The syntax within which its declarations are visible. */
  readonly scope: Node;
  /** The statements that stay as they are, or with parts cut out. */
  readonly survivors: ReadonlySet<Node>;
}

export interface Declaration {
  readonly name: NodeOf<'Identifier'>;
  readonly meaning: number;
  readonly statement: Node;
  readonly list: StatementList;
}

export class DeclarationIndex {
  readonly #byName = new Map<string, Declaration[]>();
  readonly #byBinding = new Map<Binding, Declaration>();

  constructor(lists: readonly StatementList[], { bindingOf }: Bindings) {
    for (const list of lists) {
      for (const statement of list.statements) {
        const node = withoutExport(statement);
        for (const name of namesDeclaredBy(node)) {
          const declaration = { name, meaning: meaningOf(node), statement, list };
          append(this.#byName, name.name, declaration);
          const binding = bindingOf.get(name);
          if (binding) this.#byBinding.set(binding, declaration);
        }
      }
    }
  }

  /**
   * Those in the innermost scope around `site` that gives the name this meaning. There are several
   * where declarations merge.
   */
  visibleAt(site: Node, name: string, meaning: number): Declaration[] {
    const visible = this.#named(name, meaning).filter(({ list }) => contains(list.scope, site));
    const least = Math.min(...visible.map(({ list }) => lengthOf(list.scope)));
    return visible.filter(({ list }) => lengthOf(list.scope) === least);
  }

  /** The declaration of a variable, with those that merge with it. */
  ofBinding(binding: Binding, meaning: number): Declaration[] {
    const scope = this.#byBinding.get(binding)?.list.scope;
    return this.#named(binding.name, meaning).filter(({ list }) => list.scope === scope);
  }

  #named(name: string, meaning: number): Declaration[] {
    return this.#byName.get(name)?.filter((each) => (each.meaning & meaning) !== 0) ?? [];
  }
}

/** `declare global { … }` and `declare module 'name' { … }` add to what is declared elsewhere. */
export function isAugmentation(node: Node): boolean {
  if (node.type !== 'TSModuleDeclaration') return false;
  const { kind, id } = node as { kind?: string; id: Node };
  return kind === 'global' || (id.type !== 'Identifier' && id.type !== 'TSQualifiedName');
}

function namesDeclaredBy(node: Node): NodeOf<'Identifier'>[] {
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local);
  // `export default function () {}` is a declaration; `export default (function f() {})` is not.
  return isAugmentation(node) || node.type.endsWith('Expression') ? [] : declaredNames(node);
}

function meaningOf({ type }: Node): number {
  switch (type) {
    case 'VariableDeclaration':
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      return VALUE;
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return TYPE;
    case 'ClassDeclaration':
      return VALUE | TYPE;
    default:
      return ANY_MEANING;
  }
}
