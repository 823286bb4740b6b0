// The sparse graph that values flow along. A cell holds what is known of one value at one place.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { extended } from '../../collections/maps.js';
import type { Constraint } from '../../domain/constraints.js';
import { NOTHING, type Value } from '../../domain/value.js';
import { NONE, type EdgeId, type NodeId } from '../../graph/ids.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Facts, Place } from '../surroundings/facts.js';

export type CellKind =
  /** The result of a step, from the cells of its operands. */
  | 'step'
  /** `!` of its input: the second half of `!==` and `!=`. */
  | 'negation'
  /** Its input as a number, for a comparison with one. */
  | 'number'
  /** Its input, assigned to a variable. */
  | 'write'
  /** Its input, narrowed by the facts that hold here. With an edge, it is an operand of a merge. */
  | 'use'
  /** A φ-function, over values or over facts. */
  | 'merge'
  /** What an edge proves of a term, on top of the earlier facts in `fact`. */
  | 'fact'
  /** A value from outside the function. */
  | 'given'
  /** Decides which edges leave a node. */
  | 'exit';

export interface Formula {
  value(inputs: readonly Value[]): Value;
  /** Whether, on these inputs, it runs no other code and gives the same each time. */
  isPure(inputs: readonly Value[]): boolean;
  /** Where its value is written down, if that is somewhere else. */
  readonly source?: Place;
  /** Set where it is the result of a call. */
  readonly callee?: Facts;
}

/** A number stands for reading the variable in that slot. */
type Operator = string | number;

/**
 * A run-time value. Cells with one term hold the same value, so a fact about one is a fact about
 * all.
 */
export class Term {
  /**
   * The last node that uses the term. Facts about it are not needed after that. A use on an edge
   * counts for the next node.
   */
  lastUse: NodeId = NONE;
  /** Its number among the terms that have facts. */
  slot = NONE;
  /**
   * The terms computed from this one, by operator and second operand. Most have at most one, which
   * needs no map.
   */
  #first: { operator: Operator; other: Term | null; term: Term } | undefined;
  #derived: Map<Operator, Map<Term | null, Term>> | undefined;

  derive(operator: Operator, other: Term | null = null): Term {
    const first = (this.#first ??= { operator, other, term: new Term() });
    if (first.operator === operator && first.other === other) return first.term;
    let byOperand = (this.#derived ??= new Map<Operator, Map<Term | null, Term>>()).get(operator);
    if (!byOperand) this.#derived.set(operator, (byOperand = new Map<Term | null, Term>()));
    let term = byOperand.get(other);
    if (!term) byOperand.set(other, (term = new Term()));
    return term;
  }
}

/** Shared by all cells that have no inputs or no users. Nothing adds to it. */
const NO_CELLS: Cell[] = [];

export class Cell {
  readonly id: number;
  readonly kind: CellKind;
  readonly node: NodeId;
  readonly step: Step | null;
  readonly inputs: Cell[];
  /** Set where the cell counts only once that edge is taken. */
  edge: EdgeId = NONE;
  /** The cell that computed this value, behind any copies. */
  origin: Cell = this;
  #term: Term | undefined;
  /**
   * The term whose facts narrow this cell. For an operation that can run code, they apply only
   * where it does not.
   */
  narrowedBy: Term | null = null;
  /**
   * Whether it is trusted to give the same for the same operands, even if it converts an object.
   */
  isSteady = false;
  fact: Cell | null = null;
  constraint: Constraint | null = null;
  /** For a call or property read, what the rest of the file says of it. */
  formula: Formula | null = null;
  /**
   * The built-in that it calls, such as 'Math.abs'. For a method of strings, that holds only if the
   * receiver is one.
   */
  builtin: string | null = null;
  /** The variable that a given value or a merge is of. */
  binding: Binding | null = null;
  /** The merge that this cell is an operand of. */
  merge: Cell | null = null;
  users: Cell[] = NO_CELLS;
  value: Value = NOTHING;
  changes = 0;

  constructor(id: number, kind: CellKind, node: NodeId, step: Step | null, inputs: Cell[]) {
    this.id = id;
    this.kind = kind;
    this.node = node;
    this.step = step;
    this.inputs = inputs;
  }

  addUser(user: Cell): void {
    this.users = extended(this.users, user);
  }

  get term(): Term {
    return this.origin === this ? (this.#term ??= new Term()) : this.origin.term;
  }

  set term(term: Term) {
    this.#term = term;
  }
}

export class Cells {
  readonly all: Cell[] = [];
  /** By step id. A step has none if it gives no value, is not wanted, or no path leads to it. */
  readonly ofStep: (Cell | undefined)[];
  /** By node, where its last step picks among its edges. */
  readonly exitOf: (Cell | undefined)[];

  constructor({ steps, graph }: Cfg) {
    this.ofStep = new Array<Cell | undefined>(steps.length);
    this.exitOf = new Array<Cell | undefined>(graph.nodeCount);
  }

  add(
    kind: CellKind,
    node: NodeId,
    step: Step | null = null,
    inputs: Cell[] = kind === 'merge' ? [] : NO_CELLS,
  ): Cell {
    const cell = new Cell(this.all.length, kind, node, step, inputs);
    for (const input of inputs) input.addUser(cell);
    if (kind === 'write' || kind === 'use') cell.origin = inputs[0].origin;
    this.all.push(cell);
    return cell;
  }

  /** Adds an operand to a merge. */
  connect(merge: Cell, operand: Cell, edge: EdgeId, source: NodeId): Cell {
    const use = this.add('use', source, null, [operand]);
    use.edge = edge;
    use.merge = merge;
    merge.inputs.push(use);
    return use;
  }
}
