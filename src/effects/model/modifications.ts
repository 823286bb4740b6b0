// This file finds, for each place in memory, the steps that may change it, directly or by a call.
// It needs a finished analysis of effects, and works each place out on first use.
import type { Step } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import { NULLISH } from '../../domain/value.js';
import { nodesOnCycles } from '../../graph/components.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { baseAtCall, baseOfObject, baseOfVariable, type Base } from './bases.js';
import { ANY_KEY, ITEMS } from './keys.js';
import { Place, type Call, type Routine } from './memory.js';
import type { PointsTo } from './points-to.js';

/**
 * Past this many calls around a place's readers and writers, the order of its accesses is not
 * followed.
 */
const MAX_CALLS_FOLLOWED = 300;

export interface Writer {
  readonly routine: Routine;
  readonly step: Step;
  readonly base: Base;
}

export interface Definition {
  readonly routine: Routine;
  readonly step: Step;
  /** Whether the step writes the place itself. */
  isDirect: boolean;
  /** The calls through which it does. */
  readonly calls: Call[];
}

export interface Modifications {
  readonly writers: readonly Writer[];
  /** If so, a read depends on every writer, and the rest is empty. */
  readonly isUnordered: boolean;
  /** Whether the place is one cell, so that a write can hide the one before. */
  readonly isSingle: boolean;
  readonly byRoutine: ReadonlyMap<Routine, ReadonlyMap<Step, Definition>>;
  /** Writes to an object by the activation that made it. */
  readonly fresh: readonly Definition[];
  /** The functions that write it and run at times unknown. */
  readonly detached: readonly Routine[];
}

export class Memory {
  /** All that has escaped, and all that is outside the file. */
  readonly world = new Place(null, 'world');
  /** Stands for every variable that unknown code can read. */
  readonly exposed = new Place(null, 'exposed variables');
  readonly #heap: PointsTo;
  readonly #writers = new Map<Place, Writer[]>();
  readonly #readers = new Map<Place, Set<Routine>>();
  readonly #modifications = new Map<Place, Modifications>();
  #rootCycles: Uint8Array | undefined;

  constructor(heap: PointsTo) {
    this.#heap = heap;
    for (const routine of heap.reached)
      for (const step of routine.steps) this.#index(routine, step);
  }

  /** Whether unknown code can reach the variable. */
  isExposed(binding: Binding): boolean {
    const { hasUnknownCode, territory } = this.#heap;
    return hasUnknownCode && (binding.exposure !== null || territory.isOuter(binding));
  }

  /**
   * Whether only the `write` steps of its own function change it, each replacing the last value.
   */
  isPrivate(binding: Binding): boolean {
    const isMerged = binding.isVolatile && binding.owner.parent !== null;
    return (
      !binding.isWrittenByClosure &&
      !isMerged &&
      !this.#heap.isAccessedIndirectly(binding) &&
      !this.#heap.territory.isOuter(binding) &&
      (binding.isConstant || !this.isExposed(binding)) &&
      !this.#heap.isForeignImport(binding)
    );
  }

  /**
   * Whether a read anywhere can simply depend on its one write. A generator may be left before it
   * gets there.
   */
  isSettled(binding: Binding): boolean {
    return (
      (binding.isAssignedOnce || binding.kind === 'import') &&
      this.isPrivate(binding) &&
      !binding.owner.isGenerator
    );
  }

  isWritten(place: Place): boolean {
    return this.#writers.has(place);
  }

  of(place: Place): Modifications {
    return cached(this.#modifications, place, () => this.#follow(place));
  }

  /** Whether this write is sure to replace what a single place held. */
  overwrites({ routine, step, isDirect }: Definition): boolean {
    if (!isDirect || routine.body.isAsync || routine.body.isGenerator) return false;
    if (step.op === 'write') return true;
    const { reads, writes, calls, unknown } = routine.sites[step.id]!;
    if (
      step.op !== 'set' ||
      reads.length + calls.length > 0 ||
      writes.length > 1 ||
      unknown !== 'none'
    )
      return false;
    return (this.#heap.valuesOf(step.inputs[0], routine).classes & ~NULLISH) === 0;
  }

  #addReader(place: Place, routine: Routine): void {
    cached(this.#readers, place, () => new Set<Routine>()).add(routine);
  }

  #index(routine: Routine, step: Step): void {
    const writers = this.#writers;
    if (step.op === 'read' || step.op === 'write') {
      const binding = step.op === 'read' ? this.#heap.targetOf(step.detail) : step.detail;
      if (step.op === 'write' && this.isExposed(binding))
        append(writers, this.exposed, { routine, step, base: 'any' });
      if (this.isSettled(binding) || (this.isPrivate(binding) && !binding.isCaptured)) return;
      if (step.op === 'write')
        append(writers, this.#heap.variable(binding), {
          routine,
          step,
          base: baseOfVariable(routine, binding),
        });
      else this.#addReader(this.#heap.variable(binding), routine);
      return;
    }
    const site = routine.sites[step.id];
    if (!site) return;
    for (const { place, via } of site.writes)
      append(writers, place, { routine, step, base: baseOfObject(routine, via) });
    if (!routine.isRoot) for (const { place } of site.reads) this.#addReader(place, routine);
    // While the root waits, the world goes on.
    if (
      site.unknown === 'impure' ||
      (step.op === 'await' && (routine.isRoot || !routine.body.parent))
    )
      append(writers, this.world, { routine, step, base: 'any' });
  }

  #follow(place: Place): Modifications {
    const writers = this.#writers.get(place) ?? [];
    const byRoutine = new Map<Routine, Map<Step, Definition>>();
    const fresh = new Set<Definition>();
    const basesIn = new Map<Routine, Set<Base>>();
    const pending: [Routine, Base][] = [];
    const isUnordered = writers.length > 0 && this.#isTooWidelyUsed(place, writers);

    const define = (routine: Routine, step: Step, base: Base, call: Call | null): void => {
      const definitions = cached(byRoutine, routine, () => new Map<Step, Definition>());
      const definition = cached(definitions, step, () => ({
        routine,
        step,
        isDirect: false,
        calls: [],
      }));
      if (!call) definition.isDirect = true;
      else if (!definition.calls.includes(call)) definition.calls.push(call);
      if (base === 'fresh') return void fresh.add(definition);
      const bases = cached(basesIn, routine, () => new Set<Base>());
      if (!bases.has(base)) pending.push([routine, base]);
      bases.add(base);
    };
    if (!isUnordered)
      for (const { routine, step, base } of writers) define(routine, step, base, null);
    for (const [routine, base] of pending) {
      for (const call of routine.callers) {
        if (call.timing === 'later' || (place === this.world && call.site.isDeclaredPure)) continue;
        const outer = baseAtCall(this.#heap, base, call, place);
        if (outer !== null) define(call.site.routine, call.site.step, outer, call);
      }
    }
    const detached = [...basesIn.keys()].filter((routine) => routine.isDetached && !routine.isRoot);
    return {
      writers,
      isUnordered,
      isSingle: writers.length > 0 && this.#isSingle(place),
      byRoutine,
      fresh: [...fresh],
      detached,
    };
  }

  #isTooWidelyUsed(place: Place, writers: readonly Writer[]): boolean {
    if (place === this.world || place === this.exposed) return false;
    // What is done to one of these takes effect in a later task.
    if (place.object?.kind === 'promise' || place.object?.kind === 'timer') return true;
    const routines = new Set([
      ...writers.map(({ routine }) => routine),
      ...(this.#readers.get(place) ?? []),
    ]);
    let calls = 0;
    for (const { callers } of routines) {
      calls += callers.length;
      if (calls > MAX_CALLS_FOLLOWED) return true;
      for (const { site } of callers) routines.add(site.routine);
    }
    return false;
  }

  #isSingle({ binding, object, key }: Place): boolean {
    const { territory } = this.#heap;
    if (binding) {
      const isOneCell = binding.extent === territory.root.ast || territory.isOuter(binding);
      return isOneCell && !binding.isVolatile && !this.isExposed(binding);
    }
    // An overwritten property still fixes the order of the keys.
    if (
      object?.kind !== 'plain' ||
      object.isEnumerated ||
      key === ITEMS ||
      key === ANY_KEY ||
      !object.site?.routine.isRoot
    )
      return false;
    const { routine, step, objects } = object.site;
    const isMadeOnce =
      step.op === 'object' || (step.op === 'new' && objects!.get('instance') === object);
    return (
      isMadeOnce && !(this.#rootCycles ??= nodesOnCycles(routine.cfg.graph.digraph))[step.node]
    );
  }
}
