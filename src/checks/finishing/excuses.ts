// The good reasons that a path may have to return without finishing a duty.
import type { Step } from '../../cfg/step.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { contains } from '../../syntax/tree/location.js';
import { isListed, nameHas } from '../intent/words.js';
import type { Outcome } from '../paths/correlation.js';
import { Paths } from '../paths/paths.js';
import { isLogging, lastNameOf, looksLikeError } from './duties.js';
import type { Ledger } from './ledger.js';
import { subjectsOf } from './related-tests.js';
import { isResultUsed, type Usage } from './uses.js';

/** The properties of a request by which it can be answered or dropped. */
const REQUEST_EXITS = new Set<string | null>(['res', 'next', 'socket', 'connection', 'destroy']);

/** Gives a test for the steps that deal with the duty, or make it needless. */
export function excusesOf(ledger: Ledger, paths: Paths, usage: Usage): (step: Step) => boolean {
  const { cfg, duty } = usage;
  // To finish something else is a way out too, but a callback is owed whatever its promise does.
  const excuses = new Set(
    ledger
      .usagesIn(cfg.body)
      .filter((other) => other.duty.kind !== 'promise' || duty.kind !== 'callback')
      .flatMap((other) => other.uses.map(({ step }) => step)),
  );
  return (step: Step): boolean =>
    excuses.has(step) ||
    (step.op === 'return' && mayStandIn(ledger, usage, step)) ||
    mayAnswer(usage, step) ||
    mayExitLater(paths, step) ||
    givesUp(step);
}

/** Whether a returned value may take the place of the finish, as a promise or a reply does. */
function mayStandIn(ledger: Ledger, { duty, cfg }: Usage, { inputs: [value] }: Step): boolean {
  if (!value || isLogging(value)) return false;
  if (value.op === 'constant' || value.op === 'array')
    return value.detail !== undefined && cfg.body === duty.owner && duty.kind !== 'promise';
  return !ledger.usagesIn(cfg.body).some(({ uses }) => uses.some(({ step }) => step === value));
}

/** A request leads to its response, so whoever is handed it can answer. */
function mayAnswer({ duty, cfg }: Usage, step: Step): boolean {
  if (duty.kind !== 'response' || step.op !== 'read' || !isListed(step.detail.name, 'request'))
    return false;
  return cfg
    .usersOf(step)
    .some((user) =>
      user.op === 'get'
        ? REQUEST_EXITS.has(user.detail)
        : cfg.calls.includes(user) && !isLogging(user) && !isResultUsed(cfg, user),
    );
}

/** Whether a call fails a test, or raises a new error by some other way. */
function givesUp(step: Step): boolean {
  if ((step.op !== 'call' && step.op !== 'invoke') || isLogging(step)) return false;
  return (
    nameHas(lastNameOf(step), 'unreached') ||
    step.inputs.some((input) => input.op === 'new' && looksLikeError(input))
  );
}

/** Whether the step makes a closure that may end the program. */
function mayExitLater({ values: { surroundings } }: Paths, step: Step): boolean {
  const cfg = step.op === 'function' ? surroundings.file.cfgOf(step.detail) : null;
  return !!cfg?.calls.some((call) => surroundings.builtins.isExit(cfg, call.inputs[0]));
}

/** Counters, flags and states tell whether it is this call's turn to finish. */
export function isAboutProgress({ cfg: { body }, duty }: Usage, { test }: Outcome): boolean {
  const [tested] = test.inputs;
  return subjectsOf(test).some((subject) => {
    if (nameHas(dottedName(subject.ast) ?? lastNameOf(subject), 'ended')) return true;
    let root = subject;
    while (root.op === 'get') root = root.inputs[0];
    if (root.op === 'read' && duty.bindings.includes(root.detail)) return true;
    const isOwn =
      root.op === 'read' && root.detail.owner === body && !root.detail.isWrittenByClosure;
    if (body === duty.owner) return root.op === 'read' && root.detail.isWrittenByClosure;
    return (
      !isOwn && (tested.op === 'binary' || subject.op !== 'read' || !subject.detail.isAssignedOnce)
    );
  });
}

/** The last test of a `switch` or a chain may be one that the author knows to pass. */
export function mayBeImpossible(paths: Paths, outcome: Outcome): boolean {
  const { test, side } = outcome;
  if (test.detail.test === 'matches') return side === 1;
  const { construct } = test.detail;
  if (test.detail.test === 'nullish' && construct.type !== 'LogicalExpression') return true;
  const { cfg } = paths;
  const [entered] = cfg.stepsOf(cfg.graph.digraph.to[outcome.edge]);
  if (construct.type === 'IfStatement' && entered && contains(construct, entered.ast)) return false;
  return paths
    .decidersOf(test)
    .some(
      ({ test: { detail, inputs } }) =>
        detail.construct.type === 'IfStatement' &&
        detail.construct.alternate === construct &&
        !looksLikeError(inputs[0]),
    );
}
