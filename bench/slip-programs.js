// TypeScript programs for the typed rules of the seeded benchmark. JavaScript gets the types that
// the compiler infers, and those of its JSDoc comments.
import { resolve } from 'node:path';
import ts from 'typescript';

const OPTIONS = {
  allowJs: true,
  checkJs: true,
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: ['node'],
};

/** Gives a function that makes the program of one file with the given text, and of its imports. */
export function programMaker(root) {
  const host = { ...ts.createCompilerHost(OPTIONS, true), getCurrentDirectory: () => root };
  const parsed = new Map();
  return (path, source) =>
    ts.createProgram([path], OPTIONS, {
      ...host,
      getSourceFile(name, version) {
        if (resolve(name) === path) return ts.createSourceFile(name, source, version, true);
        if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, version));
        return parsed.get(name);
      },
    });
}
