// Blocks, edges and steps under construction. What to build is decided by the lowerings beside this
// file.
import { NONE, type NodeId } from '../graph/ids.js';
import { Binding, type Bindings, type Body } from '../syntax/binding/scope.js';
import type { Node, Primitive } from '../syntax/tree/ast.js';
import type { CallNode, MemberNode } from '../syntax/tree/dialect.js';
import { mayThrow } from './effects.js';
import { END, START, type Shape } from './graphs.js';
import { Jumps } from './jumps.js';
import { label, type Label } from './label.js';
import type { Part, PartKind } from './part.js';
import {
  OUTCOMES,
  type Branch,
  type Details,
  type EdgeLabel,
  type Op,
  type Step,
  type StepOf,
} from './step.js';

const NO_INPUTS: readonly Step[] = [];

export class Builder {
  readonly body: Body;
  readonly bindings: Bindings;
  /**
   * Gives every implicit throw an edge and every jump a bypass, and divides the steps into parts.
   */
  readonly isForSlicing: boolean;
  /** Set for a file of a program: the variable behind a default export that has no name. */
  readonly defaultExport: Binding | null;
  readonly jumps: Jumps;
  readonly steps: Step[] = [];
  /**
   * The links of the access chains being lowered. Most chains are short, so they share one stack.
   */
  readonly pendingLinks: (MemberNode | CallNode)[] = [];
  /** The part that new steps belong to. */
  part: Part;
  /** The open node, or NONE straight after a jump. */
  #current: NodeId = START;
  #nodeCount = 2;
  readonly #parts: Map<Node, Part> | null;
  readonly #sources: NodeId[] = [];
  readonly #targets: Label[] = [];
  readonly #labels: EdgeLabel[] = [];

  constructor(
    body: Body,
    bindings: Bindings,
    isForSlicing: boolean,
    defaultExport: Binding | null,
  ) {
    this.defaultExport = defaultExport;
    this.body = body;
    this.bindings = bindings;
    this.isForSlicing = isForSlicing;
    this.part = { kind: 'body', ast: body.ast, parent: null };
    this.#parts = isForSlicing ? new Map() : null;
    this.jumps = new Jumps(this, { node: END, isUsed: false, code: null });
    this.begin(label());
  }

  get isForProgram(): boolean {
    return this.defaultExport !== null;
  }

  get lastNode(): NodeId {
    return this.#nodeCount - 1;
  }

  get isOpen(): boolean {
    return this.#current !== NONE;
  }

  /** Appends a step. Under a handler, a step that can throw ends its node. */
  emit<O extends Op>(
    op: O,
    ast: Node,
    detail: Details[O],
    inputs: readonly Step[] = NO_INPUTS,
    throws?: boolean,
  ): Step {
    const step = this.append(op, ast, detail, inputs);
    if (this.jumps.followsExceptions && (throws ?? mayThrow(step))) {
      this.jumps.forkException();
      this.begin(label());
    }
    return step;
  }

  /** Appends a step, and leaves any edges to the caller. */
  append<O extends Op>(
    op: O,
    ast: Node,
    detail: Details[O],
    inputs: readonly Step[] = NO_INPUTS,
  ): Step {
    if (this.#current === NONE) this.#current = this.#nodeCount++;
    const step: StepOf<O> = {
      id: this.steps.length,
      op,
      detail,
      inputs,
      ast,
      part: this.part,
      node: this.#current,
    };
    this.steps.push(step as Step);
    return step as Step;
  }

  constant(ast: Node, value: Primitive): Step {
    return this.append('constant', ast, value);
  }

  temporary(): Binding {
    return new Binding('', 'temporary', this.body);
  }

  /** Makes `ast` the part that new steps belong to. The caller restores the one before. */
  enterPart(kind: PartKind, ast: Node): void {
    if (!this.#parts) return;
    let part = this.#parts.get(ast);
    if (!part) this.#parts.set(ast, (part = { kind, ast, parent: this.part }));
    this.part = part;
  }

  within<Result>(kind: PartKind, ast: Node, lower: () => Result): Result {
    const outer = this.part;
    this.enterPart(kind, ast);
    const result = lower();
    this.part = outer;
    return result;
  }

  /** Adds an edge from the open node, which stays open. */
  link(target: Label, edgeLabel: EdgeLabel): void {
    if (this.#current === NONE) return;
    target.isUsed = true;
    this.#sources.push(this.#current);
    this.#targets.push(target);
    this.#labels.push(edgeLabel);
  }

  close(): void {
    this.#current = NONE;
  }

  goto(target: Label, edgeLabel: EdgeLabel = 'next'): void {
    this.link(target, edgeLabel);
    this.close();
  }

  branch(ast: Node, value: Step, branch: Branch): void {
    this.append('branch', ast, branch, [value]);
    this.link(branch.yes, OUTCOMES[branch.test][0]);
    this.goto(branch.no, OUTCOMES[branch.test][1]);
  }

  /** Starts a node at the label, falling into it from the open one. */
  begin(target: Label): void {
    this.link(target, 'next');
    this.#current = target.node = this.#nodeCount++;
  }

  /** As `begin`, but a label that nothing has jumped to needs no node. */
  enter(target: Label): void {
    if (target.isUsed) this.begin(target);
  }

  get shape(): Shape {
    return {
      nodeCount: this.#nodeCount,
      sources: this.#sources,
      targets: this.#targets,
      labels: this.#labels,
    };
  }
}
