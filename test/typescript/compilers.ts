// Real compilers, which say what a TypeScript file does when it runs.
import { parse } from '@babel/parser';
import ts from 'typescript';
import { run } from '../support/run.js';

const PRELUDE = `var loaded = [], exports = {}, module = { exports };
function require(name) { if (!loaded.includes(name)) loaded.push(name); return {}; }`;

export function compileWithTsc(source: string, filename: string): string {
  // tsc mends some syntax errors, so JavaScript is parsed first.
  if (filename.endsWith('js')) parse(source, { sourceType: 'unambiguous' });
  const { outputText, diagnostics = [] } = ts.transpileModule(source, {
    fileName: filename.replace(/cjs$/, 'js'),
    reportDiagnostics: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      jsx: ts.JsxEmit.React,
      experimentalDecorators: filename.includes('.legacy'),
      emitDecoratorMetadata: filename.includes('.meta'),
    },
  });
  if (diagnostics.length > 0)
    throw new Error(
      `${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')} in\n${source}`,
    );
  return outputText;
}

/** How compiled code ends, and what it prints at `console.log("@", …)`. */
export function outcomeOf(compiled: string): { ending: string; values: string[] } {
  const { ending, valuesAt } = run(`${PRELUDE}\n(function () {${compiled}\n})();`);
  return { ending, values: valuesAt('@') };
}
