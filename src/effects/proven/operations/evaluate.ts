// This file applies one step to the heap of the proven analysis, and gives the values of that step.
// Its inputs may still grow, so the solver must evaluate the site again whenever something that it
// looked at changes.
import { GLOBAL_OBJECT, moduleNamed } from '../../../builtins/names.js';
import { requiredBy } from '../../../cfg/definitions.js';
import { firstArgumentOf, type Step, type StepOf } from '../../../cfg/step.js';
import { operatorRunsCode, operatorThrows } from '../../../domain/operators.js';
import { stepValue } from '../../../domain/steps.js';
import { BOOLEAN, NULLISH, REFERENCE } from '../../../domain/value.js';
import { thisBodyOf } from '../../../syntax/binding/scope.js';
import { ITEMS } from '../../model/keys.js';
import { Tuple } from '../../model/memory.js';
import {
  argumentsFrom,
  hasUnknown,
  NO_REFS,
  ofConstant,
  ofPrimitives,
  only,
  toValue,
  UNDEFINED_REFS,
  union,
  unionOf,
  UNKNOWN,
  without,
  withoutPrimitives,
  type Arguments,
  type Refs,
} from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { argumentsIn, countsIn, MAX_POSITIONS, putTuple } from '../state/tuples.js';
import { argumentsOfSteps, call, construct, initializeFromParent } from './calls.js';
import { callHook, convert, keysOf } from './conversions.js';
import { importedValue, isRealRequire, lookUp, moduleValue, withExit } from './globals.js';
import {
  arrayOf,
  closeIterator,
  nextItem,
  openIterator,
  readKeys,
  remainingItems,
} from './iteration.js';
import { foldedOperator, namesIn, valueOfRefs } from './known-results.js';
import { createClass, defineMember, finishClass } from './members.js';
import { awaited } from './promises.js';
import {
  deleteProperty,
  forEachOwn,
  getProperty,
  prototypesOf,
  readChain,
  setProperty,
} from './properties.js';

export function evaluate(at: Evaluation): Refs {
  const { site } = at;
  const { step, routine } = site;
  const input = (index: number): Refs => at.refsOf(step.inputs[index]);
  const { whole } = at.heap;
  const linked = whole?.evaluateLink(at);
  if (linked) return linked;
  switch (step.op) {
    case 'write':
      if (whole) return whole.write(at, step, input(0));
      at.put(at.heap.variable(step.detail), input(0));
      if (step.detail.isExported) at.heap.escape.export(input(0), site);
      return NO_REFS;
    case 'load':
    case 'store':
      return lookUp(at, step.detail, step.op === 'store' ? input(0) : null);
    case 'parameter':
      return at.look(routine.parameters[step.detail]);
    case 'rest-parameter':
    case 'arguments':
      site.isFresh = true;
      return step.op === 'arguments' ? argumentsObject(at) : restParameter(at, step.detail);
    case 'this':
      return receiverOf(at);
    case 'super': {
      const homes = at.look(at.heap.thisOwner(routine).origin.home);
      const isKnown = !hasUnknown(homes) && homes.objects.every((home) => at.isKnown(home));
      return isKnown ? unionOf(homes.objects.map((home) => prototypesOf(at, home))) : UNKNOWN;
    }
    case 'meta':
      return step.detail === 'new.target'
        ? union(at.look(at.heap.thisOwner(routine).newTarget), UNDEFINED_REFS)
        : UNKNOWN;
    case 'unary':
    case 'binary':
    case 'concat':
      return operate(at, step);
    case 'get':
    case 'set':
    case 'delete':
      return access(at, step);
    case 'require-object':
      site.mayThrow = (input(0).classes & NULLISH) !== 0;
      return NO_REFS;
    case 'call':
    case 'invoke':
    case 'new':
    case 'super-call':
      return invoke(at, step);
    case 'array':
      site.isFresh = true;
      return listOf(
        at,
        { list: step.inputs.map((_, index) => input(index)), more: null },
        step.inputs.every(({ op }) => op !== 'drain'),
      );
    case 'object':
    case 'regexp':
      site.isFresh = true;
      return only(at.allocate(step.op === 'object' ? 'plain' : 'regexp'));
    case 'function':
      return step.detail === routine.body
        ? at.heap.functionOf(routine)
        : only(at.heap.closureIn(routine, step.detail));
    case 'class':
      return createClass(at, step);
    case 'define':
      defineMember(at, step);
      return NO_REFS;
    case 'finish-class':
      return finishClass(at, step);
    case 'copy':
      forEachOwn(at, input(1), (key, values) =>
        input(0).objects.forEach((target) => at.put(at.field(target, key), values)),
      );
      if (hasUnknown(input(0))) at.unknown(input(1));
      return NO_REFS;
    case 'iterate':
      if (step.detail === 'keys') readKeys(at, input(0));
      return step.detail === 'keys'
        ? input(0)
        : step.detail === 'async'
          ? at.unknown(input(0))
          : openIterator(at, input(0));
    case 'next':
      if (step.inputs[0].detail !== 'keys') return union(nextItem(at, input(0)), UNDEFINED_REFS);
      readKeys(at, input(0));
      return namesIn(at, input(0), true);
    case 'drain':
      return remainingItems(at, input(0));
    case 'close':
      return closeIterator(at, input(0));
    case 'await':
      site.mayThrow = true;
      // While the root waits, the rest of the file can run.
      if (routine.isRoot && at.heap.territory.isPartial) at.unknown();
      return awaited(at, input(0));
    case 'yield':
      return suspend(at, step);
    case 'return':
      at.put(routine.returned, step.inputs.length > 0 ? input(0) : UNDEFINED_REFS);
      return NO_REFS;
    case 'throw':
      at.throws(input(0));
      return NO_REFS;
    case 'caught':
      return at.caught();
    case 'export-default':
      if (!whole) at.heap.escape.export(input(0), site);
      return NO_REFS;
    case 'imported':
      return importedValue(at, step);
    case 'import':
      return moduleValue(at, moduleNamed(step.detail));
    case 'acquire':
    case 'dispose':
    case 'opaque':
      return at.unknown(...step.inputs.map((_, index) => input(index)));
    case 'branch':
      whole!.liveness.decide(routine, step, input(0));
      return NO_REFS;
    case 'suspend':
    case 'statement':
    case 'constant':
    case 'read':
    case 'check':
    case 'jump':
    case 'loop':
    case 'dispatch':
      return NO_REFS;
  }
}

/** A new array. With `isInOrder`, its items are where the list has them. */
function listOf(at: Evaluation, items: Arguments, isInOrder: boolean): Refs {
  const array = arrayOf(at, argumentsFrom(items, 0));
  if (at.folds && isInOrder && items.list.length <= MAX_POSITIONS)
    putTuple(at.heap, (array.objects[0].tuple ??= new Tuple()), items, at.site);
  else if (array.objects[0].tuple) at.write(at.field(array.objects[0], ITEMS), NO_REFS);
  return array;
}

function restParameter(at: Evaluation, index: number): Refs {
  const { passed, allArguments } = at.site.routine;
  if (!passed) return arrayOf(at, at.look(allArguments));
  if (at.look(passed.lengths) === NO_REFS) return NO_REFS;
  const { list, more } = argumentsIn(at, passed);
  return listOf(at, { list: list.slice(index), more }, true);
}

function argumentsObject(at: Evaluation): Refs {
  const { body, allArguments } = at.site.routine;
  const object = at.allocate('arguments');
  object.tuple = at.site.routine.passed;
  at.put(at.field(object, ITEMS), at.look(allArguments));
  // In sloppy code, whoever has the object can also change the parameters.
  if (body.bindings.some(({ kind, exposure }) => kind === 'parameter' && exposure))
    at.forfeit(object);
  // Its `callee` is the function in sloppy code, and a getter that throws in strict code.
  if (at.spells('callee')) {
    at.forfeit(object);
    if (!body.isStrict) at.escape(at.heap.functionOf(at.site.routine));
  }
  return only(object);
}

function receiverOf(at: Evaluation): Refs {
  const owner = at.heap.thisOwner(at.site.routine);
  const { parent, isStrict, isDerivedConstructor } = owner.body;
  if (!parent && at.heap.whole) return at.heap.whole.commonJs.thisOf(owner.body);
  if (!parent) return union(UNKNOWN, only(at.realm.object(GLOBAL_OBJECT)));
  // Until some other code has called `super`, an arrow in a constructor has no `this`.
  if (owner.body.isArrow && thisBodyOf(owner.body).isDerivedConstructor) at.observe();
  at.site.mayThrow = isDerivedConstructor;
  const receiver = at.look(owner.receiver);
  // Sloppy code gets the global object, or a wrapper, in place of a primitive.
  return isStrict || receiver.classes === 0 ? receiver : union(receiver, UNKNOWN);
}

function operate(at: Evaluation, step: Step & { op: 'unary' | 'binary' | 'concat' }): Refs {
  const operands = step.inputs.map((each) => at.refsOf(each));
  if (at.folds && operands.includes(NO_REFS)) return NO_REFS;
  const values = operands.map(at.folds ? valueOfRefs : toValue);
  if (step.op !== 'concat') {
    at.site.mayThrow = operatorThrows(step.detail, values);
    if (step.detail === 'in')
      for (const key of convertedKeys(at, null, step.inputs[0]))
        getProperty(at, withoutPrimitives(operands[1]), key, { skipsGetters: true });
    else if (step.detail === 'instanceof') testInstance(at, operands[0], operands[1]);
    else if (operatorRunsCode(step.detail, values)) convert(at, unionOf(operands));
  }
  if (at.folds) return foldedOperator(at, step, operands, values);
  return ofPrimitives(stepValue(step, values).classes & ~REFERENCE);
}

function testInstance(at: Evaluation, value: Refs, types: Refs): void {
  if (hasUnknown(types)) at.unknown(value);
  for (const type of types.objects) {
    if (type.kind === 'bound' || !at.isKnown(type)) at.unknown(value, only(type));
    callHook(at, type, '@@hasInstance', value);
    getProperty(at, only(type), 'prototype');
  }
  readChain(at, value);
}

function convertedKeys(at: Evaluation, name: string | null, key: Step | undefined): string[] {
  if (key) convert(at, withoutPrimitives(at.refsOf(key)));
  return keysOf(at, name, key);
}

function access(at: Evaluation, step: StepOf<'get' | 'set' | 'delete'>): Refs {
  const [via] = step.inputs;
  const subject = at.refsOf(via);
  const keyStep = step.inputs.at(step.op === 'set' ? 2 : 1);
  const keys = convertedKeys(at, step.detail, keyStep);
  if (via.op === 'super') {
    const receiver = at.refsOf(via.inputs[0]);
    return step.op === 'get'
      ? unionOf(keys.map((key) => getProperty(at, subject, key, { receiver })))
      : at.unknown(receiver, ...step.inputs.slice(1).map((each) => at.refsOf(each)));
  }
  if (step.op === 'get') {
    const indices = !at.folds
      ? null
      : countsIn(
          keyStep
            ? at.refsOf(keyStep)
            : ofConstant(String(Number(step.detail)) === step.detail ? Number(step.detail) : NaN),
        );
    return withExit(
      at,
      step,
      unionOf(keys.map((key) => getProperty(at, subject, key, { via, indices }))),
    );
  }
  for (const key of keys) {
    if (step.op === 'set') setProperty(at, subject, key, valueFor(at, step, key), via);
    else deleteProperty(at, subject, key, via);
  }
  return ofPrimitives(BOOLEAN);
}

/** In `to[key] = from[key]`, each key gets its own value, and not those of all the keys. */
function valueFor(
  at: Evaluation,
  { inputs: [, value, keyStep] }: StepOf<'get' | 'set' | 'delete'>,
  key: string,
): Refs {
  const all = at.refsOf(value);
  const other = at.folds && value.op === 'get' ? value.inputs.at(1) : undefined;
  const isCopy =
    other?.op === 'read' &&
    keyStep?.op === 'read' &&
    other.detail === keyStep.detail &&
    other.detail.isAssignedOnce;
  return isCopy ? getProperty(at, at.refsOf(value.inputs[0]), key) : all;
}

function invoke(at: Evaluation, step: StepOf<'call' | 'invoke' | 'new' | 'super-call'>): Refs {
  const [calleeStep, receiverStep] = step.inputs;
  const written = step.inputs.slice(firstArgumentOf(step));
  const { args, steps } = argumentsOfSteps(at, written);
  if (step.op === 'super-call') {
    const owner = at.heap.thisOwner(at.site.routine);
    if (owner.isRoot) return at.unknown(argumentsFrom(args, 0));
    const instance = at.look(owner.receiver);
    const construction = {
      instance,
      newTarget: at.look(owner.newTarget),
      args,
      handover: { receiver: owner === at.site.routine ? ('super' as const) : null, args: steps },
    };
    const replacements = unionOf(
      at
        .look(owner.origin.ownClass)
        .objects.map((type) => initializeFromParent(at, type, construction)),
    );
    at.put(owner.receiver, replacements);
    at.put(owner.returned, replacements);
    at.site.mayThrow = true;
    return union(instance, replacements);
  }
  const module = moduleNamed(requiredBy(step));
  if (module && isRealRequire(at, calleeStep)) return moduleValue(at, module);
  const callee = at.refsOf(calleeStep);
  at.site.mayHang ||= hasUnknown(callee) && mayBeOfFile(at, calleeStep);
  if (step.op === 'new') return construct(at, callee, args, { calleeStep, args: steps });
  if (step.op === 'call')
    return call(at, callee, UNDEFINED_REFS, args, { calleeStep, args: steps });

  const via = receiverStep.op === 'super' ? receiverStep.inputs[0] : receiverStep;
  // Had the receiver been nullish, the lookup of the method would have thrown.
  const receiver = without(at.refsOf(via), NULLISH);
  const isMixed =
    receiver.objects.length + Number(receiver.classes !== 0) > 1 &&
    callee.objects.length + Number(at.folds ? callee.classes !== 0 : hasUnknown(callee)) > 1;
  if (
    !isMixed ||
    calleeStep.op !== 'get' ||
    (calleeStep.detail === null && !at.folds) ||
    via !== receiverStep
  )
    return call(at, callee, receiver, args, { receiver: via, args: steps });

  // Each receiver calls only the methods that it has itself.
  const each = [
    ...receiver.objects.map(only),
    ...(receiver.classes ? [ofPrimitives(receiver.classes)] : []),
  ];
  const keys = keysOf(at, calleeStep.detail, calleeStep.inputs[1]);
  const methodsOf = (self: Refs): Refs =>
    unionOf(keys.map((key) => getProperty(at, self, key, { via })));
  return unionOf(
    each.map((self) => call(at, methodsOf(self), self, args, { receiver: via, args: steps })),
  );
}

/** Whether a callee may be a function from the rest of the file, whose loops are out of sight. */
function mayBeOfFile({ heap: { territory } }: Evaluation, callee: Step): boolean {
  if (!territory.isPartial) return false;
  while (callee.op === 'get') callee = callee.inputs[0];
  if (callee.op !== 'read') return callee.op === 'this' || callee.op === 'super';
  const { detail: binding } = callee;
  return binding.kind === 'self' || (binding.kind !== 'import' && territory.isOuter(binding));
}

function suspend(at: Evaluation, step: StepOf<'yield'>): Refs {
  const { site } = at;
  const { routine } = site;
  const value = at.refsOf(step.inputs[0]);
  const sent = union(at.look(routine.sent), UNDEFINED_REFS);
  site.mayThrow = true;
  if (routine.body.isAsync || routine.isRoot) return at.unknown(value);
  if (!step.detail) {
    at.put(routine.returned, value);
    return sent;
  }
  const iterators = openIterator(at, value);
  const items = unionOf([
    remainingItems(at, iterators, sent),
    closeIterator(at, iterators, 'return', sent),
    closeIterator(at, iterators, 'throw', sent),
  ]);
  at.put(routine.returned, items);
  // A user's iterator has its result objects handed on as they are, getters and all.
  if (hasUnknown(iterators) || iterators.objects.some(({ kind }) => kind === 'plain'))
    at.unknown(iterators, at.heap.functionOf(routine));
  return union(items, UNDEFINED_REFS);
}
