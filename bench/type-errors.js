// Runs tsc on one file in memory, under its strictest options.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const OPTIONS = {
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  noFallthroughCasesInSwitch: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  target: ts.ScriptTarget.ESNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.Preserve,
  lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
  types: [],
};

const libraries = new Map();

/** The code of each error, such as "TS2366". */
export function typeErrors(filename, source) {
  const file = ts.createSourceFile(filename, source, OPTIONS.target);
  const getSourceFile = (name) => {
    if (name === filename) return file;
    if (!libraries.has(name))
      libraries.set(name, ts.createSourceFile(name, readFileSync(name, 'utf8'), OPTIONS.target));
    return libraries.get(name);
  };
  const program = ts.createProgram([filename], OPTIONS, {
    ...ts.createCompilerHost(OPTIONS),
    getSourceFile,
    resolveModuleNameLiterals: (names) => names.map(() => ({ resolvedModule: undefined })),
  });
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ code }) => `TS${code}`,
  );
}

/** The errors that an edit adds. They go by code, since the edit moves them and may reword them. */
export function newTypeErrors(filename, before, after) {
  const known = typeErrors(filename, before);
  return typeErrors(filename, after).filter((code) => {
    const index = known.indexOf(code);
    if (index >= 0) known.splice(index, 1);
    return index < 0;
  });
}
