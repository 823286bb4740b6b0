// This file gives the values of a program's globals. Only the host and the code in sight can define
// one, unless the program loads code that is out of sight. It takes the host to be Node.
import { GLOBAL_OBJECT, memberOf } from '../../builtins/names.js';
import { only, UNDEFINED_REFS, UNKNOWN, type Refs } from '../model/refs.js';
import type { Evaluation } from '../proven/state/evaluation.js';
import type { LinkedProgram } from './linked-program.js';

/** Libraries ask for these to find out where they run. Node has none of them. */
const NOT_IN_NODE = new Set([
  'window',
  'self',
  'document',
  'define',
  'Deno',
  'Bun',
  'importScripts',
]);
const NOT_IN_MODULES = new Set(['module', 'exports']);

/**
 * Null where the name means what it does in a single file. With `isAsked`, the code only asks
 * whether there is such a global.
 */
export function hostGlobal(
  at: Evaluation,
  whole: LinkedProgram,
  name: string,
  isAsked: boolean = isOperandOfTypeof(at),
): Refs | null {
  const { realm, site } = at;
  const isGlobalObject = !whole.plan.browser && (name === GLOBAL_OBJECT || name === 'global');
  if (isGlobalObject) return only(realm.object(GLOBAL_OBJECT));
  if (realm.mayDefine(name, site)) return null;
  const isForeign = whole.hasForeignCode(site);
  if (
    isAsked &&
    !isForeign &&
    !whole.plan.browser &&
    (NOT_IN_NODE.has(name) || NOT_IN_MODULES.has(name))
  )
    return UNDEFINED_REFS;
  if (memberOf(GLOBAL_OBJECT, name) !== null && name !== 'process') return null;
  site.mayThrow ||= !isAsked;
  if (isForeign) at.readWorld();
  return UNKNOWN;
}

function isOperandOfTypeof({ site: { step, routine } }: Evaluation): boolean {
  const next = routine.cfg.steps.at(step.id + 1);
  return next?.op === 'unary' && next.detail === 'typeof' && next.inputs[0] === step;
}
