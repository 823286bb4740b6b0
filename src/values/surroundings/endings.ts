// How a function can end, judged by its graph and by how its callees end.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { Ending } from './facts.js';

export const UNKNOWN_ENDING: Ending = { canReturn: true, givesUp: true };

interface KnownCalls {
  neverReturns(cfg: Cfg, step: Step): boolean;
  mayGiveUp(cfg: Cfg, step: Step): boolean;
}

export function endingOf(cfg: Cfg, calls: KnownCalls): Ending {
  const { graph, steps, firstStep } = cfg;
  const { to, outgoing } = graph.digraph;
  let canReturn = false;
  let givesUp = false;
  const reached = new Set([graph.start]);
  for (const node of reached) {
    let stop: Step | undefined;
    for (let id = firstStep[node]; id < firstStep[node + 1]; id++) {
      const step = steps[id];
      if (!stop && calls.neverReturns(cfg, step)) stop = step;
      givesUp ||= stop !== undefined || step.op === 'throw' || calls.mayGiveUp(cfg, step);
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
