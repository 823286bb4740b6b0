// This file runs the points-to analysis of a whole program, and prepares the result for the slicer.
// It needs a program whose modules are already linked.
import { Changes } from '../../builtins/changes.js';
import type { Body } from '../../syntax/binding/scope.js';
import type { Routine } from '../model/memory.js';
import { Territory } from '../model/territory.js';
import { finish, noteListeners, settle } from '../proven/solve.js';
import { Heap, type Assumptions } from '../proven/state/heap.js';
import { LinkedProgram, type ProgramPlan } from './linked-program.js';
import { mergeContexts } from './merge.js';

/**
 * The modules of `wanted` run even if nothing uses them. Their functions that nothing calls are
 * analysed as if unknown code called them.
 */
export function solveProgram(
  plan: ProgramPlan,
  assumptions: Assumptions,
  wanted: readonly Body[],
): Heap {
  const { root, entries, linker } = plan.program;
  // The names that count are those of the code that can run, so they are gathered on the way.
  const spelled = new Set<string>();
  let whole!: LinkedProgram;
  const heap = new Heap(
    root.file,
    new Territory(root.file.bodies[0]),
    assumptions,
    { spelled, changes: new Changes(spelled) },
    { program: plan.program, attachTo: (self) => (whole = new LinkedProgram(self, plan)) },
  );
  for (const module of [...entries, ...wanted.map((body) => linker.moduleOf(body))])
    whole.need(module);
  heap.reach(heap.root, null);
  settle(heap);
  for (const body of wanted) {
    if (heap.reached.some((routine) => routine.body === body)) continue;
    supposeCaller(heap, body);
    settle(heap);
  }
  noteListeners(heap);
  settle(heap);
  mergeContexts(heap, whole);
  finish(heap);
  return heap;
}

function supposeCaller(heap: Heap, body: Body): Routine {
  const reached = heap.reached.find((routine) => routine.body === body);
  if (reached) return reached;
  const routine = body.parent
    ? heap.closureIn(supposeCaller(heap, body.parent), body).routine!
    : heap.routineOf(body);
  if (body.parent) heap.escape.callFromOutside(routine, 'supposed', null);
  else heap.reach(routine, null);
  return routine;
}
