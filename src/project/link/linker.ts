// Joins outlines: it finds the functions and objects that a ref may be, across files. It is
// optimistic. Unknown code makes nothing escape, and a parameter is what the project passes for it.
// Stores, callers and subclasses are looked for in the package of the thing that they concern.
import { NAMES_OF_GLOBAL_OBJECT } from '../../builtins/names.js';
import { ON_THE_WAY, promisingGlobal, promisingModule, RESULTS } from '../../builtins/promises.js';
import { cached } from '../../collections/maps.js';
import {
  EXPORTS,
  PARENT,
  type Call,
  type Code,
  type Import,
  type Ref,
  type RefId,
  type ThingId,
} from '../outline/outline.js';
import { Flows, type Flow } from './flows.js';
import { Names, type In } from './names.js';
import type { Unit, Units } from './units.js';

/** Something that was not followed. */
export const OPAQUE = '?';
/** What a package or the host exports, or makes. */
export const FOREIGN = '!';
/** Code outside the project could add to what was found, with an argument or a subclass. */
export const OPEN = '+';
const GLOBAL_OBJECT = '.';

/** A string is one of the marks above, or the name of a built-in. */
export type Item = Entity | string;

/** A parameter takes no more than this many arguments, or a helper would mix all objects up. */
const MAX_CALLERS = 12;
/** A constructor is called by each of its subclasses too. */
const MAX_SUBCLASSES = 100;

/** A thing of the project, or all the instances of one. */
export class Entity {
  readonly unit: Unit;
  readonly id: ThingId;
  readonly isInstance: boolean;
  /** By key, after a letter for the kind of question. */
  readonly flows = new Map<string, Flow<Item>>();

  constructor(unit: Unit, id: ThingId, isInstance: boolean) {
    this.unit = unit;
    this.id = id;
    this.isInstance = isInstance;
  }

  get code(): Code | null {
    return this.isInstance ? null : this.unit.outline.things[this.id].code;
  }

  ownMembers(key: string): readonly RefId[] | undefined {
    const { members, instanceMembers } = this.unit.outline.things[this.id];
    return (this.isInstance ? instanceMembers : members)?.get(key);
  }
}

interface UnitState {
  readonly flows: Flow<Item>[];
  readonly entities: Entity[];
}

export class Linker {
  readonly #units: Units;
  readonly #flows = new Flows<Item>();
  readonly #states = new Map<Unit, UnitState>();
  readonly #names = new Map<readonly string[], Names>();
  /** For each package, the keys whose stores are being followed. */
  readonly #followed = new Map<Names, Set<string>>();

  constructor(units: Units) {
    this.#units = units;
  }

  valuesOf(unit: Unit, ref: RefId): readonly Item[] {
    return this.#flows.settled(this.#flowOf(unit, ref));
  }

  namesAround({ neighbours }: Unit): Names {
    return cached(this.#names, neighbours, () => {
      const members = neighbours.flatMap((name) => this.#units.named(name) ?? []);
      return new Names(this.#units, members);
    });
  }

  #stateOf(unit: Unit): UnitState {
    return cached(this.#states, unit, () => ({ flows: [], entities: [] }));
  }

  #entity(unit: Unit, id: ThingId, isInstance: boolean): Entity {
    const { entities } = this.#stateOf(unit);
    return (entities[2 * id + Number(isInstance)] ??= new Entity(unit, id, isInstance));
  }

  #flowOf(unit: Unit, id: RefId): Flow<Item> {
    return (this.#stateOf(unit).flows[id] ??= this.#flows.create((flow) =>
      this.#fill(flow, unit, unit.outline.refs[id]),
    ));
  }

  #fill(flow: Flow<Item>, unit: Unit, ref: Ref): void {
    const flows = this.#flows;
    const add = (item: Item): void => flows.add(flow, item);
    const each = (id: RefId, listener = add): void =>
      flows.listen(this.#flowOf(unit, id), listener);
    switch (ref.kind) {
      case 'primitive':
        return;
      case 'unknown':
        return add(OPAQUE);
      case 'global':
        return add(globalNamed(ref.name));
      case 'thing':
        return add(this.#entity(unit, ref.of, false));
      case 'any':
        return ref.of.forEach((id) => each(id));
      // A promise stands for its result here. promises.ts tells the two apart.
      case 'await':
        return each(ref.of);
      case 'instance':
        return each(ref.of, (item) => add(this.#instanceOf(item)));
      case 'get':
        return each(ref.of, (item) => this.#read(item, ref.key, flow));
      case 'super':
        return each(ref.of, (item) =>
          typeof item === 'string' ? add(item) : this.#inherit(item, ref.key, flow),
        );
      case 'returned':
        return this.#return(this.#entity(unit, ref.of, false), null, flow);
      case 'result': {
        const item = unit.outline.calls[ref.of];
        return each(item.callee, (callee) => {
          if (item.manner === 'new') add(this.#instanceOf(callee));
          else if (typeof callee !== 'string') this.#return(callee, { unit, item }, flow);
          else add(RESULTS.get(callee) ?? markOf(callee));
        });
      }
      case 'parameter':
        return this.#pass(this.#entity(unit, ref.of, false), ref.index, flow);
      case 'import':
        return this.#import(unit, ref, flow);
    }
  }

  #instanceOf(item: Item): Item {
    return typeof item === 'string' ? markOf(item) : this.#entity(item.unit, item.id, true);
  }

  #import(unit: Unit, ref: Import, flow: Flow<Item>): void {
    const flows = this.#flows;
    const { specifier, name } = ref;
    const file = this.#units.targetOf(unit, ref);
    const target = file === null ? null : this.#units.named(file);
    if (!target) {
      const isOwn = file !== null || /^[.~#]|^@\//.test(specifier);
      const module = isOwn ? OPAQUE : (promisingModule(specifier) ?? FOREIGN);
      return name === '*' || name === 'default'
        ? flows.add(flow, module)
        : this.#read(module, name, flow);
    }
    const { exported, isModule, things } = target.outline;
    const isCompiled = things[EXPORTS].members?.has('default') ?? false;
    const isWhole = name === '*' || (name === 'default' && !isModule && !isCompiled);
    flows.listen(this.#flowOf(target, exported), (item) =>
      isWhole ? flows.add(flow, item) : this.#read(item, name, flow),
    );
  }

  #read(owner: Item, key: string, flow: Flow<Item>): void {
    const flows = this.#flows;
    if (typeof owner === 'string') {
      const name = owner === GLOBAL_OBJECT ? globalNamed(key) : `${owner}.${key}`;
      return flows.add(flow, ON_THE_WAY.has(name) ? name : owner === OPEN ? OPEN : OPAQUE);
    }
    flows.pipe(this.#field(owner, key), flow);
    const { exported, refs } = owner.unit.outline;
    const main = refs[exported];
    if (owner.isInstance || main.kind !== 'thing' || main.of !== owner.id) flows.add(flow, OPEN);
    if (owner.isInstance) flows.pipe(this.#overrides(owner, key), flow);
  }

  #question(entity: Entity, key: string, start?: (flow: Flow<Item>) => void): Flow<Item> {
    return cached(entity.flows, key, () => this.#flows.create(start));
  }

  /** What the object has under a key, itself or by inheritance. */
  #field(owner: Entity, key: string): Flow<Item> {
    return this.#question(owner, `f${key}`, (flow) => {
      this.#flows.pipe(this.#own(owner, key), flow);
      if (!owner.ownMembers(key)) this.#inherit(owner, key, flow);
    });
  }

  #inherit(heir: Entity, key: string, flow: Flow<Item>): void {
    this.#flows.listen(this.#own(heir, PARENT), (parent) =>
      typeof parent === 'string'
        ? this.#read(parent, key, flow)
        : this.#flows.pipe(this.#field(parent, key), flow),
    );
  }

  #own(owner: Entity, key: string): Flow<Item> {
    return this.#question(owner, `o${key}`, (flow) => {
      for (const value of owner.ownMembers(key) ?? [])
        this.#flows.pipe(this.#flowOf(owner.unit, value), flow);
      this.#followStores(this.namesAround(owner.unit), key);
    });
  }

  #followStores(names: Names, key: string): void {
    const followed = cached(this.#followed, names, () => new Set<string>());
    if (followed.has(key)) return;
    followed.add(key);
    for (const { unit, item } of names.storesOf(key))
      this.#flows.listen(this.#flowOf(unit, item.target), (owner) => {
        if (typeof owner !== 'string' && hasSay(unit, owner))
          this.#flows.pipe(this.#flowOf(unit, item.value), this.#own(owner, key));
      });
  }

  /** An instance of a class may be one of a subclass, with members of its own. */
  #overrides(owner: Entity, key: string): Flow<Item> {
    return this.#question(owner, `v${key}`, (flow) => {
      this.#followHeirs(this.namesAround(owner.unit));
      this.#flows.listen(this.#question(owner, 'heirs'), (heir) => {
        this.#flows.pipe(this.#own(heir as Entity, key), flow);
        this.#flows.pipe(this.#overrides(heir as Entity, key), flow);
      });
    });
  }

  #followHeirs(names: Names): void {
    const followed = cached(this.#followed, names, () => new Set<string>());
    if (followed.has('\0heirs')) return;
    followed.add('\0heirs');
    for (const unit of names.members)
      unit.outline.things.forEach(({ instanceMembers }, id) => {
        if (!instanceMembers?.has(PARENT)) return;
        const heir = this.#entity(unit, id, true);
        this.#flows.listen(
          this.#question(heir, 'parents', (flow) => this.#ancestry(heir, flow)),
          (parent) => {
            if (typeof parent !== 'string' && parent.isInstance && hasSay(unit, parent))
              this.#flows.add(this.#question(parent, 'heirs'), heir);
          },
        );
      });
  }

  /** The parents of a class's instances, past any object that `Object.create` put in between. */
  #ancestry(heir: Entity, flow: Flow<Item>): void {
    this.#flows.pipe(this.#own(heir, PARENT), flow);
    this.#flows.listen(flow, (parent) => {
      if (typeof parent !== 'string' && !parent.isInstance)
        this.#flows.pipe(this.#own(parent, PARENT), flow);
    });
  }

  /** A function that returns its parameter gives each call its own argument back. */
  #return({ unit, id, code }: Entity, call: In<Call> | null, flow: Flow<Item>): void {
    const flows = this.#flows;
    if (!code || code.facts.gives === 'generator') return flows.add(flow, OPAQUE);
    for (const value of code.declared === null ? code.returns : [code.declared]) {
      const ref = unit.outline.refs[value];
      const given =
        call && ref.kind === 'parameter' && ref.of === id ? call.item.args[ref.index] : undefined;
      flows.pipe(
        given === undefined ? this.#flowOf(unit, value) : this.#flowOf(call!.unit, given),
        flow,
      );
    }
  }

  #pass(callee: Entity, index: number, flow: Flow<Item>): void {
    const flows = this.#flows;
    const { unit, id } = callee;
    const { owner } = unit.outline.things[id];
    const calls = this.namesAround(unit)
      .possibleCallsOf(unit, owner ?? id)
      .filter((call) => hasSay(call.unit, callee) && index < call.item.args.length);
    flows.add(flow, OPEN);
    // Many calls of a class or a mixin pass the very same object, so those count once.
    const distinct = new Set(calls.map((call) => keyOfArgument(call, index)));
    if (distinct.size > (owner === null ? MAX_CALLERS : MAX_SUBCLASSES))
      return flows.add(flow, OPAQUE);
    for (const { unit: caller, item: call } of calls)
      flows.listen(this.#flowOf(caller, call.callee), (called) => {
        const isOfClass =
          typeof called !== 'string' &&
          called.unit === unit &&
          called.id === owner &&
          !called.isInstance;
        if (called === callee || isOfClass)
          flows.pipe(this.#flowOf(caller, call.args[index]), flow);
      });
  }
}

function keyOfArgument({ unit, item }: In<Call>, index: number): unknown {
  const ref = unit.outline.refs[item.args[index]];
  return ref.kind === 'primitive' || ref.kind === 'unknown' ? ref.kind : ref;
}

/** Whether what a file does to a thing counts. */
function hasSay(unit: Unit, { unit: home }: Entity): boolean {
  return unit === home || (unit.neighbours === home.neighbours && !unit.isTest);
}

function globalNamed(name: string): string {
  return NAMES_OF_GLOBAL_OBJECT.has(name) ? GLOBAL_OBJECT : (promisingGlobal(name) ?? OPAQUE);
}

/** What comes of a built-in that is not followed further is the host's. */
function markOf(item: string): string {
  return item === OPEN || item === OPAQUE ? item : item === GLOBAL_OBJECT ? OPAQUE : FOREIGN;
}
