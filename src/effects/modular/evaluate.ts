// This file applies one step to the store of the modular analysis, and gives the objects that the
// step may yield. It relies on the assumptions in docs/focus.md, and does not follow primitives.
import { remembersLastMatch } from '../../builtins/calling.js';
import { builtinAt, NAMES_OF_GLOBAL_OBJECT, ROOTS } from '../../builtins/names.js';
import type { BinaryOperator, Lookup, Step, StepOf, UnaryOperator } from '../../cfg/step.js';
import { equalityOf, isInert } from '../../domain/operators.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import { ANY_KEY } from '../model/keys.js';
import { Holder, type Site } from '../model/memory.js';
import { argumentsOf, NO_REFS, only, union, unionOf, type Refs } from '../model/refs.js';
import { call, handOver, resultOf } from './calls.js';
import { convert, iterate } from './familiar.js';
import { mirrorParameters } from './inputs.js';
import { invoke } from './invoke.js';
import { copyProperties, readProperty, writeProperty } from './properties.js';
import { NotModular, type Store } from './store.js';
import { DEEP, OWN, thingsIn } from './things.js';

export function evaluate(store: Store, site: Site): Refs {
  const { step, routine } = site;
  const input = (index: number): Refs => store.valuesOf(step.inputs[index], routine);
  const inputs = (): Refs => unionOf(step.inputs.map((_, index) => input(index)));
  switch (step.op) {
    case 'write':
      assign(store, step.detail, input(0));
      return NO_REFS;
    case 'load':
    case 'store':
      return lookUp(store, site, step.detail, step.op === 'store' ? input(0) : null);
    case 'parameter':
      return routine.isRoot ? store.input(step.detail) : routine.parameters[step.detail].refs;
    case 'rest-parameter':
    case 'arguments': {
      const list = routine.isRoot
        ? argumentsOfRoot(store, site)
        : store.arrayOf(site, routine.allArguments.refs);
      if (step.op === 'arguments') mirrorParameters(store, thingsIn(list)[0], routine.body);
      return list;
    }
    case 'this':
      return store.thisOwner(routine).receiver.refs;
    case 'super':
    case 'await':
      return step.op === 'super' ? input(0) : awaited(store, site, input(0));
    case 'meta':
    case 'imported':
      return only(Object.assign(store.allocate(site, 'plain'), { isOpen: true }));
    case 'unary':
    case 'binary':
      if (step.detail === 'in')
        store.touch(
          site,
          input(1),
          step.inputs[0].op === 'constant' ? String(step.inputs[0].detail) : OWN,
        );
      else if (convertsOperands(step.detail)) convert(store, site, inputs());
      return NO_REFS;
    case 'get':
    case 'set':
    case 'delete':
      return access(store, site, step);
    case 'call':
    case 'invoke':
    case 'new':
    case 'super-call':
      return invoke(store, site);
    case 'array':
      return store.arrayOf(site, inputs());
    case 'object':
      return only(store.allocate(site, 'plain'));
    case 'regexp':
      return remembersLastMatch(step.detail) ? only(store.allocate(site, 'regexp')) : NO_REFS;
    case 'function':
      return only(store.functionFor(step.detail));
    case 'class': {
      const made = store.allocate(site, 'class');
      made.isOpen = true;
      store.put(made.holds, inputs());
      return only(made);
    }
    case 'define':
      define(store, site, step);
      return NO_REFS;
    case 'finish-class':
      handOver(store, site, inputs());
      return input(0);
    case 'copy':
      for (const thing of thingsIn(input(1)))
        for (const key of thing.hasAccessors ? thing.fields.keys() : [])
          runAccessors(store, site, only(thing), key, 'getters', NO_REFS);
      copyProperties(store, site, input(0), input(1));
      return NO_REFS;
    case 'iterate':
    case 'require-object':
      site.mayThrow = true;
      return input(0);
    case 'next':
    case 'drain': {
      const items = iterate(store, site, input(0));
      return step.inputs[0].detail === 'keys' ? NO_REFS : items;
    }
    case 'yield':
      // The caller may resume the generator with `throw`.
      site.mayThrow = true;
      store.put(routine.returned, step.detail ? iterate(store, site, input(0)) : input(0));
      return only(resultOf(store, site, NO_REFS));
    case 'return':
      store.put(routine.returned, inputs());
      return NO_REFS;
    case 'throw':
      store.put(store.thrown.partOf, input(0));
      return NO_REFS;
    case 'caught':
      return only(store.thrown);
    case 'dispose':
      return handOver(store, site, input(0));
    case 'opaque':
      return runOpaque(store, site, inputs());
    case 'concat':
    case 'close':
    case 'acquire':
    case 'import':
    case 'export-default':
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

/** Ordinary code uses `==` and `instanceof` only to compare identities. */
function convertsOperands(operator: UnaryOperator | BinaryOperator): boolean {
  return !isInert(operator) && !equalityOf(operator) && operator !== 'instanceof';
}

function assign(store: Store, binding: Binding, values: Refs): void {
  const place = store.variable(binding);
  if (
    values.objects.length > 0 &&
    !store.restOfFile.types.isPrimitive(annotationOf(binding.declaration))
  )
    store.put(place, values);
}

/**
 * The globals are the properties of one thing. The built-ins among them are trusted to stay as they
 * are.
 */
function lookUp(store: Store, site: Site, { name, binding }: Lookup, stored: Refs | null): Refs {
  if (binding && !store.territory.isOuter(binding)) throw new NotModular(false);
  const globals = store.input('globals');
  if (stored) writeProperty(store, site, globals, name, stored);
  if (stored || (ROOTS.has(name) && name !== 'process')) return NO_REFS;
  return NAMES_OF_GLOBAL_OBJECT.has(name) ? globals : readProperty(store, site, globals, name);
}

function argumentsOfRoot(store: Store, site: Site): Refs {
  const { step, routine } = site;
  const named =
    step.op === 'arguments' ? routine.parameters.map((_, index) => store.input(index)) : [];
  return store.arrayOf(
    site,
    unionOf([...named, readProperty(store, site, store.input('arguments'), ANY_KEY)]),
  );
}

/**
 * A promise and its value are one thing. The code that made the promise may change what it was
 * handed until the promise settles, so awaiting an older promise counts as a write.
 */
function awaited(store: Store, site: Site, promise: Refs): Refs {
  site.mayThrow = true;
  const isMadeHere = ['call', 'invoke', 'new'].includes(site.step.inputs[0].op);
  if (!isMadeHere) store.touchAll(site, promise);
  return promise;
}

function access(store: Store, site: Site, step: StepOf<'get' | 'set' | 'delete'> & Step): Refs {
  const { routine } = site;
  const [via] = step.inputs;
  const subject = store.valuesOf(via, routine);
  const keyStep = step.inputs[step.op === 'set' ? 2 : 1];
  const key = step.detail ?? keyOf(store, keyStep);
  site.mayThrow =
    !isPresentThis(store, site, via) &&
    (via.op !== 'load' || subject !== NO_REFS) &&
    !isAllMadeHere(subject);
  const value = step.op === 'set' ? store.valuesOf(step.inputs[1], routine) : NO_REFS;
  const members =
    step.op === 'delete'
      ? []
      : store.restOfFile.callees
          .membersAt(routine.cfg, step)
          .filter((body) => !store.territory.isNested(body));
  const functions = unionOf(members.map((body) => only(store.functionFor(body))));
  const isAccessor = members.some(({ member }) => member?.kind === 'get' || member?.kind === 'set');
  const given = isAccessor
    ? call(store, site, functions, { receiver: subject, args: argumentsOf(value) })
    : functions;
  if (step.op !== 'get') {
    runAccessors(store, site, subject, key, 'setters', value);
    writeProperty(store, site, subject, key, value, via);
    return NO_REFS;
  }
  if (members.length === 0 && !store.isMethod(step))
    return union(
      readProperty(store, site, subject, key, via),
      runAccessors(store, site, subject, key, 'getters', NO_REFS),
    );
  // A method of the file is taken to stay where it is, unless this function puts another in its
  // place. Any other method is unknown code, and needs no thing of its own.
  const stored = thingsIn(subject).flatMap(({ fields }) =>
    key === ANY_KEY ? [...fields.values()] : (fields.get(key) ?? []),
  );
  if (members.length === 0 || stored.length > 0)
    store.touch(site, subject, key === ANY_KEY ? OWN : key, false, via);
  return unionOf([
    given,
    runAccessors(store, site, subject, key, 'getters', NO_REFS),
    ...stored.map(({ refs }) => refs),
  ]);
}

/** A constant that holds a symbol, or comes from another module, is a key of its own. */
function keyOf(store: Store, key: Step): string {
  if (key.op === 'unary' && key.detail === 'to-key') key = key.inputs[0];
  if (key.op === 'constant') return String(key.detail);
  if (key.op !== 'read' || !store.territory.isOuter(key.detail)) return ANY_KEY;
  const made = store.restOfFile.callees.valueOf(key.detail);
  if (made?.step.op === 'constant' && key.detail.isConstant) return String(made.step.detail);
  const isSymbol =
    made?.step.op === 'call' && builtinAt(store.file, made.cfg, made.step.inputs[0]) === 'Symbol';
  return isSymbol || store.restOfFile.callees.originOf(key)?.kind === 'module'
    ? `[${key.detail.name}]`
    : ANY_KEY;
}

/**
 * Whether the step gives a `this` that is trusted to exist. A plain call in strict code passes
 * none.
 */
function isPresentThis(store: Store, { routine }: Site, step: Step): boolean {
  if (step.op !== 'this') return false;
  const { isRoot, body } = store.thisOwner(routine);
  return isRoot || !body.isStrict || body.kind !== 'function' || !!body.member;
}

function isAllMadeHere({ objects }: Refs): boolean {
  return objects.length > 0 && objects.every(({ kind }) => kind !== 'plain');
}

function runAccessors(
  store: Store,
  site: Site,
  subject: Refs,
  key: string,
  role: 'getters' | 'setters',
  value: Refs,
): Refs {
  let result = NO_REFS;
  for (const thing of thingsIn(subject)) {
    const accessors = thing.hasAccessors ? thing.fields.get(key)?.[role] : null;
    if (!accessors) continue;
    store.touch(site, only(thing), key);
    result = union(
      result,
      call(store, site, accessors.refs, { receiver: only(thing), args: argumentsOf(value) }),
    );
  }
  return result;
}

function define(store: Store, site: Site, step: StepOf<'define'>): void {
  const { name, kind } = step.detail;
  const value = store.valuesOf(step.inputs[1], site.routine);
  for (const owner of thingsIn(store.valuesOf(step.inputs[0], site.routine))) {
    const place = store.field(
      owner,
      name === '__proto__'
        ? ANY_KEY
        : (name ?? (step.inputs[2] ? keyOf(store, step.inputs[2]) : ANY_KEY)),
    );
    // The computed key may be `Symbol.iterator`.
    owner.isLazy ||= name === null && step.inputs[1].op === 'function';
    if (!place.initializers?.includes(site)) (place.initializers ??= []).push(site);
    // A function in an object literal is the method, whatever else has happened to the object.
    place.isAlwaysPresent =
      name !== null && step.inputs[1].op === 'function' && owner.kind !== 'class';
    if (owner.kind === 'class' || (kind !== 'get' && kind !== 'set')) store.put(place, value);
    else {
      owner.hasAccessors = true;
      store.put((place[kind === 'get' ? 'getters' : 'setters'] ??= new Holder()), value);
      // Unknown code that is handed the object may run it too.
      store.put(owner.keeps, value);
    }
  }
}

/** An element of JSX only holds its attributes. Anything else here is unknown code. */
function runOpaque(store: Store, site: Site, operands: Refs): Refs {
  const { ast, part } = site.step;
  if (part.ast.type === 'WithStatement') throw new NotModular(false);
  if (!ast.type.startsWith('JSX')) return handOver(store, site, operands);
  const element = store.allocate(site, 'plain');
  element.isOpen = true;
  store.put(element.holds, operands);
  store.touch(site, operands, DEEP);
  return only(element);
}
