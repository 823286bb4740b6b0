// Source lines for a terminal, with what a slice leaves out dimmed.
import { countWhile } from '../graph/bisect.js';
import type { Slice } from '../slice/print/result.js';
import { LINE_BREAK, Lines } from '../syntax/tree/location.js';
import type { Paint } from './frames.js';
import { printable } from './terminal.js';

/** How much is shown of the text beside a function that shares a line, as in a minified file. */
const MAX_MARGIN = 100;

export class SliceListing {
  /** The lines that the slice's extent touches. */
  readonly lines: readonly number[];
  /** The digits in the last line's number. */
  readonly width: number;
  readonly #texts: readonly string[];
  readonly #index: Lines;
  readonly #slice: Slice;
  readonly #paint: Paint;

  constructor(source: string, slice: Slice, paint: Paint) {
    this.#texts = source.replace(/(\r?\n|\r)$/, '').split(LINE_BREAK);
    this.#index = new Lines(source);
    this.#slice = slice;
    this.#paint = paint;
    const { line: first, endLine } = slice.extent;
    const last = Math.min(endLine, this.#texts.length);
    this.lines = Array.from({ length: last - first + 1 }, (_, row) => first + row);
    this.width = String(last).length;
  }

  row(line: number, { isKept, isMarked }: { isKept: boolean; isMarked: boolean }): string {
    const gutter = `${isMarked ? '>' : ' '} ${String(line).padStart(this.width)} |`;
    const text = this.#textOf(line);
    return `${isKept ? this.#paint.green(gutter) : this.#paint.dim(gutter)}${text && ' '}${text}\n`;
  }

  /**
   * Whether a line has only closing brackets and separators. A forward slice never keeps one,
   * although it belongs with the code above it.
   */
  holdsOnlyClosers(line: number): boolean {
    return /^[\s)\]};,]*$/.test(this.#texts[line - 1]);
  }

  #textOf(line: number): string {
    const { ranges, extent } = this.#slice;
    const text = this.#texts[line - 1];
    const start = this.#index.startOf(line);
    const dimmed = (piece: string): string => piece && this.#paint.dim(printable(piece));
    const first = Math.max(0, extent.start - start - MAX_MARGIN);
    const last = Math.min(text.length, extent.end - start + MAX_MARGIN);
    let painted = first > 0 ? dimmed('…') : '';
    let column = first;
    let next = countWhile(ranges.length, (index) => ranges[index].end <= start);
    for (; next < ranges.length && ranges[next].start < start + text.length; next++) {
      const from = Math.max(column, ranges[next].start - start);
      const to = Math.min(text.length, ranges[next].end - start);
      painted += dimmed(text.slice(column, from)) + printable(text.slice(from, to));
      column = to;
    }
    return painted + dimmed(text.slice(column, last) + (last < text.length ? '…' : ''));
  }
}
