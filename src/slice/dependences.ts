import type { Part } from '../cfg/part.js';
import type { FunctionGraph } from './function-graph.js';
import type { Vertex } from './vertex.js';

export interface DirectDependence {
  /** Null for the function's entry, and its parameters. */
  readonly from: Part | null;
  readonly to: Part;
  readonly kind: 'data' | 'control';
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
  return [...seedsOf].flatMap(([to, seeds]) => {
    const sources = { data: new Set<Part | null>(), control: new Set<Part | null>() };
    const kindOf = new Map(seeds.map((seed): [Vertex, 'data' | 'control'] => [seed, 'data']));
    for (const [vertex, kind] of kindOf) {
      for (const next of vertex.edges) {
        const isStructure = next.kind === 'structure' && (vertex.keepsPart || !next.keepsPart);
        if (next === graph.invoked && kind === 'control') sources.control.add(null);
        if (kindOf.has(next) && !(next.part && kind === 'control')) continue;
        if (isStructure || next.call || (next.routine && next.routine !== graph.routine)) continue;
        if (next.part) sources[kind].add(statementOf(next.part));
        // What controls a statement's own guard is no direct dependence.
        else if (!(
          vertex.kind === 'control' &&
          next.kind === 'control' &&
          vertex.edges.some(({ keepsPart }) => keepsPart)
        ))
          kindOf.set(next, next.kind === 'control' ? 'control' : kind);
      }
    }
    return (['control', 'data'] as const).flatMap((kind) =>
      [...sources[kind]]
        .filter((from) => from !== to || kind === 'control')
        .map((from) => ({ from, to, kind })),
    );
  });
}
