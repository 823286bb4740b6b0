// This file finds the calls that may fail to return: by an exception, by ending the process, or by
// running for ever. It needs a finished analysis of effects, with the callers of each routine
// filled in.
import { mayBeExit } from '../../builtins/names.js';
import type { EdgeLabel, Step } from '../../cfg/step.js';
import { nodesOnCycles } from '../../graph/components.js';
import { Digraph } from '../../graph/digraph.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Call, Routine } from './memory.js';
import type { PointsTo } from './points-to.js';

const isImmediate = ({ timing }: Call): boolean => timing !== 'later';

export class Exceptions {
  readonly #heap: PointsTo;
  readonly #throwing = new Set<Routine>();
  readonly #catchable: Set<Routine>;
  /** For each function, the id of the first step of the root that can lead to it. */
  readonly #earliestRun = new Map<Routine, number>();

  constructor(heap: PointsTo) {
    this.#heap = heap;
    this.#findEarliestRuns();
    for (const routine of heap.reached) {
      if (
        routine.steps.some(
          (step) =>
            (step.op === 'throw' || this.#throwsItself(routine, step)) &&
            leavesFunction(routine, step),
        )
      )
        this.#throwing.add(routine);
    }
    for (const { callers } of this.#throwing) {
      for (const { site, timing } of callers)
        if (timing === 'now' && leavesFunction(site.routine, site.step))
          this.#throwing.add(site.routine);
    }

    const isHandled = ({ site, timing }: Call): boolean =>
      timing !== 'now' || throwEdgeOf(site.routine, site.step)?.label === 'exception';
    this.#catchable = new Set(
      heap.reached.filter(
        (routine) =>
          routine.isDeferred ||
          (routine.isRoot && heap.survivesThrows) ||
          routine.outsideCaller === 'unknown' ||
          routine.callers.some(isHandled),
      ),
    );
    for (const { sites } of this.#catchable)
      for (const site of sites)
        for (const { callee } of site?.calls ?? []) this.#catchable.add(callee);
  }

  /**
   * Whether an exception can take this edge out of the step's node, in a run that still ends
   * normally.
   */
  canTake(routine: Routine, step: Step, label: 'exception' | 'uncaught'): boolean {
    if (label === 'uncaught' && !this.#catchable.has(routine)) return false;
    return (
      this.#throwsItself(routine, step) ||
      (routine.sites[step.id]?.calls.some(
        ({ callee, timing }) => timing === 'now' && this.#throwing.has(callee),
      ) ??
        false)
    );
  }

  #throwsItself(routine: Routine, step: Step): boolean {
    if (step.op === 'check' && step.detail.isImmutable) return true;
    if (step.op !== 'read' && step.op !== 'check') return routine.sites[step.id]?.mayThrow ?? false;
    return (
      this.#heap.mayFindUninitialized(step, step.detail, routine) &&
      !this.#isInitializedFor(routine, step.detail)
    );
  }

  /** Whether a declaration of the root has run before anything can call the function. */
  #isInitializedFor(routine: Routine, binding: Binding): boolean {
    const { root } = this.#heap;
    if (binding.extent !== root.body.ast || binding.owner === routine.body) return false;
    const declaration = root.writesOf(binding).find(({ ast }) => ast === binding.declaration);
    return declaration !== undefined && declaration.id < (this.#earliestRun.get(routine) ?? 0);
  }

  #findEarliestRuns(): void {
    const [top, ...functions] = this.#heap.reached;
    const spread = (first: Routine, time: number): void => {
      const pending = [first];
      for (let routine = pending.pop(); routine; routine = pending.pop()) {
        if (this.#earliestRun.has(routine)) continue;
        this.#earliestRun.set(routine, time);
        for (const site of routine.sites)
          for (const { callee } of site?.calls ?? []) pending.push(callee);
      }
    };
    for (const routine of functions) if (routine.outsideCaller === 'unknown') spread(routine, 0);
    for (const site of top.sites)
      for (const { callee } of site?.calls ?? []) spread(callee, site!.step.id);
    for (const routine of functions) spread(routine, Infinity);
  }
}

function throwEdgeOf({ cfg }: Routine, step: Step): { label: EdgeLabel; to: number } | undefined {
  if (cfg.lastStep(step.node) !== step) return undefined;
  return cfg.graph
    .edgesFrom(step.node)
    .map((edge) => cfg.graph.edge(edge))
    .find(({ label }) => label === 'exception' || label === 'uncaught' || label === 'throw');
}

/** Unless an exception goes straight to a `catch`, it is taken to leave the function. */
function leavesFunction(routine: Routine, step: Step): boolean {
  const edge = throwEdgeOf(routine, step);
  return edge !== undefined && routine.cfg.stepsOf(edge.to)[0]?.op !== 'caught';
}

/**
 * The steps after which the program may never go on: exits, and with `countsHangs`, endless loops
 * and recursion.
 */
export class Stops {
  readonly #countsHangs: boolean;
  readonly #stopping = new Set<Routine>();
  #unknownCodeStops = false;

  constructor(heap: PointsTo, countsHangs: boolean) {
    this.#countsHangs = countsHangs;
    if (countsHangs)
      for (const routine of recursiveRoutines(heap.reached)) this.#stopping.add(routine);
    for (const routine of heap.reached) {
      if (
        routine.steps.some(
          (step) => (countsHangs && step.op === 'loop') || this.#stopsItself(routine, step),
        )
      )
        this.#stopping.add(routine);
    }
    for (const routine of this.#stopping) {
      for (const call of routine.callers)
        if (isImmediate(call)) this.#stopping.add(call.site.routine);
      if (routine.outsideCaller !== 'unknown' || this.#unknownCodeStops) continue;
      this.#unknownCodeStops = true;
      for (const other of heap.reached) if (runsUnknownCode(other)) this.#stopping.add(other);
    }
  }

  has(routine: Routine): boolean {
    return this.#stopping.has(routine);
  }

  at(routine: Routine, step: Step): boolean {
    const site = routine.sites[step.id];
    if (!site) return false;
    return (
      this.#stopsItself(routine, step) ||
      (this.#unknownCodeStops && site.unknown !== 'none') ||
      site.calls.some((call) => isImmediate(call) && this.has(call.callee))
    );
  }

  #stopsItself({ sites, body, cfg, file, isRoot }: Routine, { id, op, inputs }: Step): boolean {
    if (this.#countsHangs && ((op === 'await' && (isRoot || !body.parent)) || sites[id]?.mayHang))
      return true;
    if (op !== 'call' && op !== 'invoke') return false;
    const site = sites[id];
    return site?.mayExit === true || (site?.calls.length === 0 && mayBeExit(file, cfg, inputs[0]));
  }
}

function runsUnknownCode({ sites }: Routine): boolean {
  return sites.some((site) => site && site.unknown !== 'none');
}

/** Unknown code is one more node of the call graph, which calls every function that has escaped. */
function recursiveRoutines(routines: readonly Routine[]): Routine[] {
  const indexOf = new Map(routines.map((routine, index) => [routine, index]));
  const unknownCode = routines.length;
  const edges = routines.flatMap((routine, index) => [
    ...routine.callers.filter(isImmediate).map(({ site }) => [indexOf.get(site.routine)!, index]),
    ...(routine.outsideCaller === 'unknown' ? [[unknownCode, index]] : []),
    ...(runsUnknownCode(routine) ? [[index, unknownCode]] : []),
  ]);
  const onCycle = nodesOnCycles(
    new Digraph(
      routines.length + 1,
      Int32Array.from(edges, ([from]) => from),
      Int32Array.from(edges, ([, to]) => to),
    ),
  );
  return routines.filter((_, index) => onCycle[index]);
}
