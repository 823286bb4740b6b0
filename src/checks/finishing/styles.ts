// What the uses of a duty show of how it is meant. A parameter named `callback` may also be a
// visitor or a listener, which is called any number of times.
import type { Cfg } from '../../cfg/cfg.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import { isListed, nameEndsWith, nameStartsWith } from '../intent/words.js';
import { errorParameterOf, lastNameOf, looksLikeError, takesRequest, type Duty } from './duties.js';
import { closureOf, isResultUsed, type Usage, type Use } from './uses.js';

export interface Style {
  /** A second finish is a fault. */
  readonly isSingle: boolean;
  /** Someone waits for it. */
  readonly isOwed: boolean;
  /** It is a callback that takes an error first, as Node's do. */
  readonly isErrorFirst: boolean;
}

const FREE: Style = { isSingle: false, isOwed: false, isErrorFirst: false };
const ONCE: Style = { isSingle: true, isOwed: true, isErrorFirst: false };

/** The arguments of a call of a callback, past the receiver that `call` and `apply` take. */
function argumentsOf({ step }: Use): readonly Step[] {
  return step.inputs.slice(firstArgumentOf(step) + (step.op === 'invoke' ? 1 : 0));
}

export function isInLoop({ loops }: Cfg, { node }: Step): boolean {
  return loops.some((loop) => loop.node <= node && node <= loop.detail.lastNode);
}

/** Whether the callee may run what it is handed any number of times. */
export function mayRepeat(call: Step): boolean {
  const name = lastNameOf(call);
  return nameStartsWith(name, 'listening') || isListed(name, 'iterating');
}

/** Whether a finish reports a failure: an error, a rejection, or a status of 400 or more. */
export function isRefusal({ kind, bindings }: Duty, use: Use): boolean {
  if (use.role !== 'finishes' || use.argument) return false;
  if (kind === 'promise') return use.binding !== bindings[0];
  if (kind === 'callback' || use.binding !== bindings[0])
    return looksLikeError(argumentsOf(use)[0]);
  for (let link = use.step; link.op === 'invoke'; link = link.inputs[1]) {
    const status = link.inputs.at(2);
    if (status?.op === 'constant' && Number(status.detail) >= 400) return true;
  }
  return false;
}

export function styleOf(duty: Duty, usages: readonly Usage[]): Style {
  if (duty.kind === 'promise') return ONCE;
  return duty.kind === 'response' ? styleOfResponse(duty, usages) : styleOfCallback(duty, usages);
}

function styleOfResponse({ owner }: Duty, usages: readonly Usage[]): Style {
  if (takesRequest(owner)) return ONCE;
  // Chat bots also have a `res.send`, which they call as often as they like.
  const isOfHttp = ({ role, step }: Use): boolean =>
    role === 'finishes' && (lastNameOf(step) !== 'send' || step.inputs[1]?.op !== 'read');
  return { ...FREE, isSingle: usages.some(({ uses }) => uses.some(isOfHttp)) };
}

function styleOfCallback(duty: Duty, usages: readonly Usage[]): Style {
  const all = usages.flatMap(({ cfg, uses }) => uses.map((use) => ({ cfg, use })));
  const calls = all
    .filter(({ use }) => use.role === 'finishes' && !use.argument)
    .map((call) => ({ ...call, given: argumentsOf(call.use) }));
  const isVisitor = calls.some(
    ({ cfg, use, given }) =>
      isResultUsed(cfg, use.step) ||
      (isInLoop(cfg, use.step) && given.length > 0 && !looksLikeError(given[0])),
  );
  // `once(callback)` makes a second call harmless.
  const [binding] = duty.bindings;
  const isWrapped = all.some(
    ({ use }) => use.argument && lastNameOf(use.step) === 'once' && binding.writeCount > 1,
  );
  if (isVisitor || isWrapped) return FREE;
  const takesContext = duty.owner.bindings.some(
    ({ kind, name }) => kind === 'parameter' && nameEndsWith(name, 'context'),
  );
  if (binding.name === 'next' && (takesContext || duty.owner.isAsync))
    return { ...FREE, isSingle: true };
  const isErrorFirst =
    calls.some(
      ({ given: [first, second] }) =>
        looksLikeError(first) || (first?.op === 'constant' && first.detail === null && !!second),
    ) || usages.some(({ cfg }) => cfg.body !== duty.owner && errorParameterOf(cfg.body));
  if (isErrorFirst) return { ...ONCE, isErrorFirst };
  const isPassedAround = all.some(
    ({ use }) => use.argument && (mayRepeat(use.step) || lastNameOf(use.step) === duty.owner.name),
  );
  const isSignal = calls.every(({ given }) => given.every(({ op }) => op === 'constant'));
  const isContinuation = isListed(binding.name, 'continuation');
  const isDeferred = all.some(({ use }) => closureOf(use) && !mayRepeat(use.step));
  // `if (changed) callback()` only notifies, but a call after an early `return` ends the work.
  const endsWork = calls.some(({ cfg, use }) =>
    cfg.steps.some(
      ({ op, id, inputs }) => op === 'return' && id < use.step.id && inputs[0]?.op === 'constant',
    ),
  );
  const seemsOwed = isContinuation || isDeferred || (isSignal && endsWork);
  return {
    isSingle: isSignal || (isContinuation && !isPassedAround),
    isOwed: calls.length > 0 && (isSignal || !isPassedAround) && seemsOwed,
    isErrorFirst,
  };
}
