// JSX calls a factory without naming it. This finds the names, so that their imports count as used.
import type { SourceFile } from '../source/source-file.js';
import { nextToken } from '../source/text.js';
import { endOf } from '../tree/location.js';

const USUAL_FACTORIES = ['React', 'h', 'Fragment'];
const PRAGMA = /@jsx(?:Frag)?\s+([\w$]+)/gi;

/**
 * The variables that compiled JSX may call: the usual ones, and those that a pragma comment names.
 */
export function jsxFactoriesOf(file: SourceFile): string[] {
  const pragmas = commentTextsOf(file).flatMap((text) => [...text.matchAll(PRAGMA)]);
  return [...USUAL_FACTORIES, ...pragmas.map(([, name]) => name)];
}

/**
 * An AST may come without its comments. The gaps between its top-level statements then hold those
 * that matter.
 */
function commentTextsOf({ comments, source, program }: SourceFile): string[] {
  if (comments.length > 0 || source === undefined) return comments.map(({ value }) => value);
  const { interpreter, directives = [], body } = program;
  const ends = [...(interpreter ? [interpreter] : []), ...directives, ...body].map(endOf);
  return [0, ...ends].map((start) => source.slice(start, nextToken(source, start)));
}
