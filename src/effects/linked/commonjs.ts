// This file makes the objects that Node hands to a CommonJS module: `module`, `exports` and the
// top-level `this`. It needs the heap of a whole program.
import { cached } from '../../collections/maps.js';
import { BOOLEAN, STRING } from '../../domain/value.js';
import type { Module } from '../../modules/module.js';
import type { Body } from '../../syntax/binding/scope.js';
import { HeapObject, Holder, type Place } from '../model/memory.js';
import { ofPrimitives, only, UNDEFINED_REFS, UNKNOWN, type Refs } from '../model/refs.js';
import type { Heap } from '../proven/state/heap.js';

export interface Wrapper {
  readonly module: Refs;
  readonly firstExports: Refs;
  /** What is assigned to `module.exports`. */
  readonly assigned: Holder;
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
      const assigned = (self.objects[0].fields.get('exports')!.assigned = new Holder());
      const { fields } = this.#objectWith({
        module: self,
        exports: firstExports,
        __filename: text,
        __dirname: text,
      });
      return { module: self, firstExports, assigned, variables: fields };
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
