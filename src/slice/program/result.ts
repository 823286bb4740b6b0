// A slice of a program, as its user sees it.
import type { Position } from '../../cfg/selection.js';
import type { DependenceKind } from '../../graph/control-dependence.js';
import type { Module } from '../../modules/module.js';
import type { Notice } from '../../syntax/source/limits.js';
import type { Range } from '../../syntax/tree/location.js';
import type { Slice } from '../print/result.js';
import type { Link } from '../search/chain.js';

export type ModuleCriterion = { readonly module: Module; readonly position: Position } | 'effects';

export interface ProgramSettings {
  readonly direction: 'backward' | 'forward';
  readonly kind: DependenceKind;
  readonly keepLines: boolean;
  readonly pure: readonly string[];
  readonly pureReads: boolean;
  /** Believes the `sideEffects` of a package. */
  readonly trustSideEffects: boolean;
  /** Allows for hosts that have `window`, `document` or an AMD loader. */
  readonly browser: boolean;
}

export interface FileSlice extends Pick<Slice, 'code' | 'map' | 'lines' | 'ranges'> {
  /** Its path from the working folder. */
  readonly file: string;
}

export interface ProgramNotice extends Notice {
  readonly file: string;
}

export interface ProgramLink extends Link {
  readonly file: string;
}

/** Code that a slice does not need. */
export interface Unused extends Range {
  readonly file: string;
  readonly kind: 'file' | 'function' | 'class' | 'method' | 'branch';
  readonly name: string | null;
}

export interface ProgramSlice {
  /** A slice for each file that is kept. */
  readonly files: readonly FileSlice[];
  readonly notices: readonly ProgramNotice[];
  /**
   * The shortest chain of dependences from a kept line to the criterion. Empty for any other line.
   */
  why(file: string, line: number): ProgramLink[];
  /**
   * For a backward slice: the files, functions, methods and branches that it leaves out, outermost
   * only.
   */
  unused(): Unused[];
}
