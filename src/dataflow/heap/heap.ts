// The state of an inclusion-based points-to analysis (Andersen 1994), field-sensitive and with escape.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { cached } from '../../collections/maps.js';
import type { Binding, Body } from '../../syntax/scope.js';
import type { Survey } from '../builtins/survey.js';
import { OBJECT } from '../values/value.js';
import { Escape } from './escape.js';
import { HeapObject, Holder, Place, type Routine, type Site } from './model.js';
import { PointsTo } from './points-to.js';
import { Realm } from './realm.js';
import { ofPrimitives, only, UNDEFINED_REFS, union, UNKNOWN, type Refs } from './refs.js';
import { Solver } from './solver.js';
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
  /** The names that the file spells. A computed key is taken to be a dangerous one only if it is among them. */
  readonly spelled: ReadonlySet<string>;
  readonly solver = new Solver();
  readonly escape = new Escape(this);
  readonly realm: Realm;
  /** Every thrown value and rejection reason. */
  readonly thrown = new Holder();
  readonly #functions = new Map<Body, HeapObject>();
  readonly #variables = new Map<Binding, Place>();

  constructor(file: LoweredFile, territory: Territory, assumptions: Assumptions, survey: Survey) {
    super(file, territory);
    this.assumptions = assumptions;
    this.spelled = survey.spelled;
    this.realm = new Realm(this, survey);
  }

  reach(routine: Routine, by: Site | null): void {
    if (routine.isReached) return;
    routine.createSites();
    routine.isDeferred ||= routine.body.isAsync && !routine.isRoot;
    this.reached.push(routine);
    for (const site of routine.sites) if (site) this.solver.enqueue(site);
    if (!this.file.bindings.evalBodies.has(routine.body)) return;
    const owner = this.thisOwner(routine);
    for (const holder of [owner.receiver, owner.allArguments, owner.newTarget, owner.home])
      this.escape.expose(holder, by);
    this.escape.handOver(this.functionValue(owner.body), by);
  }

  put(holder: Holder, refs: Refs, by: Site | null): void {
    let grown = union(holder.refs, refs);
    if (grown === holder.refs) return;
    if (holder.isEscaping) this.escape.handOver(refs, holder.escapedBy ?? by);
    if (grown.objects.length > MAX_OBJECTS) {
      if (!holder.isEscaping && by) this.overflows.push(by);
      this.escape.expose(holder, by);
      this.escape.handOver(refs, by);
      grown = ofPrimitives(grown.classes | OBJECT);
    } else if (holder.isEscaping && grown.classes & OBJECT) {
      // "Unknown" already covers them.
      grown = ofPrimitives(grown.classes);
    }
    if (
      grown.classes === holder.refs.classes &&
      grown.objects.length + holder.refs.objects.length === 0
    )
      return;
    holder.refs = grown;
    this.solver.changed(holder);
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
    if (binding.exposure) this.escape.exposeVariable(place);
    return place;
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
    if (object.isEnumerated) this.solver.changed(object);
    return place;
  }

  /** Like `var app = app || {}` in a script, a variable that is read before it is written may come with a value. */
  #mayHaveOuterValue(binding: Binding): boolean {
    const first = this.routineOf(binding.owner).firstAccessOf(binding);
    return first ? first.op === 'read' : !binding.isWrittenByClosure;
  }
}
