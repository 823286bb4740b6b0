// This file carries out entries of the built-in table in the modular analysis. A global function is
// known by what it is, and a method of strings, arrays, maps or sets by its name alone. It relies
// on the built-ins being unchanged.
import {
  argumentCountOf,
  callbackOf,
  remembersLastMatch,
  writesReceiver,
  type Callback,
} from '../../builtins/calling.js';
import {
  useAt,
  type ArgumentUse,
  type Builtin,
  type Result,
} from '../../builtins/entries/entry.js';
import { BUILTINS } from '../../builtins/table.js';
import type { Step } from '../../cfg/step.js';
import { ANY_KEY } from '../model/keys.js';
import { kindMadeBy } from '../model/kinds.js';
import type { Site } from '../model/memory.js';
import {
  argumentAt,
  argumentsFrom,
  argumentsOf,
  NO_REFS,
  only,
  union,
  type Refs,
} from '../model/refs.js';
import { call, callUnknown, resultOf, runCallbacks, type Invocation } from './calls.js';
import { copyProperties, putProperty, readItems, writeProperty } from './properties.js';
import type { Store } from './store.js';
import { DEEP, FROZEN, OWN, thingsIn, thingsWhere } from './things.js';

/** Where two types share a method's name, the entry of the earlier type is used. */
const TYPES = ['Array', 'Map', 'Set', 'String', 'RegExp', 'Number', 'Object'];
/**
 * Other kinds of object use these names too, so they are believed only with this many arguments.
 */
const COMMON_NAMES = new Map([
  ['get', 1],
  ['has', 1],
  ['set', 2],
  ['add', 1],
  ['delete', 1],
  ['clear', 0],
]);

export function familiarMethod(
  key: string,
  receiver: Refs,
  args: readonly Step[],
  { args: values }: Invocation,
): string | null {
  const kinds = new Set(thingsIn(receiver).map(({ kind }) => kind));
  const types =
    kinds.size === 1 && !kinds.has('plain') && !kinds.has('array') ? TYPES.slice(1) : TYPES;
  const name = types.map((type) => `${type}.prototype.${key}`).find((each) => BUILTINS.has(each));
  const builtin = name && BUILTINS.get(name);
  if (!builtin || builtin.special || (COMMON_NAMES.get(key) ?? args.length) !== args.length)
    return null;
  // In `_.map(list, f)` or `router.get(f)`, the function is not where the built-in would have it.
  const isMisplaced = values.list.some((value, index) => {
    const use = useAt(builtin, index);
    return use === 'this'
      ? args[index].op !== 'this'
      : use === 'convert' && thingsIn(value).some(({ isFunction }) => isFunction);
  });
  return isMisplaced ? null : name;
}

/** Reads all that it is handed, and may call it back or keep it, but changes nothing. */
export function callReader(store: Store, site: Site, { receiver, args }: Invocation): Refs {
  const handed = union(receiver, argumentsFrom(args, 0));
  const result = resultOf(store, site, handed);
  site.usesArguments = site.mayThrow = true;
  store.touch(site, handed, DEEP);
  runCallbacks(store, site, store.reachFrom(handed, false), result);
  return only(result);
}

export function callFamiliar(
  store: Store,
  site: Site,
  name: string,
  invocation: Invocation,
  isGuessed = false,
): Refs {
  const builtin = BUILTINS.get(name)!;
  const { receiver, args } = invocation;
  const first = argumentAt(args, 0);
  site.usesArguments = true;
  switch (builtin.special) {
    case undefined:
      return new FamiliarCall(store, site, name, invocation).run(
        isGuessed && COMMON_NAMES.has(name.split('.').at(-1)!),
      );
    case 'assign':
      copyProperties(store, site, first, argumentsFrom(args, args.list.length > 0 ? 1 : 0));
      store.touch(site, first, ANY_KEY, true);
      return first;
    case 'freeze':
      store.touch(site, first, FROZEN, true);
      return first;
    case 'tag':
    case 'source':
      return NO_REFS;
    case 'box':
      return union(first, only(store.allocate(site, 'plain')));
    case 'define':
    case 'define-all':
    case 'set':
    case 'delete':
    case 'set-prototype':
    case 'define-getter':
    case 'define-setter':
    case 'stack-trace':
    case 'apply-to':
    case 'construct':
    case 'timer':
    case 'clear-timer':
      return callUnknown(store, site, [], invocation);
    case 'create': {
      const made = store.allocate(site, 'plain');
      made.isOpen ||= thingsIn(first).length > 0;
      store.put(made.partOf, first);
      return args.list.length > 1 ? callReader(store, site, invocation) : only(made);
    }
    default:
      return callReader(store, site, { receiver, args });
  }
}

class FamiliarCall {
  readonly #store: Store;
  readonly #site: Site;
  readonly #name: string;
  readonly #builtin: Builtin;
  readonly #invocation: Invocation;
  /** The values that the call takes in, and what its callback gives. */
  #items = NO_REFS;
  #results = NO_REFS;

  constructor(store: Store, site: Site, name: string, invocation: Invocation) {
    this.#store = store;
    this.#site = site;
    this.#name = name;
    this.#builtin = BUILTINS.get(name)!;
    this.#invocation = invocation;
  }

  run(hasCommonName: boolean): Refs {
    const store = this.#store;
    const site = this.#site;
    const { self, returns, safe } = this.#builtin;
    const { receiver, args } = this.#invocation;
    const isCertain = thingsIn(receiver).every(({ kind }) => kind !== 'plain');
    site.mayThrow ||= !safe || !isCertain;
    // If it is no Map or Set after all, it is at least taken to read what it is handed.
    if (hasCommonName && !isCertain)
      store.touch(site, union(receiver, argumentsFrom(args, 0)), DEEP);
    const count = argumentCountOf(this.#builtin, args.list.length, args.more !== null);
    for (let index = 0; index < count; index++)
      this.#take(useAt(this.#builtin, index), argumentAt(args, index), index);
    if (writesReceiver(this.#builtin)) writeProperty(store, site, receiver, ANY_KEY, this.#items);
    if (self === 'join') store.touch(site, receiver, DEEP);
    else if (self === 'pattern')
      for (const isWrite of [false, true]) store.touch(site, receiver, 'lastIndex', isWrite);
    else if (self) this.#items = union(this.#items, readItems(store, site, receiver));
    const callback = callbackOf(this.#builtin);
    if (callback) this.#callBack(callback);
    return typeof returns === 'string' ? this.#result(returns) : NO_REFS;
  }

  #take(use: ArgumentUse, value: Refs, index: number): void {
    const store = this.#store;
    const site = this.#site;
    const take = (items: Refs): void => void (this.#items = union(this.#items, items));
    switch (use) {
      case 'item':
        return take(value);
      case 'concat':
        return take(
          union(
            readItems(store, site, value),
            thingsWhere(value, ({ kind }) => kind !== 'array'),
          ),
        );
      case 'iterate':
      case 'list':
      case 'values':
        return take(iterate(store, site, value));
      case 'pairs':
        return take(readItems(store, site, iterate(store, site, value)));
      case 'keys':
        return store.touch(site, value, OWN);
      case 'convert':
        return convert(store, site, value);
      case 'pattern':
        return this.#runPattern(value, this.#invocation.steps?.args?.[index]);
      case 'inspect':
        return store.touch(site, value, DEEP);
      // These may find a `toJSON`, or be given a replacer.
      case 'serialize':
      case 'primitive':
        store.touch(site, value, DEEP);
        return runCallbacks(
          store,
          site,
          store.reachFrom(value, false),
          resultOf(store, site, argumentAt(this.#invocation.args, 0)),
        );
      default:
    }
  }

  /** `match` and `replace` set `lastIndex`, and start from it if the pattern is sticky. */
  #runPattern(pattern: Refs, step: Step | undefined): void {
    const store = this.#store;
    const builtin = this.#builtin;
    // `split` and `search` leave `lastIndex` as it was.
    if (builtin.returns !== 'match' && !callbackOf(builtin)) return;
    const flags = step ? store.restOfFile.callees.patternFlagsOf(step) : null;
    if (flags === null || flags.includes('y')) store.touch(this.#site, pattern, 'lastIndex');
    if (flags === null || remembersLastMatch(flags))
      store.touch(this.#site, pattern, 'lastIndex', true);
  }

  #callBack({ use, index, parameters }: Callback): void {
    const store = this.#store;
    const site = this.#site;
    const { receiver, args } = this.#invocation;
    const items = this.#items;
    const callback = argumentAt(args, index);
    // A replacement that is no known function is nearly always a string.
    const callable =
      use === 'replace' ? thingsWhere(callback, ({ isFunction }) => isFunction) : callback;
    if (callable.objects.length === 0) return void (this.#results = items);
    const totals = store.allocate(site, 'plain', 'totals').holds;
    const passed = parameters
      .filter((parameter) => parameter === 'item' || parameter === 'total')
      .map((parameter) =>
        parameter === 'item' ? items : union(args.list[1] ?? items, totals.refs),
      );
    // Unknown callbacks seldom take the list itself, so only a known one is given it.
    const isKnown = thingsIn(callable).every(({ isFunction }) => isFunction);
    const list =
      isKnown && use !== 'replace' ? [passed[0], passed[1] ?? NO_REFS, receiver, receiver] : passed;
    const self = use === 'visit' || use === 'visit-entry' ? argumentAt(args, 1) : NO_REFS;
    store.put(totals, call(store, site, callable, { receiver: self, args: { list, more: null } }));
    this.#results = totals.refs;
  }

  #result(result: Result): Refs {
    const store = this.#store;
    const site = this.#site;
    const items = this.#items;
    switch (result) {
      case 'self':
      case 'view':
        return this.#invocation.receiver;
      case 'item':
        return items;
      case 'total':
        return union(this.#invocation.args.list[1] ?? items, this.#results);
      case 'items':
      case 'iterator':
        return store.arrayOf(site, items);
      case 'results':
        return store.arrayOf(site, this.#results);
      case 'flat-items':
      case 'flat-results': {
        const outer = result === 'flat-items' ? items : this.#results;
        return store.arrayOf(site, union(outer, readItems(store, site, outer)));
      }
      case 'pairs':
      case 'pair-iterator':
        return store.arrayOf(site, store.arrayOf(site, items, 'pair'));
      case 'strings':
      case 'keys':
      case 'match':
        return store.arrayOf(site, NO_REFS);
      case 'json':
        return only(resultOf(store, site, NO_REFS));
      case 'record':
      case 'instance': {
        const made = only(
          store.allocate(site, result === 'record' ? 'plain' : kindMadeBy(this.#name)),
        );
        putProperty(store, made, ANY_KEY, items);
        return made;
      }
    }
  }
}

/** The items of an iterable. One that runs code for them is handed to that code. */
export function iterate(store: Store, site: Site, iterable: Refs): Refs {
  const lazy = thingsWhere(iterable, ({ isLazy }) => isLazy);
  const items = readItems(store, site, iterable);
  if (lazy === NO_REFS) return items;
  return union(items, callUnknown(store, site, [], { receiver: lazy, args: argumentsOf() }));
}

/**
 * A conversion reads the object, and changes nothing unless the function wrote the method that it
 * runs.
 */
export function convert(store: Store, site: Site, values: Refs): void {
  store.touch(site, values, OWN);
  for (const thing of thingsIn(values)) {
    for (const key of thing.fields.size > 0 ? ['toString', 'valueOf'] : []) {
      const methods = thing.fields.get(key)?.refs;
      if (methods) call(store, site, methods, { receiver: only(thing), args: argumentsOf() });
    }
  }
}
