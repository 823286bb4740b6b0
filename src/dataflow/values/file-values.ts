// The values of all the functions in a file, each computed on first use.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Binding, Body } from '../../syntax/scope.js';
import { FunctionValues } from './function-values.js';
import { ANYTHING, join, NOTHING, ofConstant, type Value } from './value.js';

export class FileValues {
  readonly file: LoweredFile;
  readonly #byBody = new Map<Body, FunctionValues>();
  readonly #byBinding = new Map<Binding, Value>();

  constructor(file: LoweredFile) {
    this.file = file;
  }

  of(body: Body): FunctionValues {
    let values = this.#byBody.get(body);
    if (!values) {
      values = new FunctionValues(this.file.cfgOf(body), { valueOf: (binding) => (binding.owner === body ? ANYTHING : this.#valueOf(binding)) });
      this.#byBody.set(body, values);
    }
    return values;
  }

  /** Whether the function can ever be created. */
  exists(body: Body): boolean {
    for (let inner = body; inner.parent; inner = inner.parent) {
      const outer = this.of(inner.parent);
      const creations = outer.cfg.creationsOf(inner);
      // One inside syntax of an unknown type has no step.
      if (creations.length > 0 && !creations.some((step) => outer.isLive(step))) return false;
    }
    return true;
  }

  /** All that a variable can hold, for the functions nested in its owner. */
  #valueOf(binding: Binding): Value {
    if (!binding.isConstant && (binding.isWrittenByClosure || binding.exposure || binding.isVolatile)) return ANYTHING;
    let value = this.#byBinding.get(binding);
    if (!value) {
      const owner = this.of(binding.owner);
      const written = owner.cfg.writesOf(binding).reduce((all, write) => join(all, owner.valueOf(write)), NOTHING);
      value = binding.kind === 'var' ? join(written, ofConstant(undefined)) : written === NOTHING ? ANYTHING : written;
      this.#byBinding.set(binding, value);
    }
    return value;
  }
}
