// A promise that is used as if it were its result, mostly because an `await` is missing.
import { TESTING_METHODS } from '../../builtins/promises.js';
import type { Cfg } from '../../cfg/cfg.js';
import { definitionOf } from '../../cfg/definitions.js';
import type { Step } from '../../cfg/step.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { lineOf, rangeOf } from '../../syntax/tree/location.js';
import type { Facts, PromiseKind } from '../../values/surroundings/facts.js';
import { firstCopies, methodOf } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import {
  assumptionOf,
  linkedFor,
  PATH_OPTIONS,
  type Linked,
  type PathOptions,
} from '../framework/linked.js';
import { clausesOf, reason } from '../framework/reasons.js';
import { nameHas } from '../intent/words.js';
import { rivalsOf, routeTo, usesOf, type Use } from '../paths/carriers.js';
import { outcomesDeciding, reasonsOfOutcomes } from '../paths/explain.js';
import { Paths } from '../paths/paths.js';
import { withAwait } from '../suggestions/await.js';
import { knowsPromise, mayAskForPresence, misuseIn, type Misuse } from './misuses.js';
import { promiseReason } from './promise-reasons.js';

/** Each costs a search for a path. */
const MAX_USES_TRIED = 12;

export const noPromiseAsValue: Check<PathOptions> = {
  name: 'no-promise-as-value',
  description: 'Disallow using a promise as if it were its result',
  messages: {
    promise: '{{subject}} {{is}} a promise here, so {{outcome}}: {{reasons}}.{{assumption}}',
    predicate:
      '`{{method}}` does not wait, and takes every promise for true: {{reasons}}.{{assumption}}',
    emptyMap: '{{combinator}} has nothing to wait for: {{reasons}}.',
    suggestion: 'Add `await`.',
  },
  options: PATH_OPTIONS,
  looksAtOperations: true,
  finder(context, options) {
    const linked = linkedFor(context, options);
    return (body) => {
      const cfg = context.file.cfgOf(body);
      const reports: Report[] = [];
      for (const step of firstCopies(cfg.steps, mayGivePromise)) {
        const facts = linked.factsAt(cfg, step);
        const report =
          (facts?.promise && facts.promise !== 'sometimes' && !isAwaitedAtOnce(cfg, step)
            ? judgeUses(linked, cfg, step, facts)
            : null) ??
          (facts?.definition ? null : judgePredicate(linked, cfg, step, options)) ??
          judgeMap(linked, cfg, step);
        if (report && linked.file.of(body).isLive(step)) reports.push(report);
      }
      return reports.length > 0 && linked.file.exists(body) ? reports : [];
    };
  },
};

const mayGivePromise = ({ op }: Step): boolean => op === 'call' || op === 'invoke' || op === 'new';

function isAwaitedAtOnce({ steps }: Cfg, call: Step): boolean {
  const next = steps.at(call.id + 1);
  return next?.op === 'await' && next.inputs[0] === call;
}

/** One report for each call, at the first use that goes wrong. */
function judgeUses(linked: Linked, cfg: Cfg, call: Step, facts: Facts): Report | null {
  const { file } = linked.file.surroundings;
  const uses = usesOf(file, cfg, call);
  const isKnown = uses.some(knowsPromise);
  let tries = 0;
  for (const use of uses) {
    const misuse = misuseIn(linked, use, facts.promise as PromiseKind);
    const rivals = misuse ? rivalsOf(cfg, use) : [];
    if (facts.isGuessed && continuesChain(call, use)) continue;
    if (!misuse || (isKnown && (misuse.isTest || rivals.length > 0))) continue;
    if (misuse.isTest ? mayAskForPresence(cfg, use) : isGivenToOthersFirst(uses, use)) continue;
    if (++tries > MAX_USES_TRIED) break;
    const report = describe(linked, cfg, call, facts, use, misuse, rivals);
    if (report) return isKnown ? { ...report, suggest: undefined } : report;
  }
  return null;
}

/** A package's method of the same name may give a cursor or a builder, as in `list().toArray()`. */
function continuesChain(call: Step, { user, carrier, cfg }: Use): boolean {
  return (
    carrier === call &&
    user.op === 'get' &&
    ![Array, String].some(({ prototype }) => (user.detail ?? '') in prototype) &&
    cfg.callOf(user) !== undefined
  );
}

/**
 * Such as `Object.assign(promise, { abort })`, after which `promise.abort` is there. Any call that
 * stands alone, and does not just log, may be there to do the same.
 */
function isGivenToOthersFirst(uses: readonly Use[], use: Use): boolean {
  return uses.slice(0, uses.indexOf(use)).some(({ user, carrier, cfg }) => {
    if (user.op === 'set') return user.inputs[0] === carrier && user.detail === use.user.detail;
    if (user.op !== 'call' && user.op !== 'invoke') return false;
    const name = dottedName(user.inputs[0].ast) ?? '';
    const standsAlone = cfg.usersOf(user).length === 0 && !nameHas(name, 'logging');
    return name.startsWith('Object.') || (standsAlone && use.user.op === 'get');
  });
}

function describe(
  linked: Linked,
  cfg: Cfg,
  call: Step,
  facts: Facts,
  use: Use,
  misuse: Misuse,
  rivals: readonly Step[],
): Report | null {
  const { source } = linked.file.surroundings.file;
  const paths = new Paths(source, linked.file.of(cfg.body));
  const route = routeTo(cfg, call, use);
  const path = paths.find(route);
  if (!path) return null;
  const isOnEveryPath = rivals.length === 0;
  const steps = [...(route.through as Step[]), ...rivals];
  const named = use.writes.find(({ detail }) => detail.kind !== 'temporary');
  const reasons = [
    ...(isOnEveryPath ? [] : reasonsOfOutcomes(source, outcomesDeciding(paths, path, steps))),
    promiseReason(source, call, facts),
    ...(named
      ? [reason('assignment', call.ast, `line ${lineOf(call.ast)} does not await it`)]
      : []),
    ...(misuse.reasons ?? []),
  ];
  const { carrier, user } = use;
  return {
    category: 'path',
    messageId: 'promise',
    data: {
      subject: capitalize(quote(source, carrier.ast, 'this value')),
      is: isOnEveryPath ? 'is' : 'can be',
      outcome: misuse.outcome,
      reasons: clausesOf(reasons),
      assumption: assumptionOf(facts, call) + assumptionOf({ isGuessed: misuse.isGuessed }, user),
    },
    range: rangeOf(carrier.ast),
    dead: null,
    reasons,
    suggest: () => withAwait(source, cfg, call),
  };
}

function judgePredicate(
  linked: Linked,
  cfg: Cfg,
  call: Step,
  { trustNames }: PathOptions,
): Report | null {
  const method = methodOf(call);
  if (!TESTING_METHODS.has(method)) return null;
  const { callees, file } = linked.file.surroundings;
  const [, receiver, callback] = call.inputs;
  const facts = callback && callees.factsOfHanded(callback);
  if (!facts?.promise || (facts.isGuessed && !trustNames)) return null;
  // Bluebird's promises and Node's streams have methods of these names that do wait.
  const goesOn = cfg
    .usersOf(call)
    .some((user) => user.op === 'get' && /^(then|catch|toArray|pipe)$/.test(user.detail ?? ''));
  if (goesOn || linked.factsAt(cfg, receiver)?.promise) return null;
  const reasons = [promiseReason(file.source, callback, facts)];
  return {
    category: 'path',
    messageId: 'predicate',
    data: { method, reasons: clausesOf(reasons), assumption: assumptionOf(facts, callback) },
    range: rangeOf(
      call.inputs[0].ast,
      callback.op === 'function' ? call.inputs[0].ast : callback.ast,
    ),
    dead: null,
    reasons,
  };
}

/** As in `Promise.all(items.map((item) => { save(item); }))`. */
function judgeMap({ file: { surroundings } }: Linked, cfg: Cfg, call: Step): Report | null {
  const [combinator, , given] = call.inputs;
  if (!given || !/^(all|allSettled)$/.test(methodOf(call))) return null;
  const { file } = surroundings;
  const { cfg: home, step: list } = definitionOf(file, { cfg, step: given });
  const isOfPromise = dottedName(combinator.inputs[0].ast) === 'Promise';
  if (!isOfPromise || methodOf(list) !== 'map' || list.inputs.length !== 3) return null;
  const { step: callback } = definitionOf(file, { cfg: home, step: list.inputs[2] });
  if (callback.op !== 'function' || callback.detail.isAsync) return null;
  const { steps, calls } = file.cfgOf(callback.detail);
  const givesValue = ({ op, inputs: [value] }: Step): boolean =>
    op === 'return' && value !== undefined && value.op !== 'constant';
  if (calls.length === 0 || steps.some(givesValue)) return null;
  const line = lineOf(callback.ast);
  const reasons = [
    reason('call', callback.ast, `the callback of \`map\` on line ${line} returns no promise`),
  ];
  return {
    category: 'path',
    messageId: 'emptyMap',
    data: { combinator: quote(file.source, combinator.ast), reasons: clausesOf(reasons) },
    range: rangeOf(combinator.ast),
    dead: null,
    reasons,
  };
}
