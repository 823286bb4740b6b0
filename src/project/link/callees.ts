// The project's call graph, one call at a time: which functions a call may run, and how the other
// calls of a function treat its result.
import { wordsOf } from '../../checks/intent/words.js';
import { append, cached } from '../../collections/maps.js';
import type { Habit } from '../../values/surroundings/facts.js';
import { EXPORTS, type Call } from '../outline/outline.js';
import { DETACHED, READ, RETURNED, TESTED, WAITED } from '../outline/uses.js';
import { FOREIGN, MAX_SOURCES, OPEN, PACKAGE, type Entity, type Item } from './items.js';
import type { Linker } from './linker.js';
import type { In, Names } from './names.js';
import type { Unit } from './units.js';

export interface Callees {
  /** Each has code. */
  readonly functions: readonly Entity[];
  /** The name of the built-in, if the call can run nothing else. */
  readonly builtin: string | null;
  /**
   * 'exact': it runs one of the functions. 'project': it does, unless code outside the project
   * passes an argument or makes a subclass. 'name': they are all the functions of the method's
   * name. 'partial': it may run something else too.
   */
  readonly certainty: 'exact' | 'project' | 'name' | 'partial';
}

const isFunction = (item: Item): item is Entity => typeof item !== 'string' && item.code !== null;

export class CallGraph {
  readonly #linker: Linker;
  readonly #callees = new Map<Call, Callees>();
  readonly #namesakes = new Map<Names, Map<string, Entity[]>>();
  readonly #callers = new Map<readonly In<Call>[], Map<Entity, In<Call>[]>>();
  readonly #habits = new Map<Entity, Habit>();

  constructor(linker: Linker) {
    this.#linker = linker;
  }

  calleesOf(unit: Unit, call: Call): Callees {
    return cached(this.#callees, call, () => {
      const items = this.#linker.valuesOf(unit, call.callee);
      const functions = inOrder(items.filter(isFunction));
      const others = items.filter((item) => item !== OPEN && !isFunction(item));
      if (functions.length > 0 && others.length === 0)
        return { functions, builtin: null, certainty: items.includes(OPEN) ? 'project' : 'exact' };
      const [only] = others;
      if (
        functions.length === 0 &&
        others.length === 1 &&
        typeof only === 'string' &&
        only.length > 1
      )
        return { functions, builtin: only, certainty: 'exact' };
      const namesakes = this.#guess(unit, call);
      return namesakes.length > 0
        ? { functions: namesakes, builtin: null, certainty: 'name' }
        : { functions, builtin: null, certainty: 'partial' };
    });
  }

  /** The calls in the function's own package that may run it. */
  callersOf(callee: Entity): In<Call>[] {
    const names = this.#linker.namesAround(callee.unit);
    const calls = [...(names.namesOfThing(callee.unit, callee.id) ?? [])].flatMap(
      (name) => this.#byCallee(names.callsNamed(name)).get(callee) ?? [],
    );
    return [...new Map(calls.map((call) => [call.item, call])).values()];
  }

  /** Many functions may share a name, so its calls are sorted out once for all of them. */
  #byCallee(calls: readonly In<Call>[]): Map<Entity, In<Call>[]> {
    return cached(this.#callers, calls, () => {
      const callers = new Map<Entity, In<Call>[]>();
      for (const call of calls)
        for (const callee of this.calleesOf(call.unit, call.item).functions)
          append(callers, callee, call);
      return callers;
    });
  }

  /** Tests wait for everything and check nothing, so they are not counted. */
  habitOf(callee: Entity): Habit {
    return cached(this.#habits, callee, () =>
      habitOf(this.callersOf(callee).flatMap((call) => (countsIn(call) ? call.item : []))),
    );
  }

  /**
   * A short name such as `find` is any package's. So is a method in a chain of calls, or on what a
   * package has made.
   */
  #guess(unit: Unit, { callee, manner, isChained }: Call): Entity[] {
    const ref = unit.outline.refs[callee];
    if (ref.kind !== 'get' || manner !== 'call' || isChained) return [];
    const names = this.#linker.namesAround(unit);
    const namesakes = cached(
      cached(this.#namesakes, names, () => new Map<string, Entity[]>()),
      ref.key,
      () => (wordsOf(ref.key).length > 1 ? this.#functionsNamed(names, ref.key) : []),
    );
    if (namesakes.length === 0) return namesakes;
    const receivers = this.#linker.valuesOf(unit, ref.of);
    return receivers.includes(FOREIGN) || receivers.includes(PACKAGE) ? [] : namesakes;
  }

  #functionsNamed(names: Names, key: string): Entity[] {
    if (names.definitionsOf(key).length > MAX_SOURCES) return [];
    const functions = new Set<Entity>();
    for (const { unit, item } of names.definitionsOf(key)) {
      // What an ES module exports is found through imports, and is no method of an unknown object.
      const { isModule, things } = unit.outline;
      if (unit.isTest || (isModule && things[EXPORTS].members?.get(key)?.includes(item))) continue;
      const found = this.#linker.valuesOf(unit, item).filter(isFunction);
      // A wrapper, such as `debounce(save)`, may do anything with the result.
      if (found.length === 0 && unit.outline.refs[item].kind === 'result') return [];
      for (const each of found) functions.add(each);
    }
    return inOrder([...functions]);
  }
}

export const countsIn = ({ unit, item }: In<Call>): boolean =>
  !unit.isTest && item.manner !== 'handed';

export function habitOf(calls: readonly Call[]): Habit {
  const count = (holds: (uses: number) => boolean | number): number =>
    calls.reduce((sum, { uses }) => sum + (holds(uses) ? 1 : 0), 0);
  return {
    waited: count((uses) => uses & (WAITED | RETURNED)),
    dropped: count((uses) => uses === 0 || uses === DETACHED),
    tested: count((uses) => uses & TESTED),
    trusted: count((uses) => (uses & (TESTED | READ)) === READ),
  };
}

/** The order in which they were found depends on what was asked before, so it must not show. */
function inOrder(functions: Entity[]): Entity[] {
  return functions.sort((a, b) =>
    a.unit === b.unit ? a.id - b.id : a.unit.name < b.unit.name ? -1 : 1,
  );
}
