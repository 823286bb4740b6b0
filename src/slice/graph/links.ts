// The dependences between modules: what an imported name needs of other files, and what a file
// needs to be loaded as it was.
import type { Part } from '../../cfg/part.js';
import { cached } from '../../collections/maps.js';
import type { ExportUse, Site } from '../../effects/model/memory.js';
import type { Heap } from '../../effects/proven/state/heap.js';
import type { Edge } from '../../modules/interface.js';
import type { Hop, Origin, Resolution } from '../../modules/linker.js';
import { Module } from '../../modules/module.js';
import type { Program } from '../../modules/module-graph.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import type { FileGraph } from './file-graph.js';
import type { FunctionGraph } from './function-graph.js';
import { Vertex } from './vertex.js';

export class Links {
  /** The vertices that keep a specifier of `export … from`. */
  readonly reexports = new Map<Vertex, Node>();
  /** Those that need Node to find a name in the text of a CommonJS module. */
  readonly commonJsNames = new Map<Vertex, ExportUse>();
  readonly #graph: FileGraph;
  readonly #program: Program;
  readonly #statements = new Map<Module, Map<Node, Part>>();
  readonly #edges = new Map<Module, Map<Node, Edge>>();

  constructor(graph: FileGraph, program: Program) {
    this.#graph = graph;
    this.#program = program;
  }

  topOf(module: Module): FunctionGraph {
    return this.#graph.ofBody(module.file.bodies[0]);
  }

  /** The file is in the slice. */
  exists(module: Module): Vertex {
    const top = this.topOf(module);
    return top.part(top.head);
  }

  /** The statement stays, if only as `import 'x'`. */
  stays({ importer, statement }: Edge): Vertex {
    const top = this.topOf(importer);
    const parts = cached(
      this.#statements,
      importer,
      () => new Map([...top.stepsOf.keys()].map((part) => [part.ast, part])),
    );
    return top.part(parts.get(statement)!);
  }

  needsOfImport(top: Body, statement: Node): Vertex[] {
    const { linker } = this.#program;
    const module = linker.moduleOf(top);
    const edges = cached(
      this.#edges,
      module,
      () => new Map(linker.interfaceOf(module).edges.map((edge) => [edge.statement, edge])),
    );
    const target = edges.get(statement)?.target;
    return target instanceof Module ? [this.exists(target)] : [];
  }

  needsOfImported(binding: Binding): Vertex[] {
    const resolution = this.#program.linker.resolveImport(binding);
    if (!resolution) return [];
    // A variable that is exposed is read in ways that show as no step.
    const { origin } = resolution;
    return [...this.#needsOf(resolution), ...(binding.exposure ? this.#valueOf(origin) : [])];
  }

  /**
   * Modules that the root loads are put in order later, by ../program/loading-order.ts. Any other
   * module keeps every import that leads to it.
   */
  needsOfModule({ routine }: FunctionGraph): Vertex[] {
    const program = this.#program;
    const module = program.linker.moduleOf(routine.body);
    const { loadedOutOfOrder } = (this.#graph.heap as Heap).whole!;
    const toIt = program.isOrdered(module)
      ? []
      : program.edgesTo(module).filter(({ importer }) => loadedOutOfOrder.has(importer));
    // When it runs depends on each module that it waits for.
    const awaited = program.waits(module)
      ? program.linker
          .interfaceOf(module)
          .edges.filter(({ target }) => target instanceof Module && program.waits(target))
      : [];
    return [...toIt, ...awaited].map((edge) => this.stays(edge));
  }

  addNeedsOfSite({ exports, loads }: Site, needs: Vertex[]): void {
    const program = this.#program;
    for (const module of loads) {
      needs.push(this.exists(module));
      for (const load of program.orderFrom(module).loads)
        if (!(load instanceof Module) && !program.isOrdered(load)) needs.push(this.stays(load));
    }
    for (const use of exports) {
      const resolution = use.module.isCommonJs
        ? null
        : program.linker.resolveExport(use.module, use.name);
      if (resolution) needs.push(...this.#needsOf(resolution), ...this.#valueOf(resolution.origin));
      else if (use.module.isCommonJs) needs.push(this.#named(use));
    }
  }

  #needsOf({ origin, hops }: Resolution): Vertex[] {
    const needs = hops.map((hop) => this.#hop(hop));
    if (origin.kind === 'variable')
      needs.push(this.exists(origin.module), this.#graph.declared(origin.binding));
    else if (origin.kind === 'property') needs.push(this.#named(origin));
    return needs;
  }

  #hop(hop: Hop): Vertex {
    if ('binding' in hop) return this.#graph.declared(hop.binding);
    const vertex = new Vertex('structure', () => [this.stays(hop.edge)]);
    if (hop.specifier) this.reexports.set(vertex, hop.specifier);
    return vertex;
  }

  #named({ module, name }: ExportUse): Vertex {
    const vertex = new Vertex('structure', () => [this.exists(module)]);
    if (name !== 'default' && this.#program.commonJsNamesOf(module).includes(name))
      this.commonJsNames.set(vertex, { module, name });
    return vertex;
  }

  /** Every value that an exported variable gets. */
  #valueOf(origin: Origin): Vertex[] {
    if (origin.kind !== 'variable') return [];
    const graph = this.#graph;
    const { binding, module } = origin;
    if (!graph.memory.isSettled(binding))
      return [graph.places.everyWrite(graph.heap.variable(binding))];
    const top = this.topOf(module);
    return top.routine.writesOf(binding).map((write) => graph.anywhere(top.value(write)));
  }
}
