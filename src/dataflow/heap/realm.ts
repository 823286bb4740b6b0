// The built-in objects. Other files are assumed to leave them alone. If this file changes one, it becomes
// unknown, and so does every object that inherits from it as soon as it is used.
import { cached } from '../../collections/maps.js';
import { BIGINT, BOOLEAN, NULL, NUMBER, STRING, SYMBOL, UNDEFINED } from '../values/value.js';
import { LAST_MATCH } from '../builtins/names.js';
import { BUILTINS } from '../builtins/table.js';
import type { Heap } from './heap.js';
import { ANY_KEY, ITEMS } from './keys.js';
import { HeapObject, Watched, type ObjectKind } from './model.js';
import { ANY_PRIMITIVE, NO_REFS, ofPrimitives, only, union, UNKNOWN, type Refs } from './refs.js';

const NAMESPACES = new Set(['Math', 'JSON', 'console']);
const CONSTRUCTORS = new Set([
  'Object',
  'Function',
  'Array',
  'Map',
  'Set',
  'RegExp',
  'Error',
  'Promise',
  'String',
  'Number',
  'Boolean',
  'Symbol',
  'BigInt',
]);

/** Globals that share the model of another. */
const ALIASES = new Map([
  ['WeakMap', 'Map'],
  ['WeakSet', 'Set'],
  ...['TypeError', 'RangeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'].map(
    (name) => [name, 'Error'] as const,
  ),
]);

const TYPE_OF_KIND: Record<ObjectKind, string> = {
  plain: 'Object',
  builtin: 'Object',
  array: 'Array',
  map: 'Map',
  set: 'Set',
  regexp: 'RegExp',
  error: 'Error',
  promise: 'Promise',
  iterator: 'Iterator',
  generator: 'Iterator',
  function: 'Function',
  class: 'Function',
  bound: 'Function',
  resolver: 'Function',
};

const PRIMITIVE_TYPES: readonly [number, string][] = [
  [STRING, 'String'],
  [NUMBER, 'Number'],
  [BOOLEAN, 'Boolean'],
  [SYMBOL, 'Symbol'],
  [BIGINT, 'BigInt'],
];

const DATA =
  /^(Function\.prototype\.(name|length)|Error\.prototype\.(name|message|stack)|String\.prototype\.length|Symbol\.prototype\.description|RegExp\.prototype\.(source|flags|global|ignoreCase|multiline|sticky|unicode)|(Math|Number)\.[A-Z].*)$/;
/** The prototypes that users' own names fall through. All that they have beyond the table is in UNMODELLED. */
const COMPLETE = new Set(['Object.prototype', 'Function.prototype', 'Error.prototype']);
const UNMODELLED =
  /^(Object\.prototype\.(__(define|lookup)[GS]etter__|isPrototypeOf|toLocaleString)|Function\.prototype\.(arguments|caller)|.*\.@@(match|matchAll|replace|search|split|species)|String\.prototype\.@@iterator)$/;
/** Names that the language looks for on any object, and that no built-in has unless the table says so. */
const HOOKS =
  /^(@@.*|then|toJSON|hasOwnProperty|propertyIsEnumerable|valueOf|toString|call|apply|bind|name|length)$/;

/** Whatever a computed key finds on a built-in prototype. */
const SOME_METHOD = '?';
/** The constructor and prototype of an unknown value, which may be those of any built-in. */
const SOME_CONSTRUCTOR = '?.constructor';
const SOME_PROTOTYPE = '?.prototype';

export class Realm {
  readonly #heap: Heap;
  readonly #objects = new Map<string, HeapObject>();
  /** The constructors and namespaces that unknown code was handed, and may hand back. */
  readonly #leaked = new Set<HeapObject>();
  /** The names that the file assigns on unknown objects, one of which may be the global object. */
  readonly #assigned = new Set<string>();
  readonly #assignments = new Map<string, Watched>();
  /** Every error that the language itself throws. */
  readonly error = new HeapObject('error', null);

  constructor(heap: Heap) {
    this.#heap = heap;
    this.error.prototype.refs = this.prototypeFor('error');
  }

  object(name: string): HeapObject {
    return cached(this.#objects, name, () => {
      const object = new HeapObject('builtin', null);
      object.name = name;
      const isCallable = !name.endsWith('.prototype') && !NAMESPACES.has(name);
      object.prototype.refs =
        name === 'Object.prototype'
          ? ofPrimitives(NULL)
          : only(this.object(isCallable ? 'Function.prototype' : 'Object.prototype'));
      return object;
    });
  }

  /** As `object`, for a name that may share the model of another. */
  named(name: string): HeapObject {
    const [root, ...keys] = name.split('.');
    return this.object([ALIASES.get(root) ?? root, ...keys].join('.'));
  }

  prototypeFor(kind: ObjectKind): Refs {
    return only(this.object(`${TYPE_OF_KIND[kind]}.prototype`));
  }

  get somePrototype(): Refs {
    return only(this.object(SOME_PROTOTYPE));
  }

  prototypesOfPrimitives(classes: number): HeapObject[] {
    return PRIMITIVE_TYPES.filter(([members]) => classes & members).map(([, type]) =>
      this.object(`${type}.prototype`),
    );
  }

  isOfType(object: HeapObject, type: string): boolean {
    return TYPE_OF_KIND[object.kind] === type;
  }

  /** The built-in of that global name, unless there is none or the file may replace it. */
  global(name: string): HeapObject | null {
    const model = ALIASES.get(name) ?? name;
    if (!NAMESPACES.has(model) && !CONSTRUCTORS.has(model) && !BUILTINS.has(model)) return null;
    const object = this.object(model);
    // The console calls `process.stdout.write`, which tests often replace.
    const isRedirected = name === 'console' && this.#isAssigned('write');
    if (
      isRedirected ||
      this.#isAssigned(name) ||
      this.#heap.file.bindings.assignedGlobals.has(name)
    )
      this.#heap.forfeit(object);
    return this.#heap.isKnown(object) ? object : null;
  }

  /** What the built-in itself has under a key, or null to look further up. */
  property(object: HeapObject, key: string): Refs | null {
    const { name } = object;
    if (name === SOME_CONSTRUCTOR && key === 'prototype') return this.somePrototype;
    if (name === SOME_CONSTRUCTOR || name === SOME_PROTOTYPE) return UNKNOWN;
    if (name === 'RegExp' && (key === ANY_KEY || LAST_MATCH.test(key))) this.#heap.forfeit(object);
    if (key === ANY_KEY || name === SOME_METHOD)
      return union(ANY_PRIMITIVE, only(this.object(SOME_METHOD)));
    if (key === ITEMS) return name === 'String.prototype' ? ofPrimitives(STRING | UNDEFINED) : null;
    const path = `${name}.${key}`;
    if (this.#leaked.has(object) && this.#isAssigned(key)) this.#heap.forfeit(object);
    if (BUILTINS.has(path) || (key === 'prototype' && CONSTRUCTORS.has(name)))
      return only(this.object(path));
    if (key === 'constructor' && name.endsWith('.prototype'))
      return only(this.object(name.slice(0, -'.prototype'.length)));
    if (name === 'Symbol' && !HOOKS.test(key) && key !== 'keyFor')
      return ofPrimitives(SYMBOL | UNDEFINED);
    if (DATA.test(path)) return ofPrimitives(STRING | NUMBER | BOOLEAN | UNDEFINED);
    return UNMODELLED.test(path) || !(COMPLETE.has(name) || HOOKS.test(key)) ? UNKNOWN : null;
  }

  /** The built-in that a property of an unknown object may be: `globalThis.Math` is Math. */
  namesakeOf(key: string): Refs {
    if (key === '__proto__') return this.somePrototype;
    if (key === 'constructor') return only(this.object(SOME_CONSTRUCTOR));
    if (key === 'getPrototypeOf') return only(this.object('Object.getPrototypeOf'));
    const model = ALIASES.get(key) ?? key;
    return NAMESPACES.has(model) || CONSTRUCTORS.has(model) ? only(this.object(model)) : NO_REFS;
  }

  leak(object: HeapObject): void {
    if (object.name.endsWith('.prototype')) return this.#heap.forfeit(object);
    if (this.#leaked.has(object)) return;
    this.#leaked.add(object);
    if (object.name === SOME_CONSTRUCTOR)
      for (const name of CONSTRUCTORS) this.leak(this.object(name));
    this.#heap.changed(object);
    if (this.#assigned.has('prototype') && CONSTRUCTORS.has(object.name))
      this.#heap.forfeit(object);
  }

  /** The file assigns this name on an unknown object, or with 'prototype', assigns to one's prototype. */
  noteAssignment(name: string): void {
    if (this.#assigned.has(name)) return;
    this.#assigned.add(name);
    this.#heap.changed(this.#assignmentsTo(name));
    if (name === 'prototype')
      for (const object of this.#leaked)
        if (CONSTRUCTORS.has(object.name)) this.#heap.forfeit(object);
  }

  /** The file may change what `object` is, or what it does. */
  change(object: HeapObject): void {
    if (object.name !== SOME_METHOD && object.name !== SOME_CONSTRUCTOR) this.#heap.forfeit(object);
  }

  onChanged({ name }: HeapObject): void {
    const types =
      name === SOME_PROTOTYPE
        ? [...CONSTRUCTORS, 'Iterator']
        : CONSTRUCTORS.has(name)
          ? [name]
          : [];
    for (const type of types) this.#heap.forfeit(this.object(`${type}.prototype`));
  }

  #isAssigned(name: string): boolean {
    this.#heap.watch(this.#assignmentsTo(name));
    return this.#assigned.has(name);
  }

  #assignmentsTo(name: string): Watched {
    return cached(this.#assignments, name, () => new Watched());
  }
}
