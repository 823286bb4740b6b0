// Why a backward slice is large. Each kept part was reached by one chain, so the chains form a
// tree, and the culprit is the first piece of guesswork with most of that tree below it.
import type { Routine } from '../../effects/model/memory.js';
import type { Node } from '../../syntax/tree/ast.js';
import { lineOf } from '../../syntax/tree/location.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Vertex } from '../graph/vertex.js';
import type { Reached } from './backward.js';

export interface Cause {
  readonly line: number;
  readonly message: string;
}

/** Guesswork that keeps less than this share of the slice is not worth naming. */
const MIN_SHARE = 0.2;

export interface Culprit {
  readonly routine: Routine;
  readonly ast: Node;
  readonly message: string;
  /** Of all the parts that the slice keeps. */
  readonly share: number;
}

export function mainCauseOf(graph: FileGraph, reached: Reached): Cause | null {
  const [main] = culpritsOf(graph, reached);
  return main ? { line: lineOf(main.ast), message: main.message } : null;
}

/** The costliest first. */
export function culpritsOf(graph: FileGraph, reached: Reached): Culprit[] {
  const { outside, memory } = graph;
  const isGuess = (vertex: Vertex): boolean =>
    vertex === outside.everything || vertex === outside.behaviours || vertex.place === memory.world;
  /** For each vertex, the last code on its chain before the first guess. */
  const culprits = new Map<Vertex, Vertex>();
  const costs = new Map<Vertex, number>();
  let total = 0;
  for (const [vertex, from] of reached) {
    const culprit =
      from && (culprits.get(from) ?? (isGuess(vertex) ? codeAbove(from, reached) : null));
    if (culprit) culprits.set(vertex, culprit);
    if (!vertex.keepsPart) continue;
    total++;
    if (culprit) costs.set(culprit, (costs.get(culprit) ?? 0) + 1);
  }
  const guessed = [...costs].sort((a, b) => b[1] - a[1]);
  if (guessed.reduce((sum, [, cost]) => sum + cost, 0) < MIN_SHARE * total) return [];
  const calledBy = new Map(
    graph.heap.reached.flatMap((routine) =>
      routine.outsideCaller === 'none' ? [] : [[graph.of(routine).runs, routine]],
    ),
  );
  return guessed.flatMap(([culprit, cost]) => {
    const share = cost / total;
    const message =
      'unknown code may run here, and may use all that the file has handed to other code';
    if (culprit.part) return { routine: culprit.routine!, ast: culprit.part.ast, message, share };
    const called = calledBy.get(culprit);
    return called ? { ...calledAgain(called), share } : [];
  });
}

/**
 * The nearest vertex on the chain that is code, or stands for the calls of a function that unknown
 * code has.
 */
function codeAbove(start: Vertex, reached: Reached): Vertex {
  let vertex = start;
  while (!vertex.part && !(vertex.kind === 'call' && vertex.ignoresCalls) && reached.get(vertex))
    vertex = reached.get(vertex)!;
  return vertex;
}

function calledAgain(routine: Routine): Omit<Culprit, 'share'> {
  const { body } = routine;
  const name = body.name ? `\`${body.name}\`` : 'this function';
  return {
    routine,
    ast: body.site,
    message: `unknown code may call ${name} at any time, so all that could change such a call is kept`,
  };
}
