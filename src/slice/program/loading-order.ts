// Cutting imports can leave a module out of reach, or change when it is evaluated. This finds the
// imports to put back.
import type { Place, Routine } from '../../effects/model/memory.js';
import type { Edge } from '../../modules/interface.js';
import { Module } from '../../modules/module.js';
import { orderFrom, type Load } from '../../modules/order.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Vertex } from '../graph/vertex.js';

/** Empty once the slice loads all that it keeps, in an order that serves. */
export function missingImports(graph: FileGraph, vertices: readonly Vertex[]): Vertex[] {
  const { linker, order, entries, rootLoads } = graph.heap.program!;
  if (!order) return [];
  const links = graph.links!;
  const isKept = new Set(vertices);
  const parts = vertices.filter(({ keepsPart }) => keepsPart);
  const modules = new Set(parts.map(({ routine }) => linker.moduleOf(routine!.body)));
  const unknownLoads = graph.top.routine.steps.flatMap(({ op, detail, part }) =>
    op === 'import' &&
    !(rootLoads[Number(detail)] instanceof Module) &&
    isKept.has(graph.top.part(part))
      ? rootLoads[Number(detail)]
      : [],
  );
  const wanted = new Set<Load>([...modules, ...unknownLoads]);
  const loads = order.loads.filter((load) => wanted.has(load));
  const stays = (edge: Edge): boolean => isKept.has(links.stays(edge));
  const sliced = orderFrom(linker, entries[0], stays).loads;

  /**
   * The imports by which the targets were first reached. Keeping those keeps the targets in their
   * order.
   */
  const waysTo = (targets: readonly Load[]): Vertex[] => {
    const edges = new Set(
      targets.flatMap((load) =>
        load instanceof Module ? (order.firstEdgeTo.get(load) ?? []) : load,
      ),
    );
    for (const { importer } of edges)
      if (order.firstEdgeTo.has(importer)) edges.add(order.firstEdgeTo.get(importer)!);
    return [...edges].filter((edge) => !stays(edge)).map((edge) => links.stays(edge));
  };
  const reached = new Set(sliced);
  const lost = loads.filter((load) => !reached.has(load));
  if (lost.length > 0) return waysTo(lost);
  const sensitive = sensitiveAmong(graph, loads, parts);
  const [before, after] = [loads, sliced].map((list) => list.filter((load) => sensitive.has(load)));
  return before.every((load, index) => load === after[index]) ? [] : waysTo(before);
}

/**
 * The loads whose time matters: those that use a piece of memory which another load writes, or
 * write one that another uses.
 */
function sensitiveAmong(
  graph: FileGraph,
  loads: readonly Load[],
  parts: readonly Vertex[],
): Set<Load> {
  const program = graph.heap.program!;
  const uses = usesOf(graph, parts);
  const sensitive = new Set<Load>();
  const users = new Map<Place, { loads: Set<Load>; isWritten: boolean }>();
  const note = (load: Load, place: Place, isWrite: boolean): void => {
    const entry = users.get(place) ?? { loads: new Set(), isWritten: false };
    users.set(place, { loads: entry.loads.add(load), isWritten: entry.isWritten || isWrite });
  };
  for (const load of loads) {
    if (!(load instanceof Module)) {
      note(load, graph.memory.world, true);
      continue;
    }
    if (load.isCommonJs || program.mayBeCyclic(load) || program.waits(load)) sensitive.add(load);
    const routines = new Set([graph.links!.topOf(load).routine]);
    for (const routine of routines) {
      const { callees = [], places = new Map<Place, boolean>() } = uses.get(routine) ?? {};
      for (const callee of callees) routines.add(callee);
      for (const [place, isWrite] of places) note(load, place, isWrite);
    }
  }
  for (const { loads: sharing, isWritten } of users.values())
    if (isWritten && sharing.size > 1) for (const load of sharing) sensitive.add(load);
  return sensitive;
}

interface Uses {
  readonly callees: Set<Routine>;
  /** True for those that it writes. */
  readonly places: Map<Place, boolean>;
}

/** What the kept code of each function does. */
function usesOf(graph: FileGraph, parts: readonly Vertex[]): Map<Routine, Uses> {
  const { heap, memory } = graph;
  const all = new Map<Routine, Uses>();
  for (const { part, routine } of parts) {
    const { callees, places } =
      all.get(routine!) ??
      all.set(routine!, { callees: new Set(), places: new Map() }).get(routine!)!;
    const note = (place: Place, isWrite: boolean): void =>
      void places.set(place, isWrite || (places.get(place) ?? false));
    for (const step of graph.of(routine!).stepsOf.get(part!) ?? []) {
      const binding = step.op === 'read' || step.op === 'write' ? heap.targetOf(step.detail) : null;
      if (binding?.isCaptured && !memory.isSettled(binding))
        note(heap.variable(binding), step.op === 'write');
      const site = routine!.sites[step.id];
      if (!site) continue;
      for (const { place } of site.reads) note(place, false);
      for (const { place } of site.writes) note(place, true);
      for (const { callee } of site.calls) callees.add(callee);
      // Output, an exit and a job that is queued all show in what order they came.
      const isSeen =
        site.prints || site.mayExit || site.calls.some(({ timing }) => timing !== 'now');
      if (isSeen || site.unknown !== 'none') note(memory.world, true);
      for (const { module, name } of site.exports) {
        const origin = module.isCommonJs
          ? null
          : heap.program!.linker.resolveExport(module, name)?.origin;
        if (origin?.kind === 'variable' && !memory.isSettled(origin.binding))
          note(heap.variable(origin.binding), false);
      }
    }
  }
  return all;
}
