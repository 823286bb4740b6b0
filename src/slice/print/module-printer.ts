// Imports and exports in a slice.
import {
  hasExportFlag,
  hasModuleSyntax,
  importedBindings,
  isAlias,
  isModuleSyntax,
  isUsedAsValue,
} from '../../syntax/binding/imports.js';
import { sourceTypeByName } from '../../syntax/source/parse.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { isTypeOnly } from '../../syntax/tree/erasure.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import { withoutExport } from '../../syntax/tree/patterns.js';
import { cutFromCommaList } from './lists.js';
import type { NamedDeclarations } from './named-declarations.js';
import type { PrintJob } from './printer.js';

export class ModulePrinter {
  readonly #job: PrintJob;

  constructor(job: PrintJob) {
    this.#job = job;
  }

  /** `export { a, b }` keeps the names that the slice declares. Returns whether there are any. */
  cutExportedNames(node: Node): boolean {
    if (
      node.type !== 'ExportNamedDeclaration' ||
      node.declaration ||
      node.source ||
      isTypeOnly(node)
    )
      return false;
    const { kept, bindings, edits } = this.#job;
    const survives = (specifier: Node): boolean => {
      const binding =
        specifier.type === 'ExportSpecifier' && bindings.bindingOf.get(specifier.local);
      return !!binding && kept.declared.has(binding);
    };
    if (!node.specifiers.some(survives)) return false;
    cutFromCommaList(edits, node.specifiers, survives);
    return true;
  }

  /** Imports keep the names that the slice uses. `named` is null in a file without types. */
  cutImportedNames(named: NamedDeclarations | null): void {
    const { file, kept } = this.#job;
    for (const statement of file.program.body) {
      const node = withoutExport(statement);
      if (!kept.has(statement) && !named?.restored.has(statement)) continue;
      if (this.#job.program && statement.type === 'ExportNamedDeclaration' && statement.source)
        this.#cutReexports(statement, this.#job.program.reexported);
      if (node.type === 'TSImportEqualsDeclaration') this.#mendRequire(statement, node, named);
      if (node.type !== 'ImportDeclaration') continue;
      const left = node.specifiers.filter(
        (specifier) => kept.has(specifier) || named?.importedNames.has(specifier.local),
      );
      this.#cutSpecifiers(node, new Set(left));
      if (left.length > 0 && this.#wouldStopLoading(node, named)) this.#addBareImport(node);
    }
  }

  #cutReexports(node: NodeOf<'ExportNamedDeclaration'>, needed: ReadonlySet<Node>): void {
    const { edits } = this.#job;
    const specifiers: readonly Node[] = node.specifiers;
    if (specifiers.some((specifier) => needed.has(specifier)))
      cutFromCommaList(edits, specifiers, (specifier) => needed.has(specifier));
    else edits.replace(startOf(node), startOf(node.source!), 'import ');
  }

  /**
   * Whether the slice needs the module's effects, but has cut every use that makes TypeScript keep
   * the import.
   */
  #wouldStopLoading(statement: Node, named: NamedDeclarations | null): boolean {
    const { file, kept, bindings } = this.#job;
    if (!named || !file.isTypeScript() || !kept.has(statement)) return false;
    return (
      isUsedAsValue(statement, bindings) &&
      !importedBindings(statement, bindings).some(
        (binding) =>
          named.usedAsValues.has(binding) ||
          (binding.exposure === 'jsx' && kept.declared.has(binding)),
      )
    );
  }

  #addBareImport(node: NodeOf<'ImportDeclaration'>): void {
    if (node.phase) return;
    const { edits } = this.#job;
    const rest = edits.text.source.slice(startOf(node.source), endOf(node));
    edits.insert(endOf(node), rest.endsWith(';') ? ` import ${rest}` : `; import ${rest}`);
  }

  /** `import a = require('a')` loads its module only if `a` is used as a value, or exported. */
  #mendRequire(
    statement: Node,
    node: NodeOf<'TSImportEqualsDeclaration'>,
    named: NamedDeclarations | null,
  ): void {
    if (isAlias(node) || isTypeOnly(node)) return;
    const { edits, kept } = this.#job;
    if (statement !== node || hasExportFlag(node)) {
      if (!kept.has(statement)) edits.replace(startOf(statement), startOf(node.id), 'import ');
    } else if (this.#wouldStopLoading(statement, named)) {
      const separator = edits.text.source[endOf(node) - 1] === ';' ? ' ' : '; ';
      edits.insert(endOf(node), `${separator}${node.id.name};`);
    }
  }

  /** A file that is a module only by its imports and exports must not become a sloppy script. */
  keepModuleGoal(survivors: ReadonlySet<Node>): void {
    const { file, edits } = this.#job;
    if (
      sourceTypeByName(file.filename) ||
      !hasModuleSyntax(file.program) ||
      [...survivors].some(isModuleSyntax)
    )
      return;
    const { source, newline } = edits.text;
    edits.insert(source.length, `${/[\n\r]$/.test(source) ? '' : newline}export {};${newline}`);
  }

  #cutSpecifiers(node: NodeOf<'ImportDeclaration'>, left: ReadonlySet<Node>): void {
    const { edits, bindings, file } = this.#job;
    const { specifiers, source } = node;
    if (left.size === specifiers.length) return;
    if (left.size === 0) {
      // TypeScript may drop an import whose names are no values, but never one without names.
      if (file.isTypeScript() && !isUsedAsValue(node, bindings))
        return this.#cutSpecifiers(node, new Set([specifiers[0]]));
      return edits.replace(startOf(node) + 'import'.length, startOf(source), ' ');
    }
    const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
    const [first, second] = specifiers;
    if (first.type === 'ImportDefaultSpecifier' && !left.has(first))
      edits.replace(startOf(first), edits.text.nextToken(edits.text.nextToken(endOf(first)) + 1));
    else if (
      second.type === 'ImportNamespaceSpecifier' ||
      (first.type === 'ImportDefaultSpecifier' && left.size === 1)
    )
      return edits.replace(endOf(first), startOf(source), ' from ');
    cutFromCommaList(edits, named, (specifier) => left.has(specifier));
  }
}
