// The format in which drawings/ hands a graph to render/.
import { shorten } from '../checks/framework/describe.js';
import type { Range } from '../syntax/tree/location.js';

/** A graph to look at, as plain data. */
export interface Drawing {
  readonly title: string;
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
}

export interface DrawnNode {
  readonly id: number;
  readonly kind: 'terminal' | 'code' | 'test' | 'region' | 'fold';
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
  /** On a data dependence, the variables and properties that it passes on. */
  readonly carries?: readonly string[];
  /** Set where a data dependence is only that unknown code runs. */
  readonly isThroughUnknownCode?: true;
}

const MAX_NAMES = 3;

/** The words that a picture puts on an edge. */
export function captionOf({ label, carries = [], isThroughUnknownCode }: DrawnEdge): string {
  const shown = carries.length > MAX_NAMES ? [...carries.slice(0, MAX_NAMES), '…'] : carries;
  const names = shorten(shown.join(', '));
  if (isThroughUnknownCode) return names ? `may change ${names}` : 'unknown code';
  return names || label;
}
