// This file makes a constant for each symbol of the analysed code, so that each is a key of its
// own. The description of the constant serves as the key. It is used only when a whole program is
// analysed.
import { cached } from '../../../collections/maps.js';
import type { Site } from '../../model/memory.js';
import { ofConstant, type Refs } from '../../model/refs.js';

export class Symbols {
  readonly #all = new Map<string | Site, Refs>();

  /** A well-known symbol such as 'iterator', or with 'for …', one from the registry. */
  named(name: string): Refs {
    return cached(this.#all, name, () => ofConstant(Symbol(name)));
  }

  /** Stands for all that one call of `Symbol` makes. */
  madeAt(site: Site): Refs {
    return cached(this.#all, site, () => ofConstant(Symbol(`new ${this.#all.size}`)));
  }
}
