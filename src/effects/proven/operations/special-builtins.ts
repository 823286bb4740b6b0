// This file models the built-ins whose behaviour the table cannot describe. It needs an intact
// built-in whose entry is `special`. Each model gives null where the call has to count as unknown
// code.
import type { Builtin } from '../../../builtins/entries/entry.js';
import { NULLISH, OBJECT, STRING, UNDEFINED } from '../../../domain/value.js';
import { BOUND, BOUND_ARGUMENTS, TARGET } from '../../model/keys.js';
import type { HeapObject } from '../../model/memory.js';
import {
  argumentAt,
  argumentsFrom,
  argumentsOf,
  hasObjects,
  hasUnknown,
  NO_ARGUMENTS,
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
import { newView } from './bytes.js';
import { call, spreadOf, type Handover } from './calls.js';
import { convert, convertErrorText } from './conversions.js';
import { advance, allItems, arrayOf, iteratorResult } from './iteration.js';
import { awaited, newPromise, react, touch } from './promises.js';
import {
  getProperty,
  hasIntactPrimitives,
  isIntact,
  readChain,
  setProperty,
} from './properties.js';
import { reflect } from './reflection.js';
import { clearTimer, startTimer } from './timers.js';

/** One call of a built-in. */
export interface BuiltinCall {
  readonly name: string;
  readonly builtin: Builtin;
  readonly receiver: Refs;
  readonly args: Arguments;
  readonly handover: Handover;
}

export function applySpecial(at: Evaluation, made: BuiltinCall): Refs | null {
  const result = specialResult(at, made);
  const { returns } = made.builtin;
  return result && typeof returns === 'number' ? ofPrimitives(returns) : result;
}

function specialResult(at: Evaluation, made: BuiltinCall): Refs | null {
  const { name, builtin, receiver, args } = made;
  const special = builtin.special!;
  const first = argumentAt(args, 0);
  const areAll = (refs: Refs, isRight: (object: HeapObject) => boolean): boolean =>
    !hasUnknown(refs) && refs.objects.every((object) => isRight(object) && isIntact(at, object));

  switch (special) {
    case 'call':
      return call(at, receiver, first, { list: args.list.slice(1), more: args.more });
    case 'apply':
      return call(at, receiver, first, spreadOf(at, argumentAt(args, 1)));
    case 'bind': {
      const bound = at.allocate('bound');
      for (const key of ['name', 'length']) getProperty(at, receiver, key);
      at.put(at.field(bound, TARGET), receiver);
      at.put(at.field(bound, BOUND), first);
      // Even an argument that has no value yet shifts the others.
      if (args.list.length > 1 || args.more)
        at.put(at.field(bound, BOUND_ARGUMENTS), union(argumentsFrom(args, 1), UNDEFINED_REFS));
      return only(bound);
    }
    case 'source':
      convert(at, receiver);
      return ofPrimitives(STRING);
    case 'tag':
      getProperty(at, without(receiver, NULLISH), '@@toStringTag');
      return ofPrimitives(STRING);
    case 'error-text':
      convertErrorText(at, withoutPrimitives(receiver));
      return ofPrimitives(STRING);
    case 'stack-trace':
      convertErrorText(at, withoutPrimitives(first));
      setProperty(at, withoutPrimitives(first), 'stack', ofPrimitives(STRING));
      return UNDEFINED_REFS;
    case 'has-instance':
      if (!areAll(receiver, ({ kind }) => kind !== 'bound')) return null;
      getProperty(at, withoutPrimitives(receiver), 'prototype');
      readChain(at, first);
      return NO_REFS;
    case 'new-view':
      return newView(at, name, args);
    case 'timer':
      return startTimer(at, builtin, args);
    case 'clear-timer':
      return clearTimer(at, first);
    case 'step':
      if (!areAll(receiver, ({ kind }) => kind === 'iterator' || kind === 'generator')) return null;
      // One model serves `next`, `return` and `throw`.
      at.site.mayThrow = true;
      at.throws(first);
      return iteratorResult(
        at,
        unionOf(receiver.objects.map((iterator) => advance(at, iterator, first))),
      );
    case 'new-promise': {
      const resolver = at.allocate('resolver');
      const promise = newPromise(at, NO_REFS);
      at.put(at.field(resolver, TARGET), promise);
      call(at, first, UNDEFINED_REFS, argumentsOf(only(resolver), only(resolver)), {
        timing: 'caught',
      });
      return promise;
    }
    case 'resolve':
      // A promise is given back as it is.
      return union(newPromise(at, first), {
        classes: first.classes & OBJECT,
        objects: first.objects.filter(({ kind }) => kind === 'promise'),
      });
    case 'reject':
      at.throws(first);
      return newPromise(at, NO_REFS);
    case 'all':
    case 'race': {
      // An exception from a user's iterator would become a rejection.
      if (!areAll(first, ({ kind }) => kind === 'array' || kind === 'set')) return null;
      const values = awaited(at, allItems(at, first));
      return newPromise(at, special === 'all' ? arrayOf(at, values) : values);
    }
    case 'then':
    case 'catch':
    case 'finally':
      // `catch` and `finally` look for a `then` on anything, even a primitive.
      return areAll(receiver, ({ kind }) => kind === 'promise') && hasIntactPrimitives(at, receiver)
        ? chain(at, special, receiver, first, argumentAt(args, 1))
        : null;
    default:
      return reflect(at, special, made);
  }
}

function chain(
  at: Evaluation,
  method: 'then' | 'catch' | 'finally',
  promises: Refs,
  first: Refs,
  second: Refs,
): Refs {
  const values = unionOf(promises.objects.map((promise) => touch(at, promise)));
  const onRejected = withoutPrimitives(method === 'then' ? second : first);
  const results = [
    method === 'then'
      ? react(at, withoutPrimitives(first), argumentsOf(union(values, ofPrimitives(UNDEFINED))))
      : NO_REFS,
    hasObjects(onRejected)
      ? react(at, onRejected, method === 'finally' ? NO_ARGUMENTS : argumentsOf(at.caught()))
      : NO_REFS,
    method !== 'then' || first.classes !== 0 ? values : NO_REFS,
  ];
  if (at.site.unknown !== 'none') at.escape(promises);
  return newPromise(at, unionOf(results));
}
