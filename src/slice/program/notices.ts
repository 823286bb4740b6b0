// What the user should know of a slice of a program: what could not be seen, and what made it
// large.
import { append } from '../../collections/maps.js';
import type { Site } from '../../effects/model/memory.js';
import type { Heap } from '../../effects/proven/state/heap.js';
import type { Body } from '../../syntax/binding/scope.js';
import type { Notice } from '../../syntax/source/limits.js';
import type { Node } from '../../syntax/tree/ast.js';
import { rangeOf } from '../../syntax/tree/location.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Vertex } from '../graph/vertex.js';
import type { Closure } from '../search/backward.js';
import { culpritsOf } from '../search/causes.js';
import type { ProgramNotice } from './result.js';

/** A slice of fewer parts is small, whatever kept them. */
const MIN_PARTS = 400;
const MIN_SHARE = 0.05;
const MAX_CULPRITS = 3;

export function noticeAt(
  heap: Heap,
  body: Body,
  ast: Node,
  kind: Notice['kind'],
  message: string,
): ProgramNotice {
  return { file: heap.program!.linker.moduleOf(body).path, kind, ...rangeOf(ast), message };
}

export function noticesOfComputedLoads(heap: Heap): ProgramNotice[] {
  const message =
    'it cannot be known which module this loads, so that module is not in the slice, and counts as unknown code';
  return [...heap.whole!.computedLoads].map(([{ ast }, body]) =>
    noticeAt(heap, body, ast, 'computed-module', message),
  );
}

export function noticesOfCost(graph: FileGraph, { vertices, reached }: Closure): ProgramNotice[] {
  const parts = vertices.filter(({ keepsPart }) => keepsPart);
  if (parts.length < MIN_PARTS) return [];
  const bySite = new Map<Site, Vertex[]>();
  for (const part of parts) {
    const { outsideCaller, escapedBy } = part.routine!;
    if (outsideCaller === 'unknown' && escapedBy) append(bySite, escapedBy, part);
  }
  const escapes = [...bySite].map(([{ routine, step }, { length }]) => ({
    routine,
    ast: step.ast,
    message:
      'functions escape here to code that is not followed, which may call them with anything',
    share: length / parts.length,
  }));
  return [...escapes, ...culpritsOf(graph, reached())]
    .filter(({ share, routine }) => share >= MIN_SHARE && !routine.isRoot)
    .sort((a, b) => b.share - a.share)
    .slice(0, MAX_CULPRITS)
    .map(({ routine, ast, message, share }) =>
      noticeAt(
        graph.heap as Heap,
        routine.body,
        ast,
        'cost',
        `${message.replace('the file', 'the program')}; that keeps ${Math.round(100 * share)}% of the slice`,
      ),
    );
}
