// Holds the model of built-ins against Node. Every entry is called with ordinary and odd values,
// and what it really returns, throws, changes and calls has to be among what the analysis says of
// the same program.
import { Console } from 'node:console';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { inspect, types } from 'node:util';
import { describe, expect, test } from 'vitest';
import { CONSTRUCTORS } from '../../src/builtins/names.js';
import { parentOf, propertyOf } from '../../src/builtins/properties.js';
import { BUILTINS } from '../../src/builtins/table.js';
import { classOf as classOfLiteral, OBJECT, SYMBOL } from '../../src/domain/value.js';
import { heapOf } from '../support/heap.js';
import { randomSource, seeds } from '../support/random.js';

const require = createRequire(import.meta.url);
const silent = new Console(new Writable({ write: (_chunk, _encoding, done) => done() }));

const classOf = (value) => (typeof value === 'symbol' ? SYMBOL : classOfLiteral(value));

/** A class in the pool would throw in its own task, where the test cannot catch it. */
const queueQuietly = (callback) =>
  queueMicrotask(typeof callback === 'function' ? () => {} : callback);

// Each function in the pool records its own name, so a run shows which were called.
const spy = (name, result) => `function ${name}() { called.${name} = true; return ${result}; }`;

/** By the type that they are of. */
const POOL = {
  missing: ['undefined', 'null'],
  Boolean: ['true'],
  Number: ['0', '1', '2', '-1', '1.5', '200', 'NaN', '-Infinity'],
  BigInt: ['1n'],
  Symbol: ['Symbol("s")'],
  String: [
    '""',
    '"ab"',
    '"0"',
    '"x"',
    '"length"',
    '"("',
    '"%"',
    '"%s"',
    '"en_US"',
    '"[1,{}]"',
    '"\\ud800"',
    '"file:///a"',
  ],
  Array: [
    '[]',
    '[2, 1]',
    '[{}, [{}]]',
    '[[{}, {}]]',
    '["a", Symbol()]',
    'Object.freeze([2, 1])',
    `[{ toString: ${spy('ofItem', '"i"')} }]`,
    '(function () { "use strict"; return arguments; })({}, 1)',
  ],
  Object: [
    '{}',
    '{ x: {} }',
    '{ length: 1, 0: {} }',
    '{ value: {} }',
    '{ x: { value: {} } }',
    'Object.create(null)',
    'Object.freeze({ x: 1 })',
    'Object("ab")',
    'Object(1)',
    `{ get: ${spy('getter', '{}')} }`,
    `{ valueOf: ${spy('valueOf', '1')}, toString: ${spy('toString', '"x"')} }`,
    `{ toJSON: ${spy('toJSON', '1')} }`,
    `{ then: ${spy('then', '1')} }`,
    `{ [Symbol.toPrimitive]: ${spy('toPrimitive', '1')} }`,
    `{ [Symbol.iterator]: ${spy('iterator', '[{}].values()')} }`,
    `Object.defineProperty({}, "x", { enumerable: true, get: ${spy('readX', '{}')}, set: ${spy('writeX', '1')} })`,
    `Object.defineProperty({}, "message", { get: ${spy('message', '"m"')} })`,
  ],
  Function: [
    spy('plain', '1'),
    spy('giving', '{}'),
    spy('listing', '[{}]'),
    spy('marking', 'Symbol()'),
    '() => 1n',
    'class {}',
    `(${spy('bound', '1')}).bind()`,
  ],
  Map: ['new Map()', 'new Map([[{}, {}]])'],
  Set: ['new Set()', 'new Set([{}])'],
  WeakMap: ['new WeakMap()'],
  WeakSet: ['new WeakSet()'],
  RegExp: ['/a/', '/(?<n>a)/g', 'Object.freeze(/a/y)'],
  Date: ['new Date(0)', 'new Date(NaN)'],
  Error: ['new Error("e")', 'new TypeError()'],
  Promise: ['Promise.resolve({})'],
  Iterator: ['[{}].values()', 'new Set([1]).entries()', '(function* () { yield {}; })()'],
  TypedArray: [
    'new Uint8Array(0)',
    'new Float32Array([2, 1])',
    'new Uint8Array(new ArrayBuffer(2))',
  ],
  ArrayBuffer: ['new ArrayBuffer(8)'],
  DataView: ['new DataView(new ArrayBuffer(16))'],
  URL: ['new URL("file:///a")'],
};
const ANY = Object.values(POOL).flat();

/** How source code gets at the objects that have no global name. */
const SPELLINGS = { TypedArray: 'Uint8Array', path: 'require("path")', url: 'require("url")' };

function spell(name) {
  const [root, ...keys] = name.split('.');
  const start = root === 'Iterator' ? 'self' : (SPELLINGS[root] ?? root);
  return (
    start +
    keys
      .slice(root === 'Iterator' ? 1 : 0)
      .map((key) => (key.startsWith('@@') ? `[Symbol.${key.slice(2)}]` : `.${key}`))
      .join('')
  );
}

function programFor(name, random) {
  const { invoked, args: uses = [] } = BUILTINS.get(name);
  const [type] = name.split('.');
  const isMethod = name.includes('.prototype.');
  const likely = (use) =>
    /^(visit|compare|reduce|replace)/.test(use)
      ? POOL.Function
      : random.pick([POOL.Number, POOL.String, POOL.Array, POOL.Object]);
  const args = random.times(0, 3, (index) =>
    random.pick(random.chance(0.6) ? likely(uses[index]) : ANY),
  );
  const names = ['self', ...args.map((_, index) => `arg${index}`)];
  const values = [
    random.pick(isMethod && (random.chance(0.7) || type === 'Iterator') ? POOL[type] : ANY),
    ...args,
  ];
  const isNew = invoked === 'new' ? random.chance(0.9) : invoked === 'either' && random.chance(0.5);
  const call = isMethod
    ? `${spell(name)}.call(${names})`
    : `${isNew ? 'new ' : ''}${spell(name)}(${names.slice(1)})`;
  const setup = `const called = {}; ${names.map((each, index) => `const ${each} = ${values[index]};`).join(' ')}`;
  return { setup, call, names };
}

function stateOf(value) {
  try {
    return inspect([value, Object.isExtensible(value), Object.getPrototypeOf(value ?? 0)], {
      showHidden: true,
      customInspect: false,
    });
  } catch (error) {
    // Node cannot print an object that has been made to inherit from a URL.
    return error.message;
  }
}

function reallyRun({ setup, call, names }) {
  const { called, given, invoke } = new Function(
    'require',
    'console',
    'queueMicrotask',
    `${setup} return { called, given: [${names}], invoke: () => ${call} };`,
  )(require, silent, queueQuietly);
  const before = given.map(stateOf);
  for (const key of Object.keys(called)) delete called[key];
  let outcome;
  try {
    outcome = { result: invoke() };
  } catch {
    outcome = { hasThrown: true };
  }
  const spies = Object.keys(called);
  const changed = names.filter((_, index) => stateOf(given[index]) !== before[index]);
  // A promise from the pool is fulfilled, and the call may have changed its prototype.
  if (types.isPromise(outcome.result) && !given.includes(outcome.result))
    outcome.result.catch(() => {});
  if (outcome.result?.hasRef)
    (outcome.result.refresh ? clearTimeout : clearImmediate)(outcome.result);
  return { ...outcome, given, spies, changed };
}

/** What Node did that the analysis rules out. */
function surprisesOf(program) {
  const { hasThrown, result, given, spies, changed } = reallyRun(program);
  const { heap, valuesOf } = heapOf(`${program.setup} const result = ${program.call};`);
  const site = heap.root.sites[heap.root.steps.findLast(({ op }) => op === 'write').inputs[0].id];
  const isUnknown = site.unknown !== 'none';
  const surprises = [];
  if (hasThrown && !site.mayThrow) surprises.push('throws');
  for (const name of spies) {
    const routine = heap.reached.find(({ body }) => body.ast.id?.name === name);
    const isCalled =
      site.calls.some(({ callee }) => callee === routine) ||
      (isUnknown && routine?.outsideCaller === 'unknown');
    if (!isCalled) surprises.push(`calls ${name}`);
  }
  for (const name of changed) {
    const isWritten = (object) =>
      object.isEscaped ? isUnknown : site.writes.some(({ place }) => place.object === object);
    const { objects } = valuesOf(name);
    if (objects.length > 0 ? !objects.some(isWritten) : !isUnknown)
      surprises.push(`changes ${name}`);
  }
  if (!hasThrown && !mayGive(valuesOf, result, program.names[given.indexOf(result)]))
    surprises.push(`gives ${inspect(result)}`);
  return { surprises, hasThrown, isUnknown };
}

/** `name` is set if the result is one of the values that the call was given. */
function mayGive(valuesOf, result, name) {
  const { classes, objects } = valuesOf('result');
  if (Object(result) !== result) return (classes & classOf(result)) !== 0;
  const mayBeUnknown = (classes & OBJECT) !== 0;
  if (name)
    return (
      valuesOf(name).objects.some(
        (object) => objects.includes(object) || (object.isEscaped && mayBeUnknown),
      ) ||
      (mayBeUnknown && valuesOf(name).objects.length === 0)
    );
  return (
    mayBeUnknown ||
    objects.some(({ kind }) => kind === 'builtin' || (kind === 'array') === Array.isArray(result))
  );
}

test('no built-in does anything that its entry rules out', () => {
  const failures = [];
  const count = { calls: 0, throwing: 0, unknown: 0 };
  for (const seed of seeds(6)) {
    const random = randomSource(seed);
    for (const name of BUILTINS.keys()) {
      const program = programFor(name, random);
      const { surprises, hasThrown, isUnknown } = surprisesOf(program);
      for (const surprise of surprises)
        failures.push(`${program.call} ${surprise}: ${program.setup}`);
      count.calls++;
      count.throwing += Number(hasThrown === true);
      count.unknown += Number(isUnknown);
    }
  }
  if (process.env.SEEDS) console.log(BUILTINS.size, 'entries', count, failures.length);
  expect(failures.slice(0, 60)).toEqual([]);
  // The test says little unless many calls throw, many do not, and the model does not simply give
  // up.
  expect(count.throwing / count.calls).toBeGreaterThan(0.15);
  expect(count.throwing / count.calls).toBeLessThan(0.6);
  expect(count.unknown / count.calls).toBeLessThan(0.3);
}, 0);

describe('the properties of built-ins', () => {
  const real = (name) =>
    name.startsWith('TypedArray')
      ? name
          .split('.')
          .slice(1)
          .reduce(
            (owner, key) => owner[key.startsWith('@@') ? Symbol[key.slice(2)] : key],
            Object.getPrototypeOf(Uint8Array),
          )
      : new Function('require', `return ${spell(name)}`)(require);
  const constructors = [...CONSTRUCTORS].filter((name) => name !== 'Iterator');
  const owners = [
    ...constructors,
    ...constructors.map((name) => `${name}.prototype`),
    'Math',
    'JSON',
    'Reflect',
    'Math.max',
  ];
  const nameOf = (key) =>
    typeof key === 'symbol' ? `@@${key.description.replace('Symbol.', '')}` : key;
  const keys = [...new Set(owners.flatMap((owner) => Reflect.ownKeys(real(owner))))].filter(
    (key) => typeof key === 'string' || Symbol[key.description.slice(7)] === key,
  );

  test('each has the parent that the model gives it', () => {
    expect(
      owners.filter(
        (owner) =>
          Object.getPrototypeOf(real(owner)) !== (parentOf(owner) && real(parentOf(owner))),
      ),
    ).toEqual([]);
  });

  test('a lookup finds what the model says', () => {
    const modelled = (owner, key) => {
      const property = propertyOf(owner, key);
      return property.kind === 'absent' && parentOf(owner)
        ? modelled(parentOf(owner), key)
        : property;
    };
    const found = (object, key) =>
      object &&
      (Object.getOwnPropertyDescriptor(object, key) ?? found(Object.getPrototypeOf(object), key));
    const agrees = ({ kind, name, classes }, descriptor) => {
      if (kind === 'absent') return !descriptor;
      if (kind === 'builtin') return descriptor?.value === real(name);
      if (kind === 'value')
        return (
          !descriptor?.get &&
          (classOf(descriptor?.value) & classes) !== 0 &&
          Object(descriptor?.value) !== descriptor?.value
        );
      return kind !== 'getter' || descriptor.get !== undefined;
    };
    const wrong = owners.flatMap((owner) =>
      keys
        .filter(
          (key) =>
            key !== '__proto__' && !agrees(modelled(owner, nameOf(key)), found(real(owner), key)),
        )
        .map((key) => `${owner}.${nameOf(key)}`),
    );
    expect(wrong).toEqual([]);
  });
});
