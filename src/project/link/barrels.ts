// Finds the ES module that a name comes from, behind `export *`. No two of them can export
// different things under one name, so once it is found, the other modules and packages need not be
// asked.
import { append, cached } from '../../collections/maps.js';
import { EXPORTS, PARENT, type Members } from '../outline/outline.js';
import type { Unit, Units } from './units.js';

/** A barrel of more modules gets a table of all its names. */
const MAX_SEARCHED = 8;

const exportsOf = ({ outline }: Unit): Members | null => outline.things[EXPORTS].members;

export class Barrels {
  readonly #units: Units;
  readonly #sources = new Map<Unit, Unit[]>();
  readonly #tables = new Map<Unit, Map<string, Unit[]>>();

  constructor(units: Units) {
    this.#units = units;
  }

  /** An empty list does not mean that the barrel lacks the name. */
  homesOf(barrel: Unit, name: string): readonly Unit[] {
    const sources = this.#sourcesOf(barrel);
    return sources.length > MAX_SEARCHED
      ? (this.#tableOf(barrel).get(name) ?? [])
      : sources.filter((source) => exportsOf(source)?.has(name));
  }

  #sourcesOf(barrel: Unit): readonly Unit[] {
    return cached(this.#sources, barrel, () =>
      (exportsOf(barrel)?.get(PARENT) ?? []).flatMap((id) => {
        const ref = barrel.outline.refs[id];
        const file = ref.kind === 'import' ? this.#units.targetOf(barrel, ref) : null;
        const source = file === null ? null : this.#units.named(file);
        return source?.outline.isModule ? source : [];
      }),
    );
  }

  #tableOf(barrel: Unit): Map<string, Unit[]> {
    return cached(this.#tables, barrel, () => {
      const table = new Map<string, Unit[]>();
      const reached = new Set(this.#sourcesOf(barrel));
      for (const unit of reached) {
        for (const name of exportsOf(unit)?.keys() ?? []) append(table, name, unit);
        for (const source of this.#sourcesOf(unit)) reached.add(source);
      }
      return table;
    });
  }
}
