// The objects that Node hands to a CommonJS module.
import { cached } from '../../collections/maps.js';
import type { Module } from '../../modules/module.js';
import type { Body } from '../../syntax/scope.js';
import type { Heap } from '../heap/heap.js';
import { HeapObject, type Place } from '../heap/model.js';
import { ofPrimitives, only, UNDEFINED_REFS, UNKNOWN, type Refs } from '../heap/refs.js';
import { BOOLEAN, STRING } from '../values/value.js';

export interface Wrapper {
  readonly module: Refs;
  readonly firstExports: Refs;
  /** The variables `module` and `exports`, which the code may assign. */
  readonly variables: ReadonlyMap<string, Place>;
}

export class CommonJs {
  readonly #heap: Heap;
  readonly #wrappers = new Map<Module, Wrapper>();

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  of(module: Module): Wrapper {
    return cached(this.#wrappers, module, () => {
      const text = ofPrimitives(STRING);
      const firstExports = only(this.#objectWith({}));
      const facts = { id: text, filename: text, path: text, loaded: ofPrimitives(BOOLEAN) };
      const links = { parent: UNKNOWN, children: UNKNOWN, paths: UNKNOWN, require: UNKNOWN };
      const self = only(this.#objectWith({ exports: firstExports, ...facts, ...links }));
      const { fields } = this.#objectWith({
        module: self,
        exports: firstExports,
        __filename: text,
        __dirname: text,
      });
      return { module: self, firstExports, variables: fields };
    });
  }

  /** `this` at the top level. */
  thisOf(top: Body): Refs {
    const module = this.#heap.program!.linker.moduleOf(top);
    return module.isCommonJs ? this.of(module).firstExports : UNDEFINED_REFS;
  }

  #objectWith(properties: Record<string, Refs>): HeapObject {
    const object = new HeapObject('plain', null);
    object.prototype.refs = this.#heap.realm.prototypeFor('plain');
    this.#heap.objects.push(object);
    for (const [key, refs] of Object.entries(properties))
      Object.assign(this.#heap.field(object, key), { refs, isAlwaysPresent: true });
    return object;
  }
}
