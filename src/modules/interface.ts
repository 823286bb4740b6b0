// What one module imports and exports, read from its top-level statements. It needs no bindings, so
// it is cheap for a file that is never used.
import { importedNameOf, isUsedAsValue } from '../syntax/binding/imports.js';
import type { Name, Node } from '../syntax/tree/ast.js';
import { keyName } from '../syntax/tree/dialect.js';
import { isTypeOnly } from '../syntax/tree/erasure.js';
import { declaredNames } from '../syntax/tree/patterns.js';
import type { Module, Target } from './module.js';

/** A statement that loads another module. */
export interface Edge {
  readonly importer: Module;
  readonly statement: Node;
  readonly specifier: string;
  readonly target: Target;
}

/** A name that comes by an edge. '*' is the namespace. */
export interface Borrowed {
  readonly edge: Edge;
  readonly name: string;
  readonly specifier: Node;
}

export class Interface {
  /** In source order, which is the order of loading. */
  readonly edges: Edge[] = [];
  readonly stars: Edge[] = [];
  /** By local name. */
  readonly imports = new Map<string, Borrowed>();
  /** By exported name. Null stands for a default export that has no variable. */
  readonly locals = new Map<string, Name | null>();
  readonly reexports = new Map<string, Borrowed>();
  /** Whether it has TypeScript's `export =`. */
  isAssigned = false;

  constructor(module: Module) {
    if (module.isCommonJs) return;
    for (const statement of module.file.source.program.body)
      if (!isTypeOnly(statement)) this.#add(module, statement);
  }

  #add(module: Module, statement: Node): void {
    switch (statement.type) {
      case 'ImportDeclaration': {
        const { file } = module;
        // TypeScript drops an import whose names are only types.
        if (
          statement.specifiers.length > 0 &&
          file.source.isTypeScript() &&
          !this.#isLoadedBy(module, statement)
        )
          return;
        const edge = this.#edge(module, statement, statement.source);
        for (const specifier of statement.specifiers) {
          const name = importedNameOf(specifier);
          if (!isTypeOnly(specifier))
            this.imports.set(specifier.local.name, { edge, name, specifier });
        }
        return;
      }
      case 'ExportAllDeclaration':
        return void this.stars.push(this.#edge(module, statement, statement.source));
      case 'ExportNamedDeclaration': {
        const edge = statement.source && this.#edge(module, statement, statement.source);
        for (const name of statement.declaration ? declaredNames(statement.declaration) : [])
          this.locals.set(name.name, name);
        for (const specifier of statement.specifiers.filter((each) => !isTypeOnly(each))) {
          const exported = keyName(specifier.exported, false)!;
          const local = specifier.type === 'ExportSpecifier' ? specifier.local : null;
          const name = local
            ? keyName(local, false)!
            : specifier.type === 'ExportDefaultSpecifier'
              ? 'default'
              : '*';
          if (edge) this.reexports.set(exported, { edge, name, specifier });
          else this.locals.set(exported, local);
        }
        return;
      }
      case 'ExportDefaultDeclaration': {
        const { declaration } = statement;
        const isNamed =
          declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
        return void this.locals.set('default', (isNamed && declaration.id) || null);
      }
      case 'TSExportAssignment':
        this.isAssigned = true;
        return void this.locals.set('default', null);
      default:
    }
  }

  #isLoadedBy(
    { file: { bindings } }: Module,
    statement: Node & { specifiers: { local: Name }[] },
  ): boolean {
    return (
      isUsedAsValue(statement, bindings) ||
      statement.specifiers.some(({ local }) => bindings.bindingOf.get(local)?.isExported)
    );
  }

  #edge(importer: Module, statement: Node, source: Node): Edge {
    const specifier = keyName(source, true) ?? '';
    const edge = {
      importer,
      statement,
      specifier,
      target: importer.imported.get(specifier) ?? 'external',
    };
    this.edges.push(edge);
    return edge;
  }
}
