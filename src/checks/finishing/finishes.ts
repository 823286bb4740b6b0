// The fact that callers need of a helper such as `deny(res)`: which of its arguments it finishes.
import type { Cfg } from '../../cfg/cfg.js';
import { calleeOf } from '../../cfg/definitions.js';
import type { Step } from '../../cfg/step.js';
import type { Finish } from '../../values/surroundings/callees.js';
import type { Surroundings } from '../../values/surroundings/surroundings.js';
import { kindByName, parameterIndexOf, type Duty } from './duties.js';
import { coverEveryReturn, noteRead, type Usage } from './uses.js';

/** How many further helpers of the file are looked into. The limit also ends recursion. */
const MAX_DEPTH = 2;

/**
 * The parameters that a function finishes on every path that returns. It reads no facts and no
 * values, so the index may call it at any time. Most functions cost a look at their names.
 */
export function finishesOf(cfg: Cfg, surroundings: Surroundings, depth = MAX_DEPTH): Finish[] {
  const { body } = cfg;
  const finishes: Finish[] = [];
  if (body.isGenerator) return finishes;
  for (const binding of body.bindings) {
    const kind = kindByName(binding);
    const index = kind && binding.isAssignedOnce ? parameterIndexOf(cfg, binding) : null;
    if (!kind || index === null) continue;
    const finishesAt = (call: Step): Finish[] => {
      const callee = depth > 0 ? calleeOf(surroundings.file, cfg, call) : null;
      return callee ? finishesOf(surroundings.file.cfgOf(callee), surroundings, depth - 1) : [];
    };
    const duty: Duty = { kind, owner: body, bindings: [binding] };
    const usage: Usage = { duty, cfg, uses: [], absences: new Set() };
    for (const step of cfg.steps)
      if (step.op === 'read' && step.detail === binding) noteRead(usage, step, binding, finishesAt);
    const finishing = usage.uses.filter(({ role }) => role === 'finishes');
    if (coverEveryReturn(usage, finishing)) finishes.push({ index, kind });
  }
  return finishes;
}
