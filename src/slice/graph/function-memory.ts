// Which writes a read in one function can see: of its variables, of objects, and of the world
// outside.
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { baseAtCall, baseOfObject, baseOfVariable, type Base } from '../../effects/model/bases.js';
import type { Place, Site } from '../../effects/model/memory.js';
import type { Definition } from '../../effects/model/modifications.js';
import type { Graph } from '../../graph/graph.js';
import type { NodeId } from '../../graph/ids.js';
import { ReachingDefinitions, type Reaching } from '../../ssa/reaching.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { FunctionGraph } from './function-graph.js';
import { Vertex } from './vertex.js';
import { dataView, type ViewLabel } from './views.js';

/**
 * The SSA versions of one variable or place, as vertices. `expand` gives what a write, or the
 * entry, depends on.
 */
class Chain {
  readonly #reaching: ReachingDefinitions;
  readonly #place: Place | null;
  readonly #vertices = new Map<Reaching, Vertex>();
  readonly #expand: (version: Step | null, chain: Chain) => Vertex[];

  constructor(
    graph: Graph,
    place: Place | null,
    definitions: readonly Step[],
    expand: (version: Step | null, chain: Chain) => Vertex[],
  ) {
    this.#reaching = new ReachingDefinitions(graph, definitions);
    this.#place = place;
    this.#expand = expand;
  }

  at(node: NodeId, limit?: number): Vertex[] {
    const version = this.#reaching.at(node, limit);
    return version === undefined ? [] : [this.#vertexOf(version)];
  }

  #vertexOf(version: Reaching): Vertex {
    return this.#vertices.get(version) ?? this.#newVertex(version);
  }

  #newVertex(version: Reaching): Vertex {
    const vertex = new Vertex('data', () =>
      typeof version === 'number'
        ? this.#reaching.operandsOf(version).map((operand) => this.#vertexOf(operand))
        : this.#expand(version, this),
    );
    vertex.place = this.#place;
    this.#vertices.set(version, vertex);
    return vertex;
  }
}

export class FunctionMemory {
  readonly #owner: FunctionGraph;
  readonly #chains = new Map<Place | Binding, Chain>();
  readonly #entries = new Map<Place, Map<Base, Vertex>>();
  readonly #exits = new Map<Place, Vertex>();
  #view: Graph<ViewLabel> | undefined;

  constructor(owner: FunctionGraph) {
    this.#owner = owner;
  }

  get #graph(): Graph<ViewLabel> {
    return (this.#view ??= dataView(this.#owner.routine, this.#owner.file.exceptions));
  }

  /** The value of a variable just before a step. */
  variableAt(name: Binding, step: Step): Vertex[] {
    const owner = this.#owner;
    const { file, routine } = owner;
    const { memory, heap } = file;
    const binding = heap.targetOf(name);
    const isOwn = binding.owner === routine.body;
    const isOuter = heap.territory.isOuter(binding);
    if (isOuter && binding.isConstant && heap.territory.isSteady(binding)) return [];
    if (memory.isSettled(binding)) {
      const declarer = file.ofBody(binding.owner);
      const writes = declarer.routine.writesOf(binding).map((write) => declarer.value(write));
      return isOwn ? writes : writes.map((write) => file.anywhere(write));
    }
    if (isOwn && memory.isPrivate(binding)) {
      return cached(
        this.#chains,
        binding,
        () =>
          new Chain(this.#graph, null, routine.writesOf(binding), (write) =>
            write ? [owner.value(write)] : [],
          ),
      ).at(step.node, step.id);
    }
    const sources = this.placeAt(heap.variable(binding), step, baseOfVariable(routine, binding));
    const isWrittenOutside = isOuter
      ? !heap.territory.isSteady(binding)
      : heap.isForeignImport(binding) || (memory.isExposed(binding) && !binding.isConstant);
    return isWrittenOutside ? sources.concat(this.placeAt(memory.world, step, 'any')) : sources;
  }

  /** What decides whether an outer variable has left its dead zone by the time of a step. */
  initializationAt(binding: Binding, step: Step): Vertex[] {
    const { file, routine } = this.#owner;
    const { territory } = file.heap;
    const mayChange =
      territory.isOuter(binding) &&
      territory.letsOwnerRun(binding) &&
      file.heap.mayFindUninitialized(step, binding, routine);
    return mayChange ? this.placeAt(file.memory.world, step, 'any') : [];
  }

  addReadsOf(site: Site, needs: Vertex[]): void {
    const { file, routine } = this.#owner;
    const { step } = site;
    // A step can read what it, or something that it calls, has just written.
    for (const { place, via } of site.reads) {
      if (place.initializers || file.memory.isWritten(place))
        needs.push(...this.placeAt(place, step, baseOfObject(routine, via), true));
    }
    if (site.unknown !== 'none') needs.push(...this.outsideAt(step, true));
  }

  /** All that unknown code can see. */
  outsideAt(step: Step, isAfter: boolean): Vertex[] {
    const { file, routine } = this.#owner;
    const { world, exposed } = file.memory;
    const needs = [
      file.outside.behaviours,
      file.exposedAround(routine.body),
      ...this.placeAt(world, step, 'any', isAfter),
      ...this.placeAt(exposed, step, 'any', isAfter),
    ];
    return routine.file.bindings.evalBodies.has(routine.body)
      ? [...needs, file.of(file.heap.thisOwner(routine)).allArguments]
      : needs;
  }

  placeAt(place: Place, step: Step, base: Base, isAfter = false): Vertex[] {
    const { file } = this.#owner;
    const { writers, isUnordered, isSingle, fresh, byRoutine } = file.memory.of(place);
    const sources = place.initializers ? [file.places.initializers(place)] : [];
    if (writers.length === 0) return sources;
    if (isUnordered) return [...sources, file.places.everyWrite(place)];
    sources.push(file.places.detachedWrites(place));
    if (base === 'any' && fresh.length > 0) sources.push(file.places.freshWrites(place));
    const isWrittenHere = byRoutine.has(this.#owner.routine);
    if (isWrittenHere)
      sources.push(...this.#chainOf(place).at(step.node, step.id + Number(isAfter)));
    // A write to a single cell hides its earlier value, so the chain adds the value on entry only
    // for the paths with no such write. Any other place may still hold its value on entry.
    return isSingle && isWrittenHere ? sources : sources.concat(this.#onEntry(place, base));
  }

  /** What the function leaves in the place. */
  atExit(place: Place): Vertex[] {
    const { file, routine } = this.#owner;
    // The caller goes on at each `yield` or `await`, so it can see every write. A recursive call
    // would ask for these writes again, so they are found lazily, behind one cached vertex.
    if (routine.body.isAsync || routine.body.isGenerator)
      return [cached(this.#exits, place, () => new Vertex('data', () => this.allWrites(place)))];
    return file.memory.of(place).byRoutine.has(routine)
      ? this.#chainOf(place).at(this.#graph.end)
      : [];
  }

  allWrites(place: Place): Vertex[] {
    const { file, routine } = this.#owner;
    return [...(file.memory.of(place).byRoutine.get(routine)?.values() ?? [])].flatMap(
      (definition) => this.effectOf(definition, place),
    );
  }

  effectOf({ step, isDirect, calls }: Definition, place: Place): Vertex[] {
    const owner = this.#owner;
    const inCallees = calls.flatMap((call) =>
      owner.file
        .of(call.callee)
        .memory.atExit(place)
        .map((left) => owner.file.into(call, left)),
    );
    return [
      isDirect && step.op === 'write' ? owner.value(step) : owner.part(step.part),
      ...inCallees,
    ];
  }

  #chainOf(place: Place): Chain {
    const { file, routine } = this.#owner;
    return cached(this.#chains, place, () => {
      const { isSingle, byRoutine } = file.memory.of(place);
      const definitions = byRoutine.get(routine)!;
      return new Chain(this.#graph, place, [...definitions.keys()], (step, chain) => {
        if (!step) return isSingle ? this.#onEntry(place, 'any') : [];
        const definition = definitions.get(step)!;
        const hidesEarlier = isSingle && file.memory.overwrites(definition) && !this.#mayFail(step);
        return [
          ...this.effectOf(definition, place),
          ...(hidesEarlier ? [] : chain.at(step.node, step.id)),
        ];
      });
    });
  }

  #mayFail(step: Step): boolean {
    return step.op === 'set' && this.#graph.digraph.outgoing.sizeOf(step.node) > 1;
  }

  /** What the place holds when the function is called. */
  #onEntry(place: Place, base: Base): Vertex[] {
    const owner = this.#owner;
    const { file, routine } = owner;
    if (base === 'fresh' || routine.isRoot) return [];
    return [
      cached(
        cached(this.#entries, place, () => new Map<Base, Vertex>()),
        base,
        () => {
          if (routine.isDetached)
            return new Vertex('data', () => [
              file.places.everyWrite(place),
              ...this.#ownEarlierCalls(place),
            ]);
          return owner.demand('data', (call) => {
            const outer = baseAtCall(file.heap, base, call, place);
            const { step, calls } = call.site;
            const isOnlyCall =
              calls.length === 1 &&
              call.args !== null &&
              (step.op === 'call' || step.op === 'invoke');
            return outer === null
              ? []
              : file.of(call.site.routine).memory.placeAt(place, step, outer, !isOnlyCall);
          });
        },
      ),
    ];
  }

  /**
   * What the world and the exposed objects hold at the file's own calls of the function. For these
   * two places, `everyWrite` stands only for the code outside the file.
   */
  #ownEarlierCalls(place: Place): Vertex[] {
    const owner = this.#owner;
    if (place !== owner.file.memory.world && place !== owner.file.memory.exposed) return [];
    return [
      owner.demand('data', ({ site }) =>
        owner.file.of(site.routine).memory.placeAt(place, site.step, 'any', true),
      ),
    ];
  }
}
