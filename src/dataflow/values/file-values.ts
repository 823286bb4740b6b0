// The values of all the functions in a file, each computed on first use.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { cached } from '../../graph/maps.js';
import type { Body } from '../../syntax/scope.js';
import { FunctionValues } from './function-values.js';
import { Surroundings, type ValueSettings } from './surroundings.js';
import { ANYTHING, NOTHING, type Value } from './value.js';

/** Steps of which little is ever known. */
const UNKNOWABLE = new Set(['this', 'load', 'opaque', 'get', 'invoke']);

export class FileValues {
  readonly surroundings: Surroundings;
  readonly #byBody = new Map<Body, FunctionValues>();
  readonly #returned = new Map<Body, Value>();

  constructor(file: LoweredFile, settings: ValueSettings) {
    this.surroundings = new Surroundings(file, settings, (callee) => this.#returnOf(callee));
  }

  of(body: Body): FunctionValues {
    return cached(this.#byBody, body, () => new FunctionValues(this.surroundings.file.cfgOf(body), this.surroundings));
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

  #returnOf(body: Body): Value {
    const { calls } = this.surroundings.endings;
    const isDone = (each: Body): boolean => {
      if (!this.#returned.has(each) && (calls.isRecursive(each) || this.#returnsAnything(each))) this.#returned.set(each, ANYTHING);
      return this.#returned.has(each);
    };
    calls.calleesFirst(body, isDone, (each) => {
      const { returned } = this.of(each);
      this.#returned.set(each, returned === NOTHING ? ANYTHING : returned);
    });
    return this.#returned.get(body)!;
  }

  /** A quick look that spares most functions an analysis. */
  #returnsAnything(body: Body): boolean {
    return this.surroundings.file.cfgOf(body).steps.some(({ op, inputs }) => op === 'return' && UNKNOWABLE.has(inputs[0]?.op));
  }
}
