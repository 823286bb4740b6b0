// The calls whose callee is a function of this file, known by name.
import { awaitedCallOf, calleeOf } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { nodesOnCycles } from '../../graph/components.js';
import { Digraph } from '../../graph/digraph.js';
import type { Body } from '../../syntax/binding/scope.js';

export class CallGraph {
  readonly #callees = new Map<Body, Body[]>();
  readonly #recursive: Set<Body>;

  constructor(file: LoweredFile) {
    const { bodies } = file;
    const indexOf = new Map(bodies.map((body, index) => [body, index]));
    const from: number[] = [];
    const to: number[] = [];
    bodies.forEach((body, index) => {
      const cfg = file.cfgOf(body);
      const callees = new Set<Body>();
      for (const step of cfg.calls) {
        const call = step.op === 'await' ? awaitedCallOf(file, cfg, step) : { cfg, step };
        const callee = call && calleeOf(file, call.cfg, call.step);
        if (callee) callees.add(callee);
      }
      this.#callees.set(body, [...callees]);
      for (const callee of callees) {
        from.push(index);
        to.push(indexOf.get(callee)!);
      }
    });
    const onCycle = nodesOnCycles(
      new Digraph(bodies.length, Int32Array.from(from), Int32Array.from(to)),
    );
    this.#recursive = new Set(bodies.filter((_, index) => onCycle[index]));
  }

  isRecursive(body: Body): boolean {
    return this.#recursive.has(body);
  }

  /** Empty for a recursive function, so that a walk over callees meets no cycle. */
  calleesOf(body: Body): readonly Body[] {
    return this.isRecursive(body) ? [] : this.#callees.get(body)!;
  }
}

/** Visits what `root` calls before `root`, with no deep stack. The callees must form no cycle. */
export function calleesFirst(
  root: Body,
  calleesOf: (body: Body) => readonly Body[],
  isDone: (body: Body) => boolean,
  visit: (body: Body) => void,
): void {
  const pending = [root];
  for (let body = pending.at(-1); body; body = pending.at(-1)) {
    const waiting = isDone(body) ? [] : calleesOf(body).filter((callee) => !isDone(callee));
    for (const callee of waiting) pending.push(callee);
    if (waiting.length === 0 && !isDone(pending.pop()!)) visit(body);
  }
}
