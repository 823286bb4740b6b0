// The steps that the screen follows, and the slots in which it keeps what tests say of their
// values.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { NONE } from '../../graph/ids.js';
import { flagTable, idTable } from '../../graph/tables.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { formulaFor, type Known } from '../network/formulas.js';
import { isComparison, isTelling, subjectOf } from '../network/operations.js';
import { decidesEdges } from '../network/wanted.js';
import type { Surroundings } from '../surroundings/surroundings.js';

/**
 * A variable, or the name of a property or global. Null for a value that is used in several nodes,
 * as that of a `switch` is.
 */
export type SlotKey = Binding | string | null;

export class Slots {
  readonly keys: SlotKey[] = [];
  /** These three are by step. */
  readonly isFollowed: Uint8Array;
  /** The slot that it reads or writes. */
  readonly own: Int32Array;
  /** The slot of a variable that its value is assigned to. */
  readonly holder: Int32Array;
  readonly formulas = new Map<Step, Known>();
  readonly #cfg: Cfg;
  readonly #surroundings: Surroundings;
  readonly #byKey = new Map<SlotKey, number>();
  /**
   * Slots are related if a test of one can say something of the other. This is a union-find forest
   * of them.
   */
  readonly #parents: number[] = [];
  /**
   * For each step, a slot whose tests reveal something of the step's value. After `isEmpty = size
   * === 0`, a test of `isEmpty` reveals something of `size`.
   */
  readonly #teller: Int32Array;

  constructor(cfg: Cfg, surroundings: Surroundings) {
    const { steps } = (this.#cfg = cfg);
    this.#surroundings = surroundings;
    this.isFollowed = flagTable(steps.length);
    this.own = idTable(steps.length);
    this.holder = idTable(steps.length);
    this.#teller = idTable(steps.length);
    // A step comes after its inputs, and the screen follows no edge backward, so one pass from the
    // end finds all.
    for (let id = steps.length - 1; id >= 0; id--) this.#visit(steps[id], false);
    if (surroundings.settings.goal !== 'operations') return;
    for (let id = steps.length - 1; id >= 0; id--) this.#visit(steps[id], true);
  }

  /** One slot for all that are related. */
  groupOf(slot: number): number {
    const parents = this.#parents;
    while (parents[slot] !== slot) slot = parents[slot] = parents[parents[slot]];
    return slot;
  }

  #visit(step: Step, withSubjects: boolean): void {
    const { id, op, inputs } = step;
    const subject = withSubjects ? subjectOf(step) : null;
    if (subject && this.#isSuspect(subject)) this.isFollowed[subject.id] = 1;
    if (op === 'write') {
      const slot = this.#byKey.get(step.detail);
      if (slot === undefined) return;
      this.isFollowed[id] = this.isFollowed[inputs[0].id] = 1;
      this.own[id] = this.holder[inputs[0].id] = slot;
      return this.#tell(inputs[0], slot);
    }
    if (op === 'branch' || op === 'binary' || op === 'unary') {
      const isAsked = this.#surroundings.settings.goal === 'operations' && isComparison(step);
      if (isAsked || decidesEdges(this.#cfg, step)) this.isFollowed[id] = 1;
    }
    if (!this.isFollowed[id]) return;

    const key = this.#keyOf(step);
    if (key !== null) this.#tell(step, (this.own[id] = this.#slotFor(key)));
    const isComputed = op === 'get' || op === 'next' || op === 'call' || op === 'invoke';
    const known = isComputed ? formulaFor(this.#surroundings, this.#cfg, step) : null;
    if (known) this.formulas.set(step, known);
    const isOperator = op === 'unary' || op === 'binary' || op === 'concat' || op === 'await';
    const isTest = op === 'branch' && step.detail.test !== 'item';
    for (const operand of known ? known.operands : isOperator || isTest ? inputs : NO_STEPS) {
      this.isFollowed[operand.id] = 1;
      if (operand.node !== step.node) this.#giveSlot(operand);
      if (this.#teller[id] !== NONE && op !== 'get') this.#tell(operand, this.#teller[id]);
    }
  }

  #keyOf({ op, detail }: Step): SlotKey {
    if (op === 'read') return detail;
    if (op === 'this') return op;
    const { trustProperties } = this.#surroundings.settings;
    if (op === 'get' && (trustProperties || detail === 'length')) return `.${detail ?? ''}`;
    return op === 'load' && trustProperties ? `.${detail.name}` : null;
  }

  #isSuspect(subject: Step): boolean {
    const key = this.#keyOf(subject);
    if (key !== null && this.#byKey.has(key)) return true;
    const source =
      subject.op === 'read' ? this.#cfg.writesOf(subject.detail)[0]?.inputs[0] : subject;
    return source !== undefined && isTelling(this.#surroundings, this.#cfg, source);
  }

  #giveSlot(step: Step): void {
    if (step.op === 'unary') this.#giveSlot(step.inputs[0]);
    if (this.own[step.id] === NONE && step.op !== 'constant' && this.#keyOf(step) === null)
      this.#tell(step, (this.own[step.id] = this.#newSlot(null)));
  }

  #slotFor(key: SlotKey): number {
    let slot = this.#byKey.get(key);
    if (slot === undefined) this.#byKey.set(key, (slot = this.#newSlot(key)));
    return slot;
  }

  #newSlot(key: SlotKey): number {
    this.keys.push(key);
    return this.#parents.push(this.#parents.length) - 1;
  }

  #tell({ id }: Step, slot: number): void {
    if (this.#teller[id] === NONE) this.#teller[id] = slot;
    else this.#parents[this.groupOf(slot)] = this.groupOf(this.#teller[id]);
  }

  /** The group of the slots that are related to the step's value, or NONE. */
  groupOfStep({ id }: Step): number {
    return this.#teller[id] === NONE ? NONE : this.groupOf(this.#teller[id]);
  }
}

const NO_STEPS: readonly Step[] = [];
