// Finds, by name, the code of one package that may concern a function or a property: the calls, the
// stores and the definitions. The linker then follows only those, and not the whole package.
import { append, cached } from '../../collections/maps.js';
import {
  COPIED,
  PARENT,
  type Call,
  type Members,
  type RefId,
  type Store,
  type ThingId,
} from '../outline/outline.js';
import type { Unit, Units } from './units.js';

/** A piece of an outline, with its file. */
export interface In<Item> {
  readonly unit: Unit;
  readonly item: Item;
}

/** A thing that has a member, itself or in its instances. */
export interface Holder {
  readonly id: ThingId;
  readonly isInstance: boolean;
}

const NONE: never[] = [];
/** A function with more names than this is not followed to its calls. */
const MAX_NAMES = 50;

export class Names {
  readonly #units: Units;
  readonly #calls = new Map<string, In<Call>[]>();
  readonly #stores = new Map<string, In<Store>[]>();
  readonly #definitions = new Map<string, In<RefId>[]>();
  readonly #holders = new Map<string, In<Holder>[]>();
  readonly #fields = new Set<string>();
  /** For each name, the keys under which its value is stored again. */
  readonly #aliases = new Map<string, Set<string>>();

  constructor(units: Units, members: readonly Unit[]) {
    this.#units = units;
    for (const unit of members) {
      const { calls, stores, things, exported } = unit.outline;
      for (const item of calls)
        for (const name of new Set(this.#namesOf(unit, item.callee)))
          append(this.#calls, name, { unit, item });
      for (const item of stores) {
        append(this.#stores, item.key, { unit, item });
        this.#define(unit, item.key, item.value);
      }
      things.forEach(({ members: own, instanceMembers, fields }, id) => {
        for (const key of fields ?? NONE) this.#fields.add(key);
        if (own) this.#defineAll(unit, { id, isInstance: false }, own);
        if (instanceMembers) this.#defineAll(unit, { id, isInstance: true }, instanceMembers);
      });
      const main = [exported, ...(things[0].members?.get('default') ?? NONE)];
      for (const value of main) this.#alias(unit, value, nameOfModule(unit.name));
    }
  }

  callsNamed(name: string): readonly In<Call>[] {
    return this.#calls.get(name) ?? NONE;
  }

  storesOf(key: string): readonly In<Store>[] {
    return this.#stores.get(key) ?? NONE;
  }

  /** All that is stored under this key, on any object. */
  definitionsOf(key: string): readonly In<RefId>[] {
    return this.#definitions.get(key) ?? NONE;
  }

  hasField(key: string): boolean {
    return this.#fields.has(key);
  }

  holdersOf(key: string): readonly In<Holder>[] {
    return this.#holders.get(key) ?? NONE;
  }

  /** The names that the calls of a function or class go by. Null if there are too many. */
  namesOfThing(unit: Unit, thing: ThingId): ReadonlySet<string> | null {
    const names = new Set([nameOfThing(unit, thing)]);
    for (const name of names)
      for (const alias of this.#aliases.get(name) ?? NONE)
        if (names.add(alias).size > MAX_NAMES) return null;
    return names;
  }

  #defineAll(unit: Unit, item: Holder, members: Members): void {
    for (const [key, values] of members) {
      append(this.#holders, key, { unit, item });
      for (const value of values) this.#define(unit, key, value);
    }
  }

  #define(unit: Unit, key: string, item: RefId): void {
    if (key === PARENT || key === COPIED) return;
    append(this.#definitions, key, { unit, item });
    if (key !== 'default') this.#alias(unit, item, key);
  }

  #alias(unit: Unit, value: RefId, alias: string): void {
    // A property that is copied under another key is mostly data, and would tie all names together.
    const { kind } = unit.outline.refs[value];
    for (const name of kind === 'get' ? NONE : this.#namesOf(unit, value))
      if (name !== alias) cached(this.#aliases, name, () => new Set<string>()).add(alias);
  }

  #namesOf(unit: Unit, id: RefId, isNested = false): string[] {
    const ref = unit.outline.refs[id];
    switch (ref.kind) {
      case 'thing':
        return [nameOfThing(unit, ref.of)];
      case 'self':
        return this.#namesOf(unit, ref.of, isNested);
      case 'get':
      case 'super':
        return [ref.key];
      case 'import': {
        if (ref.name !== '*' && ref.name !== 'default') return [ref.name];
        const target = this.#units.targetOf(unit, ref);
        return target === null ? NONE : [nameOfModule(target)];
      }
      case 'any':
        return isNested ? NONE : ref.of.flatMap((each) => this.#namesOf(unit, each, true));
      default:
        return NONE;
    }
  }
}

// No key in real code starts with a NUL.
const nameOfThing = ({ name }: Unit, thing: ThingId): string => `\0${thing} ${name}`;
const nameOfModule = (file: string): string => `\0${file}`;
