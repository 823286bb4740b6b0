// Calls that never come back: of `process.exit`, of names that the user lists, and of local functions with no path to a return.
import type { IntactBuiltins } from '../../builtins/intact.js';
import type { Cfg } from '../../cfg/cfg.js';
import { awaitedCalleeOf, calleeOf } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import type { Body } from '../../syntax/binding/scope.js';
import { dottedName, isCall } from '../../syntax/tree/dialect.js';
import { calleesFirst, CallGraph } from './call-graph.js';

interface Summary {
  /** For an async function, whether it can fulfil. */
  readonly canReturn: boolean;
  /** Whether it has a `throw`, or a call that never returns, that a run can get to. */
  readonly givesUp: boolean;
}

/** A function on a cycle of calls is not looked into, so that no answer depends on which was asked about first. */
const RECURSIVE: Summary = { canReturn: true, givesUp: true };

export class Endings {
  readonly #file: LoweredFile;
  readonly #builtins: IntactBuiltins;
  readonly #listed: readonly string[];
  readonly #summaries = new Map<Body, Summary>();
  #calls: CallGraph | undefined;

  constructor(file: LoweredFile, builtins: IntactBuiltins, listed: readonly string[]) {
    this.#file = file;
    this.#builtins = builtins;
    this.#listed = listed;
  }

  get calls(): CallGraph {
    return (this.#calls ??= new CallGraph(this.#file));
  }

  neverReturns(cfg: Cfg, step: Step): boolean {
    if (step.op !== 'call' && step.op !== 'invoke' && step.op !== 'await') return false;
    const callee = this.waitedFor(cfg, step);
    if (callee)
      return !this.#summaryOf(callee).canReturn || (step.op !== 'await' && this.#isListed(step));
    return (
      step.op !== 'await' && (this.#isListed(step) || this.#builtins.isExit(cfg, step.inputs[0]))
    );
  }

  /** Whether the step calls a local function that may throw on purpose, or end the program. */
  mayGiveUp(cfg: Cfg, step: Step): boolean {
    const callee = this.waitedFor(cfg, step);
    return callee !== null && this.#summaryOf(callee).givesUp;
  }

  /** The local function whose end the step waits for: one that it calls, or an async one whose call it awaits. */
  waitedFor(cfg: Cfg, step: Step): Body | null {
    const callee =
      step.op === 'await'
        ? awaitedCalleeOf(this.#file, cfg, step)
        : calleeOf(this.#file, cfg, step);
    return callee && !callee.isGenerator && callee.isAsync === (step.op === 'await')
      ? callee
      : null;
  }

  #isListed({ ast }: Step): boolean {
    return (
      this.#listed.length > 0 && isCall(ast) && this.#listed.includes(dottedName(ast.callee) ?? '')
    );
  }

  #summaryOf(body: Body): Summary {
    const summaries = this.#summaries;
    const { calls } = this;
    if (!summaries.has(body))
      calleesFirst(
        body,
        (each) => calls.calleesOf(each),
        (each) => summaries.has(each),
        (each) => summaries.set(each, calls.isRecursive(each) ? RECURSIVE : this.#summarize(each)),
      );
    return summaries.get(body)!;
  }

  #summarize(body: Body): Summary {
    const cfg = this.#file.cfgOf(body);
    const { graph, steps, firstStep } = cfg;
    const { to, outgoing } = graph.digraph;
    let canReturn = false;
    let givesUp = false;
    const reached = new Set([graph.start]);
    for (const node of reached) {
      let stop: Step | undefined;
      for (let id = firstStep[node]; id < firstStep[node + 1]; id++) {
        const step = steps[id];
        if (!stop && this.neverReturns(cfg, step)) stop = step;
        givesUp ||= stop !== undefined || step.op === 'throw' || this.mayGiveUp(cfg, step);
      }
      for (const edge of outgoing.at(node)) {
        const label = graph.labels[edge];
        if (stop && (label !== 'exception' || stop !== cfg.lastStep(node))) continue;
        reached.add(to[edge]);
        canReturn ||= to[edge] === graph.end && label === 'return';
      }
      if (canReturn && givesUp) break;
    }
    return { canReturn, givesUp };
  }
}
