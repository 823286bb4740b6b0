// Parts: the units in which a slice keeps or cuts source. The lowering puts each step in one.
import type { Node } from '../syntax/tree/ast.js';
import type { Label } from './label.js';

export type PartKind =
  /** A function's head and parameters, or the whole of the top level. */
  | 'body'
  | 'statement'
  | 'declarator'
  /** The first or last clause of a `for`. */
  | 'clause'
  | 'case'
  | 'catch'
  | 'member'
  | 'specifier'
  /**
   * In a program, the test of an `if` or a `?:`. One whose outcome is fixed can give way to that
   * outcome.
   */
  | 'test'
  /** An argument, initialiser or returned expression: code around it can run without its value. */
  | 'value';

/**
 * A piece of source that a slice can keep or cut on its own. The copies of a `finally` share their
 * parts.
 */
export interface Part {
  readonly kind: PartKind;
  readonly ast: Node;
  /** Null for a body. */
  readonly parent: Part | null;
  /** For a test: where it can lead, and its outcome if it does. */
  exits?: Map<Label, boolean>;
}
