// TypeScript compilers drop an import whose names are never used as values, and then its module
// does not load.
import type { Name, Node, NodeOf, Program } from '../tree/ast.js';
import { keyName } from '../tree/dialect.js';
import { forEachName, NO_MEANING } from '../tree/mentions.js';
import { withoutExport } from '../tree/patterns.js';
import type { Binding, Bindings } from './scope.js';

/** The variables that an `import` statement of either form declares. */
export function importedBindings(statement: Node, { bindingOf }: Bindings): Binding[] {
  const node = withoutExport(statement);
  const names =
    node.type === 'ImportDeclaration'
      ? node.specifiers.map(({ local }) => local)
      : node.type === 'TSImportEqualsDeclaration'
        ? [node.id]
        : [];
  return names.flatMap((name) => bindingOf.get(name) ?? []);
}

/** Whether the file uses a name of this import as a value, however it is compiled. */
export function isUsedAsValue(statement: Node, bindings: Bindings): boolean {
  return importedBindings(statement, bindings).some(
    ({ isRead, exposure }) => isRead || exposure === 'jsx',
  );
}

/**
 * The types in decorator metadata that are all that uses this import. Its module loads only under
 * some compiler options.
 */
export function metadataUsesOf(statement: Node, bindings: Bindings): Name[] {
  if (bindings.uncertainReads.size === 0 || isUsedAsValue(statement, bindings)) return [];
  const imported = importedBindings(statement, bindings);
  return [...bindings.uncertainReads].filter((name) =>
    imported.includes(bindings.bindingOf.get(name)!),
  );
}

/** Whether some import is used in the removed code, and is not sure to be used without it. */
export function holdsLastUseOfImport(
  removed: readonly Node[],
  program: Program,
  bindings: Bindings,
): boolean {
  const usedInside = removed.map((node) => usesIn(node, bindings, () => true));
  const affected = program.body
    .map((statement) => importedBindings(statement, bindings))
    .filter((imported) => usedInside.some((isUsed) => imported.some(isUsed)));
  if (affected.length === 0) return false;
  const gone = new Set<Node>([...removed, ...bindings.uncertainReads]);
  const isUsedOutside = usesIn(program, bindings, (node) => !gone.has(node));
  return affected.some((imported) => !imported.some(isUsedOutside));
}

/**
 * Tells which variables the code under `root` uses as values. JSX uses its factory without naming
 * it.
 */
function usesIn(
  root: Node,
  { bindingOf }: Bindings,
  enters: (node: Node) => boolean,
): (binding: Binding) => boolean {
  const used = new Set<Binding | undefined>();
  let hasJsx = false;
  forEachName(
    root,
    (name, meaning) => meaning !== NO_MEANING && used.add(bindingOf.get(name)),
    (node) => {
      if (!enters(node)) return false;
      hasJsx ||= node.type === 'JSXElement' || node.type === 'JSXFragment';
      return true;
    },
  );
  return (binding) => used.has(binding) || (hasJsx && binding.exposure === 'jsx');
}

/** `import A = B.C`, as opposed to `import A = require('b')`. */
export function isAlias(node: Node): boolean {
  return (
    node.type === 'TSImportEqualsDeclaration' &&
    node.moduleReference.type !== 'TSExternalModuleReference'
  );
}

/** Babel 7 marks `export import A = …` with a flag. The others wrap it in an export. */
export function hasExportFlag(node: NodeOf<'TSImportEqualsDeclaration'>): boolean {
  return (node as { isExport?: boolean }).isExport === true;
}

/** Whether the statement makes its file a module. */
export function isModuleSyntax(node: Node): boolean {
  if (node.type === 'TSImportEqualsDeclaration') return !isAlias(node) || hasExportFlag(node);
  return (
    node.type.startsWith('Import') ||
    node.type.startsWith('Export') ||
    node.type === 'TSExportAssignment'
  );
}

export function hasModuleSyntax({ body }: Program): boolean {
  return body.some(isModuleSyntax);
}

/** The export that a specifier takes, or '*' for the whole namespace. */
export function importedNameOf(
  specifier: NodeOf<'ImportDeclaration'>['specifiers'][number],
): string {
  if (specifier.type === 'ImportSpecifier') return keyName(specifier.imported, false)!;
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
}
