// This file tracks escape. An object escapes when unknown code may have it: when it is handed to
// such code, stored where such code can see it, or put in a set that has grown too large. From then
// on nothing is known of it, and all that it holds escapes too. If it is a function, it may be
// called at any time with any arguments. Callers pass as `by` the site that causes the escape, or
// null if none does.
import {
  Watched,
  type HeapObject,
  type Holder,
  type Place,
  type Routine,
  type Site,
} from '../../model/memory.js';
import { only, UNKNOWN, type Refs } from '../../model/refs.js';
import type { Heap } from './heap.js';
import { putTuple } from './tuples.js';

export class Escape {
  /** Changes when the first unknown code is found. */
  readonly unknownCode = new Watched();
  readonly #heap: Heap;
  /** The objects that have escaped, but whose contents have yet to. */
  readonly #pending: { object: HeapObject; by: Site | null }[] = [];
  /** The variables that unknown code could see, were there any. */
  readonly #exposable: Place[] = [];

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** Unknown code gets these values. */
  handOver({ objects }: Refs, by: Site | null): void {
    for (const object of objects) {
      if (object.kind === 'builtin') this.#heap.realm.loosen(object, by);
      else this.forfeit(object, by);
    }
  }

  /** Gives up on knowing the object. For a built-in, that means the code changes it. */
  forfeit(object: HeapObject, by: Site | null): void {
    if (object.isEscaped && (object.routine?.outsideCaller ?? 'unknown') === 'unknown') return;
    this.#lose(object, 'unknown', by);
  }

  /** An exported function can be called by an importer, but need not be known to any other code. */
  export({ objects }: Refs, by: Site): void {
    for (const object of objects) {
      if (object.kind !== 'function') this.handOver(only(object), by);
      else if (!object.isEscaped) this.#lose(object, 'importer', by);
    }
  }

  /** Unknown code gets all that the holder has, now or later. */
  expose(holder: Holder, by: Site | null): void {
    if (holder.isEscaping) return;
    holder.isEscaping = true;
    holder.escapedBy = by;
    this.handOver(holder.refs, by);
  }

  /** For a variable that unknown code can name, such as a global. */
  exposeVariable(place: Place): void {
    if (!this.#heap.hasUnknownCode) return void this.#exposable.push(place);
    this.expose(place, null);
    if (!place.binding!.isConstant) this.#heap.put(place, UNKNOWN, null);
  }

  admitUnknownCode(by: Site | null): void {
    const heap = this.#heap;
    if (heap.hasUnknownCode) return;
    heap.hasUnknownCode = true;
    heap.solver.changed(this.unknownCode);
    this.expose(heap.thrown, by);
    this.forfeit(heap.realm.error, by);
    heap.put(heap.thrown, UNKNOWN, by);
    for (const place of this.#exposable.splice(0)) this.exposeVariable(place);
  }

  callFromOutside(routine: Routine, caller: Routine['outsideCaller'], by: Site | null): void {
    if (routine.outsideCaller !== 'unknown') routine.outsideCaller = caller;
    routine.escapedBy ??= by;
    this.#heap.whole?.hoisting.noteEscape(routine);
    this.#heap.reach(routine, by);
    this.passUnknown(routine);
    this.expose(routine.returned, by);
  }

  /** Gives a function arguments, and a `this`, that may be anything. */
  passUnknown(routine: Routine): void {
    const { parameters, allArguments, receiver, newTarget, sent } = routine;
    if (routine.passed) putTuple(this.#heap, routine.passed, { list: [], more: UNKNOWN }, null);
    for (const holder of [...parameters, allArguments, receiver, newTarget, sent])
      this.#heap.put(holder, UNKNOWN, null);
  }

  /**
   * Lets the contents of the escaped objects follow them. A worklist does it, since chains of
   * objects can be long.
   */
  spread(): void {
    for (let item = this.#pending.pop(); item; item = this.#pending.pop())
      this.#spreadFrom(item.object, item.by);
  }

  #lose(object: HeapObject, caller: Routine['outsideCaller'], by: Site | null): void {
    object.isEscaped = true;
    if (object.routine) this.callFromOutside(object.routine, caller, by);
    if (object.routine || object.kind === 'namespace') this.#heap.whole?.admitHooks();
    this.#pending.push({ object, by });
  }

  #spreadFrom(object: HeapObject, by: Site | null): void {
    const heap = this.#heap;
    heap.solver.changed(object);
    for (const place of object.fields.values())
      for (const holder of [place, place.getters, place.setters])
        if (holder) this.expose(holder, by);
    for (const prototype of object.prototype.refs.objects)
      if (prototype.kind !== 'builtin') this.forfeit(prototype, by);
    if (object.kind === 'builtin') heap.realm.onForfeit(object, by);
    if (object.kind !== 'class') return;
    const { routine, step } = object.site!;
    for (const {
      detail,
      inputs: [, value],
    } of routine.cfg.membersOf(step)) {
      const runsOnInstances =
        detail.kind === 'constructor' || (detail.kind === 'field' && !detail.isStatic);
      if (runsOnInstances && value.op === 'function')
        this.forfeit(heap.closureIn(routine, value.detail), by);
    }
  }
}
