// Which built-ins a file may change. Other files are assumed to change none that this one does not hand them.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { cached } from '../../collections/maps.js';
import { GLOBAL_OBJECT, isPrototype, NAMESPACES, ROOTS } from './names.js';
import { BUILTINS } from './table.js';
import { ANY_CONSTRUCTOR, ANY_PROTOTYPE, LOOSE_PROTOTYPE, usesIn, type Uses } from './uses.js';

const CONSTRUCTORS = [...ROOTS].filter((name) => !NAMESPACES.has(name));

export class Changes {
  /** For each changed built-in, the keys that may differ, or null if any may. */
  readonly #keys = new Map<string, Set<string> | null>();

  readonly #uses: Uses;

  constructor(uses: Uses) {
    const { writes, loose, spelled } = (this.#uses = uses);
    const looseFunctions = [...loose].flatMap((name) =>
      name === ANY_CONSTRUCTOR ? CONSTRUCTORS : [name],
    );
    const expand = (name: string): string[] => {
      if (name !== ANY_PROTOTYPE && name !== LOOSE_PROTOTYPE) return [name];
      const owners = CONSTRUCTORS.filter(
        (each) => name === ANY_PROTOTYPE || looseFunctions.includes(each),
      );
      return owners.map((owner) => `${owner}.prototype`);
    };
    for (const { target, key } of writes) for (const name of expand(target)) this.#add(name, key);
    // The prototype of a subclass is the constructor that it extends.
    for (const { target, key } of writes)
      for (const name of target === ANY_PROTOTYPE ? CONSTRUCTORS : [])
        if (key === null || BUILTINS.has(`${name}.${key}`)) this.#add(name, key);
    for (const name of looseFunctions.flatMap(expand)) {
      if (isPrototype(name) || NAMESPACES.has(name)) this.#add(name, null);
      // Functions are passed about all the time, as in `map(Number)`. Code that changes one names the key.
      else
        for (const key of spelled)
          if (name === GLOBAL_OBJECT || BUILTINS.has(`${name}.${key}`)) this.#add(name, key);
    }
  }

  /** The built-ins that are replaced, or have a property that may differ. */
  get objects(): string[] {
    return [...this.#keys].flatMap(([name, keys]) =>
      name === GLOBAL_OBJECT ? [...keys!] : [name],
    );
  }

  /** Whether the file has this name as a key or as a string. */
  spells(name: string): boolean {
    return this.#uses.spelled.has(name);
  }

  mentions(root: string): boolean {
    return this.#uses.roots.has(root);
  }

  #add(name: string, key: string | null): void {
    if (name === GLOBAL_OBJECT && (key === null || !ROOTS.has(key))) return;
    if (key === null) this.#keys.set(name, null);
    else cached(this.#keys, name, () => new Set<string>())?.add(key);
  }
}

const changesByFile = new WeakMap<LoweredFile, Changes>();

export function changesIn(file: LoweredFile): Changes {
  return cached(changesByFile, file, () => new Changes(usesIn(file)));
}
