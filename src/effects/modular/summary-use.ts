// This file applies a function's summary at one call of it, by putting the caller's things in place
// of the callee's inputs. It needs the summary and the values of the arguments.
import { cached, extended } from '../../collections/maps.js';
import { thisBodyOf, type Body } from '../../syntax/binding/scope.js';
import type { Site } from '../model/memory.js';
import { argumentAt, argumentsFrom, NO_REFS, only, unionOf, type Refs } from '../model/refs.js';
import { callBack, resultOf, runCallbacks, touchFile, type Invocation } from './calls.js';
import { partWithin, putProperty, valuesAt } from './properties.js';
import type { Store } from './store.js';
import type { Path, Summary } from './summary.js';
import { DEEP, refsTo, thingsIn, type Source, type Thing } from './things.js';

export function applySummary(
  store: Store,
  site: Site,
  body: Body,
  summary: Summary,
  invocation: Invocation,
): Refs {
  const { receiver, args } = invocation;
  const valuesOfSource = (source: Source): Refs => {
    if (typeof source === 'number') return argumentAt(args, source);
    if (source === 'arguments') return store.arrayOf(site, argumentsFrom(args, 0), 'arguments');
    if (source !== 'this') return store.input(source);
    const sharesThis = body.isArrow && thisBodyOf(body) === thisBodyOf(store.territory.root);
    return sharesThis ? store.input('this') : receiver;
  };
  const found = new Map<Path, Refs>();
  const startOf = (path: Path): Refs =>
    cached(found, path, () =>
      path.keys.reduce(
        (things, key) => valuesAt(store, site, things, key),
        valuesOfSource(path.source),
      ),
    );
  const valuesOf = (role: string, paths: readonly Path[]): Refs =>
    unionOf([
      ...paths.filter(({ isWithin }) => !isWithin).map(startOf),
      partWithin(store, site, role, unionOf(paths.filter(({ isWithin }) => isWithin).map(startOf))),
    ]);
  /** What callbacks are given, and what they give back. */
  const exchanged = (): Thing => resultOf(store, site, unionOf([receiver, argumentsFrom(args, 0)]));

  site.usesArguments = site.mayThrow = true;
  site.mayHang ||= summary.mayHang;
  let handedOn = NO_REFS;
  const reached = new Map<Path, Refs>();
  for (const { path, key, isWrite } of summary.touches) {
    const things = startOf(path);
    const isAnywhere = path.isWithin && key !== DEEP && things.objects.length > 0;
    store.touch(
      site,
      isAnywhere ? cached(reached, path, () => refsTo(store.reachFrom(things, false))) : things,
      key,
      isWrite,
    );
    if (isWrite && key === DEEP) handedOn = unionOf([handedOn, things]);
    else if (isWrite) for (const thing of thingsIn(things)) store.open(thing);
  }
  if (handedOn !== NO_REFS) callBack(store, site, handedOn, exchanged());
  for (const path of summary.calls) {
    const callees = path.isWithin ? store.reachFrom(startOf(path), true) : thingsIn(startOf(path));
    for (const callee of callees)
      if (!path.isWithin && !callee.isFunction) store.called.add(callee);
    if (callees.some(({ isFunction }) => isFunction))
      runCallbacks(store, site, callees, exchanged());
  }
  for (const { binding, isWrite, values } of summary.variables) {
    const place = store.variable(binding);
    site.reads = extended(site.reads, { place, via: null });
    if (isWrite) site.writes = extended(site.writes, { place, via: null });
    store.put(place, valuesOf(`variable ${binding.name}`, values));
  }
  for (const { target, key, values } of summary.stores) {
    const stored = valuesOf(`stored ${key}`, values);
    if (key !== null) putProperty(store, startOf(target), key, stored);
    else for (const thing of thingsIn(startOf(target))) store.put(thing.keeps, stored);
  }
  if (summary.touchesFile) touchFile(store, site, exchanged());

  const returned = valuesOf('returned', summary.returns);
  if (!summary.made) return returned;
  const made = store.allocate(site, 'plain', 'made');
  made.isOpen = true;
  made.isLazy ||= body.isGenerator;
  made.state = summary.made.hasClosure || body.isGenerator ? 'file' : made.state;
  const usedLater = made.state === 'file' ? [receiver, argumentsFrom(args, 0)] : [];
  store.put(made.holds, unionOf([...summary.made.holds.map(startOf), ...usedLater]));
  if (summary.calls.length > 0)
    store.put(made.partOf, site.calls.length > 0 ? only(exchanged()) : NO_REFS);
  return unionOf([returned, only(made)]);
}
