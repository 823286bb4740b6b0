// Names what passes from one piece of code to the next, on a chain of dependences.
import type { Step } from '../../cfg/step.js';
import { isNamed, pathName } from '../../effects/model/keys.js';
import type { HeapObject, Place, Site } from '../../effects/model/memory.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Vertex } from '../graph/vertex.js';

export interface Carried {
  /**
   * On a 'data' link, the variable or property, such as `total` or `order.items`, where it has a
   * name.
   */
  readonly carries?: string;
  /**
   * Set where the link is only that unknown code runs, and so may change what the other end uses.
   */
  readonly isThroughUnknownCode?: true;
}

/** `path` leads from a vertex of the code that gives to one of the code that takes. */
export function carriedAlong(graph: FileGraph, path: readonly Vertex[]): Carried {
  const [giver] = path;
  const taker = path.at(-1)!;
  const place = path.find((vertex) => vertex.place)?.place;
  const { world, exposed } = graph.memory;
  if (
    place === world ||
    path.includes(graph.outside.behaviours) ||
    path.includes(graph.outside.everything)
  ) {
    const carries = unknownReadIn(graph, taker);
    return { ...(carries && { carries }), isThroughUnknownCode: true };
  }
  const meant = place && place !== exposed ? placeMeantBy(graph, taker, place) : null;
  const handed =
    meant && sitesOf(graph, giver).flatMap((site) => graph.heap.handedOverAt(site, meant) ?? [])[0];
  const carries = handed
    ? nameOfObject(handed)
    : meant
      ? nameOfPlace(meant)
      : (nameOfStep(giver.step) ?? nameOfStep(taker.step) ?? parameterAt(taker));
  return { ...(carries && { carries }), ...(handed && { isThroughUnknownCode: true }) };
}

function sitesOf(graph: FileGraph, { part, routine }: Vertex): Site[] {
  return graph
    .of(routine!)
    .stepsOf.get(part!)!
    .flatMap(({ id }) => routine!.sites[id] ?? []);
}

function nameOfStep(step: Step | null): string | null {
  if (step?.op === 'read' || step?.op === 'write') return step.detail.name || null;
  if (step?.op === 'define') return step.detail.name;
  return step?.op === 'get' ? dottedName(step.ast) : null;
}

function parameterAt({ step }: Vertex): string | null {
  return step?.op === 'parameter' ? dottedName(step.ast) : null;
}

/**
 * Places that the same code writes may be merged into one. This finds the one that `taker` really
 * reads.
 */
function placeMeantBy(graph: FileGraph, taker: Vertex, place: Place): Place {
  const reads = sitesOf(graph, taker).flatMap((site) => site.reads);
  return reads.findLast((read) => read.place === place)?.meant ?? place;
}

function nameOfPlace({ binding, object, key }: Place): string | null {
  if (binding) return binding.name;
  const owner = object && nameOfObject(object);
  if (!isNamed(key)) return owner;
  return pathName(owner, key);
}

/** An object goes by the variable that it is first put in. */
function nameOfObject({ name, site }: HeapObject): string | null {
  if (name || !site) return name || null;
  const write = site.routine.steps.find(
    ({ op, inputs }) => op === 'write' && inputs[0] === site.step,
  );
  return nameOfStep(write ?? null);
}

/**
 * The last property that a part reads from an unknown object, other than a method that it calls.
 */
function unknownReadIn(graph: FileGraph, { part, routine, step }: Vertex): string | null {
  if (step?.op === 'read') return nameOfStep(step);
  const steps = graph.of(routine!).stepsOf.get(part!)!;
  if (steps.some(({ op }) => op === 'call' || op === 'invoke' || op === 'new')) return null;
  const read = steps.findLast(
    ({ op, id }) => op === 'get' && routine!.sites[id]?.unknown !== 'none',
  );
  return nameOfStep(read ?? null);
}
