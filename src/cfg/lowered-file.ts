// The way from a parsed file to its bindings and graphs. Later layers start from here.
import { cached } from '../collections/maps.js';
import { bind } from '../syntax/binding/binder.js';
import { Binding, type Bindings, type Body } from '../syntax/binding/scope.js';
import { withinLimits, type Notice } from '../syntax/source/limits.js';
import type { SourceFile } from '../syntax/source/source-file.js';
import { Text } from '../syntax/source/text.js';
import { rangeOf } from '../syntax/tree/location.js';
import type { Cfg } from './cfg.js';
import { Graphs } from './graphs.js';
import { LineIndex } from './line-index.js';
import { lower } from './lower.js';

/** A file's bindings and graphs, each computed on first use. */
export class LoweredFile {
  readonly source: SourceFile;
  readonly #notices = new Map<Body, Notice>();
  readonly graphs = new Graphs();
  readonly #isOfProgram: boolean;
  #defaultExport: Binding | undefined;
  #bindings: Bindings | undefined;
  #text: Text | undefined;
  #functionsByLine: LineIndex<Body> | undefined;
  readonly #cfgs = { analysis: new Map<Body, Cfg>(), slicing: new Map<Body, Cfg>() };

  /** `isOfProgram` says that other files are analysed with it, and may use its exports. */
  constructor(source: SourceFile, isOfProgram = false) {
    this.#isOfProgram = isOfProgram;
    this.source = source;
  }

  get bindings(): Bindings {
    return (this.#bindings ??= withinLimits(this.source.filename, this.source.program, () =>
      bind(this.source),
    ));
  }

  /** Empty for an AST that came without its source. */
  get text(): Text {
    return (this.#text ??= new Text(this.source.source ?? '', this.source.comments));
  }

  get bodies(): readonly Body[] {
    return this.bindings.bodies;
  }

  /** The top level, and the functions that have a line between these two. */
  bodiesBetween(first: number, last: number): Body[] {
    this.#functionsByLine ??= new LineIndex(this.bodies.slice(1), ({ site }) => site);
    return [this.bodies[0], ...this.#functionsByLine.between(first, last)];
  }

  /** The variable behind a default export that has no name. Null outside a program. */
  get defaultExport(): Binding | null {
    if (!this.#isOfProgram || this.#defaultExport) return this.#defaultExport ?? null;
    const binding = (this.#defaultExport = new Binding('default', 'const', this.bodies[0]));
    binding.declaration =
      this.source.program.body.find(
        ({ type }) => type === 'ExportDefaultDeclaration' || type === 'TSExportAssignment',
      ) ?? null;
    binding.writeCount = 1;
    return binding;
  }

  cfgOf(body: Body): Cfg {
    return this.#cfgs.analysis.get(body) ?? this.#lower(body, 'analysis');
  }

  /** With parts, and with the further edges that slices need. */
  slicingCfgOf(body: Body): Cfg {
    return this.#cfgs.slicing.get(body) ?? this.#lower(body, 'slicing');
  }

  #lower(body: Body, purpose: 'analysis' | 'slicing'): Cfg {
    const cfg = withinLimits(this.source.filename, body.site, () => lower(body, this, purpose));
    this.#cfgs[purpose].set(body, cfg);
    return cfg;
  }

  /** The functions whose analysis ran out of budget, so far. */
  get notices(): Notice[] {
    return [...this.#notices.values()].sort((a, b) => a.start - b.start);
  }

  noteBudget(body: Body, consequence: string): void {
    cached(this.#notices, body, () => ({
      kind: 'budget',
      ...rangeOf(body.site),
      message:
        `${body.parent ? 'this function' : 'the top level'} is too complex to analyse in full, ` +
        `so ${consequence} and faults may go unreported`,
    }));
  }
}
