// The table in which the binder records what each identifier refers to.
import type { Name } from '../tree/ast.js';
import { startOf } from '../tree/location.js';

const STRETCH_BITS = 11;

/**
 * A map keyed by the names in one file. It is split by position, since small tables stay in the
 * processor's cache.
 */
export class NameMap<Value> {
  readonly #tables: (Map<Name, Value> | undefined)[] = [];

  get(name: Name): Value | undefined {
    return this.#tables[startOf(name) >> STRETCH_BITS]?.get(name);
  }

  set(name: Name, value: Value): void {
    (this.#tables[startOf(name) >> STRETCH_BITS] ??= new Map<Name, Value>()).set(name, value);
  }
}
