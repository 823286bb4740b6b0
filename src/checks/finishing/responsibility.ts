// Tells whether it falls to one function to finish a duty on all its paths, and not to another.
import { contains } from '../../syntax/tree/location.js';
import { Paths } from '../paths/paths.js';
import { errorParameterOf, lastNameOf, looksLikeError, type Duty } from './duties.js';
import type { Ledger } from './ledger.js';
import { isInLoop, isRefusal, mayRepeat } from './styles.js';
import { closureOf, type Usage, type Use } from './uses.js';

/** Whether the function owns the duty, or is the one continuation that was left with it. */
export function isResponsible(ledger: Ledger, { duty, cfg: { body } }: Usage): boolean {
  const { owner, bindings } = duty;
  if (!ledger.styleOf(duty).isOwed || body.isGenerator) return false;
  if (
    bindings.some(({ exposure }) => exposure) ||
    owner.bindings.some(({ kind }) => kind === 'arguments')
  )
    return false;
  if (hidesOuterDuty(duty)) return false;
  for (let inner = body; inner !== owner; inner = inner.parent!) {
    const outer = ledger.usageIn(inner.parent, duty);
    const use = outer?.uses.find((each) => closureOf(each) === inner);
    if (!outer || !use || isInLoop(outer.cfg, use.step)) return false;
    // What is kept out there may be called from here under another name.
    if (mayRepeat(use.step) || outer.uses.some(({ role }) => role === 'keeps')) return false;
    // In a chain of promises, a later link may do it.
    const isLink = ({ step }: Use): boolean =>
      step !== use.step && contains(step.ast, use.step.ast) && lastNameOf(step) !== 'catch';
    const isAftermath = ({ step, role }: Use): boolean => step === use.step && role === 'finishes';
    if (outer.uses.some(isLink) || outer.uses.some(isAftermath)) return false;
  }
  return true;
}

/** A helper that is handed its outer function's own response has neighbours that may send it. */
function hidesOuterDuty({ kind, owner, bindings: [{ name }] }: Duty): boolean {
  if (kind !== 'response') return false;
  for (let outer = owner.parent; outer; outer = outer.parent)
    if (outer.bindings.some((each) => each.kind === 'parameter' && each.name === name)) return true;
  return false;
}

/** A use that shows that the function's other paths finish the duty, if there is one. */
export function exampleIn(ledger: Ledger, paths: Paths, usage: Usage): Use | undefined {
  const live = usage.uses.filter(
    (use) => paths.values.isLive(use.step) && ledger.leadsToFinish(usage.duty, use),
  );
  return isAlone(ledger, usage)
    ? live.at(-1)
    : live.findLast((use) => isSuccess(paths, usage, use));
}

/** A hook with no `next`, or an async one of Fastify, lets a request through by returning. */
function mayBeHook({ kind, owner, bindings }: Duty): boolean {
  return (
    kind === 'response' &&
    (bindings.length === 1 || (owner.isAsync && bindings[0].name === 'reply'))
  );
}

/** Whether no other function that is under way can finish the duty. */
function isAlone(ledger: Ledger, { duty, cfg: { body } }: Usage): boolean {
  if (body === duty.owner && mayBeHook(duty)) return false;
  for (let inner = body; inner !== duty.owner; inner = inner.parent!) {
    const { uses } = ledger.usageIn(inner.parent, duty)!;
    const own = uses.find((use) => closureOf(use) === inner)!;
    if (uses.some((use) => use !== own && (use.role !== 'finishes' || use.step.id > own.step.id)))
      return false;
  }
  return true;
}

/** A function that only reports failures leaves the success to another. */
function isSuccess(paths: Paths, { duty, cfg }: Usage, use: Use): boolean {
  if (use.binding !== duty.bindings[0] && mayBeHook(duty)) return false;
  const hasFailed = paths
    .guardsOf(use.step)
    .some(({ test, side }) => side === 0 && looksLikeError(test.inputs[0]));
  const passesOutcomeOn = use.step.inputs.some(
    ({ detail }) => detail && detail === errorParameterOf(cfg.body),
  );
  return (
    !hasFailed && (passesOutcomeOn || !isRefusal(duty, use)) && lastNameOf(use.step) !== 'redirect'
  );
}
