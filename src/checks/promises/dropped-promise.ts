// A promise that nothing waits for. Most are dropped on purpose, so a finding needs evidence that
// this one was meant to be waited for.
import { PROMISE_METHODS } from '../../builtins/promises.js';
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { contains, lineOf, rangeOf } from '../../syntax/tree/location.js';
import type { Facts } from '../../values/surroundings/facts.js';
import { firstCopies, methodOf, tryAround } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import {
  assumptionOf,
  linkedFor,
  PATH_OPTIONS,
  type Linked,
  type PathOptions,
} from '../framework/linked.js';
import { clausesOf, reason, type Reason } from '../framework/reasons.js';
import { remarksAround } from '../intent/remarks.js';
import { commentSays } from '../intent/words.js';
import { usesOf } from '../paths/carriers.js';
import { Paths } from '../paths/paths.js';
import { withAwait } from '../suggestions/await.js';
import { promiseReason } from './promise-reasons.js';

/** "Nearly all" other calls wait: at least so many, and so many for each that does not. */
const MIN_WAITING = 3;
const WAITING_PER_DROPPED = 10;

interface Evidence {
  readonly messageId: string;
  readonly reason: Reason;
}

export const noDroppedPromise: Check<PathOptions> = {
  name: 'no-dropped-promise',
  description: 'Disallow dropping a promise that the code around it means to wait for',
  messages: {
    uncaught:
      'Nothing waits for {{call}}, so its `try` cannot catch its failure: {{reasons}}.{{assumption}}',
    returned:
      '{{call}} is returned without `await`, so its `try` cannot catch its failure: {{reasons}}.{{assumption}}',
    exits:
      'Nothing waits for {{call}}, so the process may exit before it is done: {{reasons}}.{{assumption}}',
    endsCallback:
      'Nothing waits for {{call}}, so what waits for this callback goes on without it: {{reasons}}.{{assumption}}',
    unusual: 'Nothing waits for {{call}}, unlike its other calls: {{reasons}}.{{assumption}}',
    suggestion: 'Add `await`.',
  },
  options: PATH_OPTIONS,
  looksAtOperations: true,
  finder(context, options) {
    const linked = linkedFor(context, options);
    const { source } = context.file;
    return (body) => {
      const cfg = context.file.cfgOf(body);
      // One report for each `try` is enough to have its returns looked at.
      const handlers = new Set<number>();
      const reports = firstCopies(cfg.calls, ({ op }) => op !== 'await').flatMap(
        (call): Report[] => {
          const facts = linked.factsAt(cfg, call);
          if (!facts?.promise) return [];
          const isLost = isDropped(linked, cfg, call) && !isUsuallyDropped(facts);
          if (!isLost && !isReturned(cfg, call)) return [];
          const paths = new Paths(source, linked.file.of(body));
          const evidence = isLost
            ? (exitAfter(paths, call) ??
              handlerAround(cfg, call, facts) ??
              waiterOfCallback(linked, paths, call) ??
              habitAgainst(cfg, call, facts))
            : handlerAroundReturn(cfg, call, facts);
          if (!evidence || !paths.values.isLive(call)) return [];
          if (commentSays(remarksAround(source, call.ast), 'notWaited')) return [];
          if (!isLost && handlers.has(evidence.reason.start)) return [];
          handlers.add(evidence.reason.start);
          const reasons = [promiseReason(source, call, facts), evidence.reason];
          return [
            {
              category: 'path',
              messageId: evidence.messageId,
              data: {
                call: quote(source, call.ast, 'this call'),
                reasons: clausesOf(reasons),
                assumption: assumptionOf(facts, call),
              },
              range: rangeOf(call.ast),
              dead: null,
              reasons,
              suggest: () => withAwait(source, cfg, call),
            },
          ];
        },
      );
      return reports.length > 0 && linked.file.exists(body) ? reports : [];
    };
  },
};

/** A chain that ends in `then` or `catch` has been given its own way to go on. */
function isDropped({ file }: Linked, cfg: Cfg, call: Step): boolean {
  const next = cfg.steps.at(call.id + 1);
  if (next?.op !== 'write' && next?.inputs.includes(call)) return false;
  if (PROMISE_METHODS.has(methodOf(call))) return false;
  // With a callback, many functions that return a promise report through that instead.
  if (call.inputs.at(-1)?.op === 'function' && call.inputs.length > 1) return false;
  return usesOf(file.surroundings.file, cfg, call).every(
    ({ user }) => user.op === 'write' && user.detail.kind === 'temporary',
  );
}

/**
 * Only an async function could wait for it first. A chain of `then` and `catch` has its own
 * handlers.
 */
function isReturned(cfg: Cfg, call: Step): boolean {
  const next = cfg.steps.at(call.id + 1);
  const [callee] = call.inputs;
  return (
    cfg.body.isAsync &&
    next?.op === 'return' &&
    next.inputs[0] === call &&
    // A callback is returned only to stop there.
    !(callee.op === 'read' && callee.detail.kind === 'parameter') &&
    cfg.hasHandler(call) &&
    !/^(catch|resolve|reject)$/.test(methodOf(call))
  );
}

function isUsuallyDropped({ habit }: Facts): boolean {
  return habit !== undefined && habit.dropped > habit.waited;
}

function exitAfter(paths: Paths, call: Step): Evidence | null {
  const { cfg, values } = paths;
  const { builtins } = values.surroundings;
  const next = cfg.calls.find(
    (step) => step.id > call.id && (step.op === 'await' || builtins.isExit(cfg, step.inputs[0])),
  );
  if (!next || next.op === 'await') return null;
  const avoidsEdge = (edge: number, leg: number): boolean => leg > 0 && cfg.isException(edge);
  if (!paths.find({ through: [call, next], avoidsEdge })) return null;
  return { messageId: 'exits', reason: reason('call', next.ast, `line ${lineOf(next.ast)} exits`) };
}

/**
 * A long `try` that waits for other calls is there for those, unless this callee is mostly waited
 * for.
 */
function handlerAround(cfg: Cfg, call: Step, { handlesErrors, habit }: Facts): Evidence | null {
  const around = tryAround(cfg, call);
  if (!around || handlesErrors) return null;
  const calls = cfg.calls.filter(({ ast }) => contains(around.block, ast));
  const isAlone = around.block.body.length <= 2 && calls.every(({ op }) => op !== 'await');
  const isMostlyWaited = habit !== undefined && habit.waited > 2 * habit.dropped;
  if (!isAlone && !(isMostlyWaited && cfg.body.isAsync)) return null;
  const message = `the \`catch\` on line ${lineOf(around.handler)} sees only what is thrown at once`;
  return { messageId: 'uncaught', reason: reason('jump', around.handler, message) };
}

/**
 * A `catch` that only logs and throws again loses little. One beside an `await` may be there for
 * that.
 */
function handlerAroundReturn(cfg: Cfg, call: Step, { handlesErrors }: Facts): Evidence | null {
  const around = tryAround(cfg, call);
  if (!around || handlesErrors) return null;
  const waitsForOthers = cfg.stepsWithin(around.block).some(({ op }) => op === 'await');
  const throws = cfg.stepsWithin(around.handler).filter(({ op }) => op === 'throw');
  const rethrows =
    throws.some(({ inputs }) => inputs[0].op === 'read') && around.handler.body.body.length <= 2;
  if (rethrows || (waitsForOthers && throws.length > 0)) return null;
  const message = `the function leaves the \`try\` on line ${lineOf(around)} before the promise settles`;
  return { messageId: 'returned', reason: reason('jump', around.handler, message) };
}

/**
 * The last act of a callback of `then`, or of a `map` or another call whose result is waited for.
 */
function waiterOfCallback({ file }: Linked, paths: Paths, call: Step): Evidence | null {
  const { cfg } = paths;
  const { body } = cfg;
  if (!body.parent || cfg.calls.some((step) => step.id > call.id)) return null;
  const givesValue = ({ op, inputs: [value] }: Step): boolean =>
    op === 'return' && value !== undefined;
  if (cfg.steps.some((step) => step.id > call.id && givesValue(step))) return null;
  const outer = file.surroundings.file.cfgOf(body.parent);
  const [taker] = outer.creationsOf(body).flatMap((made) => outer.usersOf(made));
  if (taker?.op !== 'invoke' && taker?.op !== 'call') return null;
  const method = methodOf(taker);
  const [waiter] = outer.usersOf(taker);
  const isWaited = waiter?.op === 'await' || (waiter?.op === 'get' && waiter.detail === 'then');
  const isForAll =
    waiter?.op === 'invoke' && /^Promise\.all/.test(dottedName(waiter.inputs[0].ast) ?? '');
  const waits =
    method === 'then'
      ? isWaited || waiter?.op === 'return'
      : body.isAsync && (method === 'map' ? isForAll : isWaited && method !== 'forEach');
  if (!waits) return null;
  const line = lineOf(method === 'then' || method === 'map' ? taker.inputs[0].ast : taker.ast);
  return {
    messageId: 'endsCallback',
    reason: reason(
      'call',
      body.site,
      `it ends the callback on line ${lineOf(body.site) || line} without being returned`,
    ),
  };
}

/** In a function that cannot wait, dropping the promise is the only choice at hand. */
function habitAgainst(
  { body }: Cfg,
  { ast }: Step,
  { habit, handlesErrors }: Facts,
): Evidence | null {
  if (!habit || !body.isAsync || handlesErrors) return null;
  const { waited, dropped } = habit;
  if (waited < MIN_WAITING || waited < WAITING_PER_DROPPED * dropped) return null;
  const share = dropped === 0 ? `all ${waited}` : `${waited} of ${waited + dropped}`;
  const message = `${share} other calls wait for it or return it`;
  return { messageId: 'unusual', reason: reason('call', ast, message) };
}
