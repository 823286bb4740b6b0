// The listing of `chariot focus`: one function, with what does not matter dimmed or folded.
import type { Slice } from '../slice/print/result.js';
import type { Extent } from './extent.js';
import type { Paint } from './frames.js';
import { SliceListing } from './listing.js';
import { countOf } from './summary.js';

/** In colour, a function of up to this many lines is shown whole. */
const MAX_WHOLE_FUNCTION = 60;
/** In a longer one, a dimmed stretch longer than this is folded, but for a margin at each end. */
const MAX_DIMMED = 8;
const MARGIN = 2;
/**
 * Without colour, this many blank lines, comments and closing brackets read better than a fold in
 * their place.
 */
const MAX_BETWEEN_CODE = 3;

/** `marked` are the lines of the criteria. */
export function renderFocus(
  source: string,
  slice: Slice,
  { isFile, codeLines }: Extent,
  marked: readonly number[],
  paint: Paint,
): string {
  const listing = new SliceListing(source, slice, paint);
  const { lines, width } = listing;
  const kept = new Set(slice.lines);
  const code = new Set(codeLines.filter((line) => !listing.holdsOnlyClosers(line)));
  const criteria = new Set(marked);
  // A function's first and last lines frame the rest, even if they are not in the slice.
  const frame = isFile ? [] : [lines[0], lines.at(-1)!];
  const shown = new Set([...kept, ...criteria, ...frame]);
  const isLong = isFile || lines.length > MAX_WHOLE_FUNCTION;

  const rows = (some: readonly number[]): string =>
    some
      .map((line) => listing.row(line, { isKept: kept.has(line), isMarked: criteria.has(line) }))
      .join('');
  const fold = (count: number): string =>
    `${paint.dim(`${' '.repeat(width + 3)}: … ${countOf(count, 'line')}`)}\n`;
  const gap = (some: readonly number[]): string => {
    if (!paint.isColorSupported)
      return some.length > MAX_BETWEEN_CODE || some.some((line) => code.has(line))
        ? fold(some.length)
        : rows(some);
    return isLong && some.length > MAX_DIMMED
      ? rows(some.slice(0, MARGIN)) + fold(some.length - 2 * MARGIN) + rows(some.slice(-MARGIN))
      : rows(some);
  };
  return runsOf(lines, shown)
    .map((run) => (shown.has(run[0]) ? rows(run) : gap(run)))
    .join('');
}

/** Splits the lines wherever they go into the set or out of it. */
function runsOf(lines: readonly number[], set: ReadonlySet<number>): number[][] {
  const runs: number[][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    if (run && set.has(run[0]) === set.has(line)) run.push(line);
    else runs.push([line]);
  }
  return runs;
}
