// The values of all the functions in a file, each computed on first use.
import { releaseGraph } from '../cfg/graphs.js';
import type { LoweredFile } from '../cfg/lowered-file.js';
import { cached } from '../collections/maps.js';
import { ANYTHING, NOTHING, type Value } from '../domain/value.js';
import type { Body } from '../syntax/binding/scope.js';
import { FunctionValues } from './function-values.js';
import { wantedIn, type Wanted } from './network/wanted.js';
import { calleesFirst } from './surroundings/call-graph.js';
import { Surroundings, type ValueSettings } from './surroundings/surroundings.js';

/** Steps of which little is ever known. */
const UNKNOWABLE = new Set(['this', 'load', 'opaque', 'get', 'invoke']);
const NO_BODIES: ReadonlySet<Body> = new Set();

export class FileValues {
  readonly surroundings: Surroundings;
  readonly #byBody = new Map<Body, FunctionValues>();
  readonly #neverCreated = new Map<Body, ReadonlySet<Body>>();
  readonly #returned = new Map<Body, Value>();

  constructor(file: LoweredFile, settings: ValueSettings) {
    this.surroundings = new Surroundings(
      file,
      settings,
      (callee) => this.#returned.get(callee) ?? this.#returnOf(callee),
    );
  }

  of(body: Body): FunctionValues {
    return cached(
      this.#byBody,
      body,
      () => new FunctionValues(this.surroundings.file.cfgOf(body), this.surroundings),
    );
  }

  /** Lets go of a function's analysis. It is made again if it is asked for. */
  release(body: Body): void {
    const values = this.#byBody.get(body);
    if (!values) return;
    this.#neverCreatedIn(body);
    this.#byBody.delete(body);
    releaseGraph(values.cfg.graph);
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
      if (values.isAllLive) return NO_BODIES;
      const creations = values.cfg.steps.filter((step) => step.op === 'function');
      const bodies = new Set(creations.map(({ detail }) => detail));
      for (const step of creations) if (values.isLive(step)) bodies.delete(step.detail);
      return bodies;
    });
  }

  #returnOf(body: Body): Value {
    const { surroundings } = this;
    const {
      file,
      callees: { graph: calls },
    } = surroundings;
    const wantedByBody = new Map<Body, Wanted>();
    const wantedOf = (each: Body): Wanted =>
      cached(wantedByBody, each, () => wantedIn(file.cfgOf(each), surroundings, 'returns'));
    const isDone = (each: Body): boolean => {
      if (!this.#returned.has(each) && (calls.isRecursive(each) || this.#returnsAnything(each)))
        this.#returned.set(each, ANYTHING);
      return this.#returned.has(each);
    };
    const wantedCallees = (each: Body): Body[] =>
      [...wantedOf(each).formulas.values()].flatMap(({ callee }) => callee ?? []);
    calleesFirst(body, wantedCallees, isDone, (each) => {
      const { returned } = new FunctionValues(
        file.cfgOf(each),
        surroundings,
        undefined,
        wantedOf(each),
      );
      this.#returned.set(each, returned === NOTHING ? ANYTHING : returned);
    });
    return this.#returned.get(body)!;
  }

  /** A quick look that spares most functions an analysis. */
  #returnsAnything(body: Body): boolean {
    return this.surroundings.file
      .cfgOf(body)
      .steps.some(({ op, inputs }) => op === 'return' && UNKNOWABLE.has(inputs[0]?.op));
  }
}
