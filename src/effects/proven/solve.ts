// This file runs the proven points-to analysis, which assumes nothing of unknown code. It needs a
// lowered file and the territory to cover, and leaves its answers on the sites of the routines that
// it reaches.
import type { Survey } from '../../builtins/survey.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { cached } from '../../collections/maps.js';
import type { Site } from '../model/memory.js';
import { purityTest } from '../model/purity.js';
import { UNKNOWN } from '../model/refs.js';
import type { Territory } from '../model/territory.js';
import { evaluate } from './operations/evaluate.js';
import { Evaluation } from './state/evaluation.js';
import { Heap, type Assumptions } from './state/heap.js';

const EXCEPTION_EVENTS = ['uncaughtException', 'setUncaughtExceptionCaptureCallback'];
const REJECTION_EVENTS = [
  'unhandledRejection',
  'unhandledrejection',
  'onunhandledrejection',
  ...EXCEPTION_EVENTS,
];
const CALLS = new Set(['call', 'invoke', 'new']);

/**
 * Finds what can run, starting from the root, and what each step then does.
 * With `supposesCallers`, a function that nothing calls is analysed as if unknown code did.
 */
export function solveHeap(
  file: LoweredFile,
  survey: Survey,
  territory: Territory,
  assumptions: Assumptions,
  supposesCallers: boolean,
): Heap {
  const heap = new Heap(file, territory, assumptions, survey);
  heap.reach(heap.root, null);
  if (territory.isPartial) enterFromOutside(heap);
  noteListeners(heap);
  settle(heap);
  for (const routine of supposesCallers ? heap.uncalled() : []) {
    heap.escape.callFromOutside(routine, 'supposed', null);
    settle(heap);
  }

  finish(heap);
  return heap;
}

export function noteListeners(heap: Heap): void {
  const listensFor = (events: readonly string[]): boolean =>
    events.some((name) => heap.spelled.has(name));
  heap.survivesThrows = !heap.territory.isPartial && listensFor(EXCEPTION_EVENTS);
  // A listener sees every promise that nothing handles.
  if (listensFor(REJECTION_EVENTS)) heap.escape.forfeit(heap.realm.object('Promise'), null);
}

/** Tells each routine of its callers, and applies what the user has declared pure. */
export function finish(heap: Heap): void {
  const tests = new Map<LoweredFile, ReturnType<typeof purityTest>>();
  for (const { sites, file } of heap.reached) {
    const isPure = cached(tests, file, () => purityTest(file.source, heap.assumptions.pure));
    for (const site of sites) {
      if (!site) continue;
      for (const call of site.calls) call.callee.callers.push(call);
      // A module runs only once, so what it does is needed by every `require` of it, marked or not.
      if (CALLS.has(site.step.op) && site.loads.length === 0 && isPure(site.step.ast))
        declarePure(site);
    }
  }
}

/** Evaluates sites until nothing grows. */
export function settle(heap: Heap): void {
  for (;;) {
    heap.escape.spread();
    const site = heap.solver.take();
    if (!site) return;
    heap.put(site, evaluate(new Evaluation(heap, site)), site);
  }
}

/** The rest of the file is unknown code. */
function enterFromOutside(heap: Heap): void {
  heap.escape.admitUnknownCode(null);
  heap.escape.passUnknown(heap.root);
  heap.put(heap.root.home, UNKNOWN, null);
}

/** The lookup of a pure function is pure too: `load path`, `get join`. */
function declarePure(call: Site): void {
  call.isDeclaredPure = true;
  let site: Site | undefined = call;
  for (
    ;
    site;
    site =
      site === call || site.step.op === 'get'
        ? site.routine.sites[site.step.inputs[0]?.id]
        : undefined
  ) {
    if (
      site.unknown === 'none' ||
      (site !== call && site.step.op !== 'get' && site.step.op !== 'load')
    )
      continue;
    site.unknown = 'pure';
    site.mayThrow = false;
  }
}
