// The public result of a slice. Its rarely used properties are computed on first use.
import type { Notice } from '../../syntax/source/limits.js';
import type { Range } from '../../syntax/tree/location.js';
import type { Cause } from '../search/causes.js';
import type { Link } from '../search/chain.js';
import type { SliceInput } from '../search/inputs.js';
import { codeIn, type Edits } from './edits.js';

export interface SourceMap {
  readonly version: number;
  readonly sources: string[];
  readonly sourcesContent?: (string | null)[] | undefined;
  readonly names: string[];
  readonly mappings: string;
}

export interface Slice {
  /**
   * The text of `extent`, cut. A backward slice runs in its place. A forward slice or a chop is
   * only the text of its lines.
   */
  readonly code: string;
  /** What was sliced: the function, or the whole file. */
  readonly extent: Range;
  /** From `code` back to the source. */
  readonly map: SourceMap;
  /** The lines of the source on which code is kept. */
  readonly lines: readonly number[];
  /** The stretches of the source that are kept. */
  readonly ranges: readonly Range[];
  /** For a backward slice of a function: the parameters, `this` and outer variables that matter. */
  readonly inputs: readonly SliceInput[];
  readonly notices: readonly Notice[];
  /**
   * The shortest chain of dependences from a kept line to the criterion. Empty for any other line.
   */
  why(line: number): Link[];
  /**
   * @internal What keeps the most code in a backward slice, beyond what the criterion plainly uses.
   */
  mainCause(): Cause | null;
}

export interface Draft extends Pick<Slice, 'extent' | 'notices' | 'why'> {
  readonly mainCause: () => Cause | null;
  readonly filename: string | undefined;
  readonly edits: Edits;
  readonly stretches: () => [number, number][];
  /** The lines of the statements that gave way to a variable's name. */
  readonly probedLines: readonly number[];
  readonly inputs: () => SliceInput[];
}

export function sliceOf(draft: Draft): Slice {
  const { filename = 'input.js', edits, extent, notices } = draft;
  const output = edits.apply();
  let kept: ReturnType<typeof codeIn> | undefined;
  const keptCode = (): ReturnType<typeof codeIn> =>
    (kept ??= codeIn(edits.text, draft.stretches()));
  let lines: number[] | undefined;
  let map: SourceMap | undefined;
  let inputs: SliceInput[] | undefined;
  const slice: Slice = {
    code: output.toString(),
    extent,
    get map() {
      return (map ??= output.generateMap({
        source: filename,
        includeContent: true,
        hires: 'boundary',
      }));
    },
    get lines() {
      return (lines ??= [...new Set([...keptCode().lines, ...draft.probedLines])].sort(
        (a, b) => a - b,
      ));
    },
    get ranges() {
      return keptCode().ranges;
    },
    get inputs() {
      return (inputs ??= draft.inputs());
    },
    notices,
    why: (line) => (slice.lines.includes(line) ? draft.why(line) : []),
    mainCause: draft.mainCause,
  };
  return slice;
}
