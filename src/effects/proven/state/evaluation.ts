// This file holds one evaluation of one site. An operation must read, write and look at the heap
// only through it, so that the site records its effects and is evaluated again when it should be.
import type { Step } from '../../../cfg/step.js';
import { cached, extended } from '../../../collections/maps.js';
import type { ObjectKind } from '../../model/kinds.js';
import {
  HeapObject,
  NO_EFFECTS,
  type Holder,
  type Place,
  type Routine,
  type Site,
  type Watched,
} from '../../model/memory.js';
import { NO_REFS, ofConstant, only, union, UNKNOWN, type Refs } from '../../model/refs.js';
import type { Heap } from './heap.js';
import type { Realm } from './realm.js';

export class Evaluation {
  readonly heap: Heap;
  readonly realm: Realm;
  readonly site: Site;
  /** How many bound functions and built-ins the present call has gone through. */
  indirection = 0;

  /** Forgets what the site did when it was last evaluated. */
  constructor(heap: Heap, site: Site) {
    this.heap = heap;
    this.realm = heap.realm;
    this.site = site;
    site.mayThrow =
      site.mayHang =
      site.mayExit =
      site.usesArguments =
      site.isFresh =
      site.prints =
        false;
    site.unknown = 'none';
    site.reads = site.writes = site.calls = site.exports = site.loads = NO_EFFECTS;
    site.texts = null;
  }

  watch(watched: Watched): void {
    this.heap.solver.watch(watched, this.site);
  }

  changed(watched: Watched): void {
    this.heap.solver.changed(watched);
  }

  /** The values in a holder. Unlike `read`, this makes the site depend on no write. */
  look(holder: Holder): Refs {
    this.watch(holder);
    return holder.refs;
  }

  put(holder: Holder, refs: Refs): void {
    this.heap.put(holder, refs, this.site);
  }

  refsOf(step: Step, routine: Routine = this.site.routine): Refs {
    const { whole } = this.heap;
    if (whole && step.op === 'read') return whole.read(this, step, routine);
    if (whole?.folds && step.op === 'constant') return ofConstant(step.detail);
    const holder = this.heap.holderOf(step, routine);
    return holder ? this.look(holder) : this.heap.valuesOf(step, routine);
  }

  field(object: HeapObject, key: string): Place {
    return this.heap.field(object, key);
  }

  read(place: Place, via: Step | null = null): Refs {
    this.site.reads = extended(this.site.reads, { place, via });
    return this.look(place);
  }

  write(place: Place, refs: Refs, via: Step | null = null): void {
    this.site.writes = extended(this.site.writes, { place, via });
    this.put(place, refs);
    const { object, assigned } = place;
    if (assigned) this.put(assigned, refs);
    if (!object?.tuple || object.isWritten) return;
    object.isWritten = true;
    this.changed(object);
  }

  /** The object that the site makes in some role. */
  allocate(
    kind: ObjectKind,
    role: string = kind,
    prototype: Refs = this.realm.prototypeFor(kind),
  ): HeapObject {
    const objects = (this.site.objects ??= new Map<string, HeapObject>());
    const object = cached(objects, role, () => {
      const made = new HeapObject(kind, this.site);
      this.heap.objects.push(made);
      return made;
    });
    this.inherit(object, prototype);
    return object;
  }

  inherit(object: HeapObject, prototypes: Refs): void {
    this.put(object.prototype, prototypes);
    if (!this.isKnown(object))
      for (const prototype of prototypes.objects)
        if (prototype.kind !== 'builtin') this.forfeit(prototype);
  }

  /** Whether the object has not escaped, so far. */
  isKnown(object: HeapObject): boolean {
    if (!object.isEscaped) this.watch(object);
    return !object.isEscaped;
  }

  escape(refs: Refs): void {
    this.heap.escape.handOver(refs, this.site);
  }

  forfeit(object: HeapObject): void {
    this.heap.escape.forfeit(object, this.site);
  }

  /** The site runs unknown code, and hands it these values. */
  unknown(...handedOver: Refs[]): Refs {
    this.site.unknown = 'impure';
    this.site.mayThrow = this.site.usesArguments = true;
    for (const refs of handedOver) this.escape(refs);
    this.heap.escape.admitUnknownCode(this.site);
    return UNKNOWN;
  }

  /**
   * The site reads from an unknown object, or converts one. A getter, trap or `valueOf` is handed
   * `receiver`.
   */
  observe(receiver: Refs = NO_REFS): Refs {
    const before = this.site.unknown;
    this.unknown(receiver);
    const isPure =
      this.heap.assumptions.pureReads || this.heap.whole?.hasHooks(this.site) === false;
    if (isPure && before !== 'impure') this.site.unknown = 'pure';
    return UNKNOWN;
  }

  /** Whether any site runs unknown code, so far. */
  hasUnknownCode(): boolean {
    if (!this.heap.hasUnknownCode) this.watch(this.heap.escape.unknownCode);
    return this.heap.hasUnknownCode;
  }

  /** The site looks at something that only unknown code can change, such as the working folder. */
  readWorld(): void {
    if (this.hasUnknownCode() && this.site.unknown === 'none') this.site.unknown = 'pure';
  }

  /** Whether the code has this name as a key, or as a string that it passes on. */
  spells(name: string): boolean {
    if (this.heap.whole) this.realm.watchKey(name, this.site);
    return this.heap.spelled.has(name);
  }

  /** Whether values are followed as constants, and decide branches. */
  get folds(): boolean {
    return this.heap.whole?.folds ?? false;
  }

  throws(values: Refs): void {
    this.put(this.heap.thrown, values);
  }

  /** All that a `catch` can get: what was thrown, or an error of the language's own. */
  caught(): Refs {
    return union(this.look(this.heap.thrown), only(this.realm.error));
  }
}
