// In Vue and Svelte, reading a reactive variable subscribes the running effect to it. Any function
// may be called from an effect, so such a read matters wherever it stands, even if its value is not
// used.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { Node } from '../../syntax/tree/ast.js';

export function subscribes(step: Step): boolean {
  return step.op === 'read' && step.detail.isReactive;
}

/** Whether removing this code could drop a subscription. */
export function subscribesWithin(cfg: Cfg, code: Node): boolean {
  return cfg.stepsWithin(code).some(subscribes);
}
