import { createRequire } from 'node:module';
import type { ParseResult, ParserOptions, ParserPlugin } from '@babel/parser';
import { ChariotError } from './errors.js';

export type SourceType = 'module' | 'script' | 'commonjs';

const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'sourcePhaseImports',
  'deprecatedImportAssert',
  'exportDefaultFrom',
];

/** The syntaxes that a file of this name may be written in, likeliest first. */
function syntaxesFor(source: string, filename: string): ParserPlugin[][] {
  if (/\.d\.[cm]?ts$/i.test(filename)) return [[['typescript', { dts: true }]]];
  if (/\.[cm]?ts$/i.test(filename)) return [['typescript']];
  if (/\.tsx$/i.test(filename)) return [['typescript', 'jsx']];
  const javascript: ParserPlugin[][] = source.includes('@flow')
    ? [['jsx', 'flow'], ['jsx']]
    : [['jsx'], ['jsx', 'flow']];
  return /\.[cm]?jsx?$/i.test(filename)
    ? javascript
    : [['jsx'], ['typescript'], ['typescript', 'jsx'], ['jsx', 'flow']];
}

export function sourceTypeByName(filename: string | undefined): SourceType | undefined {
  if (/\.m[jt]s$/i.test(filename ?? '')) return 'module';
  return /\.cjs$/i.test(filename ?? '') ? 'commonjs' : undefined;
}

interface BabelSyntaxError extends SyntaxError {
  loc: { line: number; column: number; index: number };
}

export function parse(
  source: string,
  filename: string | undefined,
  sourceType: SourceType | undefined,
): ParseResult {
  // Loaded on first use: ESLint and Babel bring their own ASTs and never pay for it.
  const parser = createRequire(import.meta.url)('@babel/parser') as typeof import('@babel/parser');
  const options: ParserOptions = {
    allowReturnOutsideFunction: sourceType !== 'module',
    allowUndeclaredExports: true,
    attachComment: false,
    createImportExpressions: true,
  };
  const syntaxes = syntaxesFor(source, filename ?? '');
  // Babel takes one decorator syntax at a time, and only the old one allows them on parameters.
  const decorators: ParserPlugin[] = source.includes('@')
    ? ['decorators', 'decorators-legacy']
    : ['decorators'];
  const goals = sourceType ? [sourceType] : (['unambiguous', 'commonjs'] as const);

  // Babel takes a shebang only at offset 0. A comment of the same length keeps every offset.
  const text = source.startsWith('\ufeff#!') ? ` //${source.slice(3)}` : source;

  let furthest: BabelSyntaxError | undefined;
  for (const goal of goals) {
    for (const syntax of syntaxes) {
      for (const decorator of decorators) {
        try {
          const plugins = [...syntax, decorator, ...PROPOSALS];
          return parser.parse(text, {
            ...options,
            ...(goal === 'commonjs' && { allowReturnOutsideFunction: undefined }),
            sourceType: goal,
            plugins,
          });
        } catch (error) {
          if (!(error instanceof SyntaxError)) throw error;
          const failure = error as BabelSyntaxError;
          if (!furthest || failure.loc.index > furthest.loc.index) furthest = failure;
        }
      }
    }
  }
  const { message, loc } = furthest!;
  throw new ChariotError('syntax', message.replace(/\.? \(\d+:\d+\)$/, ''), {
    filename,
    line: loc.line,
    column: loc.column,
  });
}
