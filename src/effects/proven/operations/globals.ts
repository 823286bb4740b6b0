// This file gives the values that come from outside the file: globals, imports and `require`. It
// needs the evaluation of the site that asks for one.
import {
  EXITS,
  GLOBAL_OBJECT,
  mayBeExit,
  PURE_MODULES,
  rootGivenBy,
} from '../../../builtins/names.js';
import { HOST_ROOTS } from '../../../builtins/table.js';
import type { Lookup, Step, StepOf } from '../../../cfg/step.js';
import { hasUnknown, NO_REFS, only, union, UNKNOWN, type Refs } from '../../model/refs.js';
import type { Evaluation } from '../state/evaluation.js';
import { getProperty } from './properties.js';

/** Reads a name that has no variable for certain, or with `stored`, assigns it. */
export function lookUp(
  at: Evaluation,
  { name, isDynamic, binding }: Lookup,
  stored: Refs | null,
): Refs {
  const { realm, site } = at;
  if (isRealRequire(at, site.step)) {
    site.mayThrow = true;
    return UNKNOWN;
  }
  const builtin = binding ? null : realm.global(name, site);
  if (builtin && builtin.name !== GLOBAL_OBJECT && at.isKnown(builtin) && !isDynamic && !stored) {
    site.mayThrow = HOST_ROOTS.has(name) && name !== 'console';
    return only(builtin);
  }
  if (binding) at.heap.variableIn(site.routine, binding);
  return union(stored ? at.unknown(stored) : at.observe(), builtin ? only(builtin) : NO_REFS);
}

/** Whether the step gives the `require` of CommonJS. Getting hold of that has no effect. */
export function isRealRequire({ site }: Evaluation, { op, detail }: Step): boolean {
  return (
    op === 'load' &&
    detail.name === 'require' &&
    !detail.isDynamic &&
    !site.routine.file.bindings.assignedGlobals.has('require')
  );
}

/** Loads a module. `name` is set if it is one of Node's that something is known of. */
export function moduleValue(at: Evaluation, name: string | null): Refs {
  const module =
    name === 'console'
      ? at.realm.global(name, at.site)
      : name && PURE_MODULES.has(name)
        ? at.realm.object(name)
        : null;
  return module ? only(module) : at.unknown();
}

export function importedValue(at: Evaluation, step: StepOf<'imported'>): Refs {
  const module = at.refsOf(step.inputs[0]);
  if (hasUnknown(module)) return withExit(at, step, UNKNOWN);
  return step.detail === 'default' || step.detail === '*'
    ? module
    : getProperty(at, module, step.detail);
}

/** `process.exit` is unknown code, but its value is tracked so that calls of it are recognised. */
export function withExit(at: Evaluation, step: Step, values: Refs): Refs {
  const isExit =
    step.op === 'imported'
      ? EXITS.has(rootGivenBy(step) ?? '')
      : (step.detail === 'exit' || step.detail === 'abort') &&
        mayBeExit(at.site.routine.file, at.site.routine.cfg, step);
  return isExit ? union(values, only(at.realm.object('process.exit'))) : values;
}
