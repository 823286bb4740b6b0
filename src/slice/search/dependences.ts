// Reduces the dependence graph to direct edges between statements, for drawing.
import type { Part } from '../../cfg/part.js';
import { cached } from '../../collections/maps.js';
import type { FunctionGraph } from '../graph/function-graph.js';
import type { Vertex } from '../graph/vertex.js';
import { carriedAlong, type Carried } from './carried.js';

export interface DirectDependence {
  /** Null for the function's entry, and its parameters. */
  readonly from: Part | null;
  readonly to: Part;
  readonly kind: 'data' | 'control';
  /** The variables and properties that a data dependence passes on, where they have names. */
  readonly carries: readonly string[];
  /** Whether it is only that unknown code runs, and so may change what the other end uses. */
  readonly isThroughUnknownCode: boolean;
}

function statementOf(part: Part): Part | null {
  return !part.parent
    ? null
    : part.kind === 'statement' || part.kind === 'case' || part.kind === 'clause'
      ? part
      : statementOf(part.parent);
}

/** The program dependence graph of one function, statement by statement. */
export function dependencesIn(graph: FunctionGraph): DirectDependence[] {
  const seedsOf = new Map<Part, Vertex[]>();
  for (const [part, steps] of graph.stepsOf) {
    const statement = statementOf(part);
    if (!statement || /^(Block|Labeled|Try|Empty)Statement$/.test(statement.ast.type)) continue;
    seedsOf.set(statement, [
      ...(seedsOf.get(statement) ?? []),
      graph.part(part),
      ...steps.map((step) => graph.value(step)),
    ]);
  }
  return [...seedsOf].flatMap(([to, seeds]) => dependencesOf(graph, to, seeds));
}

function dependencesOf(graph: FunctionGraph, to: Part, seeds: Vertex[]): DirectDependence[] {
  const controllers = new Set<Part | null>();
  const pathsFrom = new Map<Part | null, Vertex[][]>();
  const kindOf = new Map(seeds.map((seed): [Vertex, 'data' | 'control'] => [seed, 'data']));
  const takerOf = new Map<Vertex, Vertex>();
  const pathFrom = (giver: Vertex, taker: Vertex): Vertex[] => {
    const path = [giver];
    for (let each: Vertex | undefined = taker; each; each = takerOf.get(each)) path.push(each);
    return path;
  };
  for (const [vertex, kind] of kindOf) {
    for (const next of vertex.edges) {
      const isStructure = next.kind === 'structure' && (vertex.keepsPart || !next.keepsPart);
      if (next === graph.invoked && kind === 'control') controllers.add(null);
      if (kindOf.has(next) && !(next.part && kind === 'control')) continue;
      if (isStructure || next.call || (next.routine && next.routine !== graph.routine)) continue;
      if (next.part) {
        const from = statementOf(next.part);
        if (kind === 'control') controllers.add(from);
        else if (from !== to) cached(pathsFrom, from, () => []).push(pathFrom(next, vertex));
        continue;
      }
      // What controls a statement's own guard is no direct dependence.
      const isOfGuard =
        vertex.kind === 'control' &&
        next.kind === 'control' &&
        vertex.edges.some(({ keepsPart }) => keepsPart);
      if (isOfGuard) continue;
      kindOf.set(next, next.kind === 'control' ? 'control' : kind);
      takerOf.set(next, vertex);
    }
  }
  return [
    ...[...controllers].map((from): DirectDependence => ({
      from,
      to,
      kind: 'control',
      carries: [],
      isThroughUnknownCode: false,
    })),
    ...[...pathsFrom].map(([from, paths]): DirectDependence => ({
      from,
      to,
      kind: 'data',
      ...cargoOf(graph, paths),
    })),
  ];
}

/** What surely passes hides what only unknown code might pass. */
function cargoOf(
  { file }: FunctionGraph,
  paths: readonly Vertex[][],
): Pick<DirectDependence, 'carries' | 'isThroughUnknownCode'> {
  const all = paths.map((path): Carried =>
    path.some(({ place }) => place === file.memory.exposed)
      ? { isThroughUnknownCode: true }
      : carriedAlong(file, path),
  );
  const sure = all.filter(({ isThroughUnknownCode }) => !isThroughUnknownCode);
  const names = (sure.length > 0 ? sure : all).flatMap(({ carries }) => carries ?? []);
  return { carries: [...new Set(names)], isThroughUnknownCode: sure.length === 0 };
}
