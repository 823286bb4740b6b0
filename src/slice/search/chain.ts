// Explains why a line is in a slice, from the paths that the search recorded.
import type { Routine } from '../../effects/model/memory.js';
import type { Node } from '../../syntax/tree/ast.js';
import { endLineOf, lengthOf, lineOf, rangeOf, type Range } from '../../syntax/tree/location.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Dependence, Vertex } from '../graph/vertex.js';
import type { Reached } from './backward.js';
import { carriedAlong, type Carried } from './carried.js';

/** One piece of code on a chain of dependences. */
export interface Link extends Range, Carried {
  /**
   * How the next link depends on this one, or in a forward slice this one on the next. The last
   * link is the criterion.
   */
  readonly kind: Dependence | 'criterion';
}

/** The shortest chain from the code on a line to the criterion. */
export function chainFrom(
  graph: FileGraph,
  reached: Reached,
  line: number,
  direction: 'backward' | 'forward',
): Link[] {
  return locatedChainFrom(graph, reached, line, direction).map(
    ({ routine: _routine, ...link }) => link,
  );
}

/**
 * As `chainFrom`, with the function that each link is in. `isInFile` says which file the line is
 * of.
 */
export function locatedChainFrom(
  graph: FileGraph,
  reached: Reached,
  line: number,
  direction: 'backward' | 'forward',
  isInFile: (routine: Routine) => boolean = () => true,
): (Link & { readonly routine: Routine })[] {
  let start: Vertex | undefined;
  // Vertices come nearest first. A part that starts on the line beats one that only spans it.
  const rank = ({ part }: Vertex): number => (lineOf(part!.ast) === line ? 0 : lengthOf(part!.ast));
  for (const vertex of reached.keys()) {
    const { part } = vertex;
    if (
      !part ||
      part.ast.type === 'Program' ||
      !isInFile(vertex.routine!) ||
      lineOf(part.ast) > line ||
      endLineOf(part.ast) < line
    )
      continue;
    if (!start || rank(vertex) < rank(start)) start = vertex;
  }

  const links: (Link & { routine: Routine })[] = [];
  // A declaration is nearest as a mere name, but its value says more.
  const isValueOnLine = (vertex: Vertex): boolean =>
    vertex.kind === 'data' &&
    !!vertex.part &&
    lineOf(codeOf(vertex)) === line &&
    isInFile(vertex.routine!);
  const isHeader = start !== undefined && !start.part!.parent && lineOf(start.part!.ast) !== line;
  if (
    start &&
    (isHeader || (reached.get(start)?.kind === 'structure' && !reached.get(start)?.part))
  )
    start = [...reached.keys()].find(isValueOnLine) ?? start;
  let kinds: Dependence[] = [];
  let current: (Range & { routine: Routine }) | undefined;
  /** The vertices since the last one that has code. */
  let hop: Vertex[] = [];
  for (let vertex = start ?? null; vertex; vertex = reached.get(vertex) ?? null) {
    const { part, routine } = vertex;
    const isCode = part && part.ast.type !== 'Program' && !(routine!.isRoot && graph.links);
    const range = isCode ? { ...rangeOf(codeOf(vertex)), routine: routine! } : undefined;
    if (range && (range.line !== current?.line || range.routine.file !== current.routine.file)) {
      const kind = strongestOf(kinds, direction === 'backward' ? hop[0] : vertex);
      const path = direction === 'backward' ? [...hop, vertex] : [...hop, vertex].reverse();
      if (current)
        links.push({ ...current, kind, ...(kind === 'data' && carriedAlong(graph, path)) });
      current = range;
      kinds = [];
    }
    if (range) hop = [];
    hop.push(vertex);
    if (!vertex.keepsPart) kinds.push(vertex.kind);
  }
  return current ? [...links, { ...current, kind: 'criterion' }] : [];
}

/**
 * A parameter has no part of its own. Where it stands on a later line than its function's name, it
 * speaks for itself.
 */
function codeOf({ part, step }: Vertex): Node {
  const isParameter =
    step && !part!.parent && step.op !== 'return' && lineOf(step.ast) > lineOf(part!.ast);
  return isParameter ? step.ast : part!.ast;
}

const BRANCHING = /^(If|Switch|While|DoWhile|For|ForIn|ForOf)Statement$|^SwitchCase$/;

/** A test that encloses the next link also decides whether it runs. */
function strongestOf(kinds: readonly Dependence[], giver: Vertex | undefined): Dependence {
  const strongest = (['call', 'control', 'data'] as const).find((kind) => kinds.includes(kind));
  return strongest ?? (BRANCHING.test(giver?.part?.ast.type ?? '') ? 'control' : 'structure');
}
