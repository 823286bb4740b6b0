// This file describes the code that an analysis of effects covers: a whole file, or one call of one
// function. It needs the root body, with its bindings resolved.
import type { Horizon } from '../../cfg/horizon.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';

export class Territory {
  /** The body that runs once, and has no caller in sight. */
  readonly root: Body;
  /** If set, the rest of the root is left out, since it cannot run before the criterion. */
  readonly horizon: Horizon | null;

  constructor(root: Body, horizon: Horizon | null = null) {
    this.root = root;
    this.horizon = horizon;
  }

  /** Whether the file has code outside the root. */
  get isPartial(): boolean {
    return this.root.parent !== null;
  }

  /** Whether the body is written inside the root. */
  isNested({ parent }: Body): boolean {
    if (!this.isPartial) return parent !== null;
    while (parent && parent !== this.root) parent = parent.parent;
    return parent !== null;
  }

  /** Whether the variable is declared outside the root. */
  isOuter({ owner }: Binding): boolean {
    return this.isPartial && owner !== this.root && !this.isNested(owner);
  }

  /** Whether other tasks, or the code that called the root, can run before the root ends. */
  get suspends(): boolean {
    return this.root.isAsync || this.root.isGenerator;
  }

  /** Whether the code that declares an outer variable can go on before the root ends. */
  letsOwnerRun({ owner }: Binding): boolean {
    return this.suspends || owner.isGenerator;
  }

  /** Whether an outer variable keeps its value, or stays in its dead zone, all through the call. */
  isSteady(binding: Binding): boolean {
    const { kind, isWrittenByClosure, isConstant, exposure, isVolatile } = binding;
    if (isConstant && binding.isInitializedAt(this.root.ast, this.root)) return true;
    const onlyOwnerWrites =
      isConstant || (kind !== 'import' && !isWrittenByClosure && !exposure && !isVolatile);
    return onlyOwnerWrites && !this.letsOwnerRun(binding);
  }
}
