// Parses text with Babel's parser, picking the syntax by the file's name. leniency.ts gets it past
// errors that TypeScript accepts.
import { createRequire } from 'node:module';
import type { ParseResult, ParserOptions, ParserPlugin } from '@babel/parser';
import { frameworkOf } from './component-scripts.js';
import { ChariotError } from './errors.js';
import { flowHintFor, isHarmless, mendFor, type Mend, type ParserError } from './leniency.js';

export type SourceType = 'module' | 'script' | 'commonjs';

const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'sourcePhaseImports',
  'deprecatedImportAssert',
  'exportDefaultFrom',
];

const TYPESCRIPT_FILE = /\.([cm]?ts|tsx)$/i;
/** Also `theme.d.css.ts`, which declares what `theme.css` exports. */
const DECLARATION_FILE = /\.d\.([cm]?ts|[^/\\]+\.ts)$/i;

/** The syntaxes that a file of this name may be written in, likeliest first. */
function syntaxesFor(source: string, filename: string): ParserPlugin[][] {
  if (DECLARATION_FILE.test(filename)) return [[['typescript', { dts: true }]]];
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
  if (frameworkOf(filename)) return 'module';
  return /\.cjs$/i.test(filename ?? '') ? 'commonjs' : undefined;
}

/** Each mend costs a parse. */
const MAX_MENDS = 500;

/** `language` is the extension that picks the syntax, where that is not the file's own. */
export function parse(
  source: string,
  filename: string | undefined,
  sourceType: SourceType | undefined,
  language?: string,
): ParseResult {
  const name = language ? `.${language}` : (filename ?? '');
  // Babel takes a shebang only at offset 0. A comment of the same length keeps every offset.
  let text = source.startsWith('\ufeff#!') ? ` //${source.slice(3)}` : source;
  const mends: { mend: Mend; error: ParserError }[] = [];
  const refusal = (error: ParserError): ChariotError =>
    new ChariotError(
      'syntax',
      error.message.replace(/\.? \(\d+:\d+\)$/, '') +
        (TYPESCRIPT_FILE.test(name) ? '' : flowHintFor(source, error)),
      { filename, line: error.loc.line, column: error.loc.column },
    );

  for (;;) {
    const outcome = firstReading(text, name, sourceType);
    if ('program' in outcome) {
      const wrong = mends.find(({ mend }) => mend.undo?.(outcome.program) === false);
      if (wrong) throw refusal(wrong.error);
      return outcome;
    }
    const previous = mends.at(-1)?.error;
    // A mend that does not get the parser any further was a wrong guess.
    if (previous && outcome.loc.index <= previous.loc.index) throw refusal(previous);
    const mend = mends.length < MAX_MENDS ? mendFor(text, outcome) : null;
    if (!mend) throw refusal(outcome);
    mends.push({ mend, error: outcome });
    text = text.slice(0, mend.at) + mend.text + text.slice(mend.at + mend.text.length);
  }
}

/**
 * Tries each way in which the text may be meant. If none fits, gives the error of the one that got
 * furthest.
 */
function firstReading(
  text: string,
  name: string,
  sourceType: SourceType | undefined,
): ParseResult | ParserError {
  // Babel takes one decorator syntax at a time.
  const decorators: ParserPlugin[] = text.includes('@')
    ? ['decorators', 'decorators-legacy']
    : ['decorators'];
  let furthest: ParserError | undefined;
  for (const goal of sourceType ? [sourceType] : (['unambiguous', 'commonjs'] as const)) {
    for (const syntax of syntaxesFor(text, name)) {
      for (const decorator of decorators) {
        const outcome = read(text, DECLARATION_FILE.test(name), {
          sourceType: goal,
          allowReturnOutsideFunction: goal === 'commonjs' ? undefined : goal !== 'module',
          allowUndeclaredExports: true,
          attachComment: false,
          createImportExpressions: true,
          plugins: [...syntax, decorator, ...PROPOSALS],
        });
        if ('program' in outcome) return outcome;
        if (!furthest || outcome.loc.index > furthest.loc.index) furthest = outcome;
      }
    }
  }
  return furthest!;
}

let parser: typeof import('@babel/parser') | undefined;

function read(
  text: string,
  isDeclarationFile: boolean,
  options: ParserOptions,
): ParseResult | ParserError {
  // Loaded on first use: ESLint and Babel bring their own ASTs and never pay for it.
  parser ??= createRequire(import.meta.url)('@babel/parser') as typeof import('@babel/parser');
  try {
    const file = parser.parse(text, options);
    const errors = (file.errors ?? []) as unknown as ParserError[];
    return errors.find((error) => !isHarmless(error, isDeclarationFile)) ?? file;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const failure = error as unknown as ParserError;
    return !options.errorRecovery && isHarmless(failure, isDeclarationFile)
      ? read(text, isDeclarationFile, { ...options, errorRecovery: true })
      : failure;
  }
}
