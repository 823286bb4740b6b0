// This file holds the state of the modular analysis of one function. Every site is evaluated in
// turn, and again until nothing grows, so whatever adds to the state must set `hasGrown`.
import type { Step } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import type { NodeId } from '../../graph/ids.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import { ANY_KEY } from '../model/keys.js';
import type { ObjectKind } from '../model/kinds.js';
import { Place, type Holder, type Routine, type Site } from '../model/memory.js';
import { PointsTo, type Contents } from '../model/points-to.js';
import { NO_REFS, only, union, type Refs } from '../model/refs.js';
import type { Territory } from '../model/territory.js';
import { inputFor, outerValueOf } from './inputs.js';
import type { RestOfFile } from './rest-of-file.js';
import {
  DEEP,
  mirroredParametersOf,
  refsTo,
  Thing,
  thingsIn,
  wholesOf,
  type Source,
  type Touch,
} from './things.js';

/** How hard the analysis of one function tries. */
export interface Effort {
  /** In sites evaluated and things visited. */
  readonly maxWork: number;
  /** If not, every other function of the file counts as too large to analyse. */
  readonly usesSummaries: boolean;
}

/** The function is too tangled, or has `eval` or `with`, so nothing modular can be said of it. */
export class NotModular extends Error {
  readonly isOverBudget: boolean;

  constructor(isOverBudget: boolean) {
    super('the function has no modular analysis');
    this.isOverBudget = isOverBudget;
  }
}

export class Store extends PointsTo {
  readonly restOfFile: RestOfFile;
  readonly effort: Effort;
  /** What each site read and wrote when it was last evaluated. */
  readonly touches = new Map<Site, Touch[]>();
  /** The things that were called as unknown code. If one is an input, the caller may know it. */
  readonly called = new Set<Thing>();
  /**
   * Closures that may also run when no call shows it: those that unknown code has, and those that
   * suspend.
   */
  readonly lingering = new Set<Routine>();
  /**
   * Stands for what the functions of the file that are too large to analyse share among themselves.
   */
  readonly fileState = new Place(null, 'the state of the file');
  readonly outerVariables: Place[] = [];
  readonly inputs = new Map<Source, Refs>();
  /** Whatever is thrown within the function. */
  readonly thrown = new Thing('plain');
  /** For each place that is written, the one that stands for it in the dependence graph. */
  readonly representatives = new Map<Place, Place>();
  /** The parameters that some site may read or write through `arguments`. */
  readonly aliasedParameters = new Set<Binding>();
  hasGrown = true;
  readonly #variables = new Map<Binding, Place>();
  readonly #functions = new Map<Body, Thing>();
  readonly #callbacks = new Set<Thing>();
  readonly #methods = new Set<Step>();
  #traversals = 0;
  #work = 0;

  constructor(restOfFile: RestOfFile, territory: Territory, effort: Effort) {
    super(restOfFile.file, territory);
    this.restOfFile = restOfFile;
    this.effort = effort;
    this.thrown.isOpen = true;
  }

  reach(routine: Routine): void {
    if (routine.isReached) return;
    if (this.file.bindings.evalBodies.has(routine.body)) throw new NotModular(false);
    routine.createSites();
    for (const { op, inputs } of routine.steps) if (op === 'invoke') this.#methods.add(inputs[0]);
    this.reached.push(routine);
    this.hasGrown = true;
  }

  /** Whether the step reads a property only to call it. */
  isMethod(step: Step): boolean {
    return this.#methods.has(step);
  }

  variable(binding: Binding): Place {
    let place = this.#variables.get(binding);
    if (place) return place;
    this.#variables.set(binding, (place = new Place(null, binding.name, binding)));
    if (this.territory.isOuter(binding)) {
      this.outerVariables.push(place);
      this.put(place, outerValueOf(this, binding));
      this.hasGrown = true;
    }
    return place;
  }

  input(source: Source): Refs {
    if (typeof source === 'object') return this.variable(source).refs;
    return cached(this.inputs, source, () => inputFor(this, source));
  }

  /** A function written in the root, or elsewhere in the file. */
  functionFor(body: Body): Thing {
    return cached(this.#functions, body, () => {
      const thing = new Thing('function', body.name ?? '');
      thing.isOpen = true;
      if (this.territory.isNested(body)) thing.routine = this.routineOf(body);
      else thing.bodies = [body];
      return thing;
    });
  }

  /** The thing that a site makes in some role. */
  allocate(site: Site, kind: ObjectKind, role: string = kind): Thing {
    const things = (site.objects ??= new Map()) as Map<string, Thing>;
    return cached(things, role, () => new Thing(kind));
  }

  field(thing: Thing, key: string): Place {
    return cached(thing.fields, key, () => new Place(thing, key));
  }

  put(holder: Holder, refs: Refs): void {
    if (refs.objects.length === 0) return;
    this.spend(refs.objects.length * (1 + (holder.refs.objects.length >> 3)));
    const grown = union(holder.refs, refs.classes === 0 ? refs : refsTo(thingsIn(refs)));
    this.hasGrown ||= grown !== holder.refs;
    holder.refs = grown;
  }

  open(thing: Thing): void {
    this.hasGrown ||= !thing.isOpen;
    thing.isOpen = true;
  }

  /** Forgets what the site did when it was last evaluated. */
  begin(site: Site): void {
    this.touches.delete(site);
    if (this.#callbacks.size > 0) this.#callbacks.clear();
    this.spend(1);
  }

  /** Whether the site that is being evaluated has yet to run this function as a callback. */
  startsCallback(fn: Thing): boolean {
    return !this.#callbacks.has(fn) && !!this.#callbacks.add(fn);
  }

  touch(site: Site, things: Refs, key: string, isWrite = false, via: Step | null = null): void {
    if (things.objects.length > 0) append(this.touches, site, { things, key, isWrite, via });
  }

  /** The site may change all that the things reach, and what it does depends on all of that. */
  touchAll(site: Site, things: Refs): void {
    this.touch(site, things, DEEP);
    this.touch(site, things, DEEP, true);
  }

  spend(work: number): void {
    if ((this.#work += work) > this.effort.maxWork) throw new NotModular(true);
  }

  /**
   * The things and all that they reach. What they merely keep can be read, but is not changed
   * through them.
   */
  reachFrom(roots: Refs, followsKept: boolean): Thing[] {
    const found = this.#reach(roots, followsKept);
    this.spend(found.length);
    return found;
  }

  #reach(roots: Refs, followsKept: boolean): Thing[] {
    const mark = ++this.#traversals;
    const found: Thing[] = [];
    addUnmarked(found, roots, mark);
    for (const thing of found) {
      // Most things have neither, and an iterator is not free.
      if (thing.children.size > 0)
        for (const child of thing.children.values()) addUnmarked(found, only(child), mark);
      if (thing.fields.size > 0)
        for (const { refs } of thing.fields.values()) addUnmarked(found, refs, mark);
      addUnmarked(found, thing.partOf.refs, mark);
      addUnmarked(found, thing.holds.refs, mark);
      if (followsKept) addUnmarked(found, thing.keeps.refs, mark);
    }
    return found;
  }

  /** The other things that these may be. */
  aliasesOf(things: Refs): Thing[] {
    const wholes = wholesOf(things);
    return wholes === NO_REFS ? [] : this.reachFrom(wholes, false);
  }

  /** A new array with these elements. */
  arrayOf(site: Site, items: Refs, role = 'array'): Refs {
    const array = this.allocate(site, 'array', role);
    this.put(this.field(array, ANY_KEY), items);
    return only(array);
  }

  /** Null for a place that nothing in the function gives a value. */
  representativeOf(place: Place): Place | null {
    return this.representatives.get(place) ?? (place.initializers ? place : null);
  }

  override contentsOf(refs: Refs): Contents {
    const places = this.reachFrom(refs, true).flatMap(({ fields }) =>
      [...fields.values()].flatMap((place) => this.representativeOf(place) ?? []),
    );
    return { places: [...new Set(places)], isEscaped: false };
  }

  override handedOverAt(site: Site, { object }: Place): Thing | null {
    const writes = this.touches.get(site)?.filter(({ key, isWrite }) => isWrite && key === DEEP);
    const handed = writes?.flatMap(({ things }) => thingsIn(things)) ?? [];
    const leadsThere = (thing: Thing): boolean =>
      this.#reach(only(thing), false).some((reached) => reached === object);
    return handed.find((thing) => thing === object) ?? handed.find(leadsThere) ?? null;
  }

  /**
   * In sloppy code `arguments` mirrors the parameters, and JSX calls a factory that it does not
   * name.
   */
  override impliedReadsOf(step: Step): readonly Binding[] {
    if (
      step.op === 'read' &&
      step.detail.kind === 'arguments' &&
      !this.territory.isOuter(step.detail)
    )
      return mirroredParametersOf(step.detail.owner);
    if (step.op !== 'opaque' || !step.ast.type.startsWith('JSX')) return super.impliedReadsOf(step);
    return this.territory.root.bindings.filter(({ exposure }) => exposure === 'jsx');
  }

  /** The call is taken to go well, unless the criterion can still run after it has not. */
  override overlooksThrowTo({ isRoot, cfg }: Routine, node: NodeId): boolean {
    const { horizon } = this.territory;
    return isRoot && (horizon?.side === 'before' ? !horizon.hasNode(node) : node === cfg.graph.end);
  }

  override isAccessedIndirectly(binding: Binding): boolean {
    return this.aliasedParameters.has(binding);
  }

  override mayFindUninitialized(step: Step, binding: Binding, routine: Routine): boolean {
    return !this.territory.isOuter(binding) && super.mayFindUninitialized(step, binding, routine);
  }
}

function addUnmarked(found: Thing[], refs: Refs, mark: number): void {
  const things = thingsIn(refs);
  for (let index = 0; index < things.length; index++) {
    if (things[index].mark === mark) continue;
    things[index].mark = mark;
    found.push(things[index]);
  }
}
