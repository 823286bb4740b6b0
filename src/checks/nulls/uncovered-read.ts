// A function tests a value for null, and on that very outcome goes on to read from it. Either the
// test is needless or the read throws.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { LOOSELY_NULL } from '../../domain/operators.js';
import { FALSY, isOnly, NULLISH } from '../../domain/value.js';
import type { EdgeId } from '../../graph/ids.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { contains, rangeOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { subjectOf } from '../../values/network/operations.js';
import { methodOf } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import { linkedFor, PATH_OPTIONS, type Linked, type PathOptions } from '../framework/linked.js';
import { clausesOf } from '../framework/reasons.js';
import { nameHas } from '../intent/words.js';
import { outcomeOf } from '../paths/correlation.js';
import { outcomesDeciding, reasonsOfOutcomes } from '../paths/explain.js';
import { Paths } from '../paths/paths.js';
import { exposedReadsIn, type ExposedRead } from './exposed-reads.js';
import { operationOf } from './failing-accesses.js';
import { suitsPrimitive } from './late-null-checks.js';

/** Each costs a search for a path. */
const MAX_READS_TRIED = 12;

export const noUncoveredRead: Check<PathOptions> = {
  name: 'no-uncovered-read',
  description: 'Disallow reading a value on the path where a test has found it missing',
  messages: {
    nullish:
      '{{subject}} is missing on one path to here, and then {{operation}} throws: {{reasons}}.',
    falsy:
      '{{subject}} is falsy on one path to here, and {{operation}} throws if it is null or undefined: {{reasons}}.',
  },
  options: PATH_OPTIONS,
  looksAtOperations: true,
  finder(context, options) {
    const linked = linkedFor(context, options);
    return (body) => {
      const cfg = context.file.cfgOf(body);
      const reads = exposedReadsIn(context.file, cfg).slice(0, MAX_READS_TRIED);
      if (reads.length === 0 || !linked.file.exists(body)) return [];
      const paths = new Paths(context.file.source, linked.file.of(body));
      const reported = new Set<unknown>();
      return reads.flatMap((read) => {
        const report = reported.has(read.key) ? null : judge(linked, paths, read);
        if (report) reported.add(read.key);
        return report ?? [];
      });
    };
  },
};

function judge(linked: Linked, paths: Paths, read: ExposedRead): Report | null {
  const { access, arrival, witness, edges } = read;
  const { cfg, values } = paths;
  const { source } = values.surroundings.file;
  const isMissingIn = (along: FunctionValues): boolean => {
    const value = along.valueOf(witness);
    return isOnly(value, FALSY) && (value.classes & NULLISH) !== 0;
  };
  // In a closure, the variable is a constant, so the test's own outcome says what it is.
  const isInClosure = arrival !== access;
  if (!values.isLive(arrival) || !(values.valueOf(witness).classes & NULLISH)) return null;
  const edge = edges.findLast((each) => isGuard(cfg, each, read));
  if (edge === undefined) return null;
  const { test } = outcomeOf(cfg, edge)!;
  const path = paths.find({
    through: [edge, arrival],
    avoids: (step, leg) => leg === 1 && mayLeave(linked, paths, step, read, test),
    avoidsEdge: (each, leg) => leg === 1 && cfg.graph.labels[each] === 'exception',
    accepts: isInClosure ? undefined : isMissingIn,
  });
  if (!path) return null;

  // A later test of something else may stand for the value's presence, in a way that we cannot see.
  const outcomes = outcomesDeciding(paths, path, [arrival]);
  const between = outcomes.filter(
    (each) => each.test.id > test.id && !paths.postdominates(arrival.node, each.test.node),
  );
  if (between.some(({ test: other }) => mayStandFor(cfg, other, read, test))) return null;
  const shown = [outcomeOf(cfg, edge)!, ...between.slice(-2)];
  const reasons = reasonsOfOutcomes(source, shown);
  const subject = subjectOf(access)!;
  const isNullish = !isInClosure && isOnly(path.values.valueOf(witness), LOOSELY_NULL);
  return {
    category: 'path',
    messageId: isNullish ? 'nullish' : 'falsy',
    data: {
      subject: capitalize(quote(source, subject.ast, 'this value')),
      operation: operationOf(access),
      reasons: clausesOf(reasons),
    },
    range: rangeOf(subject.ast),
    dead: null,
    reasons,
  };
}

/** A test of truth may be meant for an empty string or zero, and `?.` and `??` are often a habit. */
function isGuard(cfg: Cfg, edge: EdgeId, { accesses, arrival }: ExposedRead): boolean {
  const { test } = outcomeOf(cfg, edge)!;
  if (test.id > arrival.id || test.detail.test === 'nullish') return false;
  return test.inputs[0].op === 'binary' || !accesses.every(suitsPrimitive);
}

/** A helper that may throw, or is handed the value, may be what the guard leaves through. */
function mayLeave(
  linked: Linked,
  paths: Paths,
  step: Step,
  { key }: ExposedRead,
  test: Step,
): boolean {
  if (step.op !== 'call' && step.op !== 'invoke') return false;
  const { cfg } = paths;
  const name = dottedName(step.inputs[0].ast) ?? methodOf(step);
  if (nameHas(name, 'logging')) return false;
  if (step.inputs.some(({ ast }) => dottedName(ast) === key)) return true;
  // Only a call that the test decides on can be its way out.
  if (
    paths.postdominates(step.node, test.node) ||
    !paths.decidersOf(step).some((each) => each.test === test)
  )
    return false;
  const facts = linked.factsAt(cfg, step);
  if (facts?.givesUp || nameHas(name, 'leaving')) return true;
  // A package's function, such as `notFound()`, may throw under any name.
  const [callee] = step.inputs;
  return callee.op === 'read' && callee.detail.kind === 'import' && cfg.usersOf(step).length === 0;
}

/** Whether a test between the guard and the read asks something that the guard's code had a say in. */
function mayStandFor(
  cfg: Cfg,
  other: Step,
  _read: ExposedRead,
  guard: Step & { op: 'branch' },
): boolean {
  return !contains(guard.detail.construct, other.ast) && cfg.body !== null;
}
