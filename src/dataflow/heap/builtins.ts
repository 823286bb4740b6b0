// Carries out one entry of the built-in table.
import type { Step } from '../../cfg/step.js';
import { literalValue, unwrap } from '../../syntax/dialect.js';
import { BOOLEAN, NULL, NULLISH, NUMBER, OBJECT, STRING, UNDEFINED } from '../values/value.js';
import { BUILTINS, type ArgumentUse, type Builtin, type Result } from '../builtins/table.js';
import { call, type Handover } from './calls.js';
import { convert, inspect, serialize, usersOf } from './conversions.js';
import type { Heap } from './heap.js';
import { allItems, arrayOf, pairsOf } from './iteration.js';
import { ANY_KEY, ITEMS, TARGET } from './keys.js';
import type { HeapObject } from './model.js';
import { forEachOwn, getProperty, isIntact, itemsOf, ownValues } from './properties.js';
import {
  argumentAt,
  argumentsFrom,
  argumentsOf,
  hasObjects,
  hasUnknown,
  NO_REFS,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  withoutPrimitives,
  type Arguments,
  type Refs,
} from './refs.js';
import { applySpecial } from './special-builtins.js';

const CALLBACKS = new Set<ArgumentUse>(['visit', 'visit-entry', 'compare', 'reduce', 'replace']);
const INDEX = ofPrimitives(NUMBER);

export function applyBuiltin(
  heap: Heap,
  fn: HeapObject,
  receiver: Refs,
  args: Arguments,
  handover: Handover,
  isNew: boolean,
): Refs {
  const builtin = BUILTINS.get(fn.name);
  const isInvokedRightly =
    builtin && (builtin.invoked === 'either' || isNew === (builtin.invoked === 'new'));
  // `Array.from` and `Promise.all` construct whatever they are called on.
  const owner = /^(Array|Promise)\.\w+$/.exec(fn.name)?.[1];
  const isRedirected =
    owner !== undefined &&
    fn.name !== 'Array.isArray' &&
    (hasUnknown(receiver) || receiver.objects.some(({ name }) => name !== owner));
  let result: Refs | null = null;
  if (isInvokedRightly && !isRedirected) {
    result = builtin.special
      ? applySpecial(heap, builtin.special, receiver, args)
      : new Application(heap, fn.name, builtin, receiver, args, handover).run();
  }
  return result ?? heap.unknown(receiver, argumentsFrom(args, 0));
}

class Application {
  readonly #heap: Heap;
  readonly #name: string;
  readonly #builtin: Builtin;
  readonly #receiver: Refs;
  readonly #args: Arguments;
  readonly #argumentSteps: readonly Step[] | null;
  readonly #via: Step | null;
  /** The receivers that the method works on. */
  #collections: readonly HeapObject[] = [];
  #items = NO_REFS;
  #callbackThis = UNDEFINED_REFS;
  /** What the callback gives. */
  #results = NO_REFS;
  #isUnknown = false;

  constructor(
    heap: Heap,
    name: string,
    builtin: Builtin,
    receiver: Refs,
    args: Arguments,
    handover: Handover,
  ) {
    this.#heap = heap;
    this.#name = name;
    this.#builtin = builtin;
    this.#receiver = receiver;
    this.#args = args;
    this.#argumentSteps = handover.args ?? null;
    this.#via = typeof handover.receiver === 'object' ? handover.receiver : null;
  }

  /** Null if the call has to count as unknown code. */
  run(): Refs | null {
    const heap = this.#heap;
    const { self, args: uses = ['convert'], returns = UNDEFINED, throws } = this.#builtin;
    const { list, more } = this.#args;
    heap.site.mayThrow ||= throws ?? false;
    this.#takeReceiver();
    const count = more ? Math.max(list.length + 1, uses.length) : list.length;
    for (let index = 0; index < count; index++)
      this.#takeArgument(uses[Math.min(index, uses.length - 1)], list[index] ?? more, index);
    const callbackAt = uses.findIndex((use) => CALLBACKS.has(use));
    if (callbackAt >= 0) this.#callBack(uses[callbackAt], callbackAt);
    if (this.#isUnknown) return null;
    if (self === 'join') convert(heap, this.#items);
    if (self === 'write' || self === 'sort') {
      for (const collection of this.#collections) {
        heap.site.mayThrow ||=
          collection.isFrozen || (collection.kind !== 'array' && heap.mentionsWeakCollections);
        heap.write(heap.field(collection, ITEMS), this.#items, this.#via);
      }
    }
    return typeof returns === 'number' ? ofPrimitives(returns) : this.#result(returns);
  }

  #takeReceiver(): void {
    const heap = this.#heap;
    const receiver = this.#receiver;
    const { self } = this.#builtin;
    if (!self) return;
    heap.site.mayThrow ||= (receiver.classes & NULLISH) !== 0;
    if (self === 'convert') return convert(heap, receiver);
    if (self === 'keys') return forEachOwn(heap, receiver, null);
    if (self === 'pattern') return this.#takeArgument('pattern', receiver, 0);
    const [type] = this.#name.split('.');
    heap.site.mayThrow ||= receiver.classes !== 0;
    this.#collections = receiver.objects.filter((object) => heap.realm.isOfType(object, type));
    this.#isUnknown ||=
      (receiver.classes & (OBJECT | STRING)) !== 0 ||
      this.#collections.length < receiver.objects.length;
    for (const collection of this.#collections) {
      this.#isUnknown ||=
        !isIntact(heap, collection) ||
        usersOf(heap.look(heap.field(collection, ANY_KEY))).objects.length > 0;
      this.#items = union(this.#items, itemsOf(heap, collection, this.#via));
    }
  }

  #takeArgument(use: ArgumentUse, value: Refs, index: number): void {
    const heap = this.#heap;
    switch (use) {
      case 'convert':
        return convert(heap, value);
      case 'primitive':
        this.#isUnknown ||= hasObjects(value);
        return convert(heap, ofPrimitives(value.classes & ~OBJECT));
      case 'pattern':
        return this.#runPattern(value);
      case 'item':
        return this.#take(value);
      case 'concat':
        for (const object of value.objects)
          this.#isUnknown ||=
            object.kind !== 'array' &&
            (getProperty(heap, only(object), '@@isConcatSpreadable').classes & ~UNDEFINED) !== 0;
        return this.#take(this.#flatten(value));
      case 'iterate':
        return this.#take(allItems(heap, { ...value, classes: value.classes & ~NULLISH }));
      case 'pairs':
        heap.site.mayThrow = true;
        return this.#take(
          getProperty(heap, allItems(heap, { ...value, classes: value.classes & ~NULLISH }), ITEMS),
        );
      case 'list': {
        const arrayLikes = {
          classes: 0,
          objects: value.objects.filter(({ kind }) => kind === 'plain' || kind === 'function'),
        };
        convert(heap, getProperty(heap, arrayLikes, 'length'));
        return this.#take(union(allItems(heap, value), getProperty(heap, arrayLikes, ITEMS)));
      }
      case 'keys':
        heap.site.mayThrow ||= (value.classes & NULLISH) !== 0;
        return forEachOwn(heap, value, null);
      case 'values':
        heap.site.mayThrow ||= (value.classes & NULLISH) !== 0;
        return this.#take(ownValues(heap, value));
      case 'inspect':
        if (index > 0 && this.#mayFormat()) {
          convert(heap, value);
          serialize(heap, value);
        }
        return inspect(heap, value);
      case 'serialize':
        return serialize(heap, value);
      case 'this':
        this.#callbackThis = union(this.#callbackThis, value);
        return;
      default:
    }
  }

  #take(items: Refs): void {
    this.#items = union(this.#items, items);
  }

  /** `%s`, `%d` and `%j` in the first argument of `console.log` convert the others. */
  #mayFormat(): boolean {
    const first = this.#argumentSteps?.[0];
    const text = first && literalValue(unwrap(first.ast));
    return typeof text === 'string'
      ? text.includes('%')
      : (argumentAt(this.#args, 0).classes & STRING) !== 0;
  }

  #runPattern(value: Refs): void {
    const heap = this.#heap;
    this.#isUnknown ||= hasUnknown(value) || !isIntact(heap, heap.realm.object('RegExp.prototype'));
    convert(heap, ofPrimitives(value.classes & ~OBJECT));
    for (const object of value.objects) {
      this.#isUnknown ||= object.kind !== 'regexp' || !isIntact(heap, object);
      const made = object.site?.step;
      if (made?.op === 'regexp' && !/[gy]/.test(made.detail)) continue;
      const lastIndex = heap.field(object, ITEMS);
      heap.read(lastIndex);
      heap.write(lastIndex, NO_REFS);
      heap.site.mayThrow ||= object.isFrozen;
    }
  }

  /** The values, with each array among them replaced by its elements. A deep flattening may stop at any depth. */
  #flatten(values: Refs, isDeep = false): Refs {
    const heap = this.#heap;
    let flat: Refs = isDeep
      ? values
      : { ...values, objects: values.objects.filter(({ kind }) => kind !== 'array') };
    const objects = new Set(values.objects);
    for (const object of objects) {
      const items = !isIntact(heap, object)
        ? heap.observe()
        : object.kind === 'array'
          ? itemsOf(heap, object)
          : NO_REFS;
      flat = union(flat, items);
      if (isDeep) for (const inner of items.objects) objects.add(inner);
    }
    return hasUnknown(flat) ? union(flat, heap.observe()) : flat;
  }

  #callBack(use: ArgumentUse, index: number): void {
    const heap = this.#heap;
    const given = argumentAt(this.#args, index);
    const items = union(this.#items, UNDEFINED_REFS);
    const self = this.#builtin.self ? this.#receiver : UNDEFINED_REFS;
    const isOptional = use === 'compare' || use === 'replace' || this.#name === 'Array.from';
    const callback = isOptional ? withoutPrimitives(given) : given;
    const invoke = (args: Arguments): Refs =>
      call(heap, callback, this.#callbackThis, args, { calleeStep: this.#argumentSteps?.[index] });
    heap.site.mayThrow ||= isOptional && (given.classes & ~(UNDEFINED | STRING)) !== 0;

    if (use === 'replace') {
      this.#isUnknown ||= callback.objects.some(
        ({ kind }) => kind !== 'function' && kind !== 'bound' && kind !== 'builtin',
      );
      return convert(
        heap,
        invoke({
          list: [ofPrimitives(STRING)],
          more: union(ofPrimitives(STRING | NUMBER), this.#groups()),
        }),
      );
    }
    if (use === 'compare')
      return convert(
        heap,
        union(invoke(argumentsOf(items, items)), given.classes & UNDEFINED ? items : NO_REFS),
      );
    if (use === 'reduce') {
      // Each total is fed back in, so totals collect in a holder that this site watches.
      const totals = heap.field(heap.allocate('plain', 'totals'), ITEMS);
      heap.put(totals, invoke(argumentsOf(union(items, heap.look(totals)), items, INDEX, self)));
      this.#results = totals.refs;
      return;
    }
    // A Map or Set visits what is added meanwhile.
    heap.site.mayHang ||= use === 'visit-entry';
    this.#results = union(
      invoke(argumentsOf(items, use === 'visit' ? INDEX : items, self)),
      isOptional && given.classes & UNDEFINED ? items : NO_REFS,
    );
  }

  /** The named groups of a match. */
  #groups(): Refs {
    const groups = this.#heap.allocate('plain', 'groups', ofPrimitives(NULL));
    this.#heap.put(this.#heap.field(groups, ANY_KEY), ofPrimitives(STRING | UNDEFINED));
    return only(groups);
  }

  #result(result: Result): Refs {
    const heap = this.#heap;
    const items = this.#items;
    switch (result) {
      case 'self':
        return this.#receiver;
      case 'item':
        return union(items, UNDEFINED_REFS);
      case 'total':
        return union(items, this.#results);
      case 'items':
        return arrayOf(heap, items);
      case 'flat-items':
        return arrayOf(heap, this.#flatten(items, true));
      case 'results':
        return arrayOf(heap, this.#results);
      case 'flat-results':
        return arrayOf(heap, this.#flatten(this.#results));
      case 'strings':
        return arrayOf(heap, ofPrimitives(STRING));
      case 'pairs':
        return arrayOf(heap, pairsOf(heap, items));
      case 'match':
        return this.#match();
      case 'json':
        return this.#json();
      case 'iterator':
      case 'pair-iterator': {
        const iterator = heap.allocate('iterator');
        heap.put(heap.field(iterator, TARGET), { classes: 0, objects: this.#collections });
        heap.put(
          heap.field(iterator, ITEMS),
          result === 'iterator' ? union(items, INDEX) : pairsOf(heap, items),
        );
        return only(iterator);
      }
      case 'record':
        // Keys and values are not told apart, so all the items count as keys too.
        convert(heap, items);
        return this.#filled(heap.allocate('plain'), ANY_KEY);
      case 'map':
      case 'set':
      case 'regexp':
      case 'error':
        heap.site.mayThrow ||=
          (result === 'map' || result === 'set') && heap.mentionsWeakCollections;
        return this.#filled(heap.allocate(result), ITEMS);
    }
  }

  #filled(object: HeapObject, key: string): Refs {
    if (!isIntact(this.#heap, object)) this.#heap.unknown(this.#items);
    this.#heap.put(this.#heap.field(object, key), this.#items);
    return only(object);
  }

  #match(): Refs {
    const heap = this.#heap;
    const match = arrayOf(heap, ofPrimitives(STRING | UNDEFINED));
    const extras = {
      index: INDEX,
      input: ofPrimitives(STRING),
      groups: union(this.#groups(), UNDEFINED_REFS),
    };
    for (const [key, refs] of Object.entries(extras)) {
      const place = heap.field(match.objects[0], key);
      place.isAlwaysPresent = true;
      heap.put(place, union(refs, UNDEFINED_REFS));
    }
    return union(match, ofPrimitives(NULL));
  }

  #json(): Refs {
    const heap = this.#heap;
    const containers = [heap.allocate('plain'), heap.allocate('array')];
    const value = { classes: NULL | BOOLEAN | NUMBER | STRING, objects: containers };
    heap.put(heap.field(containers[0], ANY_KEY), value);
    heap.put(heap.field(containers[1], ITEMS), value);
    return value;
  }
}
