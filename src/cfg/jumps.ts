// Where break, continue, return and throw go, and the cleanups that they run on the way:
// `finally` blocks, disposal for `using`, and the closing of an iterator.
import type { Node } from '../syntax/tree/ast.js';
import type { Builder } from './builder.js';
import { label, type Label } from './label.js';
import type { Part } from './part.js';
import type { EdgeLabel } from './step.js';

/**
 * A `finally` nested this deep gets one copy for all its exits, since copies multiply with each
 * level.
 */
const MAX_COPIED_FINALLY_DEPTH = 3;

export interface Destination {
  readonly label: Label;
  readonly kind: 'break' | 'continue' | 'return' | 'throw';
  /** How many cleanups were open there. A jump runs the ones opened since. */
  readonly depth: number;
}

/** A loop, switch or labelled statement. */
export interface Target {
  readonly statement: Node;
  readonly names: readonly string[];
  readonly onBreak: Destination;
  readonly onContinue: Destination | null;
  /** Whether a `break` with no label means it. */
  readonly takesPlainBreak: boolean;
}

interface Cleanup {
  /** An iterator is closed only by a jump, and is no handler: it gives implicit throws no edge. */
  readonly kind: 'finally' | 'dispose' | 'iterator';
  readonly part: Part;
  readonly lower: () => void;
  /** The entry of the copy that serves each destination. */
  readonly copies: Map<Destination, Label>;
}

export class Jumps {
  readonly onReturn: Destination;
  onThrow: Destination;
  readonly targets: Target[] = [];
  readonly #builder: Builder;
  readonly #cleanups: Cleanup[] = [];
  #handlerCount = 0;
  #finallyDepth = 0;

  constructor(builder: Builder, end: Label) {
    this.#builder = builder;
    this.onReturn = { label: end, kind: 'return', depth: 0 };
    this.onThrow = { label: end, kind: 'throw', depth: 0 };
  }

  get depth(): number {
    return this.#cleanups.length;
  }

  get followsExceptions(): boolean {
    return this.#handlerCount > 0 || this.#builder.isForSlicing;
  }

  destination(target: Label, kind: Destination['kind']): Destination {
    return { label: target, kind, depth: this.depth };
  }

  /** Adds an edge towards the destination. The node stays open. */
  fork(destination: Destination, edgeLabel: EdgeLabel = destination.kind): void {
    if (!this.#builder.isOpen) return;
    if (destination.depth === this.depth) return this.#builder.link(destination.label, edgeLabel);
    const { copies } = this.#cleanups[this.depth - 1];
    let entry = copies.get(destination);
    if (!entry) copies.set(destination, (entry = label()));
    this.#builder.link(entry, edgeLabel);
  }

  forkException(): void {
    this.fork(this.onThrow, this.#handlerCount > 0 ? 'exception' : 'uncaught');
  }

  jump(destination: Destination): void {
    this.fork(destination);
    this.#builder.close();
  }

  /** Lowers with exceptions going to `handler`. */
  catching(handler: Label, lower: () => void): void {
    const outer = this.onThrow;
    this.onThrow = this.destination(handler, 'throw');
    this.#handlerCount++;
    lower();
    this.#handlerCount--;
    this.onThrow = outer;
  }

  openCleanup(kind: Cleanup['kind'], lower: () => void): void {
    this.#cleanups.push({ kind, part: this.#builder.part, lower, copies: new Map() });
    if (kind !== 'iterator') this.#handlerCount++;
  }

  /** Closes the cleanups opened since there were `depth` of them, innermost first. */
  closeCleanups(depth: number): void {
    while (this.depth > depth) {
      const cleanup = this.#cleanups.pop()!;
      if (cleanup.kind !== 'iterator') this.#handlerCount--;
      const nesting = cleanup.kind === 'finally' ? 1 : 0;
      const isShared =
        nesting > 0 && this.#finallyDepth >= MAX_COPIED_FINALLY_DEPTH && cleanup.copies.size > 0;
      this.#finallyDepth += nesting;
      const outer = this.#builder.part;
      this.#builder.part = cleanup.part;
      if (isShared) this.#share(cleanup);
      else this.#copy(cleanup);
      this.#builder.part = outer;
      this.#finallyDepth -= nesting;
    }
  }

  //   end of try → copy → after        break → copy → its loop's exit        throw → copy → handler
  #copy({ kind, lower, copies }: Cleanup): void {
    const builder = this.#builder;
    const after = label();
    // An unreachable `finally` still gets one copy, so that its code has nodes.
    if (kind !== 'iterator' && (builder.isOpen || copies.size === 0)) lower();
    builder.goto(after);
    for (const [destination, entry] of copies) {
      builder.begin(entry);
      lower();
      this.jump(destination);
    }
    builder.enter(after);
  }

  //   end of try ─┐                      ┌→ after
  //   break ──────┼→ finally → dispatch ─┼→ its loop's exit
  //   throw ──────┘                      └→ handler
  #share({ part: { ast }, lower, copies }: Cleanup): void {
    const builder = this.#builder;
    const wayIn = builder.temporary();
    const shared = label();
    const completes = builder.isOpen;
    let ways = 0;
    const arrive = (): void => {
      builder.append('write', ast, wayIn, [builder.constant(ast, ways++)]);
      builder.goto(shared);
    };
    if (completes) arrive();
    for (const entry of copies.values()) {
      builder.begin(entry);
      arrive();
    }
    builder.begin(shared);
    lower();
    builder.append('dispatch', ast, null, [builder.append('read', ast, wayIn)]);
    for (const destination of copies.keys()) this.fork(destination);
    if (completes) builder.begin(label());
    else builder.close();
  }
}
