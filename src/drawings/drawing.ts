import type { Range } from '../syntax/location.js';

/** A graph to look at, as plain data. */
export interface Drawing {
  readonly title: string;
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
}

export interface DrawnNode {
  readonly id: number;
  readonly kind: 'terminal' | 'code' | 'test' | 'region';
  readonly lines: readonly string[];
  /** The source that it stands for. */
  readonly ranges: readonly Range[];
  readonly isUnreachable?: boolean;
}

export interface DrawnEdge {
  readonly from: number;
  readonly to: number;
  readonly label: string;
  /** An exception, a virtual edge or a data dependence. */
  readonly isDashed?: boolean;
}
