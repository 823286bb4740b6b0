// What made a backward slice keep more than it might have.
import type { Routine } from '../../effects/model/memory.js';
import type { Notice } from '../../syntax/source/limits.js';
import { rangeOf, startOf } from '../../syntax/tree/location.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Kept } from './kept.js';

export function noticesIn(graph: FileGraph, kept: Kept): Notice[] {
  const notices = new Map<number, Notice>();
  const running = new Set<Routine>();
  for (const { part, routine } of kept.parts) {
    if (part.parent) running.add(routine);
    const calls =
      routine.file.bindings.evalBodies.has(routine.body) && routine.runs(part)
        ? graph.of(routine).stepsOf.get(part)!
        : [];
    const evals = calls.filter(
      ({ op, inputs }) =>
        op === 'call' && inputs[0].ast.type === 'Identifier' && inputs[0].ast.name === 'eval',
    );
    for (const { ast } of evals)
      notices.set(startOf(ast), {
        kind: 'eval',
        ...rangeOf(ast),
        message: '`eval` can touch every variable in scope, so all their assignments are kept',
      });
    if (part.ast.type !== 'WithStatement') continue;
    notices.set(startOf(part.ast), {
      kind: 'with',
      ...rangeOf(part.ast),
      message: '`with` can turn any name into a property, so all that it could touch is kept',
    });
  }
  const overflow = graph.heap.overflows.find(({ routine }) => running.has(routine))?.step.ast;
  if (overflow)
    notices.set(-1, {
      kind: 'budget',
      ...rangeOf(overflow),
      message:
        'too many objects meet here to be told apart, so they count as unknown and more is kept',
    });
  return [...notices.values()].sort((a, b) => a.start - b.start);
}
