// The dependence graph of a file, or of one function with those inside it, for one kind of control
// dependence.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Selected } from '../../cfg/selection.js';
import { append, cached } from '../../collections/maps.js';
import { Exceptions, Stops } from '../../effects/model/completion.js';
import type { Call, Routine } from '../../effects/model/memory.js';
import { Memory } from '../../effects/model/modifications.js';
import type { PointsTo } from '../../effects/model/points-to.js';
import type { DependenceKind } from '../../graph/control-dependence.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import { contains } from '../../syntax/tree/location.js';
import { FunctionGraph } from './function-graph.js';
import { Links } from './links.js';
import { Outside } from './outside.js';
import { Places } from './places.js';
import { Vertex } from './vertex.js';

/** What both kinds of graph are built from. */
export interface Effects {
  readonly heap: PointsTo;
  readonly memory: Memory;
  readonly exceptions: Exceptions;
}

export function effectsOf(heap: PointsTo): Effects {
  return { heap, memory: new Memory(heap), exceptions: new Exceptions(heap) };
}

export class FileGraph implements Effects {
  readonly heap: PointsTo;
  readonly memory: Memory;
  readonly exceptions: Exceptions;
  readonly kind: DependenceKind;
  readonly stops: Stops;
  readonly places = new Places(this);
  readonly outside: Outside;
  /** Set in a program. */
  readonly links: Links | null;
  /** The syntax of the criteria, whose text stays as it is. */
  readonly #criteria: readonly Selected[];
  #shown: Map<LoweredFile, Node[]> | undefined;
  readonly #functions = new Map<Routine, FunctionGraph>();
  readonly #calls = new Map<Call, Vertex>();
  readonly #declarations = new Map<Binding, Vertex>();
  readonly #exposedAround = new Map<Body, Vertex>();

  /** The points at which the root lets other code run. */
  readonly rootWaits = new Vertex('control', () =>
    this.top.routine.steps
      .filter(({ op }) => op === 'await' || op === 'yield')
      .map(({ part }) => this.top.part(part)),
  );

  /**
   * Code that runs in a later task runs only if the tasks before it end. A root's end lies beyond
   * its horizon.
   */
  readonly #earlierTasks = new Vertex('control', () =>
    this.heap.reached
      .filter(({ isDeferred, isRoot, territory }) => (isRoot ? !territory.horizon : isDeferred))
      .filter((routine) => this.stops.has(routine))
      .flatMap((routine) => [this.of(routine).runs, this.of(routine).control.ends]),
  );

  constructor(
    { heap, memory, exceptions }: Effects,
    kind: DependenceKind,
    criteria: readonly Selected[] = [],
  ) {
    this.#criteria = criteria;
    this.links = heap.program && new Links(this, heap.program);
    this.heap = heap;
    this.memory = memory;
    this.exceptions = exceptions;
    this.kind = kind;
    this.stops = new Stops(heap, kind === 'weak');
    this.outside = new Outside(this);
  }

  get top(): FunctionGraph {
    return this.of(this.heap.root);
  }

  of(routine: Routine): FunctionGraph {
    return cached(this.#functions, routine, () => new FunctionGraph(this, routine));
  }

  ofBody(body: Body): FunctionGraph {
    return this.of(this.heap.routineOf(body));
  }

  /**
   * Whether the function's source can be seen, as part of a function or class that is converted to
   * a string, or of a criterion.
   */
  showsTextOf({ file, body }: Routine): boolean {
    if (!this.#shown) {
      const shown = (this.#shown = new Map<LoweredFile, Node[]>());
      const texts = new Set(
        this.heap.reached.flatMap(({ sites }) => sites.flatMap((site) => site?.texts ?? [])),
      );
      for (const { routine, site } of texts)
        append(shown, (routine ?? site!.routine).file, routine?.body.site ?? site!.step.ast);
      for (const { body: owner, ast } of this.#criteria)
        append(shown, this.heap.fileOf(owner), ast);
    }
    return (
      body.parent !== null &&
      (this.#shown.get(file)?.some((ast) => contains(ast, body.site)) ?? false)
    );
  }

  /** The slice makes this call, so it has to meet the callee's demands. */
  made(call: Call): Vertex {
    return cached(this.#calls, call, () => {
      const vertex = new Vertex('structure', () => []);
      vertex.call = call;
      vertex.answers = call.callee;
      return vertex;
    });
  }

  /** Wraps a vertex of the callee, so that a search knows by which call it entered. */
  into(call: Call, inner: Vertex): Vertex {
    const vertex = new Vertex(inner.kind, () => [inner]);
    vertex.call = call;
    return vertex;
  }

  /** Wraps a vertex of another function that is reached by no particular call. */
  anywhere(other: Vertex): Vertex {
    const vertex = new Vertex(other.kind, () => [other]);
    vertex.ignoresCalls = true;
    return vertex;
  }

  /**
   * A `var` can be declared anew, anywhere in its function. Any other declaration has to stay where
   * it is.
   */
  declared(binding: Binding): Vertex {
    return cached(this.#declarations, binding, () => {
      if (this.heap.territory.isOuter(binding)) return new Vertex('structure', () => []);
      const owner = this.ofBody(binding.owner);
      const declarations = owner.routine.cfg
        .writesOf(binding)
        .filter(({ ast }) => ast === binding.declaration);
      const isPlainVar =
        binding.kind === 'var' &&
        declarations.every(
          ({ inputs: [value] }) =>
            (value.op !== 'opaque' && value.ast.type !== 'TSEnumDeclaration') ||
            value.part.kind === 'value',
        );
      const vertex = new Vertex('structure', () => [
        ...(isPlainVar ? [] : declarations).flatMap(({ part }) =>
          owner.routine.runs(part) ? [owner.part(part)] : owner.standIns.declaring(binding, part),
        ),
        ...(binding.kind === 'import' ? (this.links?.needsOfImported(binding) ?? []) : []),
      ]);
      if (isPlainVar || (binding.isVolatile && binding.kind === 'parameter'))
        vertex.declares = binding;
      return vertex;
    });
  }

  /** Unknown code can tell whether the variables in its sight are declared. */
  exposedAround(body: Body): Vertex {
    return cached(
      this.#exposedAround,
      body,
      () =>
        new Vertex('structure', () => [
          ...body.bindings
            .filter(
              ({ exposure }) => exposure === 'eval' || exposure === 'script' || exposure === 'jsx',
            )
            .map((binding) => this.declared(binding)),
          ...(body === this.heap.territory.root || !body.parent
            ? []
            : [this.exposedAround(body.parent)]),
        ]),
    );
  }

  causesOfRunning({ routine }: FunctionGraph): Vertex[] {
    const { body, callers, outsideCaller, escapedBy, isDetached, isRoot } = routine;
    if (isRoot) return [];
    const causes = callers.flatMap(({ site }) => [
      this.of(site.routine).part(site.step.part),
      this.of(site.routine).runs,
    ]);
    if (outsideCaller === 'unknown') causes.push(this.outside.everything);
    if (outsideCaller === 'supposed') causes.push(this.ofBody(body.parent!).runs, this.rootWaits);
    if (escapedBy) causes.push(this.of(escapedBy.routine).value(escapedBy.step));
    if (isDetached && (routine.isDeferred || outsideCaller === 'unknown'))
      causes.push(this.#earlierTasks);
    return causes;
  }
}
