// Babel's parser refuses some code that TypeScript compiles. This says which of its errors to pass
// over, and how to get past the rest.
import type { Node, NodeOf } from '../tree/ast.js';
import { isFunction, walk } from '../tree/children.js';
import { endOf, startOf } from '../tree/location.js';
import { nextToken } from './text.js';

export interface ParserError {
  readonly message: string;
  readonly reasonCode: string;
  readonly syntaxPlugin?: string;
  readonly loc: { readonly line: number; readonly column: number; readonly index: number };
}

/**
 * Errors in types and modifiers are for `tsc` to report. They do not change what runs, and in a
 * declaration file nothing runs.
 */
export function isHarmless(error: ParserError, isDeclarationFile: boolean): boolean {
  return (
    isDeclarationFile ||
    error.syntaxPlugin === 'typescript' ||
    error.reasonCode === 'UnsupportedParameterDecorator'
  );
}

/** A change to the text that keeps every offset, and what undoes it in the AST. */
export interface Mend {
  readonly at: number;
  readonly text: string;
  /** Gives false if the AST shows that the change was a wrong guess. */
  readonly undo?: (program: Node) => boolean;
}

export function mendFor(source: string, { reasonCode, loc: { index } }: ParserError): Mend | null {
  if (reasonCode === 'ExpectedAmbientAfterExportDeclare') {
    const word = source.startsWith('import', index) ? 'declare' : 'export';
    return {
      at: source.lastIndexOf(word, index),
      text: ' '.repeat(word.length),
      undo: (program) => !!Object.assign(program, { sourceType: 'module' }),
    };
  }
  if (reasonCode !== 'UnexpectedToken') return null;
  if (source.startsWith('...', index) && source.lastIndexOf('@', index) >= 0)
    return { at: index, text: '   ', undo: (program) => restoreRest(program, index) };
  // The older spelling of an import type's attributes.
  if (source.startsWith('assert', index) && source[nextToken(source, index + 6)] === ':')
    return { at: index, text: 'with  ' };
  return null;
}

/**
 * Makes the decorated parameter whose dots were at the offset a rest parameter again. Gives false
 * if there is none.
 */
function restoreRest(program: Node, offset: number): boolean {
  let isFound = false;
  walk(program, (node) => {
    if (startOf(node) > offset || endOf(node) < offset) return false;
    if (!isFunction(node) && node.type !== 'TSDeclareMethod') return true;
    const { params } = node as { params: NodeOf<'Identifier' | 'RestElement'>[] };
    const last = params.at(-1);
    const decorator = last?.decorators?.at(-1);
    if (!last || !decorator || endOf(decorator) > offset || endOf(last) < offset) return true;
    const { decorators, ...argument } = last;
    const { start, end, loc } = last;
    params[params.length - 1] = {
      type: 'RestElement',
      start,
      end,
      loc,
      argument,
      decorators,
    };
    isFound = true;
    return false;
  });
  return isFound;
}

const NEWER_FLOW = /^(as|renders)\b/;
const FLOW_KEYWORD = /\b(component|hook)\s*$/;

/**
 * What to add to the message where a JavaScript file fails on syntax that only Flow's own parser
 * reads.
 */
export function flowHintFor(source: string, { loc: { index } }: ParserError): string {
  const next = nextToken(source, index);
  const ahead = source.slice(next, next + 10);
  const behind = source.slice(Math.max(0, index - 20), index);
  const word =
    NEWER_FLOW.exec(ahead)?.[1] ??
    (/^[\w$]/.test(ahead) ? FLOW_KEYWORD.exec(behind)?.[1] : undefined);
  const advice = 'strip the types first, or use the ESLint rules with hermes-eslint';
  if (source.includes('@flow'))
    return `; ${word ? `\`${word}\` is` : 'this may be'} Flow syntax that Babel's parser cannot read: ${advice}`;
  if (word === 'as')
    return `; if this is TypeScript, the file needs a .ts name; Babel's parser cannot read \`as\` in Flow: ${advice}`;
  return word ? `; \`${word}\` is Flow syntax that Babel's parser cannot read: ${advice}` : '';
}
