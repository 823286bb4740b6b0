// The answers about the code at a cursor: its slice, why a line is in that, and its function's
// graph.
import type { Position } from '../cfg/selection.js';
import { focusAt, type Direction } from '../cursor/focus.js';
import { pictureOf } from '../cursor/picture.js';
import { extentOf } from '../render/extent.js';
import { phraseOf } from '../render/slices.js';
import type { Slice } from '../slice/print/result.js';
import { ChariotError } from '../syntax/source/errors.js';
import type {
  FocusParams,
  FocusResult,
  GraphParams,
  GraphResult,
  WhyLink,
  WhyParams,
} from './protocol.js';
import type { Snapshot } from './snapshot.js';

type Trusting<Params> = Params & { readonly pure: readonly string[] | undefined };

interface Directed {
  readonly direction: Direction;
  readonly subject: string;
  readonly slice: Slice;
}

export function focusIn(snapshot: Snapshot, params: Trusting<FocusParams>): FocusResult | null {
  const all = slicesAt(snapshot, params);
  if (all.length === 0) return null;
  const [{ slice: first, subject }] = all;
  const ranges: { start: number; end: number }[] = [];
  for (const { start, end } of all
    .flatMap(({ slice }) => slice.ranges)
    .sort((a, b) => a.start - b.start)) {
    const last = ranges.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else ranges.push({ start, end });
  }
  const editorLines = (lines: readonly number[]): number[] =>
    [...new Set(lines.map((line) => snapshot.editorLineFor(line)))].sort((a, b) => a - b);
  return {
    extent: snapshot.rangeOf(first.extent),
    ranges: ranges.map((range) => snapshot.rangeOf(range)),
    lines: editorLines(all.flatMap(({ slice }) => slice.lines)),
    lineCount: editorLines(extentOf(snapshot.analysis.file, first).codeLines).length,
    subject,
  };
}

export function whyIn(snapshot: Snapshot, params: Trusting<WhyParams>): WhyLink[] | null {
  const all = slicesAt(snapshot, params);
  const chains = all.map(({ slice, direction }) =>
    slice.why(snapshot.lineFor(params.line)).map((link) => ({
      range: snapshot.rangeOf(link),
      phrase: link.kind === 'criterion' ? null : phraseOf(link, direction),
    })),
  );
  return all.length === 0 ? null : (chains.find((chain) => chain.length > 0) ?? []);
}

export function graphIn(
  snapshot: Snapshot,
  { position, graph, opened, keptLines }: GraphParams,
): GraphResult {
  return pictureOf(snapshot.analysis, {
    position: snapshot.pointAt(snapshot.offsetAt(position)),
    graph,
    opened,
    keptLines: keptLines?.map((line) => snapshot.lineFor(line)),
  });
}

/** One for each direction in which the place means something. */
function slicesAt(snapshot: Snapshot, params: Trusting<FocusParams>): Directed[] {
  const { direction: asked = 'backward', pure } = params;
  const { analysis } = snapshot;
  const readings = readingsOf(snapshot, snapshot.offsetAt(params.position));
  const directions: Direction[] = asked === 'both' ? ['backward', 'forward'] : [asked];
  return directions.flatMap((direction) => {
    for (const position of readings) {
      try {
        const { criteria, subject } = focusAt(analysis.file, position, direction);
        const slice = analysis.slice(criteria, { modular: true, direction, pure });
        return { direction, subject, slice };
      } catch (error) {
        if (!(error instanceof ChariotError && error.code === 'criterion')) throw error;
      }
    }
    return [];
  });
}

const WORD = /[\p{ID_Continue}$]/u;

/**
 * What a cursor may mean, likeliest first. It stands between two characters, so it also touches the
 * word that ends there.
 */
function readingsOf(snapshot: Snapshot, offset: number): Position[] {
  const { source = '', comments } = snapshot.analysis.file.source;
  const isCode = (at: number): boolean =>
    /\S/.test(source[at] ?? '') && !comments.some(({ start, end }) => start <= at && at < end);
  const { line, column } = snapshot.pointAt(offset);
  const isWord = (at: number): boolean => WORD.test(source[at] ?? '') && isCode(at);
  if (isWord(offset)) return [{ line, column }, { line }];
  if (isWord(offset - 1)) return [{ line, column: column - 1 }, { line }];
  if (isCode(offset) && source[offset] !== ';') return [{ line, column }, { line }];
  // No statement starts on a line that continues one, so there the line's first token stands in.
  const start = offset - column;
  const indent = /^[ \t]*/.exec(source.slice(start, offset + 200))![0].length;
  return isCode(start + indent) ? [{ line }, { line, column: indent }] : [{ line }];
}
