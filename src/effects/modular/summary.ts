// This file describes what a function does as its callers see it, in terms of its parameters,
// `this` and outer variables. It needs the settled store of that function.
import { cached } from '../../collections/maps.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { NO_REFS, unionOf, type Refs } from '../model/refs.js';
import { coarsenPaths, coarsenStores, coarsenTouches } from './coarsen.js';
import type { Store } from './store.js';
import {
  DEEP,
  refsTo,
  thingsIn,
  thingsWhere,
  wholesOf,
  type Source,
  type Thing,
} from './things.js';

/**
 * The things that are found by following keys from a source. With `isWithin`, also all that those
 * reach.
 */
export interface Path {
  readonly source: Source;
  readonly keys: readonly string[];
  readonly isWithin: boolean;
}

export interface PathTouch {
  readonly path: Path;
  readonly key: string;
  readonly isWrite: boolean;
}

export interface Summary {
  readonly touches: readonly PathTouch[];
  readonly variables: readonly {
    readonly binding: Binding;
    readonly isWrite: boolean;
    readonly values: readonly Path[];
  }[];
  /** What it puts into objects that the caller can see. With no key, it is only kept there. */
  readonly stores: readonly {
    readonly target: Path;
    readonly key: string | null;
    readonly values: readonly Path[];
  }[];
  /** The functions that it is given, and calls. */
  readonly calls: readonly Path[];
  readonly returns: readonly Path[];
  /**
   * If it can return an object of its own making: what that holds, and whether a closure is among
   * it.
   */
  readonly made: { readonly holds: readonly Path[]; readonly hasClosure: boolean } | null;
  /**
   * Whether it calls a function that is too large to analyse, or a closure that such a function
   * made.
   */
  readonly touchesFile: boolean;
  readonly mayHang: boolean;
}

export const EMPTY_SUMMARY: Summary = {
  touches: [],
  variables: [],
  stores: [],
  calls: [],
  returns: [],
  made: null,
  touchesFile: false,
  mayHang: true,
};

export function summarize(store: Store): Summary {
  return new Summarizer(store).run();
}

/** Equal for summaries that say the same. */
export function fingerprintOf(summary: Summary | null): string {
  if (!summary) return '';
  const { touches, variables, stores, calls, returns, made, touchesFile } = summary;
  const ofPath = ({ source, keys, isWithin }: Path): string =>
    `${typeof source === 'object' ? source.name : source}.${keys.join('.')}${isWithin ? '*' : ''}`;
  const ofPaths = (paths: readonly Path[] = []): string => paths.map(ofPath).sort().join();
  return [
    ...touches.map(({ path, key, isWrite }) => `${ofPath(path)} ${key} ${isWrite}`),
    ...variables.map(
      ({ binding, isWrite, values }) => `${binding.name} ${isWrite} ${ofPaths(values)}`,
    ),
    ...stores.map(({ target, key, values }) => `${ofPath(target)} ${key} = ${ofPaths(values)}`),
    `${ofPaths(calls)}; ${ofPaths(returns)}; ${ofPaths(made?.holds)}; ${made?.hasClosure}; ${touchesFile}`,
  ]
    .sort()
    .join('\n');
}

function isFirst<Owner>(seen: Map<Owner, Set<string>>, owner: Owner, id: string): boolean {
  const ids = cached(seen, owner, () => new Set<string>());
  return !ids.has(id) && !!ids.add(id);
}

class Summarizer {
  readonly #store: Store;
  readonly #within = [new Map<Refs, Path[]>(), new Map<Refs, Path[]>()];
  readonly #paths = new Map<Thing, [exact: Path, within: Path]>();

  constructor(store: Store) {
    this.#store = store;
  }

  run(): Summary {
    const store = this.#store;
    const sites = store.reached.flatMap(({ sites: all }) =>
      all.filter((site) => site !== undefined),
    );
    const returned = store.root.returned.refs;
    const inResult = store.reachFrom(returned, false);
    const isMade =
      store.root.body.isGenerator || thingsIn(returned).some(({ source }) => source === null);
    return {
      touches: coarsenTouches(this.#touches()),
      variables: this.#variables(),
      stores: coarsenStores(this.#stores()),
      calls: coarsenPaths(this.#pathsOf(refsTo([...store.called]))),
      returns: coarsenPaths(this.#pathsOf(returned)),
      made: isMade
        ? {
            holds: coarsenPaths(
              this.#pathsWithin(
                thingsWhere(returned, ({ source }) => source === null),
                false,
              ),
            ),
            hasClosure: inResult.some(({ routine, state }) => routine !== null || state === 'file'),
          }
        : null,
      touchesFile: sites.some(({ writes }) =>
        writes.some(({ place }) => place === store.fileState),
      ),
      mayHang:
        sites.some(({ mayHang }) => mayHang) ||
        store.reached.some(({ steps }) => steps.some(({ op }) => op === 'loop')),
    };
  }

  #touches(): PathTouch[] {
    const found = new Map<Path, Set<string>>();
    const touches: PathTouch[] = [];
    const seen = new Map<Refs, Set<string>>();
    for (const { things, key, isWrite } of [...this.#store.touches.values()].flat()) {
      const id = `${Number(isWrite)}${key}`;
      if (!isFirst(seen, things, id)) continue;
      for (const path of key === DEEP
        ? this.#pathsWithin(things, !isWrite)
        : this.#pathsOf(things)) {
        if (isFirst(found, path, id)) touches.push({ path, key, isWrite });
      }
    }
    return touches;
  }

  #variables(): Summary['variables'] {
    const store = this.#store;
    const written = new Set<Binding | null>();
    for (const { steps, sites } of store.reached) {
      for (const step of steps) if (step.op === 'write') written.add(step.detail);
      for (const site of sites)
        for (const { place } of site?.writes ?? []) written.add(place.binding);
    }
    return store.outerVariables.flatMap(({ binding, refs }) => {
      const isWrite = written.has(binding);
      const values = isWrite ? this.#valuesOf(refs) : [];
      const isSteady = binding!.isAssignedOnce && binding!.exposure !== 'arguments';
      return isSteady && !isWrite ? [] : [{ binding: binding!, isWrite, values }];
    });
  }

  #stores(): Summary['stores'] {
    const store = this.#store;
    const inputs = unionOf([
      ...store.inputs.values(),
      ...store.outerVariables.map(({ refs }) => refs),
    ]);
    return store.reachFrom(inputs, false).flatMap((thing) => {
      if (thing.source === null) return [];
      const target = this.#pathTo(thing, false);
      const stored = [...thing.fields.values()].map(({ key, refs }) => ({
        target,
        key,
        values: this.#valuesOf(refs),
      }));
      return [...stored, { target, key: null, values: this.#valuesOf(thing.keeps.refs) }].filter(
        ({ values }) => values.length > 0,
      );
    });
  }

  /** The inputs among some values, and those that the others reach. */
  #valuesOf(values: Refs): readonly Path[] {
    if (values === NO_REFS) return [];
    const made = thingsWhere(values, ({ source }) => source === null);
    return coarsenPaths([
      ...new Set([...this.#pathsOf(values), ...this.#pathsWithin(made, false)]),
    ]);
  }

  /** The inputs that the things may be. */
  #pathsOf(things: Refs): Path[] {
    const wholes = wholesOf(things);
    const exact = thingsIn(things).flatMap((thing) =>
      thing.source === null ? [] : [this.#pathTo(thing, false)],
    );
    return wholes === NO_REFS ? exact : [...exact, ...this.#pathsWithin(wholes, false)];
  }

  /** The inputs that the things reach. One whose parent is among them needs no path of its own. */
  #pathsWithin(things: Refs, followsKept: boolean): Path[] {
    return cached(this.#within[Number(followsKept)], things, () =>
      this.#store
        .reachFrom(things, followsKept)
        .filter(({ source, parent, mark }) => source !== null && parent?.mark !== mark)
        .map((thing) => this.#pathTo(thing, true)),
    );
  }

  #pathTo(thing: Thing, isWithin: boolean): Path {
    const { source, keys } = thing;
    const paths = cached(this.#paths, thing, (): [Path, Path] => [
      { source: source!, keys, isWithin: false },
      { source: source!, keys, isWithin: true },
    ]);
    return paths[Number(isWithin)];
  }
}
