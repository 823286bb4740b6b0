// What an object has under a key: its own members, what other code stores on it, what it inherits,
// and what its heirs have in its place. Stores and heirs are found by the key, in the object's
// package.
import { NAMES_OF_GLOBAL_OBJECT } from '../../builtins/names.js';
import { ON_THE_WAY, promisingGlobal } from '../../builtins/promises.js';
import { COMPUTED, COPIED, EXPORTS, PARENT, UNKNOWN, type Store } from '../outline/outline.js';
import { Barrels } from './barrels.js';
import type { Flow } from './flows.js';
import {
  GLOBAL_OBJECT,
  hasSay,
  MAX_SOURCES,
  OPAQUE,
  OPEN,
  PACKAGE,
  type Entity,
  type Item,
} from './items.js';
import type { In, Names } from './names.js';
import type { Solver } from './solver.js';
import type { Units } from './units.js';

/** A key that is assigned more often holds state, and following that would mix all objects up. */
const MAX_STORES = 12;

export class Properties {
  readonly #solver: Solver;
  readonly #barrels: Barrels;

  constructor(solver: Solver, units: Units) {
    this.#solver = solver;
    this.#barrels = new Barrels(units);
  }

  /** With `mayBeHeir` the object stands for those that inherit from it too, as an instance does. */
  read(owner: Item, key: string, flow: Flow<Item>, mayBeHeir = false): void {
    const { flows } = this.#solver;
    if (typeof owner === 'string') {
      const name = owner === GLOBAL_OBJECT ? globalNamed(key) : `${owner}.${key}`;
      const mark = owner === OPEN || owner === PACKAGE ? owner : OPAQUE;
      return flows.add(flow, ON_THE_WAY.has(name) ? name : mark);
    }
    flows.pipe(this.#field(owner, key), flow);
    const isShared = mayBeHeir || owner.isInstance;
    if (isShared || !isFixedExport(owner)) flows.add(flow, OPEN);
    if (isShared && !key.startsWith('#')) this.#addOverrides(owner, key, flow);
  }

  inherit(heir: Entity, key: string, flow: Flow<Item>): void {
    const solver = this.#solver;
    const { unit, id, isInstance } = heir;
    if (id === EXPORTS && !isInstance && unit.outline.isModule) {
      if (key === 'default') return;
      const homes = this.#barrels.homesOf(unit, key);
      for (const home of homes)
        solver.flows.pipe(this.#field(solver.entity(home, EXPORTS, false), key), flow);
      if (homes.length > 0) return;
    }
    solver.flows.listen(this.#own(heir, PARENT), (parent) =>
      typeof parent === 'string'
        ? this.read(parent, key, flow)
        : solver.flows.pipe(this.#field(parent, key), flow),
    );
  }

  /** What the object has, itself or by inheritance. */
  #field(owner: Entity, key: string): Flow<Item> {
    const { flows } = this.#solver;
    return this.#solver.question(owner, `f${key}`, (flow) => {
      flows.pipe(this.#own(owner, key), flow);
      if (!owner.ownMembers(key)) return this.inherit(owner, key, flow);
      const isMethod = owner.isInstance && !owner.hasField(key) && !key.startsWith('#');
      if (isMethod && this.#solver.namesAround(owner.unit).hasField(key))
        flows.pipe(this.#fieldsAbove(owner, key), flow);
      // What is copied from an unknown object is mostly options, and no method.
      this.#forEach(this.#own(owner, COPIED), (source) =>
        flows.pipe(this.#field(source, key), flow),
      );
    });
  }

  /** What the code of its superclasses puts on an instance. */
  #fieldsAbove(heir: Entity, key: string): Flow<Item> {
    const { flows } = this.#solver;
    return this.#solver.question(heir, `s${key}`, (flow) =>
      this.#forEach(this.#own(heir, PARENT), (parent) => {
        if (parent.hasField(key)) flows.pipe(this.#own(parent, key), flow);
        flows.pipe(this.#fieldsAbove(parent, key), flow);
      }),
    );
  }

  #own(owner: Entity, key: string): Flow<Item> {
    const solver = this.#solver;
    return solver.question(owner, `o${key}`, (flow) => {
      solver.pipeAll(owner.unit, owner.ownMembers(key) ?? [], flow);
      const names = solver.namesAround(owner.unit);
      if (solver.begins(names, `stores ${key}`)) this.#followStores(names, key);
    });
  }

  #followStores(names: Names, key: string): void {
    const solver = this.#solver;
    const stores = names.storesOf(key);
    const ofData = new Set(stores.filter((store) => !storesFunction(store)));
    const isLink = key === PARENT || key === COPIED;
    const isState = [...ofData].filter(({ unit }) => !unit.isTest).length > MAX_STORES;
    for (const store of stores) {
      const { unit, item } = store;
      const isCut = !isLink && (stores.length > MAX_SOURCES || (isState && ofData.has(store)));
      this.#forEach(solver.flowOf(unit, item.target), (target) => {
        if (hasSay(unit, target))
          solver.flows.pipe(
            solver.flowOf(unit, isCut ? UNKNOWN : item.value),
            this.#own(target, key),
          );
      });
    }
  }

  /** It goes up from those who have the key, since a class may have thousands of heirs. */
  #addOverrides(owner: Entity, key: string, flow: Flow<Item>): void {
    const solver = this.#solver;
    const names = solver.namesAround(owner.unit);
    const count = names.holdersOf(key).length + names.storesOf(key).length;
    if (count === 1 && owner.ownMembers(key)) return;
    if (count > MAX_SOURCES) return solver.flows.pipe(this.#doubtOf(owner), flow);
    solver.flows.pipe(solver.question(owner, `v${key}`), flow);
    if (!solver.begins(names, `overrides ${key}`)) return;
    this.#forEachHolder(names, key, (holder) => {
      const value = this.#own(holder, key);
      solver.flows.pipe(value, this.#raised(holder, key));
      this.#forEach(this.#takersOf(holder, COPIED), (taker) =>
        solver.flows.pipe(value, this.#raised(taker, key)),
      );
    });
  }

  /** Holds the mark of the unknown if the object has an heir. */
  #doubtOf(owner: Entity): Flow<Item> {
    const solver = this.#solver;
    return solver.question(owner, 'doubt', (flow) =>
      this.#forEach(this.#takersOf(owner, PARENT), () => solver.flows.add(flow, OPAQUE)),
    );
  }

  /** What is added to this flow counts as an override in all the ancestors of the heir. */
  #raised(heir: Entity, key: string): Flow<Item> {
    const solver = this.#solver;
    return solver.question(heir, `r${key}`, (flow) =>
      this.#forEach(this.#own(heir, PARENT), (parent) => {
        if (!hasSay(heir.unit, parent)) return;
        solver.flows.pipe(flow, solver.question(parent, `v${key}`));
        solver.flows.pipe(flow, this.#raised(parent, key));
      }),
    );
  }

  /** The objects that list this one under the link: its heirs, or those that it is copied over. */
  #takersOf(source: Entity, link: typeof PARENT | typeof COPIED): Flow<Item> {
    const solver = this.#solver;
    const names = solver.namesAround(source.unit);
    if (solver.begins(names, `takers ${link}`))
      this.#forEachHolder(names, link, (taker) =>
        this.#forEach(this.#own(taker, link), (each) => {
          if (hasSay(taker.unit, each)) solver.flows.add(solver.question(each, `t${link}`), taker);
        }),
      );
    return solver.question(source, `t${link}`);
  }

  #forEachHolder(names: Names, key: string, visit: (holder: Entity) => void): void {
    const solver = this.#solver;
    const holders = solver.flows.create();
    this.#forEach(holders, visit);
    for (const { unit, item } of names.holdersOf(key))
      solver.flows.add(holders, solver.entity(unit, item.id, item.isInstance));
    for (const { unit, item } of names.storesOf(key))
      this.#forEach(solver.flowOf(unit, item.target), (target) => {
        if (hasSay(unit, target)) solver.flows.add(holders, target);
      });
  }

  #forEach(flow: Flow<Item>, visit: (entity: Entity) => void): void {
    this.#solver.flows.listen(flow, (item) => {
      if (typeof item !== 'string') visit(item);
    });
  }
}

function storesFunction({ unit: { outline }, item }: In<Store>): boolean {
  const ref = outline.refs[item.value];
  return ref.kind === 'thing' && outline.things[ref.of].code !== null;
}

/** Whether it is what its module exports, and that module replaces no member out of sight. */
function isFixedExport(owner: Entity): boolean {
  const { exported, refs } = owner.unit.outline;
  const main = refs[exported];
  const isMain = main.kind === 'thing' && main.of === owner.id;
  return isMain && !owner.ownMembers(COMPUTED) && !owner.ownMembers(COPIED);
}

export function globalNamed(name: string): string {
  return NAMES_OF_GLOBAL_OBJECT.has(name) ? GLOBAL_OBJECT : (promisingGlobal(name) ?? OPAQUE);
}
