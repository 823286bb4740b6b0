import { cached } from '../graph/maps.js';
import { bind } from '../syntax/binder.js';
import type { Bindings, Body } from '../syntax/scope.js';
import type { SourceFile } from '../syntax/source-file.js';
import type { Cfg } from './cfg.js';
import { lower } from './lower.js';

/** A file's bindings and graphs, each computed on first use. */
export class LoweredFile {
  readonly source: SourceFile;
  #bindings: Bindings | undefined;
  readonly #cfgs = new Map<Body, Cfg>();

  constructor(source: SourceFile) {
    this.source = source;
  }

  get bindings(): Bindings {
    return (this.#bindings ??= bind(this.source));
  }

  get bodies(): readonly Body[] {
    return this.bindings.bodies;
  }

  cfgOf(body: Body): Cfg {
    return cached(this.#cfgs, body, () => lower(body, this.bindings));
  }
}
