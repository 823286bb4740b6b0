// What each operation does to the heap.
import { firstArgumentOf, type Lookup, type Step, type StepOf } from '../../cfg/step.js';
import { thisBodyOf } from '../../syntax/scope.js';
import { operatorRunsCode, operatorThrows } from '../values/operators.js';
import { stepValue } from '../values/transfer.js';
import { BOOLEAN, NULLISH, REFERENCE, STRING } from '../values/value.js';
import { argumentsOfSteps, call, construct, initializeFromParent } from './calls.js';
import { callHook, convert, keyOf } from './conversions.js';
import type { Heap } from './heap.js';
import {
  arrayOf,
  closeIterator,
  nextItem,
  openIterator,
  readKeys,
  remainingItems,
} from './iteration.js';
import { createClass, defineMember, finishClass } from './members.js';
import type { Site } from './model.js';
import { awaited } from './promises.js';
import { deleteProperty, forEachOwn, getProperty, setProperty, walkChain } from './properties.js';
import { noteRedefinitions } from './reflection.js';
import {
  argumentsFrom,
  hasUnknown,
  NO_REFS,
  ofPrimitives,
  only,
  toValue,
  UNDEFINED_REFS,
  union,
  unionOf,
  UNKNOWN,
  withoutPrimitives,
  type Refs,
} from './refs.js';

export function evaluate(heap: Heap, site: Site): Refs {
  const { step, routine } = site;
  const input = (index: number): Refs => heap.refsOf(step.inputs[index]);
  switch (step.op) {
    case 'write':
      heap.put(heap.variable(step.detail), input(0));
      if (step.detail.isExported) heap.export(input(0));
      return NO_REFS;
    case 'load':
    case 'store':
      return lookUp(heap, step.detail, step.op === 'store' ? input(0) : null);
    case 'parameter':
      return heap.look(routine.parameters[step.detail]);
    case 'rest-parameter':
    case 'arguments': {
      const list = arrayOf(heap, heap.look(routine.allArguments));
      if (step.op === 'arguments') exposeArguments(heap, list);
      site.isFresh = true;
      return list;
    }
    case 'this':
      return receiverOf(heap);
    case 'super': {
      const homes = heap.look(heap.thisOwner(routine).home);
      const isKnown = !hasUnknown(homes) && homes.objects.every((home) => heap.isKnown(home));
      return isKnown
        ? unionOf(homes.objects.map(({ prototype }) => heap.look(prototype)))
        : UNKNOWN;
    }
    case 'meta':
      return step.detail === 'new.target'
        ? union(heap.look(heap.thisOwner(routine).newTarget), UNDEFINED_REFS)
        : UNKNOWN;
    case 'unary':
    case 'binary':
    case 'concat':
      return operate(heap, step);
    case 'get':
    case 'set':
    case 'delete':
      return access(heap, step);
    case 'require-object':
      site.mayThrow = (input(0).classes & NULLISH) !== 0;
      return NO_REFS;
    case 'call':
    case 'invoke':
    case 'new':
    case 'super-call':
      return invoke(heap, step);
    case 'array':
      site.isFresh = true;
      return arrayOf(heap, unionOf(step.inputs.map((_, index) => input(index))));
    case 'object':
    case 'regexp':
      site.isFresh = true;
      return only(heap.allocate(step.op === 'object' ? 'plain' : 'regexp'));
    case 'function':
      return heap.functionValue(step.detail);
    case 'class':
      return createClass(heap, step);
    case 'define':
      defineMember(heap, step);
      return NO_REFS;
    case 'finish-class':
      return finishClass(heap, step);
    case 'copy':
      forEachOwn(heap, input(1), (key, values) =>
        input(0).objects.forEach((target) => heap.put(heap.field(target, key), values)),
      );
      if (hasUnknown(input(0))) heap.unknown(input(1));
      return NO_REFS;
    case 'iterate':
      if (step.detail === 'keys') readKeys(heap, input(0));
      return step.detail === 'keys'
        ? input(0)
        : step.detail === 'async'
          ? heap.unknown(input(0))
          : openIterator(heap, input(0));
    case 'next':
      if (step.inputs[0].detail !== 'keys') return union(nextItem(heap, input(0)), UNDEFINED_REFS);
      readKeys(heap, input(0));
      return ofPrimitives(STRING);
    case 'drain':
      return remainingItems(heap, input(0));
    case 'close':
      return closeIterator(heap, input(0));
    case 'await':
      site.mayThrow = true;
      // While the root waits, the rest of the file can run.
      if (routine.isRoot && heap.territory.isPartial) heap.unknown();
      return awaited(heap, input(0));
    case 'yield':
      return suspend(heap, step);
    case 'return':
      heap.put(routine.returned, step.inputs.length > 0 ? input(0) : UNDEFINED_REFS);
      return NO_REFS;
    case 'throw':
      heap.put(heap.thrown, input(0));
      return NO_REFS;
    case 'caught':
      return heap.caught();
    case 'export-default':
      heap.export(input(0));
      return NO_REFS;
    case 'imported':
      return UNKNOWN;
    case 'acquire':
    case 'dispose':
    case 'import':
    case 'opaque':
      return heap.unknown(...step.inputs.map((_, index) => input(index)));
    case 'suspend':
    case 'statement':
    case 'constant':
    case 'read':
    case 'check':
    case 'branch':
    case 'jump':
    case 'loop':
    case 'dispatch':
      return NO_REFS;
  }
}

function lookUp(heap: Heap, { name, isDynamic, binding }: Lookup, stored: Refs | null): Refs {
  const builtin = binding ? null : heap.realm.global(name);
  if (builtin && !isDynamic && !stored) return only(builtin);
  if (binding) heap.variable(binding);
  const value = stored ? heap.unknown(stored) : heap.observe();
  return builtin ? union(value, only(builtin)) : value;
}

function exposeArguments(heap: Heap, list: Refs): void {
  const { body } = heap.site.routine;
  // Whoever has the object has the parameters that it aliases, and in sloppy code the function too.
  if (body.bindings.some(({ kind, exposure }) => kind === 'parameter' && exposure))
    heap.escape(list);
  if (!body.isStrict && /\bcallee\b/.test(heap.file.source.source ?? ''))
    heap.escape(union(list, heap.functionValue(body)));
}

function receiverOf(heap: Heap): Refs {
  const owner = heap.thisOwner(heap.site.routine);
  const { parent, isStrict, isDerivedConstructor } = owner.body;
  if (!parent) return UNKNOWN;
  // Until some other code has called `super`, an arrow in a constructor has no `this`.
  if (owner.body.isArrow && thisBodyOf(owner.body).isDerivedConstructor) heap.observe();
  heap.site.mayThrow = isDerivedConstructor;
  const receiver = heap.look(owner.receiver);
  // Sloppy code gets the global object, or a wrapper, in place of a primitive.
  return isStrict || receiver.classes === 0 ? receiver : union(receiver, UNKNOWN);
}

function operate(heap: Heap, step: Step & { op: 'unary' | 'binary' | 'concat' }): Refs {
  const operands = step.inputs.map((each) => heap.refsOf(each));
  const values = operands.map(toValue);
  if (step.op !== 'concat') {
    heap.site.mayThrow = operatorThrows(step.detail, values);
    if (step.detail === 'in')
      getProperty(heap, withoutPrimitives(operands[1]), convertedKey(heap, null, step.inputs[0]), {
        skipsGetters: true,
      });
    else if (step.detail === 'instanceof') testInstance(heap, operands[0], operands[1]);
    else if (operatorRunsCode(step.detail, values)) convert(heap, unionOf(operands));
  }
  return ofPrimitives(stepValue(step, values).classes & ~REFERENCE);
}

function testInstance(heap: Heap, value: Refs, types: Refs): void {
  if (hasUnknown(types)) heap.unknown(value);
  for (const type of types.objects) {
    if (type.kind === 'bound' || !heap.isKnown(type)) heap.unknown(value, only(type));
    callHook(heap, type, '@@hasInstance', value);
    getProperty(heap, only(type), 'prototype');
  }
  if (hasUnknown(value) || !value.objects.every((object) => walkChain(heap, object, () => false)))
    heap.observe();
}

function convertedKey(heap: Heap, name: string | null, key: Step | undefined): string {
  if (key) convert(heap, withoutPrimitives(heap.refsOf(key)));
  return keyOf(heap, name, key);
}

function access(heap: Heap, step: StepOf<'get' | 'set' | 'delete'>): Refs {
  const [via] = step.inputs;
  const subject = heap.refsOf(via);
  const key = convertedKey(heap, step.detail, step.inputs[step.op === 'set' ? 2 : 1]);
  if (via.op === 'super') {
    const receiver = heap.refsOf(via.inputs[0]);
    return step.op === 'get'
      ? getProperty(heap, subject, key, { receiver })
      : heap.unknown(receiver, ...step.inputs.slice(1).map((each) => heap.refsOf(each)));
  }
  if (step.op === 'get') return getProperty(heap, subject, key, { via });
  if (step.op === 'set') setProperty(heap, subject, key, heap.refsOf(step.inputs[1]), via);
  else deleteProperty(heap, subject, key, via);
  return ofPrimitives(BOOLEAN);
}

function invoke(heap: Heap, step: StepOf<'call' | 'invoke' | 'new' | 'super-call'>): Refs {
  const [calleeStep, receiverStep] = step.inputs;
  const written = step.inputs.slice(firstArgumentOf(step));
  const { args, steps } = argumentsOfSteps(heap, written);
  noteRedefinitions(heap, step, written);
  if (step.op === 'super-call') {
    const owner = heap.thisOwner(heap.site.routine);
    if (owner.isRoot) return heap.unknown(argumentsFrom(args, 0));
    const instance = heap.look(owner.receiver);
    const construction = {
      instance,
      newTarget: heap.look(owner.newTarget),
      args,
      handover: { receiver: owner === heap.site.routine ? ('super' as const) : null, args: steps },
    };
    const replacements = unionOf(
      heap
        .look(owner.ownClass)
        .objects.map((type) => initializeFromParent(heap, type, construction)),
    );
    heap.put(owner.receiver, replacements);
    heap.put(owner.returned, replacements);
    heap.site.mayThrow = true;
    return union(instance, replacements);
  }
  const callee = heap.refsOf(calleeStep);
  heap.site.mayHang ||= hasUnknown(callee) && mayBeOfFile(heap, calleeStep);
  if (step.op === 'new') return construct(heap, callee, args, { calleeStep, args: steps });
  if (step.op === 'call')
    return call(heap, callee, UNDEFINED_REFS, args, { calleeStep, args: steps });

  const via = receiverStep.op === 'super' ? receiverStep.inputs[0] : receiverStep;
  const receivers = heap.refsOf(via);
  // Had the receiver been nullish, the lookup of the method would have thrown.
  const receiver =
    receivers.classes & NULLISH
      ? { ...receivers, classes: receivers.classes & ~NULLISH }
      : receivers;
  const isMixed =
    receiver.objects.length + Number(receiver.classes !== 0) > 1 &&
    callee.objects.length + Number(hasUnknown(callee)) > 1;
  if (!isMixed || calleeStep.op !== 'get' || calleeStep.detail === null || via !== receiverStep)
    return call(heap, callee, receiver, args, { receiver: via, args: steps });

  // Each receiver calls only the methods that it has itself.
  const each = [
    ...receiver.objects.map(only),
    ...(receiver.classes ? [ofPrimitives(receiver.classes)] : []),
  ];
  const key = keyOf(heap, calleeStep.detail, undefined);
  return unionOf(
    each.map((self) =>
      call(heap, getProperty(heap, self, key, { via }), self, args, { receiver: via, args: steps }),
    ),
  );
}

/** Whether a callee may be a function from the rest of the file, whose loops are out of sight. */
function mayBeOfFile({ territory }: Heap, callee: Step): boolean {
  if (!territory.isPartial) return false;
  while (callee.op === 'get') callee = callee.inputs[0];
  if (callee.op !== 'read') return callee.op === 'this' || callee.op === 'super';
  const { detail: binding } = callee;
  return binding.kind === 'self' || (binding.kind !== 'import' && territory.isOuter(binding));
}

function suspend(heap: Heap, step: StepOf<'yield'>): Refs {
  const { site } = heap;
  const { routine } = site;
  const value = heap.refsOf(step.inputs[0]);
  const sent = union(heap.look(routine.sent), UNDEFINED_REFS);
  site.mayThrow = true;
  if (routine.body.isAsync || routine.isRoot) return heap.unknown(value);
  if (!step.detail) {
    heap.put(routine.returned, value);
    return sent;
  }
  const iterators = openIterator(heap, value);
  const items = unionOf([
    remainingItems(heap, iterators, sent),
    closeIterator(heap, iterators, 'return', sent),
    closeIterator(heap, iterators, 'throw', sent),
  ]);
  heap.put(routine.returned, items);
  // A user's iterator has its result objects handed on as they are, getters and all.
  if (hasUnknown(iterators) || iterators.objects.some(({ kind }) => kind === 'plain'))
    heap.unknown(iterators, heap.functionValue(routine.body));
  return union(items, UNDEFINED_REFS);
}
