// Imports, exports and type declarations in a slice.
import type { Node, NodeOf } from '../syntax/ast.js';
import { endOf, startOf } from '../syntax/location.js';
import { sourceTypeByName } from '../syntax/parse.js';
import { declaredNames, withoutExport } from '../syntax/patterns.js';
import { isTypeOnly } from '../syntax/types.js';
import { cutFromCommaList } from './lists.js';
import type { PrintJob } from './printer.js';

const WORD = /[\p{ID_Continue}$]+/gu;

const isModuleSyntax = ({ type }: Node): boolean =>
  type.startsWith('Import') || type.startsWith('Export');

export class ModulePrinter {
  readonly #job: PrintJob;
  /** Kept imports in TypeScript, which may name types. They are cut once it is known which of those are mentioned. */
  readonly #imports: NodeOf<'ImportDeclaration'>[] = [];

  constructor(job: PrintJob) {
    this.#job = job;
  }

  cutImportedNames(node: NodeOf<'ImportDeclaration'>): void {
    this.#imports.push(node);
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

  /** The type-only statements that declare a name which the slice mentions, directly or through one another. */
  typesMentioned(
    lists: readonly { statements: readonly Node[]; survivors: ReadonlySet<Node> }[],
  ): Set<Node> {
    const { source } = this.#job.edits.text;
    const types = lists.flatMap(({ statements, survivors }) =>
      statements.filter((statement) => !survivors.has(statement) && isTypeOnly(statement)),
    );
    const hasTypes =
      types.length > 0 ||
      (this.#imports.length > 0 && /\.[cm]?tsx?$/.test(this.#job.file.filename ?? ''));
    const words = new Set(hasTypes ? this.#textOfRunningCode(lists).match(WORD) : []);
    const mentioned = new Set<Node>();
    for (let size = -1; size < mentioned.size;) {
      size = mentioned.size;
      for (const statement of types) {
        if (mentioned.has(statement) || !namesOfType(statement).some((name) => words.has(name)))
          continue;
        mentioned.add(statement);
        if (statement.type !== 'ImportDeclaration')
          for (const word of source.slice(startOf(statement), endOf(statement)).match(WORD) ?? [])
            words.add(word);
      }
    }
    for (const node of this.#imports)
      this.#cutSpecifiers(
        node,
        (specifier) => this.#job.kept.has(specifier) || words.has(specifier.local.name),
      );
    return mentioned;
  }

  /** A file that is a module only by its imports and exports must not become a sloppy script. */
  keepModuleGoal(survivors: ReadonlySet<Node>): void {
    const { file, edits } = this.#job;
    if (
      sourceTypeByName(file.filename) ||
      !file.program.body.some(isModuleSyntax) ||
      [...survivors].some(isModuleSyntax)
    )
      return;
    const { source, newline } = edits.text;
    edits.insert(source.length, `${/[\n\r]$/.test(source) ? '' : newline}export {};${newline}`);
  }

  #textOfRunningCode(
    lists: readonly { statements: readonly Node[]; survivors: ReadonlySet<Node> }[],
  ): string {
    const { edits } = this.#job;
    const gone = lists.flatMap(({ statements, survivors }) =>
      statements.filter(
        (statement) => !survivors.has(statement) || statement.type === 'ImportDeclaration',
      ),
    );
    const comments = edits.text.comments.map(({ start, end }): [number, number] => [start, end]);
    return edits
      .untouched([
        ...gone.map((node): [number, number] => [startOf(node), endOf(node)]),
        ...comments,
      ])
      .map(([start, end]) => edits.text.source.slice(start, end))
      .join(' ');
  }

  #cutSpecifiers(
    node: NodeOf<'ImportDeclaration'>,
    survives: (specifier: NodeOf<'ImportDeclaration'>['specifiers'][number]) => boolean,
  ): void {
    const { edits, bindings, file } = this.#job;
    const { specifiers, source } = node;
    const left = new Set<Node>(specifiers.filter(survives));
    if (left.size === specifiers.length) return;
    // TypeScript drops an import whose names are never used as values, and must go on dropping it.
    const isElided =
      /\.[cm]?tsx?$/.test(file.filename ?? '') &&
      specifiers.every(({ local }) => !bindings.bindingOf.get(local)?.isRead);
    if (left.size === 0)
      return edits.replace(
        startOf(node) + 'import'.length,
        startOf(source),
        isElided ? ' {} from ' : ' ',
      );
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

function namesOfType(statement: Node): string[] {
  const node = withoutExport(statement);
  return node.type === 'ImportDeclaration'
    ? node.specifiers.map(({ local }) => local.name)
    : declaredNames(node).map(({ name }) => name);
}
