import type { LoweredFile } from '../../cfg/lowered-file.js';
import { changesIn } from '../builtins/changes.js';
import { evaluate } from './evaluate.js';
import { Heap, type Assumptions } from './heap.js';
import type { Site } from './model.js';
import { purityTest } from './purity.js';
import { UNKNOWN } from './refs.js';
import type { Territory } from './territory.js';

const REJECTION_EVENTS = ['unhandledRejection', 'unhandledrejection', 'onunhandledrejection'];
const CALLS = new Set(['call', 'invoke', 'new']);

/**
 * Finds what can run, starting from the root, and what each step then does.
 * With `supposesCallers`, a function that nothing calls is analysed as if unknown code did.
 */
export function solveHeap(
  file: LoweredFile,
  territory: Territory,
  assumptions: Assumptions,
  supposesCallers: boolean,
): Heap {
  const heap = new Heap(file, territory, assumptions);
  const settle = (): void => heap.settle((site) => evaluate(heap, site));
  heap.reach(heap.root);
  if (territory.isPartial) enterFromOutside(heap);
  // A listener sees every promise that nothing handles.
  if (REJECTION_EVENTS.some((name) => changesIn(file).spells(name)))
    heap.forfeit(heap.realm.object('Promise'), null);
  settle();
  for (const routine of supposesCallers ? heap.uncalled() : []) {
    heap.callFromOutside(routine, 'supposed', null);
    settle();
  }

  const isPure = purityTest(file.source, assumptions.pure);
  for (const { sites } of heap.reached) {
    for (const site of sites) {
      if (!site) continue;
      for (const call of site.calls) call.callee.callers.push(call);
      if (CALLS.has(site.step.op) && isPure(site.step.ast)) declarePure(site);
    }
  }
  return heap;
}

/** The rest of the file is unknown code, except that it may have changed built-ins. */
function enterFromOutside(heap: Heap): void {
  heap.admitUnknownCode();
  heap.passUnknown(heap.root);
  heap.put(heap.root.home, UNKNOWN);
  for (const name of changesIn(heap.file).objects) heap.forfeit(heap.realm.named(name), null);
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
