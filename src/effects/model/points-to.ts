// This class is what the dependence graph asks of an analysis of effects. `effects/proven` and
// `effects/modular` extend it. An analysis must be finished before it is asked, and leaves its
// answers on the sites of the routines that it reaches.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { classOf } from '../../domain/value.js';
import type { NodeId } from '../../graph/ids.js';
import type { Program } from '../../modules/module-graph.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import { bySourceOrder } from '../../syntax/tree/location.js';
import { Routine, type HeapObject, type Holder, type Place, type Site } from './memory.js';
import { hasUnknown, NO_REFS, ofPrimitives, type Refs } from './refs.js';
import type { Territory } from './territory.js';

const NO_BINDINGS: readonly Binding[] = [];

/** All that can be reached from a value. */
export interface Contents {
  readonly places: readonly Place[];
  /** Whether unknown code has some of it. */
  readonly isEscaped: boolean;
}

export abstract class PointsTo {
  readonly file: LoweredFile;
  readonly territory: Territory;
  /** The functions that can run, in the order they were found. The root comes first. */
  readonly reached: Routine[] = [];
  /** The sites at which a set outgrew its cap. */
  readonly overflows: Site[] = [];
  /**
   * Whether any step runs code that may do anything. Until one does, nothing outside can see even a
   * global.
   */
  hasUnknownCode = false;
  /** Whether the program listens for uncaught exceptions, so that it goes on after one. */
  survivesThrows = false;
  /** Set if the analysis is of several modules. `file` is then the root that loads them. */
  program: Program | null = null;
  readonly #routines = new Map<Body, Routine>();

  constructor(file: LoweredFile, territory: Territory) {
    this.file = file;
    this.territory = territory;
  }

  get root(): Routine {
    return this.routineOf(this.territory.root);
  }

  abstract variable(binding: Binding): Place;

  routineOf(body: Body): Routine {
    return cached(this.#routines, body, () => new Routine(body, this.fileOf(body), this.territory));
  }

  fileOf(_body: Body): LoweredFile {
    return this.file;
  }

  /**
   * The variable that a name stands for. An import of a program stands for the one that is
   * exported.
   */
  targetOf(binding: Binding): Binding {
    return binding;
  }

  /** Whether code out of sight can assign an import. */
  isForeignImport(binding: Binding): boolean {
    return binding.kind === 'import';
  }

  /** The function whose `this` a body sees. */
  thisOwner(routine: Routine): Routine {
    while (routine.body.isArrow && !routine.isRoot)
      routine = routine.scope ?? this.routineOf(routine.body.parent!);
    return routine;
  }

  /**
   * The functions that are made but not reached, in source order. Each is looked at when its turn
   * comes.
   */
  *uncalled(routine: Routine = this.root): Generator<Routine> {
    const made = routine.steps.flatMap((step) =>
      step.op === 'function' && step.detail !== routine.body ? [step.detail] : [],
    );
    for (const body of [...new Set(made)].sort((a, b) => bySourceOrder(a.site, b.site))) {
      const inner = this.routineOf(body);
      if (!inner.isReached) yield inner;
      yield* this.uncalled(inner);
    }
  }

  /** The values that a step may give. */
  valuesOf(step: Step, routine: Routine): Refs {
    if (step.op === 'constant') return ofPrimitives(classOf(step.detail));
    return this.holderOf(step, routine)?.refs ?? NO_REFS;
  }

  contentsOf(refs: Refs): Contents {
    const objects = new Set(refs.objects);
    const places: Place[] = [];
    let isEscaped = hasUnknown(refs);
    for (const object of objects) {
      isEscaped ||= object.isEscaped;
      for (const place of object.isEscaped ? [] : object.fields.values()) {
        places.push(place);
        isEscaped ||= hasUnknown(place.refs);
        if (place.key !== 'prototype') for (const inner of place.refs.objects) objects.add(inner);
      }
    }
    return { places, isEscaped };
  }

  holderOf(step: Step, routine: Routine): Holder | undefined {
    return step.op === 'read' ? this.variable(this.targetOf(step.detail)) : routine.sites[step.id];
  }

  /** What a site hands to unknown code, if only by that it may change the place. */
  handedOverAt(_site: Site, _place: Place): HeapObject | null {
    return null;
  }

  /**
   * The variables that a step reads without naming them, where that is not left to unknown code.
   */
  impliedReadsOf(_step: Step): readonly Binding[] {
    return NO_BINDINGS;
  }

  /** Whether a site reads or writes the variable without naming it, as `arguments[0]` may. */
  isAccessedIndirectly(_binding: Binding): boolean {
    return false;
  }

  /**
   * Whether an exception that goes to this node of the routine is taken just to end the run, so
   * that no slice need stop there.
   */
  overlooksThrowTo(_routine: Routine, _node: NodeId): boolean {
    return false;
  }

  /** Whether a read or an assignment may find its variable in the dead zone. */
  mayFindUninitialized({ ast }: Step, binding: Binding, { body }: Routine): boolean {
    return !binding.isInitializedAt(ast, body);
  }
}
