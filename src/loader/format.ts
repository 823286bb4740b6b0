// Whether a file is an ES module or CommonJS, decided as Node decides it.
import { isModuleSyntax } from '../syntax/binding/imports.js';
import { withinLimits } from '../syntax/source/limits.js';
import { sourceFileOf, type SourceFile } from '../syntax/source/source-file.js';
import type { Node, Program } from '../syntax/tree/ast.js';

export const isTypeScriptFile = (path: string): boolean => /\.(?:[cm]?ts|tsx)$/.test(path);
export const isDeclarationFile = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);
export const isJsonFile = (path: string): boolean => path.endsWith('.json');

/** A command's script often has no extension. */
export const isCodeFile = (path: string): boolean =>
  /\.(?:[cm]?[jt]s|[jt]sx)$|[/\\][^./\\]+$/.test(path);

/** `packageType` is the `type` of the nearest package.json. */
export function parseModule(text: string, filename: string, packageType: unknown): SourceFile {
  const sourceType = packageType === 'module' && !/\.c[jt]s$/.test(filename) ? 'module' : undefined;
  const file = withinLimits(filename, null, () => sourceFileOf(text, { filename, sourceType }));
  if (sourceType || /\.m[jt]s$/.test(filename)) return file;
  return { ...file, sourceType: needsModule(file.program) ? 'module' : 'commonjs' };
}

function needsModule({ sourceType, body }: Program): boolean {
  if (sourceType !== 'module') return false;
  const statements = body.filter(isModuleSyntax);
  // With no such statement, the parser saw `import.meta` or a top-level `await`.
  return statements.length === 0 || !statements.every(fitsCommonJs);
}

/** TypeScript's own forms for CommonJS, and what leaves no code behind. */
function fitsCommonJs(statement: Node): boolean {
  return statement.type.startsWith('TS') || isTypeOnly(statement);
}

export function isTypeOnly(statement: Node): boolean {
  const { importKind, exportKind } = statement as { importKind?: string; exportKind?: string };
  return (importKind ?? exportKind ?? 'value') !== 'value';
}
