// Follows each imported name, through any re-exports, to what it stands for.
import { cached } from '../collections/maps.js';
import type { Binding, Body } from '../syntax/binding/scope.js';
import type { Node } from '../syntax/tree/ast.js';
import { Interface, type Borrowed, type Edge } from './interface.js';
import { Module } from './module.js';

export type Origin =
  | { readonly kind: 'variable'; readonly module: Module; readonly binding: Binding }
  | { readonly kind: 'namespace'; readonly module: Module }
  /** A property of what a CommonJS module exports, or with the name 'default', all of that. */
  | {
      readonly kind: 'property';
      readonly module: Module;
      readonly name: string;
      readonly edge: Edge;
    }
  | { readonly kind: 'unknown'; readonly name: string; readonly edge: Edge };

/** A piece of syntax that passes the name on, and so has to stay. */
export type Hop =
  | { readonly edge: Edge; readonly specifier: Node | null }
  /** An import that is exported again. */
  | { readonly binding: Binding };

export interface Resolution {
  readonly origin: Origin;
  readonly hops: readonly Hop[];
}

export class Linker {
  readonly #byProgram = new Map<Node, Module>();
  readonly #interfaces = new Map<Module, Interface>();
  readonly #exports = new Map<Module, Map<string, Resolution | null>>();
  readonly #imports = new Map<Binding, Resolution | null>();
  readonly #commonJsNamesOf: (module: Module) => readonly string[];

  /** `commonJsNamesOf` gives the names that Node finds in the text of a CommonJS module. */
  constructor(modules: readonly Module[], commonJsNamesOf: (module: Module) => readonly string[]) {
    for (const module of modules) this.add(module);
    this.#commonJsNamesOf = commonJsNamesOf;
  }

  add(module: Module): void {
    this.#byProgram.set(module.file.source.program, module);
  }

  moduleOf(body: Body): Module {
    while (body.parent) body = body.parent;
    return this.#byProgram.get(body.ast)!;
  }

  interfaceOf(module: Module): Interface {
    return cached(this.#interfaces, module, () => new Interface(module));
  }

  /** Null if there is no such export, as for a type. */
  resolveImport(binding: Binding): Resolution | null {
    return cached(this.#imports, binding, () => {
      const borrowed = this.interfaceOf(this.moduleOf(binding.owner)).imports.get(binding.name);
      return borrowed ? this.#follow(borrowed) : null;
    });
  }

  resolveExport(module: Module, name: string): Resolution | null {
    const known = cached(this.#exports, module, () => new Map<string, Resolution | null>());
    if (known.has(name)) return known.get(name)!;
    // A cycle of `export *` comes back here, and finds nothing.
    known.set(name, null);
    const resolution = this.#lookUp(module, name);
    // What was not found on the way round a cycle may be found from another start.
    if (resolution) known.set(name, resolution);
    else known.delete(name);
    return resolution;
  }

  /** The keys of a module's namespace. `isOpen` says that code out of sight may add more. */
  namesOf(module: Module): { names: string[]; isOpen: boolean } {
    const names = new Set<string>();
    let isOpen = false;
    const modules = new Set([module]);
    for (const each of modules) {
      const { locals, reexports, stars } = this.interfaceOf(each);
      const own = each.isCommonJs
        ? ['default', ...this.#commonJsNamesOf(each)]
        : [...locals.keys(), ...reexports.keys()];
      for (const name of own) if (name !== 'default' || each === module) names.add(name);
      for (const { target } of stars) {
        if (target instanceof Module) modules.add(target);
        else isOpen = true;
      }
    }
    return { names: [...names], isOpen };
  }

  #follow({ edge, name }: Pick<Borrowed, 'edge' | 'name'>): Resolution | null {
    const { target: module } = edge;
    if (!(module instanceof Module)) return { origin: { kind: 'unknown', name, edge }, hops: [] };
    if (name === '*') return { origin: { kind: 'namespace', module }, hops: [] };
    return module.isCommonJs
      ? { origin: { kind: 'property', module, name, edge }, hops: [] }
      : this.resolveExport(module, name);
  }

  #lookUp(module: Module, name: string): Resolution | null {
    const { locals, reexports, stars } = this.interfaceOf(module);
    const behind = (hop: Hop, next: Resolution | null): Resolution | null =>
      next && { origin: next.origin, hops: [hop, ...next.hops] };
    const local = locals.get(name);
    if (local !== undefined) {
      const binding = local ? module.file.bindings.bindingOf.get(local) : module.file.defaultExport;
      if (!binding) return null;
      if (binding.kind === 'import') return behind({ binding }, this.resolveImport(binding));
      // Other modules read it, as closures would.
      binding.isCaptured = true;
      return { origin: { kind: 'variable', module, binding }, hops: [] };
    }
    const borrowed = reexports.get(name);
    if (borrowed) return behind(borrowed, this.#follow(borrowed));
    if (name === 'default') return null;
    // Prefer an `export *` that is known to have the name to one that only might.
    const sure = stars.filter(
      ({ target }) =>
        target instanceof Module &&
        (!target.isCommonJs || this.#commonJsNamesOf(target).includes(name)),
    );
    const found = sure.flatMap(
      (edge) => behind({ edge, specifier: null }, this.#follow({ edge, name })) ?? [],
    );
    const open = stars.filter(({ target }) => !(target instanceof Module));
    const proven = found.find(({ origin }) => origin.kind !== 'unknown');
    if (proven || found.length + open.length === 0) return proven ?? null;
    const hops = [
      ...found.flatMap((each) => each.hops),
      ...open.map((edge) => ({ edge, specifier: null })),
    ];
    return { origin: found[0]?.origin ?? { kind: 'unknown', name, edge: open[0] }, hops };
  }
}
