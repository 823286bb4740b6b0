// The linked modules of a program. A made-up root module stands for the host, with one statement
// for each module that it loads.
import { append, cached } from '../collections/maps.js';
import { sourceFileOf } from '../syntax/source/source-file.js';
import { isFunction, walk } from '../syntax/tree/children.js';
import { commonJsNamesOf } from './commonjs-names.js';
import type { Edge } from './interface.js';
import { Linker } from './linker.js';
import { Module } from './module.js';
import { orderFrom, type Load, type Order } from './order.js';
import { Requires } from './requires.js';

export class Program {
  readonly entries: readonly Module[];
  readonly modules: readonly Module[];
  readonly linker: Linker;
  /**
   * What the entry imports, in order. Null with several entries, since each has an order of its
   * own.
   */
  readonly order: Order | null;
  /** The statement `import "3"` of the root stands for `rootLoads[3]`. */
  readonly rootLoads: readonly Load[];
  readonly root: Module;
  /** Whether the program loads code that is neither in sight nor Node's own. */
  readonly hasExternals: boolean;
  readonly #ordered: ReadonlySet<Load>;
  readonly #orders = new Map<Module, Order>();
  readonly #names = new Map<Module, string[]>();
  readonly #loadedBy = new Map<Module, Set<Module>>();
  #requires: Requires | undefined;
  #edgesTo: Map<Module, Edge[]> | undefined;
  #waiting: Set<Module> | undefined;

  constructor(entries: readonly Module[], modules: readonly Module[]) {
    this.entries = entries;
    this.modules = modules;
    this.linker = new Linker(modules, (module) => this.commonJsNamesOf(module));
    this.order = entries.length === 1 ? this.orderFrom(entries[0]) : null;
    this.rootLoads = this.order?.loads ?? entries;
    this.#ordered = new Set(this.order?.loads);
    const text = this.rootLoads.map((_, index) => `import "${index}";`).join('\n');
    this.root = new Module({
      path: '',
      source: sourceFileOf(text, { sourceType: 'module' }),
      hasSideEffects: true,
    });
    this.linker.add(this.root);
    this.hasExternals = modules.some(({ imported, required }) =>
      [...imported.values(), ...required.values()].includes('external'),
    );
  }

  get requires(): Requires {
    return (this.#requires ??= new Requires(this.order?.loads ?? [], this.modules));
  }

  commonJsNamesOf(module: Module): string[] {
    return cached(this.#names, module, () => commonJsNamesOf(module));
  }

  /** Whether the root loads it, at a time that is known. */
  isOrdered(load: Load): boolean {
    return this.#ordered.has(load);
  }

  orderFrom(module: Module): Order {
    return cached(this.#orders, module, () => orderFrom(this.linker, module));
  }

  /** Whether its exports can be read before it has run. */
  mayBeCyclic(module: Module): boolean {
    return !this.isOrdered(module) || this.order!.cyclic.has(module);
  }

  /** Whether loading one module can load another. */
  leadsTo(from: Module, to: Module): boolean {
    return cached(this.#loadedBy, from, () => {
      const loaded = new Set([from]);
      for (const { imported, required } of loaded)
        for (const target of [...imported.values(), ...required.values()])
          if (target instanceof Module) loaded.add(target);
      return loaded;
    }).has(to);
  }

  edgesTo(module: Module): readonly Edge[] {
    if (!this.#edgesTo) {
      this.#edgesTo = new Map();
      for (const importer of this.modules)
        for (const edge of this.linker.interfaceOf(importer).edges)
          if (edge.target instanceof Module) append(this.#edgesTo, edge.target, edge);
    }
    return this.#edgesTo.get(module) ?? [];
  }

  /** Whether it has an `await` at its top level, or imports a module that waits. */
  waits(module: Module): boolean {
    if (!this.#waiting) {
      this.#waiting = new Set(this.modules.filter(hasTopLevelAwait));
      for (const each of this.#waiting)
        for (const { importer } of this.edgesTo(each)) this.#waiting.add(importer);
    }
    return this.#waiting.has(module);
  }
}

function hasTopLevelAwait({ isCommonJs, file: { source } }: Module): boolean {
  let isFound = false;
  if (isCommonJs || !source.source!.includes('await')) return false;
  walk(source.program, (node) => {
    isFound ||=
      node.type === 'AwaitExpression' ||
      (node.type === 'ForOfStatement' && node.await) ||
      (node.type === 'VariableDeclaration' && node.kind === 'await using');
    return !isFound && !isFunction(node);
  });
  return isFound;
}
