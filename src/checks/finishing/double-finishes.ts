// A callback, a response or a promise is finished, and the path goes on to finish it again or to do
// what the guard was for. Mostly a `return` has been lost.
import type { Step } from '../../cfg/step.js';
import type { EdgeId } from '../../graph/ids.js';
import { structureOf } from '../../graph/structure.js';
import { contains, lineOf, rangeOf } from '../../syntax/tree/location.js';
import { finderOf } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { reason } from '../framework/reasons.js';
import { isListed, nameStartsWith } from '../intent/words.js';
import { outcomeOf } from '../paths/correlation.js';
import { Paths } from '../paths/paths.js';
import type { Path } from '../paths/search.js';
import { lastNameOf } from './duties.js';
import { workAfter } from './guarded-work.js';
import { ledgerOf, type Ledger } from './ledger.js';
import { addReturn } from './lost-return.js';
import { mayExclude, testsCopy } from './related-tests.js';
import { clauseOf, fateOf, isUnlikelyException, reasonsOfPath, whereClauseOf } from './showing.js';
import { isInLoop, isRefusal } from './styles.js';
import { isInTest } from './test-code.js';
import { closureOf, coverEveryReturn, type Usage, type Use } from './uses.js';

/** Each costs a search, so only so many uses are tried as the first, and as the second. */
const MAX_FIRSTS = 60;
const MAX_SECONDS = 4;

export const noDoubleFinish: Check<BugOptions> = {
  name: 'no-double-finish',
  description: 'Disallow going on after a callback, a response or a promise has been finished',
  messages: {
    twice: '{{first}}, and {{second}}{{path}}.',
    goesOn: '{{first}}, but {{second}}{{path}}.',
    suggestion: 'Add the missing `return`.',
  },
  options: BUG_OPTIONS,
  finder: (context, options) => {
    const file = context.values(options);
    const ledger = ledgerOf(file.surroundings);
    const isWorthALook = ({ duty, cfg, uses }: Usage): boolean =>
      (uses.length > 1 || cfg.graph.nodeCount > 3) && ledger.styleOf(duty).isSingle;
    return finderOf(
      file,
      ({ body }) =>
        ledger.usagesIn(body).some(isWorthALook) &&
        !(options.onlyBugs && isInTest(context.file, body)),
      (values) => {
        const paths = new Paths(context.file.source, values);
        const usages = ledger.usagesIn(values.cfg.body).filter(isWorthALook);
        const reports = usages.flatMap((usage) =>
          usage.uses
            .slice(0, MAX_FIRSTS)
            .flatMap((first) => reportOn({ ledger, paths, usage, first }, options) ?? []),
        );
        // A `finally` has copies, and one call may be handed two closures.
        return [...new Map(reports.map((report) => [report.range.start, report])).values()];
      },
    );
  },
};

/** One use, as the first of two. */
interface Suspect {
  readonly ledger: Ledger;
  readonly paths: Paths;
  readonly usage: Usage;
  readonly first: Use;
}

function reportOn(suspect: Suspect, { onlyBugs }: BugOptions): Report | null {
  const { paths, usage, first } = suspect;
  if (!isMeantToFinish(suspect, first, true)) return null;
  const { source } = paths.values.surroundings.file;
  const seconds = secondsAfter(suspect).filter((second) => !onlyBugs || isSlip(suspect, second));
  const isHarmless = ({ role }: Use): boolean =>
    usage.duty.kind === 'promise' && role === 'finishes' && first.role === 'finishes';
  for (const second of seconds.slice(0, MAX_SECONDS)) {
    const path = onlyBugs && isHarmless(second) ? null : pathTo(suspect, second.step);
    const clause = `${clauseOf(source, usage.duty, second)} on line ${lineOf(second.step.ast)}`;
    if (path) return reportOf(suspect, path, 'twice', second.step, clause);
  }
  if (first.role !== 'finishes' || isInLoop(usage.cfg, first.step)) return null;
  const work = workAfter(
    paths,
    usage,
    first.step,
    seconds.some(isHarmless) || (usage.duty.kind === 'response' && isRefusal(usage.duty, first)),
  );
  const path = work && pathTo(suspect, work);
  if (!work || !path) return null;
  const code = quote(source, work.ast, 'the code');
  const clause = `the function goes on to ${code} on line ${lineOf(work.ast)}`;
  return reportOf(suspect, path, 'goesOn', work, clause);
}

/** A listener, a time limit or an error handler is set up beside the real finish. */
function isMeantToFinish(
  { ledger, usage: { duty, cfg }, first }: Suspect,
  use: Use,
  isFirst: boolean,
): boolean {
  if (use.role !== 'hands on') return use.role === 'finishes';
  if (!ledger.leadsToFinish(duty, use)) return false;
  const name = lastNameOf(use.step);
  if (!isFirst) return name !== 'catch' || first.role === 'finishes';
  const inner = ledger.usageIn(closureOf(use), duty);
  const takers = cfg.usersOf(use.step);
  if (isListed(name, 'iterating'))
    return (
      duty.kind !== 'promise' &&
      !!inner?.uses.some(({ role }) => role === 'finishes') &&
      takers.length === 0 &&
      use.argument === use.step.inputs.at(-1)
    );
  if (nameStartsWith(name, 'listening') || name === 'setTimeout') return false;
  // Whoever keeps or tests the result knows more of what the callee did.
  if (
    takers.some(
      ({ op }) =>
        op === 'branch' || op === 'write' || op === 'set' || op === 'unary' || op === 'binary',
    )
  )
    return false;
  const isErrorHandler =
    name === 'catch' || (name === 'then' && use.argument !== use.step.inputs[2]);
  if (isErrorHandler && !takers.some(({ op }) => op === 'await')) return false;
  return (
    !inner ||
    coverEveryReturn(
      inner,
      inner.uses.filter((each) => ledger.leadsToFinish(duty, each)),
    )
  );
}

/**
 * The uses that come next, if every path that returns has one. Where a path has none, the author
 * may know that the tests exclude each other.
 */
function secondsAfter(suspect: Suspect): Use[] {
  const { paths, usage, first } = suspect;
  const { graph } = usage.cfg;
  const seconds = new Set<Use>();
  let canLeave = false;
  paths.follow<boolean>(first.step, true, {
    step: (state, step) => {
      const uses = usage.uses.filter(
        (use) => use.step === step && !contains(step.ast, first.step.ast),
      );
      for (const use of uses) seconds.add(use);
      const isReplaced = step.op === 'write' && step.detail === first.binding;
      return isReplaced || uses.some(({ role }) => role !== 'keeps') ? null : state;
    },
    edge: (state, edge) => {
      if (usage.absences.has(edge) || usage.cfg.isException(edge)) return null;
      canLeave ||= graph.digraph.to[edge] === graph.end && graph.edge(edge).label === 'return';
      return state;
    },
    keyOf: () => '',
  });
  return canLeave ? [] : [...seconds].filter((second) => isMeantToFinish(suspect, second, false));
}

function isSlip({ ledger, usage: { duty, cfg }, first }: Suspect, second: Use): boolean {
  const { tree } = structureOf(cfg.graph).predominance;
  const isInGuard = !tree.isAncestor(first.step.node, second.step.node);
  // An empty `end()` or `send()` does nothing to a response that has been sent.
  const isEmpty = second.step.op === 'invoke' && second.step.inputs.length === 2;
  if (duty.kind === 'response' && isEmpty && first.role === 'finishes' && !isRefusal(duty, first))
    return false;
  if (first.role === 'hands on' && isInLoop(cfg, first.step)) return false;
  if (isInGuard) return true;
  if (duty.kind === 'promise' || second.role !== 'finishes') return false;
  // A closure that only complains is not expected to run.
  const inner = ledger.usageIn(closureOf(first), duty)?.uses ?? [];
  if (first.role === 'hands on' && inner.every(({ step }) => step.inputs[1]?.op === 'new'))
    return false;
  // Some frameworks want `next()` after the answer.
  if (duty.kind === 'response')
    return first.binding === second.binding || second.binding === duty.bindings[0];
  return ledger.styleOf(duty).isErrorFirst;
}

function pathTo({ paths, usage: { cfg, absences }, first }: Suspect, second: Step): Path | null {
  const guards = paths.decidersOf(first.step).filter(({ other }) => !absences.has(other));
  const deciders = paths.decidersOf(second).map(({ edge }) => edge);
  const isDoubtful = (edge: EdgeId): boolean =>
    deciders.includes(edge) && guards.some((guard) => mayExclude(guard, outcomeOf(cfg, edge)!));
  const path = paths.find({
    through: [first.step, second],
    avoids: ({ op, detail }, leg) => leg === 1 && op === 'write' && detail === first.binding,
    avoidsEdge: (edge, leg) =>
      leg === 0
        ? isUnlikelyException(cfg, edge)
        : absences.has(edge) || cfg.isException(edge) || isDoubtful(edge),
  });
  return path && !testsCopy(cfg, path) ? path : null;
}

/** The finish that a closure holds is the one that a reader takes for the first. */
function describeFirst({ ledger, paths, usage: { duty }, first }: Suspect): {
  place: Step;
  words: string;
} {
  const { source } = paths.values.surroundings.file;
  const inner = ledger
    .usageIn(closureOf(first), duty)
    ?.uses.findLast(({ role }) => role === 'finishes');
  if (!inner) return { place: first.step, words: `${clauseOf(source, duty, first)} here` };
  const closure = `a function that is ${fateOf(source, first)} on line ${lineOf(first.step.ast)}`;
  return { place: inner.step, words: `${clauseOf(source, duty, inner)} here, in ${closure}` };
}

function reportOf(
  suspect: Suspect,
  path: Path,
  messageId: string,
  second: Step,
  clause: string,
): Report {
  const { paths, usage, first } = suspect;
  const { file } = paths.values.surroundings;
  const reasons = reasonsOfPath(file.source, paths, path, [first.step, second]);
  const isLoopBody = isListed(lastNameOf(first.step), 'iterating');
  const { place, words } = describeFirst(suspect);
  const isAlike = clause.replace(/ on line \d+$/, ' here') === words;
  return {
    category: 'path',
    messageId,
    data: {
      first: capitalize(words),
      second: isAlike ? `again on line ${lineOf(second.ast)}` : clause,
      path: whereClauseOf(reasons),
    },
    range: rangeOf(place.ast),
    dead: null,
    reasons: [...reasons, reason('call', second.ast, clause)],
    suggest: () => (isLoopBody ? null : addReturn(file, usage, first.step)),
  };
}
