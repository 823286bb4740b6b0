// The state of an inclusion-based points-to analysis (Andersen 1994), field-sensitive and with escape.
// A site is evaluated whole, watches all that it looked at, and is evaluated again when any of that grows.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { cached, extended } from '../../collections/maps.js';
import type { Binding, Body } from '../../syntax/scope.js';
import { changesIn } from '../builtins/changes.js';
import { OBJECT } from '../values/value.js';
import {
  HeapObject,
  Holder,
  NO_EFFECTS,
  Place,
  type Routine,
  type Site,
  type Watched,
  type ObjectKind,
} from './model.js';
import { PointsTo } from './points-to.js';
import { Realm } from './realm.js';
import { NO_REFS, ofPrimitives, only, UNDEFINED_REFS, union, UNKNOWN, type Refs } from './refs.js';
import type { Territory } from './territory.js';

/** More objects than this in one set escape and become "unknown". That bounds how often a set can grow. */
const MAX_OBJECTS = 32;

/** What the user promises about code that the analysis cannot see. */
export interface Assumptions {
  /** Names such as 'format' or 'path.join', whose calls have no side effects. */
  readonly pure: readonly string[];
  /** Whether reading a property of an unknown object, or converting one, has no side effects. */
  readonly pureReads: boolean;
}

export class Heap extends PointsTo {
  readonly assumptions: Assumptions;
  /** A computed key is taken to be "__proto__" only in a file that has that string. */
  readonly spellsProto: boolean;
  /** They share the model of Map and Set, but throw on a primitive key. */
  readonly mentionsWeakCollections: boolean;
  readonly realm: Realm = new Realm(this);
  /** Every thrown value and rejection reason. */
  readonly thrown = new Holder();
  /** The site being evaluated. */
  site!: Site;
  readonly #functions = new Map<Body, HeapObject>();
  readonly #variables = new Map<Binding, Place>();
  readonly #queue: Site[] = [];
  readonly #escaping: { object: HeapObject; by: Site | null }[] = [];

  constructor(file: LoweredFile, territory: Territory, assumptions: Assumptions) {
    super(file, territory);
    this.assumptions = assumptions;
    const changes = changesIn(file);
    this.spellsProto = changes.spells('__proto__');
    this.mentionsWeakCollections = changes.mentions('WeakMap') || changes.mentions('WeakSet');
  }

  /** Evaluates sites until nothing grows. */
  settle(evaluate: (site: Site) => Refs): void {
    for (let next = 0; ; next++) {
      for (let item = this.#escaping.pop(); item; item = this.#escaping.pop())
        this.#spreadEscape(item.object, item.by);
      if (next === this.#queue.length) break;
      const site = (this.site = this.#queue[next]);
      site.isQueued = site.mayThrow = site.mayHang = site.usesArguments = site.isFresh = false;
      site.unknown = 'none';
      site.reads = site.writes = site.calls = NO_EFFECTS;
      site.texts = null;
      this.put(site, evaluate(site));
    }
    this.#queue.length = 0;
  }

  reach(routine: Routine): void {
    if (routine.isReached) return;
    routine.createSites();
    routine.isDeferred ||= routine.body.isAsync && !routine.isRoot;
    this.reached.push(routine);
    for (const site of routine.sites) if (site) this.#enqueue(site);
    if (!this.file.bindings.evalBodies.has(routine.body)) return;
    const owner = this.thisOwner(routine);
    for (const holder of [owner.receiver, owner.allArguments, owner.newTarget, owner.home])
      this.expose(holder);
    this.escape(this.functionValue(owner.body));
  }

  watch(watched: Watched): void {
    if ((watched.firstWatcher ??= this.site) !== this.site)
      (watched.laterWatchers ??= new Set()).add(this.site);
  }

  changed(watched: Watched): void {
    if (watched.firstWatcher) this.#enqueue(watched.firstWatcher);
    if (watched.laterWatchers) for (const site of watched.laterWatchers) this.#enqueue(site);
  }

  look(holder: Holder): Refs {
    this.watch(holder);
    return holder.refs;
  }

  put(holder: Holder, refs: Refs): void {
    let grown = union(holder.refs, refs);
    if (grown === holder.refs) return;
    if (holder.isEscaping) this.escape(refs, holder.escapedBy ?? this.site);
    if (grown.objects.length > MAX_OBJECTS) {
      if (!holder.isEscaping) this.overflows.push(this.site);
      this.expose(holder);
      this.escape(refs);
      grown = ofPrimitives(grown.classes | OBJECT);
    } else if (holder.isEscaping && grown.classes & OBJECT) {
      // "Unknown" already covers them.
      grown = ofPrimitives(grown.classes);
    }
    if (grown === holder.refs) return;
    holder.refs = grown;
    this.changed(holder);
  }

  /** The values of a step. While a site is being evaluated, it watches them. */
  refsOf(step: Step, routine: Routine = this.site.routine): Refs {
    const holder = this.holderOf(step, routine);
    return holder ? this.look(holder) : this.valuesOf(step, routine);
  }

  variable(binding: Binding): Place {
    let place = this.#variables.get(binding);
    if (place) return place;
    this.#variables.set(binding, (place = new Place(null, binding.name, binding)));
    if (this.territory.isOuter(binding)) {
      place.refs = UNKNOWN;
      place.isEscaping = true;
      return place;
    }
    if (binding.kind === 'var')
      place.refs =
        binding.isVolatile && this.#mayHaveOuterValue(binding) ? UNKNOWN : UNDEFINED_REFS;
    if (binding.exposure && this.hasUnknownCode) this.#exposeVariable(place);
    return place;
  }

  /** The object that the current site makes in some role. */
  allocate(
    kind: ObjectKind,
    role: string = kind,
    prototype: Refs = this.realm.prototypeFor(kind),
  ): HeapObject {
    const object = cached(
      (this.site.objects ??= new Map<string, HeapObject>()),
      role,
      () => new HeapObject(kind, this.site),
    );
    this.inherit(object, prototype);
    return object;
  }

  inherit(object: HeapObject, prototypes: Refs): void {
    this.put(object.prototype, prototypes);
    if (!this.isKnown(object))
      for (const prototype of prototypes.objects)
        if (prototype.kind !== 'builtin') this.forfeit(prototype);
  }

  /** Any further call of the root is another call than the one that is analysed, and so is unknown code. */
  functionValue(body: Body): Refs {
    return body === this.territory.root ? UNKNOWN : only(this.functionObject(body));
  }

  functionObject(body: Body): HeapObject {
    return cached(this.#functions, body, () => {
      const object = new HeapObject('function', null);
      object.routine = this.routineOf(body);
      object.prototype.refs = this.realm.prototypeFor('function');
      return object;
    });
  }

  field(object: HeapObject, key: string): Place {
    let place = object.fields.get(key);
    if (place) return place;
    object.fields.set(key, (place = new Place(object, key)));
    place.isEscaping = object.isEscaped;
    if (object.isEnumerated) this.changed(object);
    return place;
  }

  read(place: Place, via: Step | null = null): Refs {
    this.site.reads = extended(this.site.reads, { place, via });
    return this.look(place);
  }

  write(place: Place, refs: Refs, via: Step | null = null): void {
    this.site.writes = extended(this.site.writes, { place, via });
    this.put(place, refs);
  }

  /** Whether the object has not escaped, so far. */
  isKnown(object: HeapObject): boolean {
    if (!object.isEscaped) this.watch(object);
    return !object.isEscaped;
  }

  /** The current site runs unknown code, and hands it these values. */
  unknown(...handedOver: Refs[]): Refs {
    this.site.unknown = 'impure';
    this.site.mayThrow = this.site.usesArguments = true;
    for (const refs of handedOver) this.escape(refs);
    this.admitUnknownCode();
    return UNKNOWN;
  }

  admitUnknownCode(): void {
    if (this.hasUnknownCode) return;
    this.hasUnknownCode = true;
    this.expose(this.thrown);
    this.forfeit(this.realm.error);
    this.put(this.thrown, UNKNOWN);
    for (const place of this.#variables.values())
      if (place.binding!.exposure) this.#exposeVariable(place);
  }

  /** All that a `catch` can get: what was thrown, or an error of the language's own. */
  caught(): Refs {
    return union(this.look(this.thrown), only(this.realm.error));
  }

  /** The current site reads from an unknown object, or converts one. A getter, trap or `valueOf` is handed `receiver`. */
  observe(receiver: Refs = NO_REFS): Refs {
    const before = this.site.unknown;
    this.unknown(receiver);
    if (this.assumptions.pureReads && before !== 'impure') this.site.unknown = 'pure';
    return UNKNOWN;
  }

  escape({ objects }: Refs, by: Site | null = this.site): void {
    for (const object of objects) {
      if (object.kind === 'builtin') this.realm.leak(object);
      else this.forfeit(object, by);
    }
  }

  /** Gives up on knowing the object. For a built-in, that means the file changes it. */
  forfeit(object: HeapObject, by: Site | null = this.site): void {
    if (object.isEscaped && (object.routine?.outsideCaller ?? 'unknown') === 'unknown') return;
    object.isEscaped = true;
    if (object.routine) this.callFromOutside(object.routine, 'unknown', by);
    this.#escaping.push({ object, by });
  }

  /** An exported function can be called by an importer, but need not be known to any other code. */
  export({ objects }: Refs): void {
    for (const object of objects) {
      if (object.kind !== 'function') this.escape(only(object));
      if (object.kind !== 'function' || object.isEscaped) continue;
      object.isEscaped = true;
      this.callFromOutside(object.routine!, 'importer', this.site);
      this.#escaping.push({ object, by: this.site });
    }
  }

  expose(holder: Holder, by: Site | null = this.site): void {
    if (holder.isEscaping) return;
    holder.isEscaping = true;
    holder.escapedBy = by;
    this.escape(holder.refs, by);
  }

  callFromOutside(routine: Routine, caller: Routine['outsideCaller'], by: Site | null): void {
    if (routine.outsideCaller !== 'unknown') routine.outsideCaller = caller;
    routine.escapedBy ??= by;
    this.reach(routine);
    this.passUnknown(routine);
    this.expose(routine.returned, by);
  }

  /** Gives a function arguments, and a `this`, that may be anything. */
  passUnknown(routine: Routine): void {
    for (const holder of [
      ...routine.parameters,
      routine.allArguments,
      routine.receiver,
      routine.newTarget,
      routine.sent,
    ])
      this.put(holder, UNKNOWN);
  }

  #spreadEscape(object: HeapObject, by: Site | null): void {
    this.changed(object);
    for (const place of object.fields.values()) {
      for (const holder of [place, place.getters, place.setters])
        if (holder) this.expose(holder, by);
    }
    for (const prototype of object.prototype.refs.objects)
      if (prototype.kind !== 'builtin') this.forfeit(prototype, by);
    if (object.kind === 'builtin') this.realm.onChanged(object);
    if (object.kind !== 'class') return;
    const { routine, step } = object.site!;
    for (const {
      detail,
      inputs: [, value],
    } of routine.cfg.membersOf(step)) {
      const runsOnInstances =
        detail.kind === 'constructor' || (detail.kind === 'field' && !detail.isStatic);
      if (runsOnInstances && value.op === 'function')
        this.forfeit(this.functionObject(value.detail), by);
    }
  }

  #exposeVariable(place: Place): void {
    this.expose(place, null);
    if (!place.binding!.isConstant) this.put(place, UNKNOWN);
  }

  /** Like `var app = app || {}` in a script, a variable that is read before it is written may come with a value. */
  #mayHaveOuterValue(binding: Binding): boolean {
    const first = this.routineOf(binding.owner).firstAccessOf(binding);
    return first ? first.op === 'read' : !binding.isWrittenByClosure;
  }

  #enqueue(site: Site): void {
    if (site.isQueued) return;
    site.isQueued = true;
    this.#queue.push(site);
  }
}
