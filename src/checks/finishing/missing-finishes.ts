// One path through a function forgets the callback, the response or the promise that its other
// paths finish, and so leaves someone waiting.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import { lineOf, rangeOf } from '../../syntax/tree/location.js';
import { finderOf } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { reason } from '../framework/reasons.js';
import { outcomeOf } from '../paths/correlation.js';
import { outcomesDeciding } from '../paths/explain.js';
import { Paths } from '../paths/paths.js';
import { excusesOf, isAboutProgress, mayBeImpossible } from './excuses.js';
import { ledgerOf, type Ledger } from './ledger.js';
import { findMissingResult, mayLackResult } from './missing-results.js';
import { comparesTwice, testsCopy } from './related-tests.js';
import { exampleIn, isResponsible } from './responsibility.js';
import { headOf, isUnlikelyException, reasonsOfPath, sourceOf, whereClauseOf } from './showing.js';
import { isInLoop } from './styles.js';
import { isInTest } from './test-code.js';
import { coverEveryReturn, type Usage } from './uses.js';

/** Each costs a search. */
const MAX_FORKS = 8;

export const noMissingFinish: Check<BugOptions> = {
  name: 'no-missing-finish',
  description: 'Disallow a path that forgets the callback, the response or the result',
  messages: {
    forgotten: 'This function returns without {{omission}}{{path}}. {{other}}.',
    result:
      'The function drops the value of {{call}} and returns nothing{{path}}, though {{other}}.',
    variable:
      '{{name}} is changed on line {{line}}, but nothing is returned{{path}}, though {{other}}.',
    suggestion: 'Return this value.',
  },
  options: BUG_OPTIONS,
  finder: (context, options) => {
    const file = context.values(options);
    const ledger = ledgerOf(file.surroundings);
    const isWorthALook = (usage: Usage): boolean =>
      usage.cfg.graph.nodeCount > 3 &&
      isResponsible(ledger, usage) &&
      !coverEveryReturn(usage, usage.uses);
    return finderOf(
      file,
      (cfg) =>
        (ledger.usagesIn(cfg.body).some(isWorthALook) || mayLackResult(cfg)) &&
        !(options.onlyBugs && isInTest(context.file, cfg.body)),
      (values) => {
        const paths = new Paths(context.file.source, values);
        const usages = ledger.usagesIn(values.cfg.body);
        if (usages.length === 0) return findMissingResult(paths);
        return usages
          .filter(isWorthALook)
          .flatMap((usage) => findForgetting(ledger, paths, usage, options) ?? [])
          .slice(0, 1);
      },
    );
  },
};

function findForgetting(
  ledger: Ledger,
  paths: Paths,
  usage: Usage,
  { onlyBugs }: BugOptions,
): Report | null {
  const { cfg, duty, uses, absences } = usage;
  const { source } = paths.values.surroundings.file;
  const example = exampleIn(ledger, paths, usage);
  // A loop that uses it is taken to run at least once.
  if (!example || uses.some(({ step }) => isInLoop(cfg, step))) return null;

  if (onlyBugs && onlyNotifies(usage)) return null;

  const avoids = excusesOf(ledger, paths, usage);
  const deciders = uses.flatMap(({ step }) => paths.decidersOf(step));
  const forks = new Set(
    deciders.filter((each) => !onlyBugs || !isAboutProgress(usage, each)).map(({ other }) => other),
  );
  for (const edge of waysIntoHandlers(cfg)) forks.add(edge);
  const isAvoided = (edge: EdgeId): boolean => absences.has(edge) || isUnlikelyException(cfg, edge);

  let tries = 0;
  for (const fork of forks) {
    const exit = isAvoided(fork) ? null : onlyExitAfter(paths, fork, avoids);
    if (!exit || (tries += 1) > MAX_FORKS) continue;
    const outcome = outcomeOf(cfg, fork);
    if (onlyBugs && outcome && mayBeImpossible(paths, outcome)) continue;
    const steps = [exit, ...uses.map(({ step }) => step)];
    const path = paths.find({
      through: [fork, exit],
      avoids,
      avoidsEdge: (edge) => isAvoided(edge) || (edge !== fork && cfg.isException(edge)),
    });
    if (!path || testsCopy(cfg, path) || comparesTwice(outcomesDeciding(paths, path, steps)))
      continue;
    const reasons = reasonsOfPath(source, paths, path, steps);
    const verb =
      example.role === 'finishes'
        ? duty.kind === 'callback'
          ? 'calls it'
          : 'does so'
        : `passes \`${example.binding.name}\` along`;
    const other = `Another path ${verb} on line ${lineOf(example.step.ast)}`;
    return {
      category: 'path',
      messageId: 'forgotten',
      data: { omission: omissionOf(usage), path: whereClauseOf(reasons), other },
      range: exit.inputs.length > 0 ? rangeOf(exit.ast) : headOf(cfg.body),
      dead: null,
      reasons: [...reasons, reason('call', example.step.ast, other.replace('A', 'a'))],
    };
  }
  return null;
}

/**
 * An async function says by its promise that it is done, so a bare `callback()` tells of success.
 */
function onlyNotifies({ duty: { kind, owner, bindings }, uses }: Usage): boolean {
  return (
    kind === 'callback' &&
    owner.isAsync &&
    !/^(next|done)$/.test(bindings[0].name) &&
    uses.every(({ step }) => step.op === 'call' && step.inputs.length === 1)
  );
}

/** For each handler, the edge from the first call that may throw into it. */
function waysIntoHandlers(cfg: Cfg): Iterable<EdgeId> {
  const { edgeCount, digraph } = cfg.graph;
  const ways = new Map<NodeId, EdgeId>();
  for (let edge = 0; edge < edgeCount; edge++)
    if (cfg.isException(edge) && !isUnlikelyException(cfg, edge))
      cached(ways, digraph.to[edge], () => edge);
  return ways.values();
}

/** The `return` that follows the edge, if no path from there gets to a use. */
function onlyExitAfter(paths: Paths, fork: EdgeId, isUse: (step: Step) => boolean): Step | null {
  const { cfg } = paths;
  const start = sourceOf(cfg, fork);
  let exit: Step | null = null;
  let isUsed = false;
  paths.follow<string>(start, 'at the fork', {
    step: (state, step) => {
      isUsed ||= isUse(step);
      if (step.op === 'return') exit ??= step;
      return isUsed ? null : state;
    },
    edge: (state, edge) =>
      edge === fork || (state === 'past it' && !cfg.isException(edge)) ? 'past it' : null,
    keyOf: (state) => state,
  });
  return isUsed ? null : exit;
}

function omissionOf({ duty: { kind, bindings } }: Usage): string {
  const [first, next] = bindings.map(({ name }) => `\`${name}\``);
  if (kind === 'promise') return 'settling the promise';
  if (kind === 'callback') return `calling ${first}`;
  return next ? `sending the response or calling ${next}` : 'sending the response';
}
