// This file runs the modular analysis of one function. It throws `NotModular` for a function with
// `eval` or `with`, or one that is over budget, so the caller needs another analysis to fall back
// on.
import type { Body } from '../../syntax/binding/scope.js';
import { NO_EFFECTS, type Routine, type Site } from '../model/memory.js';
import { only } from '../model/refs.js';
import type { Territory } from '../model/territory.js';
import { recordAccesses } from './accesses.js';
import { evaluate } from './evaluate.js';
import type { RestOfFile } from './rest-of-file.js';
import { NotModular, Store, type Effort } from './store.js';
import { Thing } from './things.js';

const FULL_EFFORT: Effort = { maxWork: 400_000, usesSummaries: true };
const LAST_EFFORT: Effort = { maxWork: 3_000_000, usesSummaries: false };

/**
 * Finds what each site touches. A closure that nothing calls is analysed only if `supposes` wants
 * it.
 */
export function settle(
  restOfFile: RestOfFile,
  territory: Territory,
  supposes: (closure: Body) => boolean,
  effort: Effort,
): Store {
  const store = new Store(restOfFile, territory, effort);
  store.reach(store.root);
  if (store.root.usesThis) store.put(store.root.receiver, store.input('this'));
  const run = (): void => {
    while (store.hasGrown) {
      store.hasGrown = false;
      for (const { sites } of store.reached)
        for (const site of sites) if (site) evaluateAfresh(store, site);
    }
  };
  run();
  for (const routine of store.uncalled()) if (supposes(routine.body)) supposeCaller(store, routine);
  run();
  return store;
}

function evaluateAfresh(store: Store, site: Site): void {
  site.mayThrow = site.mayHang = site.usesArguments = false;
  site.reads = site.writes = site.calls = NO_EFFECTS;
  store.begin(site);
  store.put(site, evaluate(store, site));
}

function supposeCaller(store: Store, routine: Routine): void {
  store.reach(routine);
  routine.outsideCaller = 'supposed';
  for (const holder of [...routine.parameters, routine.allArguments, routine.receiver]) {
    const given = new Thing('plain');
    given.isOpen = true;
    store.put(holder, only(given));
  }
}

/**
 * As `settle`, and then leaves on each site the places that it reads and writes, for the dependence
 * graph.
 */
export function solveModular(
  restOfFile: RestOfFile,
  territory: Territory,
  supposes: (closure: Body) => boolean,
): Store {
  const attempt = (effort: Effort): Store => {
    const settled = settle(restOfFile, territory, supposes, effort);
    recordAccesses(settled);
    return settled;
  };
  let store: Store;
  try {
    store = attempt(FULL_EFFORT);
  } catch (error) {
    if (!(error instanceof NotModular && error.isOverBudget)) throw error;
    store = attempt(LAST_EFFORT);
  }
  for (const { sites } of store.reached)
    for (const site of sites) for (const call of site?.calls ?? []) call.callee.callers.push(call);
  // A callback can run after its call has returned. That shows if the function waits, or if the
  // slice goes forward.
  const waits = store.root.steps.some(({ op }) => op === 'await' || op === 'yield');
  if (waits || territory.horizon?.side !== 'before')
    for (const routine of store.lingering) routine.outsideCaller = 'supposed';
  return store;
}
