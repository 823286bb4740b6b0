// The messages between the extension and the graph panel's page.
import type { GraphParams, GraphResult } from '../../../../src/lsp/protocol.js';

export type GraphKind = NonNullable<GraphParams['graph']>;

export interface ToPage {
  readonly graph: GraphKind;
  readonly picture: GraphResult | null;
}

export type FromPage =
  | { readonly type: 'ready' }
  | { readonly type: 'select'; readonly offset: number }
  | { readonly type: 'openFold'; readonly id: number }
  | { readonly type: 'chooseGraph'; readonly graph: GraphKind };
