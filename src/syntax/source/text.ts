// Finds tokens, comments and indentation in source text, for code that edits it.
import { countWhile } from '../../graph/bisect.js';
import { Lines } from '../tree/location.js';
import type { Comment } from './source-file.js';

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The offset of the next token, past white space and comments. */
export function nextToken(source: string, offset: number): number {
  TRIVIA.lastIndex = offset;
  TRIVIA.test(source);
  return TRIVIA.lastIndex;
}

/** Source text, with what it takes to move about in it between the nodes of its AST. */
export class Text {
  readonly source: string;
  readonly lines: Lines;
  /** The line break that the file uses. */
  readonly newline: string;
  readonly comments: readonly Comment[];

  constructor(source: string, comments: readonly Comment[]) {
    this.source = source;
    this.lines = new Lines(source);
    this.newline = source.includes('\r\n') ? '\r\n' : (/[\r\n]/.exec(source)?.[0] ?? '\n');
    this.comments = comments;
  }

  nextToken(offset: number): number {
    return nextToken(this.source, offset);
  }

  /** How many comments start before the offset. */
  commentsBefore(offset: number): number {
    return countWhile(this.comments.length, (index) => this.comments[index].start < offset);
  }

  /**
   * The white space between the start of the line and the offset, or null if there is more than
   * that.
   */
  indentAt(offset: number): string | null {
    let start = offset;
    while (start > 0 && (this.source[start - 1] === ' ' || this.source[start - 1] === '\t'))
      start--;
    return start === 0 || /[\n\r\u2028\u2029\ufeff]/.test(this.source[start - 1])
      ? this.source.slice(start, offset)
      : null;
  }
}
