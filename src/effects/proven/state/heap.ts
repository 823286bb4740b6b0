// This file holds the state of an inclusion-based points-to analysis (Andersen 1994), which tells
// fields apart and tracks escape. Its sets are complete only once the solver has finished.
import type { Survey } from '../../../builtins/survey.js';
import type { LoweredFile } from '../../../cfg/lowered-file.js';
import type { Step } from '../../../cfg/step.js';
import { OBJECT } from '../../../domain/value.js';
import type { Program } from '../../../modules/module-graph.js';
import type { Binding, Body } from '../../../syntax/binding/scope.js';
import { HeapObject, Holder, Place, type Routine, type Site } from '../../model/memory.js';
import { PointsTo } from '../../model/points-to.js';
import { ofPrimitives, only, UNDEFINED_REFS, union, UNKNOWN, type Refs } from '../../model/refs.js';
import type { Territory } from '../../model/territory.js';
import { Escape } from './escape.js';
import { Realm } from './realm.js';
import { Solver } from './solver.js';
import type { WholeProgram } from './whole-program.js';

/**
 * More objects than this in one set escape and become "unknown". That bounds how often a set can
 * grow.
 */
const MAX_OBJECTS = 32;
/**
 * A whole program gets a higher cap. It makes more objects, since it tells calls apart, and an
 * escape costs it more precision.
 */
const MAX_OBJECTS_IN_PROGRAM = 400;

/** What the user promises about code that the analysis cannot see. */
export interface Assumptions {
  /** Names such as 'format' or 'path.join', whose calls have no side effects. */
  readonly pure: readonly string[];
  /** Whether reading a property of an unknown object, or converting one, has no side effects. */
  readonly pureReads: boolean;
}

/** Turns the analysis into one of a whole program. */
export interface Linking {
  readonly program: Program;
  attachTo(heap: Heap): WholeProgram;
}

export class Heap extends PointsTo {
  readonly assumptions: Assumptions;
  /**
   * The names that appear in the file's text. A computed key is taken to be a dangerous one, such
   * as `callee`, only if it is among them.
   */
  readonly spelled: Set<string>;
  /** What only the analysis of a whole program has. */
  readonly whole: WholeProgram | null;
  readonly solver = new Solver();
  readonly escape = new Escape(this);
  readonly realm: Realm;
  /** Every thrown value and rejection reason. */
  readonly thrown = new Holder();
  /** Every object that a site has made, and every function. */
  readonly objects: HeapObject[] = [];
  readonly #variables = new Map<Binding, Place>();

  constructor(
    file: LoweredFile,
    territory: Territory,
    assumptions: Assumptions,
    survey: Survey,
    linking: Linking | null = null,
  ) {
    super(file, territory);
    this.assumptions = assumptions;
    this.spelled = survey.spelled;
    this.program = linking?.program ?? null;
    this.realm = new Realm(this, survey);
    this.whole = linking?.attachTo(this) ?? null;
  }

  reach(routine: Routine, by: Site | null): void {
    if (routine.isReached) return;
    routine.isDeferred ||= routine.body.isAsync && !routine.isRoot;
    this.reached.push(routine);
    if (this.whole) {
      this.whole.start(routine);
    } else {
      routine.createSites();
      for (const site of routine.sites) if (site) this.solver.enqueue(site);
    }
    if (!routine.file.bindings.evalBodies.has(routine.body)) return;
    const owner = this.thisOwner(routine);
    for (const holder of [owner.receiver, owner.allArguments, owner.newTarget, owner.origin.home])
      this.escape.expose(holder, by);
    this.escape.handOver(this.functionOf(owner), by);
  }

  put(holder: Holder, refs: Refs, by: Site | null): void {
    let grown = union(holder.refs, refs);
    if (grown === holder.refs) return;
    if (holder.isEscaping) this.escape.handOver(refs, holder.escapedBy ?? by);
    if (
      grown.objects.length > (this.whole?.isWithinBudget ? MAX_OBJECTS_IN_PROGRAM : MAX_OBJECTS)
    ) {
      if (!holder.isEscaping && by) this.overflows.push(by);
      this.escape.expose(holder, by);
      this.escape.handOver(refs, by);
      grown = ofPrimitives(grown.classes | OBJECT);
    } else if (holder.isEscaping && grown.classes & OBJECT) {
      // "Unknown" already covers them.
      grown = ofPrimitives(grown.classes);
    }
    const { classes, objects, listed } = holder.refs;
    if (
      grown.classes === classes &&
      grown.listed === listed &&
      grown.objects.length + objects.length === 0
    )
      return;
    holder.refs = grown;
    this.solver.changed(holder);
  }

  /** A variable, for all the activations of its function together. */
  variable(binding: Binding): Place {
    return this.#variables.get(binding) ?? this.newVariable(binding, this.#variables);
  }

  /** A variable, as one routine sees it. */
  variableIn(routine: Routine, binding: Binding): Place {
    return this.whole ? this.whole.variableIn(routine, binding) : this.variable(binding);
  }

  newVariable(binding: Binding, variables: Map<Binding, Place>): Place {
    const place = new Place(null, binding.name, binding);
    variables.set(binding, place);
    if (this.territory.isOuter(binding)) {
      place.refs = UNKNOWN;
      place.isEscaping = true;
      return place;
    }
    if (binding.kind === 'var' && !this.whole?.hoisting.declarationOf(binding))
      place.refs =
        binding.isVolatile && this.#mayHaveOuterValue(binding) ? UNKNOWN : UNDEFINED_REFS;
    if (binding.exposure) this.escape.exposeVariable(place);
    return place;
  }

  /**
   * The function that a routine runs. Any further call of the root is another call than the one
   * that is analysed, and so is unknown code.
   */
  functionOf({ isRoot, origin }: Routine): Refs {
    return isRoot || !origin.closure ? UNKNOWN : only(origin.closure);
  }

  /** The function that a routine makes of a body written in it. */
  closureIn(scope: Routine, body: Body): HeapObject {
    const routine = this.whole?.contexts.originIn(scope, body) ?? this.routineOf(body);
    if (routine.closure) return routine.closure;
    const object = (routine.closure = new HeapObject('function', null));
    object.routine = routine;
    object.prototype.refs = this.realm.prototypeFor('function');
    this.objects.push(object);
    return object;
  }

  override fileOf(body: Body): LoweredFile {
    return this.program?.linker.moduleOf(body).file ?? this.file;
  }

  override targetOf(binding: Binding): Binding {
    // Unknown code may read an exposed import by its own name, so that one holds a copy.
    const origin =
      binding.kind === 'import' && !binding.exposure
        ? this.program?.linker.resolveImport(binding)?.origin
        : null;
    return origin?.kind === 'variable' ? origin.binding : binding;
  }

  override isForeignImport(binding: Binding): boolean {
    if (binding.kind !== 'import') return false;
    const origin = this.program?.linker.resolveImport(binding)?.origin;
    return !origin || (origin.kind === 'unknown' && origin.edge.target === 'external');
  }

  override mayFindUninitialized(step: Step, binding: Binding, routine: Routine): boolean {
    const target = this.targetOf(binding);
    if (target === binding) return super.mayFindUninitialized(step, binding, routine);
    return (
      (target.kind === 'let' || target.kind === 'const') &&
      this.program!.mayBeCyclic(this.program!.linker.moduleOf(target.owner))
    );
  }

  field(object: HeapObject, key: string): Place {
    let place = object.fields.get(key);
    if (place) return place;
    object.fields.set(key, (place = new Place(object, key)));
    place.isEscaping = object.isEscaped;
    if (object.isEnumerated) this.solver.changed(object);
    return place;
  }

  /**
   * Like `var app = app || {}` in a script, a variable that is read before it is written may come
   * with a value.
   */
  #mayHaveOuterValue(binding: Binding): boolean {
    const first = this.routineOf(binding.owner).firstAccessOf(binding);
    return first ? first.op === 'read' : !binding.isWrittenByClosure;
  }
}
