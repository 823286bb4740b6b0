// This file gives the calls of a function routines of their own, so that what one caller passes
// does not come back to another. A call gets one while the function's budget lasts. After that,
// calls share one for each class of receiver. The routines must be merged before slicing.
import { append, cached } from '../../collections/maps.js';
import type { Body } from '../../syntax/binding/scope.js';
import { Routine, type HeapObject, type Site } from '../model/memory.js';
import { ofObjects, type Refs } from '../model/refs.js';
import type { Heap } from '../proven/state/heap.js';

/** A body is copied for its calls until the copies have this many steps, or are this many. */
const STEPS_FOR_BODY = 1500;
const MAX_COPIES = 24;
/** The top level runs once, so its calls cannot multiply. */
const STEPS_FOR_TOP_LEVEL = 20_000;
const STEPS_FOR_PROGRAM = 150_000;
const MAX_CLASSES = 8;

export class Contexts {
  readonly #heap: Heap;
  readonly #origins = new Map<Routine, Map<Body, Routine>>();
  readonly #activations = new Map<Routine, Map<Site | HeapObject, Routine>>();
  /** The routine whose call each copy was made for. */
  readonly #makers = new Map<Routine, Routine>();
  readonly #copies = new Map<Body, number>();
  readonly #copiesForTopLevel = new Map<Body, number>();
  readonly #classes = new Map<Routine, number>();
  #steps = 0;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** The routine behind the closure that `scope` makes of a body. */
  originIn(scope: Routine, body: Body): Routine {
    return cached(
      cached(this.#origins, scope, () => new Map<Body, Routine>()),
      body,
      () => {
        const routine = new Routine(body, scope.file, this.#heap.territory);
        routine.scope = scope;
        return routine;
      },
    );
  }

  /** The receivers, in groups that are to be called apart. */
  split(site: Site, origin: Routine, receiver: Refs): Refs[] {
    if (
      receiver.objects.length < 2 ||
      receiver.classes !== 0 ||
      !origin.usesThis ||
      this.#forSite(site, origin)
    )
      return [receiver];
    const groups = new Map<HeapObject | undefined, HeapObject[]>();
    for (const object of receiver.objects) append(groups, object.prototype.refs.objects[0], object);
    return groups.size > 1 ? [...groups.values()].map(ofObjects) : [receiver];
  }

  activationOf(site: Site, origin: Routine, receiver: Refs): Routine {
    return this.#forSite(site, origin) ?? this.#forClass(origin, receiver) ?? origin;
  }

  #forSite(site: Site, origin: Routine): Routine | undefined {
    const known = this.#activations.get(origin)?.get(site);
    if (known) return known;
    // A recursive call shares the routine that it comes from.
    for (let caller: Routine | undefined = site.routine; caller; caller = this.#makers.get(caller))
      if (caller.origin === origin) return this.#remember(origin, site, caller);
    const { length } = origin.cfg.steps;
    const isFromTop = !site.routine.body.parent;
    const counts = isFromTop ? this.#copiesForTopLevel : this.#copies;
    const count = counts.get(origin.body) ?? 0;
    const isAffordable = isFromTop
      ? count * length < STEPS_FOR_TOP_LEVEL
      : count < MAX_COPIES && count * length < STEPS_FOR_BODY;
    if (!isAffordable || this.#steps > STEPS_FOR_PROGRAM) return undefined;
    counts.set(origin.body, count + 1);
    const copy = this.#copy(origin);
    this.#makers.set(copy, site.routine);
    return this.#remember(origin, site, copy);
  }

  #forClass(origin: Routine, { objects: [first] }: Refs): Routine | undefined {
    const prototype = origin.usesThis ? first?.prototype.refs.objects[0] : undefined;
    if (!prototype) return undefined;
    const known = this.#activations.get(origin)?.get(prototype);
    const count = this.#classes.get(origin) ?? 0;
    if (known || count >= MAX_CLASSES || this.#steps > STEPS_FOR_PROGRAM) return known;
    this.#classes.set(origin, count + 1);
    return this.#remember(origin, prototype, this.#copy(origin));
  }

  #copy(origin: Routine): Routine {
    const copy = new Routine(origin.body, origin.file, origin.territory);
    copy.scope = origin.scope;
    copy.origin = origin;
    this.#steps += origin.cfg.steps.length;
    return copy;
  }

  #remember(origin: Routine, context: Site | HeapObject, routine: Routine): Routine {
    cached(this.#activations, origin, () => new Map<Site | HeapObject, Routine>()).set(
      context,
      routine,
    );
    return routine;
  }
}
