// The requests that the language server adds to the protocol. Each answers null where the text does
// not parse or has changed since.
import type { Range, TextDocumentPositionParams } from 'vscode-languageserver';
import type { Picture } from '../cursor/picture.js';

export const FOCUS = 'chariot/focus';
export const WHY = 'chariot/why';
export const GRAPH = 'chariot/graph';

export const DIRECTIONS = ['backward', 'forward', 'both'] as const;
export type FocusDirection = (typeof DIRECTIONS)[number];

export interface FocusParams extends TextDocumentPositionParams {
  /** The default is 'backward'. */
  readonly direction?: FocusDirection;
}

export interface FocusResult {
  /** The function, or at the top level the file. What is in it and in no range is to be faded. */
  readonly extent: Range;
  /** In order, and apart from each other. */
  readonly ranges: readonly Range[];
  /** The lines on which code is kept, from 0. */
  readonly lines: readonly number[];
  /** How many lines of the extent hold code. */
  readonly lineCount: number;
  /** What the position was taken to mean, such as "`total` on line 14". */
  readonly subject: string;
}

export interface WhyParams extends FocusParams {
  /** The line to explain, from 0. */
  readonly line: number;
}

/**
 * The answer to `chariot/why` is a chain of these, from the line to the criterion. It is empty if
 * the line does not matter.
 */
export interface WhyLink {
  readonly range: Range;
  /** What this code is to the next, such as "gives `net` to". Null for the criterion. */
  readonly phrase: string | null;
}

export interface GraphParams extends TextDocumentPositionParams {
  readonly graph?: 'cfg' | 'cdg';
  /** The ids of the folds that were opened at this position, in order. */
  readonly opened?: readonly number[];
  /** The `lines` of a focus. Nodes with none of them fade. */
  readonly keptLines?: readonly number[];
}

/**
 * The explorer's picture. Its nodes keep the API's ranges, whose `start` and `end` are offsets in
 * the text.
 */
export type GraphResult = Picture;

/** `initializationOptions`, and the section `chariot` of the client's settings. */
export interface ServerSettings {
  /** The default is true. */
  readonly findings?: boolean;
}
