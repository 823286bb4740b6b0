// This file carries out one entry of the built-in table on the heap of the proven analysis. The
// caller must know that the callee is that built-in, and that it is intact.
import {
  argumentCountOf,
  callbackOf,
  remembersLastMatch,
  writesReceiver,
  type Callback,
} from '../../../builtins/calling.js';
import {
  useAt,
  type ArgumentUse,
  type Builtin,
  type Result,
} from '../../../builtins/entries/entry.js';
import { BUILTINS, rootOf } from '../../../builtins/table.js';
import type { Step } from '../../../cfg/step.js';
import {
  BOOLEAN,
  NULL,
  NULLISH,
  NUMBER,
  OBJECT,
  STRING,
  SYMBOL,
  UNDEFINED,
} from '../../../domain/value.js';
import { literalValue, unwrap } from '../../../syntax/tree/dialect.js';
import { ANY_KEY, ITEMS, TARGET } from '../../model/keys.js';
import { isOfType, kindMadeBy } from '../../model/kinds.js';
import type { HeapObject } from '../../model/memory.js';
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
  unionOf,
  without,
  withoutPrimitives,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { newBytes } from './bytes.js';
import { call, type Handover } from './calls.js';
import { convert, inspect, serialize, usersOf } from './conversions.js';
import { allItems, arrayOf, listedItems, pairsOf } from './iteration.js';
import { foldedResult, namesIn } from './known-results.js';
import {
  forEachOwn,
  getProperty,
  hasIntactPrimitives,
  isIntact,
  itemsOf,
  ownValues,
} from './properties.js';
import { wrapperOf } from './reflection.js';
import { isSafeCall } from './safety.js';
import { applySpecial } from './special-builtins.js';

const INDEX = ofPrimitives(NUMBER);

export function applyBuiltin(
  at: Evaluation,
  fn: HeapObject,
  receiver: Refs,
  args: Arguments,
  handover: Handover,
  isNew: boolean,
): Refs {
  const { name } = fn;
  const builtin = BUILTINS.get(name);
  const isInvokedRightly =
    builtin && (builtin.invoked === 'either' || isNew === (builtin.invoked === 'new'));
  const isRedirected =
    builtin?.isFactory &&
    (hasUnknown(receiver) || receiver.objects.some((type) => type.name !== rootOf(name)));
  let result: Refs | null = null;
  if (isInvokedRightly && !isRedirected) {
    at.site.mayThrow ||= !isSafeCall(name, builtin, receiver, args);
    if (builtin.reads) at.readWorld();
    at.site.prints ||= rootOf(name) === 'console';
    result = builtin.special
      ? applySpecial(at, { name, builtin, receiver, args, handover })
      : new Application(at, name, builtin, receiver, args, handover).run();
  }
  if (result && at.folds) result = foldedResult(at, name, receiver, args) ?? result;
  // A function of a namespace does nothing with the namespace.
  const self = name.includes('.prototype.') || !builtin || isRedirected ? receiver : NO_REFS;
  return result ?? at.unknown(self, argumentsFrom(args, 0));
}

class Application {
  readonly #at: Evaluation;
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
  #wrappers = NO_REFS;
  #isUnknown = false;

  constructor(
    at: Evaluation,
    name: string,
    builtin: Builtin,
    receiver: Refs,
    args: Arguments,
    handover: Handover,
  ) {
    this.#at = at;
    this.#name = name;
    this.#builtin = builtin;
    this.#receiver = receiver;
    this.#args = args;
    this.#argumentSteps = handover.args ?? null;
    this.#via = typeof handover.receiver === 'object' ? handover.receiver : null;
  }

  /** Null if the call has to count as unknown code. */
  run(): Refs | null {
    const at = this.#at;
    const { self, returns = UNDEFINED } = this.#builtin;
    const { list, more } = this.#args;
    this.#takeReceiver();
    const count = argumentCountOf(this.#builtin, list.length, more !== null);
    for (let index = 0; index < count; index++)
      this.#takeArgument(useAt(this.#builtin, index), list[index] ?? more, index);
    const callback = callbackOf(this.#builtin);
    if (callback) this.#callBack(callback);
    if (this.#isUnknown) return null;
    const holdsNumbers = kindMadeBy(this.#name) === 'bytes';
    if (self === 'join' || holdsNumbers) convert(at, union(this.#items, this.#results));
    if (writesReceiver(this.#builtin)) {
      for (const collection of this.#collections) {
        at.site.mayThrow ||= collection.isFrozen;
        at.write(at.field(collection, ITEMS), holdsNumbers ? NO_REFS : this.#items, this.#via);
      }
    }
    return typeof returns === 'number' ? ofPrimitives(returns) : this.#result(returns);
  }

  #takeReceiver(): void {
    const at = this.#at;
    const receiver = this.#receiver;
    const { self } = this.#builtin;
    if (!self) return;
    if (self === 'convert') return convert(at, receiver);
    if (self === 'keys') return forEachOwn(at, receiver, null);
    if (self === 'pattern') return this.#takeArgument('pattern', receiver, 0);
    const type = rootOf(this.#name);
    // `concat` would take an `arguments` object as one item.
    const isWhole = ({ kind }: HeapObject): boolean =>
      kind === 'arguments' && useAt(this.#builtin, 0) === 'concat';
    this.#collections = receiver.objects.filter(
      (object) => isOfType(object.kind, type) && !isWhole(object),
    );
    const others = {
      classes: receiver.classes & ~NULLISH,
      objects: receiver.objects.filter((object) => !this.#collections.includes(object)),
    };
    this.#isUnknown ||= hasUnknown(receiver) || !hasIntactPrimitives(at, receiver);
    if (others.classes !== 0 || others.objects.length > 0) this.#takeOtherReceivers(others, type);
    for (const collection of this.#collections) {
      this.#isUnknown ||=
        !isIntact(at, collection) ||
        // A function stored under a computed key may have replaced the collection's `constructor`.
        // A whole program is assumed not to do that.
        (!at.heap.whole && usersOf(at.look(at.field(collection, ANY_KEY))).objects.length > 0);
      this.#items = union(this.#items, itemsOf(at, collection, this.#via));
    }
  }

  /**
   * The methods of arrays read anything that has a length. Most other methods throw on a receiver
   * of another type.
   */
  #takeOtherReceivers(others: Refs, type: string): void {
    const at = this.#at;
    const { self, returns } = this.#builtin;
    const onlyReads =
      self === 'read' &&
      useAt(this.#builtin, 0) !== 'concat' &&
      !String(returns).endsWith('iterator');
    if (type !== 'Array' || !onlyReads) {
      this.#isUnknown ||=
        type === 'Array' ||
        this.#builtin.isGeneric === true ||
        !others.objects.every((object) => at.isKnown(object));
      return;
    }
    convert(at, getProperty(at, others, 'length'));
    this.#take(getProperty(at, others, ITEMS));
    // A callback would be handed a primitive's wrapper.
    this.#wrappers = wrapperOf(at, others);
  }

  #takeArgument(use: ArgumentUse, value: Refs, index: number): void {
    const at = this.#at;
    switch (use) {
      case 'convert':
        return convert(at, value);
      case 'primitive':
        this.#isUnknown ||= hasObjects(value);
        return convert(at, ofPrimitives(value.classes & ~OBJECT));
      case 'pattern':
        return this.#runPattern(value);
      case 'item':
        return this.#take(value);
      case 'concat':
        for (const object of value.objects)
          this.#isUnknown ||=
            object.kind !== 'array' &&
            (getProperty(at, only(object), '@@isConcatSpreadable').classes & ~UNDEFINED) !== 0;
        return this.#take(this.#flatten(value));
      case 'iterate':
        return this.#take(allItems(at, without(value, NULLISH)));
      case 'pairs':
        return this.#take(getProperty(at, allItems(at, without(value, NULLISH)), ITEMS));
      case 'list':
        return this.#take(listedItems(at, value));
      case 'keys':
        return forEachOwn(at, value, null);
      case 'values':
        return this.#take(ownValues(at, value));
      case 'inspect':
        if (index > 0 && this.#mayFormat()) {
          convert(at, value);
          serialize(at, value);
        }
        return inspect(at, value);
      case 'serialize':
        return serialize(at, value);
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
    const at = this.#at;
    this.#isUnknown ||= hasUnknown(value) || !isIntact(at, at.realm.object('RegExp.prototype'));
    convert(at, ofPrimitives(value.classes & ~OBJECT));
    for (const object of value.objects) {
      this.#isUnknown ||= object.kind !== 'regexp' || !isIntact(at, object);
      const made = object.site?.step;
      if (made?.op === 'regexp' && !remembersLastMatch(made.detail)) continue;
      const lastIndex = at.field(object, ITEMS);
      at.read(lastIndex);
      at.write(lastIndex, NO_REFS);
      at.site.mayThrow ||= object.isFrozen;
    }
  }

  /**
   * The values, with each array among them replaced by its elements. A deep flattening may stop at
   * any depth.
   */
  #flatten(values: Refs, isDeep = false): Refs {
    const at = this.#at;
    let flat: Refs = isDeep
      ? values
      : { ...values, objects: values.objects.filter(({ kind }) => kind !== 'array') };
    const objects = new Set(values.objects);
    for (const object of objects) {
      const items = !isIntact(at, object)
        ? at.observe()
        : object.kind === 'array'
          ? itemsOf(at, object)
          : NO_REFS;
      flat = union(flat, items);
      if (isDeep) for (const inner of items.objects) objects.add(inner);
    }
    return hasUnknown(flat) ? union(flat, at.observe()) : flat;
  }

  #callBack({ use, index, parameters }: Callback): void {
    const at = this.#at;
    const given = argumentAt(this.#args, index);
    const items = union(this.#items, UNDEFINED_REFS);
    const self = this.#builtin.self ? union(this.#receiver, this.#wrappers) : UNDEFINED_REFS;
    const isOptional = use === 'compare' || use === 'replace' || this.#builtin.isFactory;
    const callback = isOptional ? withoutPrimitives(given) : given;
    const invoke = (args: Arguments): Refs =>
      call(at, callback, this.#callbackThis, args, { calleeStep: this.#argumentSteps?.[index] });
    const passed = (total = NO_REFS): Arguments => {
      const values = { item: items, index: INDEX, receiver: self, total };
      return argumentsOf(...parameters.map((parameter) => values[parameter]));
    };

    if (use === 'replace') {
      this.#isUnknown ||= callback.objects.some(
        ({ kind }) => kind !== 'function' && kind !== 'bound' && kind !== 'builtin',
      );
      return convert(
        at,
        invoke({
          list: [ofPrimitives(STRING)],
          more: union(ofPrimitives(STRING | NUMBER), this.#groups()),
        }),
      );
    }
    if (use === 'compare')
      return convert(at, union(invoke(passed()), given.classes & UNDEFINED ? items : NO_REFS));
    if (use === 'reduce') {
      // Each total is fed back in, so totals collect in a holder that this site watches.
      const totals = at.field(at.allocate('plain', 'totals'), ITEMS);
      at.put(totals, invoke(passed(union(items, at.look(totals)))));
      this.#results = totals.refs;
      return;
    }
    // A Map or Set visits what is added meanwhile.
    at.site.mayHang ||= use === 'visit-entry';
    this.#results = union(
      invoke(passed()),
      isOptional && given.classes & UNDEFINED ? items : NO_REFS,
    );
  }

  /** The named groups of a match. */
  #groups(): Refs {
    const groups = this.#at.allocate('plain', 'groups', ofPrimitives(NULL));
    this.#at.put(this.#at.field(groups, ANY_KEY), ofPrimitives(STRING | UNDEFINED));
    return only(groups);
  }

  #result(result: Result): Refs {
    const at = this.#at;
    const items = this.#items;
    switch (result) {
      case 'self':
        // A primitive would come back wrapped.
        return union(withoutPrimitives(this.#receiver), wrapperOf(at, this.#receiver));
      case 'view':
        return withoutPrimitives(this.#receiver);
      case 'item':
        return union(items, UNDEFINED_REFS);
      case 'total':
        return union(items, this.#results);
      case 'items':
        return arrayOf(at, items);
      case 'flat-items':
        return arrayOf(at, this.#flatten(items, true));
      case 'results':
        return arrayOf(at, this.#results);
      case 'flat-results':
        return arrayOf(at, this.#flatten(this.#results));
      case 'strings':
        return arrayOf(
          at,
          useAt(this.#builtin, 0) === 'keys'
            ? namesIn(at, argumentAt(this.#args, 0))
            : ofPrimitives(STRING),
        );
      case 'keys':
        return arrayOf(at, ofPrimitives(STRING | SYMBOL));
      case 'pairs':
        return arrayOf(at, pairsOf(at, items));
      case 'match':
        return this.#match();
      case 'json':
        return this.#json();
      case 'iterator':
      case 'pair-iterator': {
        const iterator = at.allocate('iterator');
        at.put(at.field(iterator, TARGET), { classes: 0, objects: this.#collections });
        at.put(
          at.field(iterator, ITEMS),
          result === 'iterator'
            ? union(items, this.#builtin.self === 'convert' ? ofPrimitives(STRING) : INDEX)
            : pairsOf(at, items),
        );
        return only(iterator);
      }
      case 'record':
        // Keys and values are not told apart, so all the items count as keys too.
        convert(at, items);
        return this.#filled(at.allocate('plain'), ANY_KEY);
      case 'instance':
        return this.#instance();
    }
  }

  #instance(): Refs {
    const at = this.#at;
    const kind = kindMadeBy(this.#name);
    const prototypes = this.#builtin.self
      ? unionOf(this.#collections.map(({ prototype }) => at.look(prototype)))
      : at.realm.prototypeOfType(this.#name);
    return kind === 'bytes'
      ? newBytes(at, prototypes)
      : this.#filled(at.allocate(kind, this.#name, prototypes), ITEMS);
  }

  #filled(object: HeapObject, key: string): Refs {
    if (!isIntact(this.#at, object)) this.#at.unknown(this.#items);
    this.#at.put(this.#at.field(object, key), this.#items);
    return only(object);
  }

  #match(): Refs {
    const at = this.#at;
    const match = arrayOf(at, ofPrimitives(STRING | UNDEFINED));
    const extras = {
      index: INDEX,
      input: ofPrimitives(STRING),
      groups: union(this.#groups(), UNDEFINED_REFS),
    };
    for (const [key, refs] of Object.entries(extras)) {
      const place = at.field(match.objects[0], key);
      place.isAlwaysPresent = true;
      at.put(place, union(refs, UNDEFINED_REFS));
    }
    return union(match, ofPrimitives(NULL));
  }

  #json(): Refs {
    const at = this.#at;
    const containers = [at.allocate('plain'), at.allocate('array')];
    const value = { classes: NULL | BOOLEAN | NUMBER | STRING, objects: containers };
    at.put(at.field(containers[0], ANY_KEY), value);
    at.put(at.field(containers[1], ITEMS), value);
    return value;
  }
}
