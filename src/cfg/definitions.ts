// What can be told of a value by following variables that are assigned once, with no regard to
// control flow.
import type { Binding, Body } from '../syntax/binding/scope.js';
import type { Cfg } from './cfg.js';
import type { LoweredFile } from './lowered-file.js';
import type { Step } from './step.js';

const MAX_HOPS = 16;

export interface Located {
  readonly cfg: Cfg;
  readonly step: Step;
}

export function soleWriteOf(file: LoweredFile, binding: Binding): Located | null {
  const cfg = file.cfgOf(binding.owner);
  const writes = cfg.writesOf(binding);
  return writes.length === 1 ? { cfg, step: writes[0] } : null;
}

/**
 * The step that made a value, behind any copies. A `var` on the way may also still be undefined.
 */
export function definitionOf(file: LoweredFile, located: Located): Located {
  for (
    let hops = 0;
    hops < MAX_HOPS && located.step.op === 'read' && located.step.detail.holdsOneValue;
    hops++
  ) {
    const write = soleWriteOf(file, located.step.detail);
    if (!write) break;
    located = { cfg: write.cfg, step: write.step.inputs[0] };
  }
  return located;
}

/** The function of this file that a step calls, if it calls anything at all. */
export function calleeOf(file: LoweredFile, cfg: Cfg, step: Step): Body | null {
  if (step.op !== 'call') return null;
  const { step: callee } = definitionOf(file, { cfg, step: step.inputs[0] });
  return callee.op === 'function' ? callee.detail : null;
}

/** The step whose value an `await` waits for, directly or through a constant. */
export function awaitedCallOf(
  file: LoweredFile,
  cfg: Cfg,
  { inputs: [awaited] }: Step,
): Located | null {
  if (awaited.op !== 'read') return { cfg, step: awaited };
  const write = awaited.detail.isConstant ? soleWriteOf(file, awaited.detail) : null;
  return write && { cfg: write.cfg, step: write.step.inputs[0] };
}

/** The module that a call of `require` names: '' if it is computed, and null for any other step. */
export function requiredBy({ op, inputs: [callee, name] }: Step): string | null {
  if (op !== 'call' || callee.op !== 'load' || callee.detail.name !== 'require') return null;
  return name?.op === 'constant' ? String(name.detail) : '';
}
