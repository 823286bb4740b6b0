// This file makes the built-ins into objects of the points-to analysis. src/builtins decides what
// they have, and whether they are intact. One that is changed becomes unknown, and so does every
// object that inherits from it, once it is used. Each realm belongs to one heap.
import { ANY_CONSTRUCTOR, ANY_PROTOTYPE, Changes } from '../../../builtins/changes.js';
import { ERRORS, PRIMITIVE_TYPES } from '../../../builtins/entries/primitives.js';
import {
  constructorOf,
  CONSTRUCTORS,
  GLOBAL_OBJECT,
  isPrototype,
  LAST_MATCH,
  memberOf,
  NAMES_OF_GLOBAL_OBJECT,
} from '../../../builtins/names.js';
import { parentOf, propertyOf, type Property } from '../../../builtins/properties.js';
import type { Survey } from '../../../builtins/survey.js';
import type { LoweredFile } from '../../../cfg/lowered-file.js';
import { cached } from '../../../collections/maps.js';
import { NULL, STRING, UNDEFINED } from '../../../domain/value.js';
import { ANY_KEY, isNamed, ITEMS } from '../../model/keys.js';
import { typeOfKind, type ObjectKind } from '../../model/kinds.js';
import { HeapObject, Watched, type Site } from '../../model/memory.js';
import { NO_REFS, ofObjects, ofPrimitives, only, type Refs } from '../../model/refs.js';
import type { Heap } from './heap.js';

/** Whatever a computed key finds on a built-in. */
export const ANY_METHOD = '?.method';

/** Unknown objects, which have names only so that what is done to them can be noted. */
const STAND_INS = new Set([GLOBAL_OBJECT, ANY_CONSTRUCTOR, ANY_PROTOTYPE, ANY_METHOD]);
/** Too much of these lies outside the table. */
const OPAQUE_GLOBALS = new Set(['process', 'Deno']);

export class Realm {
  /** Every error that the language itself throws. */
  readonly error = new HeapObject('error', null);
  readonly #heap: Heap;
  readonly #objects = new Map<string, HeapObject>();
  /** What the analysed code does to built-ins. */
  readonly #changes: Changes;
  /** Those changes, and if the file has code that is not analysed, the changes of all of it. */
  readonly #allChanges: readonly Changes[];
  /** The sites that rely on some built-in's property of each name. */
  readonly #reliances = new Map<string, Watched>();

  constructor(heap: Heap, { changes, spelled }: Survey) {
    this.#heap = heap;
    this.#changes = new Changes(spelled);
    this.#allChanges = heap.territory.isPartial ? [this.#changes, changes] : [this.#changes];
    this.addGlobalsOf(heap.file);
    this.error.prototype.refs = ofObjects(ERRORS.map((type) => this.object(`${type}.prototype`)));
  }

  /** Notes the globals that a file assigns. */
  addGlobalsOf({ bindings }: LoweredFile): void {
    for (const name of bindings.assignedGlobals)
      if (this.#changes.write(GLOBAL_OBJECT, name)) this.reconsider(name);
  }

  /** Whether the code may give a global of this name a value. */
  mayDefine(name: string, site: Site): boolean {
    this.watchKey(name, site);
    return (
      this.#changes.mayDiffer(GLOBAL_OBJECT, name) || this.#changes.hasUnknownKeys(GLOBAL_OBJECT)
    );
  }

  /** Evaluates again the sites that rely on a property of this name. */
  reconsider(key: string): void {
    const reliance = this.#reliances.get(key);
    if (reliance) this.#heap.solver.changed(reliance);
  }

  object(name: string): HeapObject {
    return cached(this.#objects, name, () => {
      const object = new HeapObject('builtin', null);
      const parent = parentOf(name);
      object.name = name;
      object.prototype.refs = parent === null ? ofPrimitives(NULL) : only(this.object(parent));
      if (this.#isWritten(name)) this.#heap.escape.forfeit(object, null);
      return object;
    });
  }

  prototypeFor(kind: ObjectKind): Refs {
    return this.prototypeOfType(typeOfKind(kind));
  }

  prototypeOfType(type: string): Refs {
    return only(this.object(`${type}.prototype`));
  }

  prototypesOfPrimitives(classes: number): HeapObject[] {
    return [...PRIMITIVE_TYPES].flatMap(([type, members]) =>
      classes & members ? this.object(`${type}.prototype`) : [],
    );
  }

  /**
   * The built-in that a global name stands for, if any. It is no longer known if the code may
   * replace it.
   */
  global(name: string, site: Site): HeapObject | null {
    const root = memberOf(GLOBAL_OBJECT, name);
    if (root === null || OPAQUE_GLOBALS.has(root)) return null;
    const object = this.object(root);
    this.#relyOn(GLOBAL_OBJECT, name, object, site);
    if (name === 'console') this.watchKey('write', site);
    return object;
  }

  /** What the built-in itself has under a key. */
  property(object: HeapObject, key: string, site: Site): Property {
    const { name } = object;
    if (name === ANY_CONSTRUCTOR && key === 'prototype')
      return { kind: 'builtin', name: ANY_PROTOTYPE };
    if (name === 'RegExp' && (key === ANY_KEY || LAST_MATCH.test(key)))
      this.#heap.escape.forfeit(object, site);
    if (key === ANY_KEY || name === ANY_METHOD) return { kind: 'builtin', name: ANY_METHOD };
    if (STAND_INS.has(name)) return { kind: 'unknown' };
    if (key === ITEMS)
      return name === 'String.prototype'
        ? { kind: 'value', classes: STRING | UNDEFINED }
        : { kind: 'absent' };
    this.#relyOn(name, key, object, site);
    return propertyOf(name, key);
  }

  /** The built-in that a property of an unknown object may be: `globalThis.Math` is Math. */
  namesakeOf(key: string): Refs {
    const name =
      key === '__proto__'
        ? ANY_PROTOTYPE
        : key === 'constructor'
          ? ANY_CONSTRUCTOR
          : key === 'getPrototypeOf'
            ? 'Object.getPrototypeOf'
            : key === 'defineProperty' || key === 'defineProperties'
              ? `Object.${key}`
              : NAMES_OF_GLOBAL_OBJECT.has(key)
                ? null
                : memberOf(GLOBAL_OBJECT, key);
    return name === null || OPAQUE_GLOBALS.has(name) ? NO_REFS : only(this.object(name));
  }

  /** Whether it stands for an unknown object, and so always comes with the value "unknown". */
  isStandIn({ name }: HeapObject): boolean {
    return STAND_INS.has(name);
  }

  /** Unknown code is handed the built-in. */
  loosen({ name }: HeapObject, by: Site | null): void {
    if (name !== ANY_METHOD && this.#changes.loosen(name)) this.#review(by);
  }

  /** The code writes to the built-in of that name. */
  write(name: string, key: string, by: Site): void {
    if (
      name !== ANY_METHOD &&
      this.#changes.write(name, isNamed(key) && !key.startsWith('@@') ? key : null)
    )
      this.#review(by);
  }

  /** The code writes to an unknown object, which may be a built-in that has escaped. */
  assign(key: string): void {
    if (this.#changes.assign(key)) this.reconsider(key);
  }

  /**
   * Gives up on a constructor's prototype along with the constructor. Its `prototype` is no longer
   * followed, and properties such as `Symbol.species` affect its instances.
   */
  onForfeit({ name }: HeapObject, by: Site | null): void {
    if (CONSTRUCTORS.has(name)) this.#heap.escape.forfeit(this.object(`${name}.prototype`), by);
  }

  #isWritten(name: string): boolean {
    if (isPrototype(name) && this.#isWritten(constructorOf(name))) return true;
    return !STAND_INS.has(name) && this.#allChanges.some((changes) => changes.isWritten(name));
  }

  #relyOn(owner: string, key: string, object: HeapObject, site: Site): void {
    if (!this.#allChanges.some((changes) => changes.mayDiffer(owner, key)))
      this.watchKey(key, site);
    else if (!this.isStandIn(object)) this.#heap.escape.forfeit(object, site);
  }

  watchKey(key: string, site: Site): void {
    this.#heap.solver.watch(
      cached(this.#reliances, key, () => new Watched()),
      site,
    );
  }

  #review(by: Site | null): void {
    for (const [name, object] of this.#objects)
      if (this.#isWritten(name)) this.#heap.escape.forfeit(object, by);
    for (const reliance of this.#reliances.values()) this.#heap.solver.changed(reliance);
  }
}
