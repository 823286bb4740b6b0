// What a slice was cut from, measured so that a report can say how much of it is kept.
import type { LoweredFile } from '../cfg/lowered-file.js';
import { codeIn } from '../slice/print/edits.js';
import type { Slice } from '../slice/print/result.js';
import type { Body } from '../syntax/binding/scope.js';
import { endOf, startOf, type Range } from '../syntax/tree/location.js';

export interface Extent {
  /** In words, such as "`total`" or "the file". */
  readonly title: string;
  readonly isFile: boolean;
  /** The lines that hold more than comments and white space. */
  readonly codeLines: readonly number[];
}

export function extentOf(file: LoweredFile, { extent: { start, end } }: Slice): Extent {
  const body = file.bodies.findLast(
    ({ parent, ast }) => parent && startOf(ast) === start && endOf(ast) === end,
  );
  return {
    title: titleOf(body),
    isFile: !body,
    codeLines: codeIn(file.text, [[start, end]]).lines,
  };
}

function titleOf(body: Body | undefined): string {
  if (!body) return 'the file';
  if (body.kind === 'static-block') return 'the static block';
  return body.name ? `\`${body.name}\`` : 'the function';
}

/** From 0 to 1. It goes by characters of code, since one line may hold a whole minified file. */
export function keptShareOf(file: LoweredFile, { extent, ranges }: Slice): number {
  const { text } = file;
  const { comments } = text;
  const printedIn = ({ start, end }: Pick<Range, 'start' | 'end'>): number =>
    text.source.slice(start, end).replace(/\s+/g, '').length;
  const sizeOf = (range: Range): number =>
    comments
      .slice(text.commentsBefore(range.start), text.commentsBefore(range.end))
      .reduce((size, comment) => size - printedIn(comment), printedIn(range));
  return ranges.reduce((sum, range) => sum + sizeOf(range), 0) / Math.max(1, sizeOf(extent));
}
