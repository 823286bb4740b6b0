// Builds the cells of one function: SSA for its variables, and one term for equal values.
//
// A variable that other code can write keeps its value only within one "era": a stretch in which no
// other code runs. The era is one more SSA variable, defined by every step that may run code.
import { PREDICATES } from '../../builtins/results.js';
import type { Cfg } from '../../cfg/cfg.js';
import { mayRunCode } from '../../cfg/effects.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { equalityOf } from '../../domain/operators.js';
import { ANYTHING, ofConstant, type Value } from '../../domain/value.js';
import { NONE, type EdgeId, type NodeId } from '../../graph/ids.js';
import { rename, Versions, type SsaClient } from '../../ssa/renaming.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Surroundings } from '../surroundings/surroundings.js';
import { Cells, Term, type Cell } from './cell.js';
import { ERA, HEAP, planVariables, type Variable, type VariablePlan } from './variable-plan.js';
import { decidesEdges, type Wanted } from './wanted.js';

const ORDERINGS: ReadonlySet<string> = new Set(['<', '<=', '>', '>=']);

const isNullLiteral = ({ op, detail }: Step): boolean => op === 'constant' && detail == null;

function isNumberLiteral({ op, detail, inputs }: Step): boolean {
  return op === 'unary'
    ? detail === '-' && isNumberLiteral(inputs[0])
    : op === 'constant' && typeof detail === 'number';
}

interface Version {
  readonly cell: Cell;
  /**
   * The era in which a shared variable got this version. For ERA and HEAP, the one that starts with
   * it.
   */
  era: Term | null;
}

export function buildNetwork(
  cfg: Cfg,
  wanted: Wanted,
  surroundings: Surroundings,
  onOverBudget: () => void,
): Cells {
  const plan = planVariables(cfg, wanted, surroundings, onOverBudget);
  const builder = new NetworkBuilder(cfg, wanted, plan, surroundings);
  rename(plan.merges, builder.versions, builder);
  return builder.cells;
}

class NetworkBuilder implements SsaClient<Version> {
  readonly cells: Cells;
  readonly versions: Versions<Version>;
  readonly #cfg: Cfg;
  readonly #wanted: Wanted;
  readonly #plan: VariablePlan;
  readonly #surroundings: Surroundings;
  readonly #constants = new Map<unknown, Term>();
  readonly #firstEra = new Term();
  readonly #unknown: Cell;

  constructor(cfg: Cfg, wanted: Wanted, plan: VariablePlan, surroundings: Surroundings) {
    this.cells = new Cells(cfg);
    this.versions = new Versions(plan.bySlot.length);
    this.#cfg = cfg;
    this.#wanted = wanted;
    this.#plan = plan;
    this.#surroundings = surroundings;
    this.#unknown = this.#given(ANYTHING);
  }

  get #era(): Term {
    return this.versions.get(ERA)?.era ?? this.#firstEra;
  }

  newMerge(slot: number, node: NodeId): Version {
    const cell = this.cells.add('merge', node);
    cell.binding = this.#plan.bySlot[slot]?.binding ?? null;
    return { cell, era: slot === ERA || slot === HEAP ? cell.term : null };
  }

  connect(merge: Version, slot: number, edge: EdgeId): void {
    const variable = this.#plan.bySlot[slot];
    if (!variable) return;
    const source = this.#cfg.graph.digraph.from[edge];
    narrow(this.cells.connect(merge.cell, this.#current(variable), edge, source));
  }

  visitNode(node: NodeId): void {
    const merged = this.#plan.merges.slotsAt[node];
    if (merged) for (const slot of merged) this.versions.get(slot)!.era ??= this.#era;
    const { steps, firstStep } = this.#cfg;
    const { isWanted } = this.#wanted;
    const { hasEras, hasHeap } = this.#plan;
    let isEraUnseen = false;
    for (let id = firstStep[node]; id < firstStep[node + 1]; id++) {
      const step = steps[id];
      if (isWanted[id]) {
        const cell = (this.cells.ofStep[id] = this.#cellFor(step));
        if (step.op === 'write') this.#assign(step, cell!);
        isEraUnseen = false;
      }
      if (hasEras && !isEraUnseen && mayRunCode(step)) {
        this.versions.set(ERA, { cell: this.#unknown, era: new Term() });
        isEraUnseen = true;
      }
      if (hasHeap && this.#surroundings.propertyChanges.mayHappenAt(step))
        this.versions.set(HEAP, { cell: this.#unknown, era: new Term() });
    }
    const last = this.#cfg.lastStep(node);
    if (last && decidesEdges(this.#cfg, last))
      this.cells.exitOf[node] = this.cells.add('exit', node, last, this.#operands(last));
  }

  #cellFor(step: Step): Cell | undefined {
    const { cells } = this;
    if (this.#surroundings.isFlag(step)) return this.#given(ANYTHING);
    switch (step.op) {
      case 'statement':
      case 'jump':
      case 'loop':
      case 'branch':
      case 'check':
      case 'define':
      case 'set':
      case 'store':
      case 'throw':
        return undefined;
      case 'read':
        return narrow(
          cells.add('use', step.node, step, [
            this.#current(this.#plan.variables.get(step.detail)!),
          ]),
        );
      case 'write':
        return cells.add('write', step.node, step, this.#operands(step));
      case 'constant': {
        const cell = cells.add('step', step.node, step);
        // -0 and 0 share a term. No fact tells them apart.
        if (!this.#constants.has(step.detail)) this.#constants.set(step.detail, new Term());
        cell.term = this.#constants.get(step.detail)!;
        return cell;
      }
      case 'this': {
        const cell = cells.add('step', step.node, step);
        cell.term = this.#firstEra.derive('this');
        return narrow(cell);
      }
      case 'unary': {
        const cell = cells.add('step', step.node, step, this.#operands(step));
        if (step.detail !== 'typeof') return cell;
        cell.term = cell.inputs[0].term.derive('typeof');
        return narrow(cell);
      }
      case 'binary':
        return this.#binary(step);
      case 'concat':
      case 'return':
      case 'await':
        return cells.add('step', step.node, step, this.#operands(step));
      case 'get':
      case 'next':
      case 'load':
      case 'call':
      case 'invoke':
        return this.#readOrCall(step);
      default:
        return cells.add('step', step.node, step);
    }
  }

  #readOrCall(step: Step): Cell {
    const known = this.#wanted.formulas.get(step);
    const cell = this.cells.add(
      'step',
      step.node,
      step,
      known?.operands.map((operand) => this.#operand(operand, step.node)),
    );
    cell.formula = known?.formula ?? null;
    cell.builtin = known?.builtin ?? null;
    const termOf = (input: Step): Term => (this.cells.ofStep[input.id] ?? cell).term;
    if (
      this.#plan.hasHeap &&
      (step.op === 'get' || (step.op === 'load' && !step.detail.isDynamic))
    ) {
      const heap = this.versions.get(HEAP)?.era ?? this.#firstEra;
      const key =
        step.op === 'load'
          ? heap.derive(`global ${step.detail.name}`)
          : step.detail === null
            ? heap.derive('[]', termOf(step.inputs[1]))
            : heap.derive(`.${step.detail}`);
      cell.term = step.op === 'load' ? key : key.derive('of', termOf(step.inputs[0]));
      if (cell.formula) cell.formula = { ...cell.formula, isPure: () => true };
      return narrow(cell);
    }
    if (step.op === 'get' && step.detail === 'length' && cell.inputs.length > 0)
      return narrow(cell, termOf(step.inputs[0]).derive('length'));
    return cell.builtin && PREDICATES.has(cell.builtin) && cell.inputs.length > 0
      ? narrow(cell, cell.inputs[0].term.derive(cell.builtin))
      : cell;
  }

  #binary(step: StepOf<'binary'>): Cell {
    const operator = step.detail;
    const isSteady = this.#surroundings.settings.trustBounds && ORDERINGS.has(operator);
    const operands = this.#operands(step).map((operand, side) =>
      isSteady && isNumberLiteral(step.inputs[1 - side])
        ? this.#asNumber(operand, step.node)
        : operand,
    );
    const cell = this.cells.add('step', step.node, step, operands);
    const [left, right] = operands.map(({ term }) => term);
    const equality = equalityOf(operator);
    if (equality?.positive === '===') {
      cell.term = left.derive('===', right);
      narrow(cell);
    } else if (equality) {
      narrow(cell, left.derive('==', right));
    } else if (operator === '<' || operator === '<=') {
      narrow(cell, left.derive(operator, right));
    } else if (operator === '>' || operator === '>=') {
      narrow(cell, right.derive(operator === '>' ? '<' : '<=', left));
    }
    if (isSteady || (equality?.positive === '==' && step.inputs.some(isNullLiteral))) {
      cell.isSteady = true;
      cell.term = cell.narrowedBy!;
    }
    return equality?.isNegated ? this.cells.add('negation', step.node, step, [cell]) : cell;
  }

  /**
   * Facts about it hold whatever the type of the operand, so `x < 0 && x > 9` is false of an
   * unknown `x`.
   */
  #asNumber(operand: Cell, node: NodeId): Cell {
    const cell = this.cells.add('number', node, null, [operand]);
    cell.term = operand.term.derive('number');
    return narrow(cell);
  }

  #operands(step: Step): Cell[] {
    return step.inputs.map((input) => this.#operand(input, step.node));
  }

  /** Tests since an operand was computed may say more of it, as the cases of a `switch` do. */
  #operand(input: Step, node: NodeId): Cell {
    const cell = this.cells.ofStep[input.id] ?? this.#given(ANYTHING);
    return input.node === node ? cell : narrow(this.cells.add('use', node, null, [cell]));
  }

  #assign(step: StepOf<'write'>, cell: Cell): void {
    const variable = this.#plan.variables.get(step.detail);
    if (variable?.isTracked) this.versions.set(variable.slot, { cell, era: this.#era });
  }

  #current(variable: Variable): Cell {
    const { binding, slot, isShared } = variable;
    if (!variable.isTracked) return this.#given(ANYTHING);
    const version = this.versions.get(slot);
    if (version && (!isShared || version.era === this.#era)) return version.cell;
    if (!isShared) return (variable.initial ??= this.#given(this.#initialValue(binding), binding));
    const cell = this.#given(this.#surroundings.valueOf(binding), binding);
    cell.term = this.#era.derive(slot, version?.cell.term);
    return cell;
  }

  #initialValue(binding: Binding): Value {
    if (binding.owner !== this.#cfg.body) return this.#surroundings.valueOf(binding);
    return binding.kind === 'var' ? ofConstant(undefined) : ANYTHING;
  }

  #given(value: Value, binding: Binding | null = null): Cell {
    const cell = this.cells.add('given', this.#cfg.graph.start);
    cell.value = value;
    cell.binding = binding;
    return cell;
  }
}

function narrow(cell: Cell, term: Term = cell.term): Cell {
  cell.narrowedBy = term;
  term.lastUse = Math.max(term.lastUse, cell.edge === NONE ? cell.node : cell.node + 1);
  return cell;
}
