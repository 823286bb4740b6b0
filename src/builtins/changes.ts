// Decides whether a built-in is intact, for the rules and the slicer alike. It is told what the
// code does to built-ins: by the survey of a file, or by the points-to analysis, which follows them
// further.
import { cached } from '../collections/maps.js';
import {
  constructorOf,
  CONSTRUCTORS,
  GLOBAL_OBJECT,
  isPrototype,
  NAMESPACES,
  ROOTS,
} from './names.js';

/** The constructor and the prototype of some value, which may be those of any built-in. */
export const ANY_CONSTRUCTOR = '?';
export const ANY_PROTOTYPE = '?.prototype';
/** The `prototype` of a function that was not followed, which may be any loose constructor. */
export const LOOSE_PROTOTYPE = 'loose.prototype';

export class Changes {
  /**
   * The names that the code could use as keys: those that it defines, and the strings that it
   * passes on.
   */
  readonly #spelled: ReadonlySet<string>;
  /** For each built-in that is written to, the keys, or null if they may be any. */
  readonly #written = new Map<string, Set<string> | null>();
  /** The built-ins that went where they were not followed. */
  readonly #loose = new Set<string>();
  /** The keys that are assigned on objects that were not followed. */
  readonly #assigned = new Set<string>();

  constructor(spelled: ReadonlySet<string>) {
    this.#spelled = spelled;
  }

  /**
   * Like the two methods below, it returns whether this is news. A key is null where only a run can
   * tell it.
   */
  write(target: string, key: string | null): boolean {
    if (target === ANY_CONSTRUCTOR || (target === GLOBAL_OBJECT && key === null))
      return this.loosen(target);
    const keys = cached(this.#written, target, () => new Set<string>());
    if (keys === null || (key !== null && keys.has(key))) return false;
    this.#written.set(target, key === null || key === '__proto__' ? null : keys.add(key));
    return true;
  }

  /**
   * Functions are passed about all the time, as in `map(Number)`. Whoever hands over any other
   * built-in means it to change.
   */
  loosen(name: string): boolean {
    if (isPrototype(name) || NAMESPACES.has(name)) return this.write(name, null);
    return !this.#loose.has(name) && !!this.#loose.add(name);
  }

  assign(key: string): boolean {
    return !this.#assigned.has(key) && !!this.#assigned.add(key);
  }

  /** Whether it went where it was not followed, so that it may have any further property. */
  hasUnknownKeys(name: string): boolean {
    return this.#loose.has(name);
  }

  /** Whether some property of the built-in is written. */
  isWritten(name: string): boolean {
    return name !== GLOBAL_OBJECT && this.#standInsOf(name).some((each) => this.#written.has(each));
  }

  /** Whether a property may no longer be what the language made it. */
  mayDiffer(owner: string, key: string): boolean {
    if (key === 'prototype' && CONSTRUCTORS.has(owner)) return false;
    const isWrittenOn = (name: string): boolean => {
      const keys = this.#written.get(name);
      return keys === null || (keys?.has(key) ?? false);
    };
    if (this.#standInsOf(owner).some(isWrittenOn)) return true;
    // The prototype of a subclass is the constructor that it extends.
    if (CONSTRUCTORS.has(owner) && this.#written.get(ANY_PROTOTYPE)?.has(key)) return true;
    if (this.#loose.has(owner) && this.#spelled.has(key)) return true;
    if (owner === GLOBAL_OBJECT && key === 'console' && this.#redirectsOutput()) return true;
    // These two can be had without naming them, from a window or a module.
    const isAnywhere = owner === GLOBAL_OBJECT || owner === 'process';
    return this.#assigned.has(key) && (isAnywhere || this.#isLoose(owner));
  }

  /**
   * Whether nothing on the way to a name such as 'String.prototype.trim' may differ, or has been
   * handed over.
   */
  isIntact(name: string): boolean {
    const keys = name.split('.');
    return keys.every((key, index) => {
      if (index === 0) return !ROOTS.has(key) || !this.mayDiffer(GLOBAL_OBJECT, key);
      const owner = keys.slice(0, index).join('.');
      return !this.#loose.has(owner) && !this.mayDiffer(owner, key);
    });
  }

  /** The console calls `process.stdout.write`, which tests often replace. */
  #redirectsOutput(): boolean {
    const spelled = this.#spelled;
    return (
      this.#assigned.has('write') ||
      (spelled.has('write') && (spelled.has('stdout') || spelled.has('stderr')))
    );
  }

  #isLoose(name: string): boolean {
    return this.#loose.has(name) || (CONSTRUCTORS.has(name) && this.#loose.has(ANY_CONSTRUCTOR));
  }

  /** The names under which a write to this built-in may have been noted. */
  #standInsOf(name: string): string[] {
    if (!isPrototype(name)) return [name];
    return [name, ANY_PROTOTYPE, ...(this.#isLoose(constructorOf(name)) ? [LOOSE_PROTOTYPE] : [])];
  }
}
