// This file evaluates the calls of the modular analysis: of closures, of the other functions of the
// file, and of unknown code. It relies on unknown code changing only what it is handed.
import type { Step } from '../../cfg/step.js';
import { extended } from '../../collections/maps.js';
import type { Call, Routine, Site } from '../model/memory.js';
import {
  argumentAt,
  argumentsFrom,
  NO_REFS,
  only,
  union,
  unionOf,
  type Arguments,
  type Refs,
} from '../model/refs.js';
import { readItems, valuesAt } from './properties.js';
import type { Store } from './store.js';
import { applySummary } from './summary-use.js';
import { DEEP, refsTo, thingsIn, thingsWhere, type Thing } from './things.js';

export interface Invocation {
  readonly receiver: Refs;
  readonly args: Arguments;
  /** The steps that give them, where they are handed over as they are. */
  readonly steps?: {
    readonly callee: Step | null;
    readonly receiver: Call['receiver'];
    readonly args: readonly Step[] | null;
  };
}

export function call(store: Store, site: Site, callee: Refs, invocation: Invocation): Refs {
  const things = thingsIn(callee);
  const unknown = things.filter(({ isFunction }) => !isFunction);
  const results = things.map((thing) =>
    thing.isFunction ? callKnown(store, site, thing, invocation) : NO_REFS,
  );
  if (unknown.length > 0 || things.length === 0)
    results.push(callUnknown(store, site, unknown, invocation));
  return unionOf(results);
}

function callKnown(store: Store, site: Site, fn: Thing, invocation: Invocation): Refs {
  if (fn.routine) return callClosure(store, site, fn, invocation);
  const results = fn.bodies!.map((body) => {
    const summary = store.effort.usesSummaries ? store.restOfFile.summaries.of(body) : null;
    return summary
      ? applySummary(store, site, body, summary, invocation)
      : callLargeFunction(store, site, invocation);
  });
  if (fn.state !== 'none') results.push(callUnknown(store, site, [], invocation));
  return unionOf(results);
}

function callClosure(store: Store, site: Site, fn: Thing, invocation: Invocation): Refs {
  const routine = fn.routine!;
  enter(store, site, routine, invocation);
  const { isAsync, isGenerator } = routine.body;
  if (isAsync || isGenerator) store.lingering.add(routine);
  if (!isGenerator) return routine.returned.refs;
  // Each later use of the generator hands it to unknown code, which finds the function there and
  // runs it.
  const generator = resultOf(store, site, union(only(fn), routine.returned.refs));
  generator.isLazy = true;
  return only(generator);
}

function enter(
  store: Store,
  site: Site,
  routine: Routine,
  { receiver, args, steps }: Invocation,
): void {
  store.reach(routine);
  site.usesArguments ||= !steps?.args;
  if (steps || !site.calls.some((each) => each.callee === routine && each.args === null)) {
    site.calls = extended(site.calls, {
      site,
      callee: routine,
      calleeStep: steps?.callee ?? null,
      receiver: steps?.receiver ?? null,
      args: steps?.args ?? null,
      timing: 'now',
    });
  }
  routine.parameters.forEach((parameter, index) => store.put(parameter, argumentAt(args, index)));
  if (routine.takesAllArguments) store.put(routine.allArguments, argumentsFrom(args, 0));
  if (routine.usesThis) store.put(routine.receiver, receiver);
}

/**
 * What unknown code gives back, and gives its callbacks: something new, or any part of what it was
 * handed.
 */
export function resultOf(store: Store, site: Site, handed: Refs): Thing {
  const result = store.allocate(site, 'plain', 'result');
  result.isOpen = true;
  if (result.state === 'none') result.state = 'own';
  store.put(site.step.op === 'new' ? result.holds : result.partOf, handed);
  return result;
}

export function callUnknown(
  store: Store,
  site: Site,
  callees: readonly Thing[],
  invocation: Invocation,
): Refs {
  const { receiver, args } = invocation;
  for (const callee of callees) store.called.add(callee);
  const stateful: Refs = refsTo(
    callees.filter(({ state, partOf }) => state !== 'none' || partOf.refs !== NO_REFS),
  );
  const given = argumentsFrom(args, 0);
  const keepers = union(receiver, stateful);
  for (const keeper of thingsIn(keepers)) store.put(keeper.keeps, given);
  if ([...callees, ...thingsIn(receiver)].some(({ state }) => state === 'file'))
    return callLargeFunction(store, site, { receiver: keepers, args });
  return handOver(store, site, union(keepers, given));
}

/** Unknown code may change all that it is handed, and call every function in there. */
export function handOver(store: Store, site: Site, handed: Refs): Refs {
  const result = resultOf(store, site, handed);
  site.usesArguments = site.mayThrow = true;
  store.touchAll(site, handed);
  callBack(store, site, handed, result);
  return only(result);
}

/** Runs the functions that the things reach, as code that may change those things would. */
export function callBack(store: Store, site: Site, handed: Refs, result: Thing): void {
  const reached = store.reachFrom(handed, true);
  for (const thing of reached) store.open(thing);
  runCallbacks(store, site, reached, result);
}

export function runCallbacks(
  store: Store,
  site: Site,
  things: readonly Thing[],
  result: Thing,
): void {
  const given = only(result);
  const handedBack = new Set<Thing>();
  for (const fn of things) {
    // A function that is handed on, and handed on again by what it calls, is run once for all.
    if (!fn.isFunction || fn.kind === 'class' || !store.startsCallback(fn)) continue;
    if (fn.routine) store.lingering.add(fn.routine);
    // What a callback tells its caller through its parameters, as with `resolve`, decides the
    // result.
    store.touch(site, given, DEEP);
    const returned = callKnown(store, site, fn, {
      receiver: given,
      args: { list: [], more: given },
    });
    store.put(result.partOf, returned);
    for (const thing of thingsIn(returned)) if (thing !== result) handedBack.add(thing);
  }
  if (handedBack.size === 0) return;
  // What callbacks return is handed over too, such as the iterator from `[Symbol.iterator]`.
  for (const thing of things) handedBack.delete(thing);
  runCallbacks(store, site, store.reachFrom(refsTo([...handedBack]), true), result);
}

/**
 * A function of the file that is too large to analyse may also change any of the file's variables.
 */
export function callLargeFunction(store: Store, site: Site, { receiver, args }: Invocation): Refs {
  const result = handOver(store, site, union(receiver, argumentsFrom(args, 0)));
  site.mayHang = true;
  touchFile(store, site, thingsIn(result)[0]);
  return result;
}

export function touchFile(store: Store, site: Site, result: Thing): void {
  const shared = store.outerVariables.filter(({ binding }) => binding!.kind !== 'import');
  const state = unionOf(shared.map(({ refs }) => refs));
  store.touchAll(site, state);
  store.put(
    result.partOf,
    thingsWhere(state, ({ isFunction }) => !isFunction),
  );
  for (const place of [store.fileState, ...shared]) {
    site.reads = extended(site.reads, { place, via: null });
    if (place.binding?.isWrittenByClosure !== false)
      site.writes = extended(site.writes, { place, via: null });
  }
}

export function construct(
  store: Store,
  site: Site,
  callee: Refs,
  { args, steps }: Invocation,
): Refs {
  const things = thingsIn(callee);
  const known = things.filter(({ isFunction }) => isFunction);
  let result = NO_REFS;
  if (known.length < things.length || things.length === 0) {
    // A class that is written in the function counts as unknown code that calls its members.
    const classes: Refs = refsTo(things.filter(({ kind }) => kind === 'class'));
    result = handOver(store, site, union(classes, argumentsFrom(args, 0)));
  }
  if (known.length === 0) return result;
  const instance = store.allocate(site, 'plain', 'instance');
  instance.isOpen = true;
  const closures: Refs = refsTo(known.filter(({ routine }) => routine));
  store.touch(site, closures, 'prototype');
  store.put(instance.holds, valuesAt(store, site, closures, 'prototype'));
  const invocation = {
    receiver: only(instance),
    args,
    steps: steps && { ...steps, receiver: null },
  };
  return unionOf([
    result,
    only(instance),
    ...known.map((fn) => callKnown(store, site, fn, invocation)),
  ]);
}

/** `f.call(self, …)` and `f.apply(self, list)`. */
export function callLent(
  store: Store,
  site: Site,
  method: 'call' | 'apply',
  { receiver, args }: Invocation,
  builtin?: (invocation: Invocation) => Refs,
): Refs {
  const list = argumentAt(args, 1);
  const rest =
    method === 'call'
      ? { list: args.list.slice(1), more: args.more }
      : { list: [], more: readItems(store, site, list) };
  const inner = { receiver: argumentAt(args, 0), args: rest };
  return builtin ? builtin(inner) : call(store, site, receiver, inner);
}
