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
  readonly #released = new Map<Body, Value>();
  readonly #neverCreated = new Map<Body, ReadonlySet<Body>>();
  readonly #returned = new Map<Body, Value>();

  constructor(file: LoweredFile, settings: ValueSettings) {
    this.surroundings = new Surroundings(file, settings, (callee) => this.#returnOf(callee));
  }

  of(body: Body): FunctionValues {
    return cached(this.#byBody, body, () => new FunctionValues(this.surroundings.file.cfgOf(body), this.surroundings));
  }

  /** Lets go of a function's analysis, but for what its callers need. It is made again if it is asked for. */
  release(body: Body): void {
    const values = this.#byBody.get(body);
    if (!values) return;
    this.#released.set(body, values.returned);
    this.#neverCreatedIn(body);
    this.#byBody.delete(body);
    values.cfg.graph.structure = undefined;
  }

  /** Whether the function can ever be created. */
  exists(body: Body): boolean {
    for (let inner = body; inner.parent; inner = inner.parent) {
      if (this.#neverCreatedIn(inner.parent).has(inner)) return false;
    }
    return true;
  }

  #neverCreatedIn(outer: Body): ReadonlySet<Body> {
    return cached(this.#neverCreated, outer, () => {
      const values = this.of(outer);
      const creations = values.cfg.steps.filter((step) => step.op === 'function');
      const bodies = new Set(creations.map(({ detail }) => detail));
      for (const step of creations) if (values.isLive(step)) bodies.delete(step.detail);
      return bodies;
    });
  }

  #returnOf(body: Body): Value {
    const { calls } = this.surroundings.endings;
    const isDone = (each: Body): boolean => {
      if (!this.#returned.has(each) && (calls.isRecursive(each) || this.#returnsAnything(each))) this.#returned.set(each, ANYTHING);
      return this.#returned.has(each);
    };
    calls.calleesFirst(body, isDone, (each) => {
      const returned = this.#released.get(each) ?? this.of(each).returned;
      this.#returned.set(each, returned === NOTHING ? ANYTHING : returned);
    });
    return this.#returned.get(body)!;
  }

  /** A quick look that spares most functions an analysis. */
  #returnsAnything(body: Body): boolean {
    return this.surroundings.file.cfgOf(body).steps.some(({ op, inputs }) => op === 'return' && UNKNOWABLE.has(inputs[0]?.op));
  }
}
