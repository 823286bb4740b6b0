// Joins outlines: it finds the functions and objects that a ref may be, across files. It is
// optimistic. Unknown code makes nothing escape, and a parameter is what the project passes for it.
// Stores, callers and subclasses are looked for in the package of the thing that they concern.
import { PROMISE_METHODS, promisingModule, RESULTS } from '../../builtins/promises.js';
import { cached } from '../../collections/maps.js';
import {
  EXPORTS,
  SUBSTITUTE,
  type Call,
  type Import,
  type Ref,
  type RefId,
  type ThingId,
} from '../outline/outline.js';
import { Flows, type Flow } from './flows.js';
import {
  Entity,
  FOREIGN,
  GLOBAL_OBJECT,
  MAX_SOURCES,
  OPAQUE,
  OPEN,
  PACKAGE,
  type Item,
} from './items.js';
import { Names, type In } from './names.js';
import { Parameters } from './parameters.js';
import { globalNamed, Properties } from './properties.js';
import type { Solver } from './solver.js';
import type { Unit, Units } from './units.js';

interface UnitState {
  readonly flows: Flow<Item>[];
  readonly entities: Entity[];
}

export class Linker implements Solver {
  readonly flows = new Flows<Item>();
  readonly #units: Units;
  readonly #properties: Properties;
  readonly #parameters = new Parameters(this);
  readonly #states = new Map<Unit, UnitState>();
  readonly #names = new Map<readonly string[], Names>();
  readonly #begun = new Map<Names, Set<string>>();

  constructor(units: Units) {
    this.#units = units;
    this.#properties = new Properties(this, units);
  }

  valuesOf(unit: Unit, ref: RefId): readonly Item[] {
    return this.flows.settled(this.flowOf(unit, ref));
  }

  namesAround({ neighbours }: Unit): Names {
    return cached(this.#names, neighbours, () => {
      const members = neighbours.flatMap((name) => this.#units.named(name) ?? []);
      return new Names(this.#units, members);
    });
  }

  begins(names: Names, job: string): boolean {
    const begun = cached(this.#begun, names, () => new Set<string>());
    return begun.size < begun.add(job).size;
  }

  question(entity: Entity, key: string, start?: (flow: Flow<Item>) => void): Flow<Item> {
    return cached(entity.flows, key, () => this.flows.create(start));
  }

  pipeAll(unit: Unit, refs: readonly RefId[], flow: Flow<Item>): void {
    if (refs.length > MAX_SOURCES) return this.flows.add(flow, OPAQUE);
    for (const id of refs) this.flows.pipe(this.flowOf(unit, id), flow);
  }

  #stateOf(unit: Unit): UnitState {
    return cached(this.#states, unit, () => ({ flows: [], entities: [] }));
  }

  entity(unit: Unit, id: ThingId, isInstance: boolean): Entity {
    const { entities } = this.#stateOf(unit);
    return (entities[2 * id + Number(isInstance)] ??= new Entity(unit, id, isInstance));
  }

  flowOf(unit: Unit, id: RefId): Flow<Item> {
    return (this.#stateOf(unit).flows[id] ??= this.flows.create((flow) =>
      this.#fill(flow, unit, unit.outline.refs[id]),
    ));
  }

  #fill(flow: Flow<Item>, unit: Unit, ref: Ref): void {
    const { flows } = this;
    const add = (item: Item): void => flows.add(flow, item);
    const each = (id: RefId, listener = add): void => flows.listen(this.flowOf(unit, id), listener);
    switch (ref.kind) {
      case 'primitive':
        return;
      case 'unknown':
        return add(OPAQUE);
      case 'global':
        return add(globalNamed(ref.name));
      case 'thing':
        return add(this.entity(unit, ref.of, false));
      case 'any':
        return this.pipeAll(unit, ref.of, flow);
      // A promise stands for its result here. promises.ts tells the two apart.
      case 'await':
      case 'self':
        return each(ref.of);
      case 'instance':
        return each(ref.of, (item) => add(this.#instanceOf(item)));
      case 'get': {
        const { kind } = unit.outline.refs[ref.of];
        // These are the methods of the promise itself, if there is one.
        if (PROMISE_METHODS.has(ref.key) && !/^(thing|self|await)$/.test(kind)) add(OPAQUE);
        return each(ref.of, (item) => this.#properties.read(item, ref.key, flow, kind === 'self'));
      }
      case 'super':
        return each(ref.of, (item) =>
          typeof item === 'string' ? add(item) : this.#properties.inherit(item, ref.key, flow),
        );
      case 'returned':
        return this.#return(this.entity(unit, ref.of, false), null, flow);
      case 'result': {
        const item = unit.outline.calls[ref.of];
        return each(item.callee, (callee) => {
          if (item.manner === 'new') this.#construct(callee, flow);
          else if (typeof callee !== 'string') this.#return(callee, { unit, item }, flow);
          else add(RESULTS.get(callee) ?? markOf(callee));
        });
      }
      case 'parameter':
        return this.#parameters.pass(this.entity(unit, ref.of, false), ref.index, flow);
      case 'import':
        return this.#import(unit, ref, flow);
    }
  }

  #instanceOf(item: Item): Item {
    return typeof item === 'string' ? markOf(item) : this.entity(item.unit, item.id, true);
  }

  /** A constructor may return another object. */
  #construct(callee: Item, flow: Flow<Item>): void {
    this.flows.add(flow, this.#instanceOf(callee));
    if (typeof callee === 'string') return;
    this.pipeAll(callee.unit, callee.code?.returns ?? callee.ownMembers(SUBSTITUTE) ?? [], flow);
  }

  #import(unit: Unit, ref: Import, flow: Flow<Item>): void {
    const { flows } = this;
    const { specifier, name } = ref;
    const file = this.#units.targetOf(unit, ref);
    const target = file === null ? null : this.#units.named(file);
    if (!target) {
      const isOwn = file !== null || /^[.~#]|^@\//.test(specifier);
      const module = isOwn ? OPAQUE : (promisingModule(specifier) ?? PACKAGE);
      return name === '*' || name === 'default'
        ? flows.add(flow, module)
        : this.#properties.read(module, name, flow);
    }
    const { exported, isModule, things } = target.outline;
    const isCompiled = things[EXPORTS].members?.has('default') ?? false;
    const isWhole = name === '*' || (name === 'default' && !isModule && !isCompiled);
    flows.listen(this.flowOf(target, exported), (item) =>
      isWhole ? flows.add(flow, item) : this.#properties.read(item, name, flow),
    );
  }

  /** A function that returns its parameter gives each call its own argument back. */
  #return({ unit, id, code }: Entity, call: In<Call> | null, flow: Flow<Item>): void {
    const { flows } = this;
    if (!code || code.facts.gives === 'generator' || code.returns.length > MAX_SOURCES)
      return flows.add(flow, OPAQUE);
    for (const value of code.declared === null ? code.returns : [code.declared]) {
      const ref = unit.outline.refs[value];
      const given =
        call && ref.kind === 'parameter' && ref.of === id ? call.item.args[ref.index] : undefined;
      flows.pipe(
        given === undefined ? this.flowOf(unit, value) : this.flowOf(call!.unit, given),
        flow,
      );
    }
  }
}

/** What comes of a built-in that is not followed further is the host's. */
function markOf(item: string): string {
  return item === OPEN || item === OPAQUE ? item : item === GLOBAL_OBJECT ? OPAQUE : FOREIGN;
}
