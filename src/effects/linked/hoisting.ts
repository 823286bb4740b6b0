// This file finds the reads that can see a top-level `var` while it is still undefined, before its
// declaration runs. Most code cannot run that early. It must be told of each call that the analysis
// finds.
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { Watched, type Routine } from '../model/memory.js';
import type { Evaluation } from '../proven/state/evaluation.js';
import type { Heap } from '../proven/state/heap.js';

/** How early a routine can run. */
class Start extends Watched {
  /** For each top level that may be calling it, the id of the first step that does. */
  readonly steps = new Map<Routine, number>();
  isAnyTime = false;
}

export class Hoisting {
  readonly #heap: Heap;
  readonly #starts = new Map<Routine, Start>();
  readonly #declarations = new Map<Binding, Step | null>();

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /**
   * The write that gives a `var` of the top level its first value, if that write is sure to run.
   */
  declarationOf(binding: Binding): Step | null {
    if (binding.kind !== 'var' || binding.owner.parent || binding.isVolatile || binding.exposure)
      return null;
    return cached(this.#declarations, binding, () => {
      const program = this.#heap.program!;
      const module = program.linker.moduleOf(binding.owner);
      const { cfg } = this.#heap.routineOf(binding.owner);
      const write = cfg
        .writesOf(binding)
        .find(
          ({ part }) =>
            part.kind === 'declarator' &&
            !part.parent!.parent!.parent &&
            !part.parent!.ast.type.startsWith('For'),
        );
      const mayBeSkipped = module.isCommonJs
        ? cfg.steps.some(({ op, part }) => op === 'return' && part.parent)
        : program.mayBeCyclic(module) || program.waits(module);
      return write && !mayBeSkipped ? write : null;
    });
  }

  noteCall(at: Evaluation, callee: Routine): void {
    const { routine, step } = at.site;
    const [from, to] = [this.#startOf(routine), this.#startOf(callee)];
    at.watch(from);
    if (from.isAnyTime) return this.noteEscape(callee);
    const lower = (id: number, top: Routine): void => {
      if (id >= (to.steps.get(top) ?? Infinity)) return;
      to.steps.set(top, id);
      at.changed(to);
    };
    from.steps.forEach(lower);
    if (!routine.body.parent && !routine.isRoot) lower(step.id, routine);
  }

  noteEscape(routine: Routine): void {
    const start = this.#startOf(routine);
    if (!start.isAnyTime) this.#heap.solver.changed(start);
    start.isAnyTime = true;
  }

  /** Whether a read may find the variable before its declaration has run. */
  mayBeEarly(at: Evaluation, binding: Binding, routine: Routine, step: Step): boolean {
    const declaration = this.declarationOf(binding);
    if (!declaration) return false;
    if (routine.body === binding.owner) return step.id <= declaration.id;
    const start = this.#startOf(routine);
    at.watch(start);
    return (
      start.isAnyTime ||
      (start.steps.get(this.#heap.routineOf(binding.owner)) ?? Infinity) <= declaration.id
    );
  }

  #startOf(routine: Routine): Start {
    return cached(this.#starts, routine, () => new Start());
  }
}
