// The positions of nodes, and conversion between offsets and lines.
import { countWhile } from '../../graph/bisect.js';
import type { Node } from './ast.js';

/**
 * A stretch of source. Offsets index the source string; lines count from 1 and columns from 0, as
 * in the AST.
 */
export interface Range {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

// A node made by a Babel plugin has no position. It is given an empty range on line 0.
export const startOf = (node: Node): number => node.range?.[0] ?? node.start ?? 0;
export const endOf = (node: Node): number => node.range?.[1] ?? node.end ?? 0;
export const lengthOf = (node: Node): number => endOf(node) - startOf(node);
export const lineOf = (node: Node): number => node.loc?.start.line ?? 0;
export const endLineOf = (node: Node): number => node.loc?.end.line ?? 0;

export function rangeOf(first: Node, last: Node = first): Range {
  return {
    start: startOf(first),
    end: endOf(last),
    line: lineOf(first),
    column: first.loc?.start.column ?? 0,
    endLine: endLineOf(last),
    endColumn: last.loc?.end.column ?? 0,
  };
}

export function contains(outer: Node, inner: Node): boolean {
  return startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);
}

/** Source order, with an outer node before what it contains. */
export function bySourceOrder(a: Node, b: Node): number {
  return startOf(a) - startOf(b) || endOf(b) - endOf(a);
}

export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** Converts between offsets and lines. */
export class Lines {
  readonly #starts: number[] = [0];

  constructor(source: string) {
    // `test` moves on as `exec` does, but makes no array for each line.
    const breaks = new RegExp(LINE_BREAK.source, 'g');
    while (breaks.test(source)) this.#starts.push(breaks.lastIndex);
  }

  get count(): number {
    return this.#starts.length;
  }

  startOf(line: number): number {
    return this.#starts[line - 1];
  }

  lineAt(offset: number): number {
    return countWhile(this.#starts.length, (index) => this.#starts[index] <= offset);
  }

  range(start: number, end: number): Range {
    const line = this.lineAt(start);
    const endLine = this.lineAt(end);
    return {
      start,
      end,
      line,
      column: start - this.startOf(line),
      endLine,
      endColumn: end - this.startOf(endLine),
    };
  }
}
