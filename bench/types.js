// Usage: node bench/types.js FOLDER…
// Slices each TypeScript file in the folders, and counts the type errors that tsc finds in a slice
// but not in its file.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { analyze } from 'chariot-flow';
import ts from 'typescript';
import { printTable } from './measure.js';

const SLICES_PER_FILE = 3;
const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  types: [],
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
};

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.d|\.test)\.ts$/.test(name) && !/tests|benchmarks|locales/.test(name))
    .sort()
    .map((name) => resolve(join(folder, name)));

/** Evenly spaced lines on which a `return` or a variable statement starts. */
function criteriaIn(path, source) {
  const file = ts.createSourceFile(path, source, ts.ScriptTarget.ESNext);
  const lines = [];
  (function visit(node) {
    if (node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword)) return;
    if (ts.isReturnStatement(node) || ts.isVariableStatement(node))
      lines.push(file.getLineAndCharacterOfPosition(node.getStart(file)).line + 1);
    ts.forEachChild(node, visit);
  })(file);
  const count = Math.min(SLICES_PER_FILE, lines.length);
  return Array.from({ length: count }, (_, index) => ({
    line: lines[Math.floor(((index + 0.5) * lines.length) / count)],
  }));
}

/** Each slice stands beside its file, so that its imports resolve. */
function slicesOf(path) {
  const source = readFileSync(path, 'utf8');
  const analysis = analyze(source, { filename: path });
  return criteriaIn(path, source).map((criterion, index) => ({
    origin: path,
    path: path.replace(/\.ts$/, `.slice-${index}-at-${criterion.line}.ts`),
    code: analysis.slice(criterion, { keepLines: true }).code,
  }));
}

/** For each slice, its errors on lines where its file has no error of that code. */
function newErrorsIn(folder) {
  const paths = sourcesIn(folder);
  const slices = paths.flatMap(slicesOf);
  const codeOf = new Map(slices.map(({ path, code }) => [path, code]));
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (path) => codeOf.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...paths, ...codeOf.keys()], OPTIONS, host);
  const errorsIn = (path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ code, start, messageText }) => ({
        code,
        path,
        line: file.getLineAndCharacterOfPosition(start).line + 1,
        message: ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0],
      }),
    );
  };
  return slices.map(({ origin, path }) => {
    const old = errorsIn(origin);
    return errorsIn(path).filter(
      ({ code, line }) => !old.some((error) => error.code === code && error.line === line),
    );
  });
}

const results = process.argv.slice(2).map((folder) => [folder, newErrorsIn(folder)]);
printTable(
  'Type errors in slices',
  ['folder', 'slices', 'with no new error'],
  results.map(([folder, slices]) => [
    folder,
    slices.length,
    slices.filter((errors) => errors.length === 0).length,
  ]),
);
const slices = results.flatMap(([, each]) => each);
const examples = new Map(slices.flat().map((error) => [error.code, error]));
printTable(
  'New errors',
  ['code', 'slices', 'example'],
  [...examples.values()]
    .map(({ code, path, line, message }) => [
      `TS${code}`,
      slices.filter((errors) => errors.some((error) => error.code === code)).length,
      `${path}:${line}: ${message.slice(0, 100)}`,
    ])
    .sort((a, b) => b[1] - a[1]),
);
