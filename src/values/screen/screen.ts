// A cheap pass that spares most functions the analysis of values, by showing that it would find
// nothing. It goes once through the nodes, in order and never round a loop, and keeps only what is
// sure to be possible. Wherever it is in doubt it gives up, so a fault in it can lose a finding,
// but never make one.
import { PREDICATES } from '../../builtins/results.js';
import type { Cfg } from '../../cfg/cfg.js';
import { mayRunCode } from '../../cfg/effects.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { isHarmlessOn } from '../../domain/operators.js';
import { PASSING, stepValue } from '../../domain/steps.js';
import {
  ALL,
  BOOLEAN,
  classOf,
  FALSY,
  isOnly,
  NULLISH,
  ofConstant,
  TRUTHY,
  UNDEFINED,
  ZERO,
  type Value,
} from '../../domain/value.js';
import { NONE, type NodeId } from '../../graph/ids.js';
import { flagTable, intTable } from '../../graph/tables.js';
import { checkedBy, isComparison, isPromiseCall, subjectOf } from '../network/operations.js';
import { freshOperandOf } from '../network/transfer.js';
import { isShared } from '../network/variable-plan.js';
import type { Surroundings } from '../surroundings/surroundings.js';
import {
  equality,
  ordering,
  splits,
  typeTest,
  type Narrowing,
  type Operand,
} from './comparisons.js';
import { IDENTITY, Questions, TRUTH } from './questions.js';
import { Slots, type SlotKey } from './slots.js';
import {
  ANY,
  leastValueOf,
  MANY,
  someOf,
  UNMEASURED,
  UNTOUCHED,
  witnessOf,
  witnessOfConstant,
  witnessOfValue,
  type Witness,
} from './witness.js';

/**
 * Each node has a witness for each slot. Past this many in all, the sparse analysis is no dearer.
 */
const MAX_WITNESSES = 20_000;

/**
 * Whether every node can run and every edge be taken, and, if operations are the goal, none of
 * those is in doubt.
 */
export function isPlain(cfg: Cfg, surroundings: Surroundings): boolean {
  const slots = new Slots(cfg, surroundings);
  return (
    slots.keys.length * cfg.graph.nodeCount <= MAX_WITNESSES &&
    new Screen(cfg, surroundings, slots).run()
  );
}

class Screen {
  readonly #cfg: Cfg;
  readonly #surroundings: Surroundings;
  readonly #slots: Slots;
  readonly #width: number;
  /** A row of witnesses for each node. Those of the node at hand change as its steps run. */
  readonly #rows: Int32Array;
  readonly #isReached: Uint8Array;
  readonly #ofStep: Int32Array;
  readonly #narrowings = new Map<Step, readonly Narrowing[]>();
  readonly #questions: Questions;
  readonly #sharedSlots: number[] = [];
  readonly #propertySlots: number[] = [];
  readonly #initial: Witness[];
  #row = 0;

  constructor(cfg: Cfg, surroundings: Surroundings, slots: Slots) {
    this.#cfg = cfg;
    this.#surroundings = surroundings;
    this.#slots = slots;
    this.#questions = new Questions(slots);
    this.#width = slots.keys.length;
    this.#rows = intTable(this.#width * cfg.graph.nodeCount);
    this.#isReached = flagTable(cfg.graph.nodeCount);
    this.#ofStep = intTable(cfg.steps.length);
    this.#initial = slots.keys.map((key, slot) => this.#startOf(key, slot));
  }

  run(): boolean {
    const { graph, steps, firstStep } = this.#cfg;
    this.#rows.set(this.#initial, graph.start * this.#width);
    this.#isReached[graph.start] = 1;
    for (let node = 0; node < graph.nodeCount; node++) {
      if (node === graph.end) continue;
      if (!this.#isReached[node]) return false;
      this.#row = node * this.#width;
      for (let id = firstStep[node]; id < firstStep[node + 1]; id++)
        if (!this.#runStep(steps[id])) return false;
      if (!this.#leave(node)) return false;
    }
    return !this.#questions.mayContradict;
  }

  #startOf(key: SlotKey, slot: number): Witness {
    if (typeof key === 'string' && key !== 'this' && this.#surroundings.settings.trustProperties)
      this.#propertySlots.push(slot);
    if (key === null || typeof key === 'string') return ANY;
    const isOuter = isShared(key, this.#cfg.body);
    if (isOuter) this.#sharedSlots.push(slot);
    if (isOuter || key.owner !== this.#cfg.body)
      return witnessOfValue(this.#surroundings.valueOf(key));
    return key.kind === 'var' ? witnessOf(UNDEFINED) : ANY;
  }

  #runStep(step: Step): boolean {
    const { isFollowed, own } = this.#slots;
    const rows = this.#rows;
    if (this.#surroundings.settings.goal === 'operations' && !this.#access(step)) return false;
    if (isFollowed[step.id]) {
      const witness = (this.#ofStep[step.id] = this.#evaluate(step));
      if (step.op === 'write') rows[this.#row + own[step.id]] = witness;
      else if (witness === 0 && isComparison(step)) return false;
    }
    if (this.#sharedSlots.length > 0 && mayRunCode(step))
      for (const slot of this.#sharedSlots) rows[this.#row + slot] = this.#initial[slot];
    if (this.#propertySlots.length > 0 && this.#surroundings.propertyChanges.mayHappenAt(step))
      for (const slot of this.#propertySlots) rows[this.#row + slot] = ANY;
    return true;
  }

  /** False if the step may be an access to a value that is missing. */
  #access(step: Step): boolean {
    const subject = subjectOf(step);
    if (!subject || !this.#slots.isFollowed[subject.id]) return true;
    if (!(someOf(this.#now(subject)) & TRUTHY)) return false;
    this.#keepInGroup(this.#slots.groupOfStep(subject), ~UNTOUCHED);
    return true;
  }

  /** The step's witness, less what tests have ruled out since it ran. */
  #now({ id }: Step): Witness {
    const slot = this.#slots.own[id];
    return slot === NONE ? this.#ofStep[id] : this.#ofStep[id] & this.#rows[this.#row + slot];
  }

  #evaluate(step: Step): Witness {
    const { op, inputs } = step;
    if (op === 'read') return this.#rows[this.#row + this.#slots.own[step.id]];
    if (op === 'write') return this.#now(inputs[0]);
    if (op === 'branch') return ANY;
    if (op === 'constant') return witnessOfConstant(step.detail);
    if (isComparison(step)) return this.#compare(step);
    if (op === 'unary' && step.detail === '!')
      return splits(this.#now(inputs[0]), TRUTHY) ? witnessOf(BOOLEAN) : 0;
    const surroundings = this.#surroundings;
    if (op === 'await' && isPromiseCall(surroundings, this.#cfg, inputs[0])) return ANY;
    if (surroundings.settings.goal === 'operations' && isPromiseCall(surroundings, this.#cfg, step))
      return 0;

    const known = this.#slots.formulas.get(step);
    const isOperator = op === 'unary' || op === 'binary' || op === 'concat' || op === 'await';
    const values = (known?.operands ?? (isOperator ? inputs : [])).map((operand) =>
      this.#leastValueOf(operand),
    );
    // An operand may be more than its witness says. If the witness has only null, the operand may
    // also be a string, whose methods the full analysis knows. So the screen gives up there.
    const isTooLittle = (value: Value): boolean => isOnly(value, known ? NULLISH : 0);
    if (values.some(isTooLittle) || (op === 'binary' && this.#areRelated(inputs[0], inputs[1])))
      return 0;
    const predicate = known?.builtin ? PREDICATES.get(known.builtin) : undefined;
    if (predicate && values.length > 0) {
      const [operand] = known!.operands;
      const ifFalse = predicate.isExact ? witnessOf(ALL & ~predicate.classes) : ANY;
      this.#narrowings.set(step, [
        { step: operand, ifTrue: witnessOf(predicate.classes), ifFalse },
      ]);
      if (!this.#questions.ask(operand, known!.builtin)) return 0;
    }
    return witnessOfValue(known ? known.formula.value(values) : stepValue(step, values));
  }

  #leastValueOf(step: Step): Value {
    const constant = this.#constantOf(step);
    return constant ? ofConstant(constant.value) : leastValueOf(this.#now(step));
  }

  #constantOf({ op, detail }: Step): Operand['constant'] {
    if (op === 'constant') return { value: detail };
    if (op !== 'read' || detail.owner === this.#cfg.body || !detail.holdsOneValue) return null;
    // A `var` may also still be undefined. A witness may safely leave a value out.
    const { members, classes } = this.#surroundings.valueOf(detail);
    if (members?.length === 1) return { value: members[0] };
    return (classes & ~UNDEFINED) === ZERO ? { value: 0 } : null;
  }

  #areRelated(left: Step, right: Step): boolean {
    const { own, holder } = this.#slots;
    const group = this.#slots.groupOfStep(left);
    const isStored = ({ id }: Step): boolean => own[id] !== NONE || holder[id] !== NONE;
    return (
      group !== NONE &&
      group === this.#slots.groupOfStep(right) &&
      isStored(left) &&
      isStored(right)
    );
  }

  #compare(step: Step & StepOf<'binary'>): Witness {
    const operands = step.inputs.map((each) => this.#operandOf(each));
    const [left, right] = operands[0].constant ? operands.reverse() : operands;
    if (left.constant || freshOperandOf(step) || this.#areRelated(left.step, right.step)) return 0;
    const narrowings = /^[<>]/.test(step.detail)
      ? this.#order(left, right)
      : this.#equate(left, right, step.detail.length === 2);
    if (!narrowings) return 0;
    this.#narrowings.set(step, narrowings);
    return witnessOf(BOOLEAN);
  }

  #operandOf(step: Step): Operand {
    return { step, witness: this.#now(step), constant: this.#constantOf(step) };
  }

  #order(left: Operand, right: Operand): Narrowing[] | null {
    const isNewBound = right.constant && this.#questions.ask(left.step, `<${right.constant.value}`);
    // With `trustBounds`, any two comparisons of one value with numbers bear on each other.
    const isNew =
      (left.witness | (right.constant ? 0 : right.witness)) & UNMEASURED ||
      (isNewBound && !this.#surroundings.settings.trustBounds);
    for (const { step } of [left, right])
      this.#keepInGroup(this.#slots.groupOfStep(step), ~UNMEASURED);
    return isNew ? ordering(left, right) : null;
  }

  #equate(left: Operand, right: Operand, isLoose: boolean): Narrowing[] | null {
    const { step } = left;
    if (!right.constant) {
      const areNew = [step, right.step].map((each) => this.#questions.ask(each, IDENTITY));
      return areNew.includes(true) ? equality(left, right, isLoose) : null;
    }
    const { value } = right.constant;
    const typed = step.op === 'unary' && step.detail === 'typeof' ? step.inputs[0] : null;
    // A question about a type, or about a class with one value, narrows the witness exactly. So the
    // screen can tell whether asking it again has a known answer.
    const isExact = typed || (!(classOf(value) & MANY) && (!isLoose || value == null));
    if (!this.#questions.ask(typed ?? step, value)) {
      if (!isExact) return null;
      this.#questions.noteRepeat(typed ?? step, value);
    }
    return typed ? typeTest(this.#operandOf(typed), value) : equality(left, right, isLoose);
  }

  #leave(node: NodeId): boolean {
    const { to, outgoing } = this.#cfg.graph.digraph;
    const last = this.#cfg.lastStep(node);
    const test = last?.op === 'branch' && last.detail.test !== 'item' ? last : null;
    if (test ? !this.#isOpen(test) : last && !this.#mayThrow(last)) return false;
    const first = outgoing.offsets[node];
    for (let place = first; place < outgoing.offsets[node + 1]; place++) {
      const target = to[outgoing.items[place]];
      if (target <= node) continue;
      // END has no steps, so its row serves as room for the narrowed copy.
      const spare = this.#cfg.graph.end * this.#width;
      if (test) {
        this.#rows.copyWithin(spare, this.#row, this.#row + this.#width);
        const passing = PASSING[test.detail.test];
        this.#narrow(spare, test.inputs[0], place === first ? passing : ALL & ~passing);
      }
      const source = test ? spare : this.#row;
      for (let slot = 0; slot < this.#width; slot++)
        this.#rows[target * this.#width + slot] |= this.#rows[source + slot];
      this.#isReached[target] = 1;
    }
    return true;
  }

  /** False for an operator under a handler that may turn out never to throw. */
  #mayThrow(last: Step): boolean {
    if (!this.#slots.isFollowed[last.id] || this.#cfg.graph.digraph.outgoing.sizeOf(last.node) < 2)
      return true;
    const isOperator = last.op === 'unary' || last.op === 'binary';
    return (
      !isOperator ||
      !isHarmlessOn(
        last,
        last.inputs.map((each) => this.#leastValueOf(each)),
      )
    );
  }

  #isOpen(test: Step & StepOf<'branch'>): boolean {
    let [tested] = test.inputs;
    if (!splits(this.#now(tested), PASSING[test.detail.test])) return false;
    while (tested.op === 'unary' && tested.detail === '!') tested = tested.inputs[0];
    if (
      test.detail.test === 'truthy' &&
      tested.op !== 'binary' &&
      !this.#questions.ask(tested, TRUTH)
    )
      this.#questions.noteRepeat(tested, TRUTH);
    const checked = this.#surroundings.settings.goal === 'operations' ? checkedBy(test) : null;
    return !checked || (this.#now(checked) & UNTOUCHED) !== 0;
  }

  /** Leaves in a row what is still sure once the step's value is known to be of these classes. */
  #narrow(row: number, step: Step, classes: number): void {
    const kept: [Step, Witness][] = [[step, witnessOf(classes)]];
    while (classes === TRUTHY || classes === FALSY) {
      if (step.op !== 'unary' || step.detail !== '!') break;
      classes = ALL & ~classes;
      step = step.inputs[0];
      kept.push([step, witnessOf(classes)]);
    }
    const isNegated = step.op === 'binary' && step.detail.startsWith('!');
    const holds = (classes === TRUTHY) !== isNegated;
    for (const { step: operand, ifTrue, ifFalse } of this.#narrowings.get(step) ?? [])
      kept.push([operand, holds ? ifTrue : ifFalse]);
    const known = this.#slots.formulas.get(step);
    if (known?.builtin === 'Boolean') for (const operand of known.operands) kept.push([operand, 0]);

    const { own, holder } = this.#slots;
    const isDirect = (slot: number): boolean =>
      kept.some(([{ id }]) => own[id] === slot || holder[id] === slot);
    for (const [each, witness] of kept) {
      const group = this.#slots.groupOfStep(each);
      for (let slot = 0; group !== NONE && slot < this.#width; slot++) {
        if (own[each.id] === slot || holder[each.id] === slot) this.#rows[row + slot] &= witness;
        else if (this.#slots.groupOf(slot) === group && !isDirect(slot)) this.#rows[row + slot] = 0;
      }
    }
  }

  #keepInGroup(group: number, witness: Witness): void {
    for (let slot = 0; group !== NONE && slot < this.#width; slot++)
      if (this.#slots.groupOf(slot) === group) this.#rows[this.#row + slot] &= witness;
  }
}
