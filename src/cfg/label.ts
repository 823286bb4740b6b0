// Jump targets, which the lowering can refer to before their nodes exist.
import { NONE, type NodeId } from '../graph/ids.js';
import type { Node } from '../syntax/tree/ast.js';

/** A place to jump to. It gets its node when the lowering arrives there. */
export interface Label {
  node: NodeId;
  isUsed: boolean;
  /** The source that runs from here, where the label is an arm of a test. */
  readonly code: Node | null;
}

export function label(code: Node | null = null): Label {
  return { node: NONE, isUsed: false, code };
}
