// Whether a call is sure to give a promise: from an async function, from a built-in, or from a
// plain function that returns one on every path.
import { PROMISE_METHODS, PROMISING } from '../../builtins/promises.js';
import { wordsOf } from '../../checks/intent/words.js';
import { cached } from '../../collections/maps.js';
import type { PromiseKind } from '../../values/surroundings/facts.js';
import type { Call, RefId } from '../outline/outline.js';
import { OTHER, RETURNED, WAITED } from '../outline/uses.js';
import { countsIn, type CallGraph } from './callees.js';
import type { Entity } from './items.js';
import type { Linker } from './linker.js';
import type { Names } from './names.js';
import type { Unit } from './units.js';

/** One question looks at no more values than this. */
const MAX_STEPS = 500;
const MAX_DEPTH = 100;
/** From the one that says most to the one that says least. */
const KINDS: readonly (PromiseKind | null)[] = ['native', 'thenable', 'extended', null];

/** It holds what one question has looked at, so that no answer depends on an earlier question. */
interface Search {
  readonly seen: Map<object, PromiseKind | null>;
  depth: number;
  steps: number;
}

const newSearch = (): Search => ({ seen: new Map(), depth: 0, steps: 0 });

export class Promises {
  readonly #linker: Linker;
  readonly #graph: CallGraph;
  readonly #byFunction = new Map<Entity, PromiseKind | null>();
  readonly #awaitedNames = new Map<Names, Map<string, boolean>>();

  constructor(linker: Linker, graph: CallGraph) {
    this.#linker = linker;
    this.#graph = graph;
  }

  givenBy(unit: Unit, call: Call): PromiseKind | null {
    return this.#ofCall(unit, call, null);
  }

  /** Whether one of the values of the ref is the promise of a call. */
  mayBe(unit: Unit, id: RefId): boolean {
    const { refs, calls } = unit.outline;
    const ref = refs[id];
    return (ref.kind === 'any' ? ref.of.map((each) => refs[each]) : [ref]).some(
      (each) => each.kind === 'result' && this.#ofCall(unit, calls[each.of], null) !== null,
    );
  }

  /** As `mayBe`, for what a function returns. That rests on no guess. */
  mayReturn(unit: Unit, id: RefId): boolean {
    const ref = unit.outline.refs[id];
    const search = newSearch();
    return (ref.kind === 'any' ? ref.of : [id]).some(
      (each) => this.#ofRef(unit, each, search) !== null,
    );
  }

  #ofCall(unit: Unit, call: Call, search: Search | null): PromiseKind | null {
    const ref = unit.outline.refs[call.callee];
    if (call.manner === 'new')
      return ref.kind === 'global' && ref.name === 'Promise' ? 'native' : null;
    const { functions, builtin, certainty } = this.#graph.calleesOf(unit, call);
    if (builtin !== null) return PROMISING.has(builtin) ? 'native' : null;
    if (ref.kind === 'get' && PROMISE_METHODS.has(ref.key)) {
      const before = this.#ofRef(unit, ref.of, search ?? newSearch());
      if (before) return before === 'native' ? before : 'thenable';
      // Schemas and commands have a `catch` too.
      if (functions.length === 0) return ref.key === 'then' ? 'thenable' : null;
    }
    if (certainty === 'partial') return null;
    // A guess is not built upon, since the message of a finding could not name it.
    if (certainty === 'name' && (search || ref.kind !== 'get' || !this.#isAwaited(unit, ref.key)))
      return null;
    // An abstract method that only throws has no result.
    const returning = functions.filter(
      ({ code }) => code!.facts.canReturn || code!.facts.gives === 'promise',
    );
    return weakestOf(returning, (callee) =>
      search
        ? this.#ofFunction(callee, search)
        : cached(this.#byFunction, callee, () => this.#ofFunction(callee, newSearch())),
    );
  }

  #ofFunction(callee: Entity, search: Search): PromiseKind | null {
    const { facts, isDeclaredPromise, returns } = callee.code!;
    if (facts.gives !== 'result') return facts.gives === 'promise' ? 'native' : null;
    if (isDeclaredPromise) return 'native';
    return once(search, callee, () => {
      const kind = weakestOf(returns, (value) => this.#ofRef(callee.unit, value, search));
      return kind && returns.every((value) => this.#callsItself(callee, value)) ? null : kind;
    });
  }

  #callsItself(callee: Entity, id: RefId): boolean {
    const { refs, calls } = callee.unit.outline;
    const ref = refs[id];
    return (
      ref.kind === 'result' &&
      this.#graph.calleesOf(callee.unit, calls[ref.of]).functions.includes(callee)
    );
  }

  #ofRef(unit: Unit, id: RefId, search: Search): PromiseKind | null {
    const ref = unit.outline.refs[id];
    if ((ref.kind !== 'result' && ref.kind !== 'any') || search.depth > MAX_DEPTH) return null;
    if (++search.steps > MAX_STEPS) return null;
    search.depth++;
    let kind: PromiseKind | null;
    if (ref.kind === 'any') {
      kind = once(search, ref, () => weakestOf(ref.of, (each) => this.#ofRef(unit, each, search)));
    } else {
      const call = unit.outline.calls[ref.of];
      kind = this.#ofCall(unit, call, search);
      // Before it is returned, it may be given a method such as `abort`.
      if (kind && call.uses & OTHER) kind = 'extended';
    }
    search.depth--;
    return kind;
  }

  /** Whether the package waits for the calls of this name at least as often as not. */
  #isAwaited(unit: Unit, name: string): boolean {
    const names = this.#linker.namesAround(unit);
    return cached(
      cached(this.#awaitedNames, names, () => new Map<string, boolean>()),
      name,
      () => {
        const calls = names.callsNamed(name).filter(countsIn);
        const waited = calls.filter(({ item }) => item.uses & (WAITED | RETURNED));
        // No package is likely to share a name of three words.
        const isOnlyCall = calls.length <= 1 && wordsOf(name).length > 2;
        return isOnlyCall || (waited.length > 0 && 2 * waited.length >= calls.length);
      },
    );
  }
}

/** What is among its own sources gives whatever its other sources give. */
function once({ seen }: Search, key: object, find: () => PromiseKind | null): PromiseKind | null {
  return cached(seen, key, () => {
    seen.set(key, 'native');
    return find();
  });
}

function weakestOf<Item>(
  items: readonly Item[],
  kindOf: (item: Item) => PromiseKind | null,
): PromiseKind | null {
  let weakest = items.length > 0 ? 0 : KINDS.length - 1;
  for (let index = 0; index < items.length && KINDS[weakest] !== null; index++)
    weakest = Math.max(weakest, KINDS.indexOf(kindOf(items[index])));
  return KINDS[weakest];
}
