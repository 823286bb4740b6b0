// A function tests a value for null, and on that very outcome goes on to read from it. Either the
// test is needless or the read throws.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { LOOSELY_NULL } from '../../domain/operators.js';
import { FALSY, isOnly, NULLISH } from '../../domain/value.js';
import type { EdgeId } from '../../graph/ids.js';
import { structureOf } from '../../graph/structure.js';
import type { Node } from '../../syntax/tree/ast.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { contains, rangeOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { checkedBy, subjectOf } from '../../values/network/operations.js';
import { methodOf, type BranchStep } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, quote } from '../framework/describe.js';
import { linkedFor, PATH_OPTIONS, type Linked, type PathOptions } from '../framework/linked.js';
import { clausesOf } from '../framework/reasons.js';
import { nameHas } from '../intent/words.js';
import { originsOf, outcomeOf, type Outcome } from '../paths/correlation.js';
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
  const guard = outcomeOf(cfg, edge)!;
  const { test } = guard;
  if (followsAccess(cfg, test, read)) return null;
  if (!isInEarnest(cfg, guard, read)) return null;
  const path = paths.find({
    through: [edge, arrival],
    avoids: (step, leg) => leg === 1 && mayLeave(linked, paths, step, read, test),
    avoidsEdge: (each, leg) => leg === 1 && cfg.isException(each),
    accepts: isInClosure ? undefined : isMissingIn,
  });
  if (!path) return null;

  const outcomes = outcomesDeciding(paths, path, [arrival]);
  const between = outcomes.filter(
    (each) => each.test.id > test.id && !paths.postdominates(arrival.node, each.test.node),
  );
  if (between.some(({ test: later }) => mayVouchFor(cfg, later, read))) return null;
  const shown = [guard, ...between.slice(-2)];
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

/**
 * A test such as `page instanceof Page`, or of what was computed from the value, may show it to be
 * there.
 */
function mayVouchFor(cfg: Cfg, test: BranchStep, { key }: ExposedRead): boolean {
  const checked = checkedBy(test);
  if (checked && dottedName(checked.ast) === key) return false;
  return originsOf(cfg, test.inputs[0]).some(
    ({ op, ast }) => op !== 'write' && dottedName(ast) === key,
  );
}

/** After an earlier access it is the test that is needless, which no-late-null-check reports. */
function followsAccess(cfg: Cfg, test: Step, { accesses, witness }: ExposedRead): boolean {
  const { tree } = structureOf(cfg.graph).predominance;
  const writes = witness.op === 'read' ? cfg.writesOf(witness.detail) : [];
  const assigned = writes.findLast(({ id }) => id < test.id)?.id ?? -1;
  return accesses.some(
    (access) =>
      cfg.steps[access.id] === access &&
      assigned < access.id &&
      access.id < test.id &&
      tree.isAncestor(access.node, test.node),
  );
}

/**
 * A test of truth may be meant for an empty string or zero, and `?.` and `??` are often a habit.
 */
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
  if (contains(step.ast, test.ast)) return true;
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

/**
 * `page && page.title` and `if (page) show(page)` are often written out of habit, where the value
 * is always there. Such a test is taken in earnest only if it has an `else`, if the read is part of
 * the same choice, or if the value comes from a lookup.
 */
function isInEarnest(cfg: Cfg, { test, side }: Outcome, read: ExposedRead): boolean {
  const { yes, no, construct } = test.detail;
  const [missing, present] = side === 0 ? [yes.code, no.code] : [no.code, yes.code];
  const isUsedAtOnce =
    present !== null && cfg.stepsWithin(present).some(({ ast }) => dottedName(ast) === read.key);
  if (!isUsedAtOnce || (construct.type === 'IfStatement' && missing !== null)) return true;
  const holdsRead = (code: Node | null): boolean =>
    code !== null && contains(code, read.arrival.ast);
  const statement = cfg.steps.findLast(
    ({ op, ast }) => op === 'statement' && contains(ast, test.ast),
  );
  const isOfElse =
    statement?.ast.type === 'IfStatement' && holdsRead(statement.ast.alternate ?? null);
  if (holdsRead(missing) && !isOfElse) return true;
  const { witness } = read;
  const writes = witness.op === 'read' ? cfg.writesOf(witness.detail) : [];
  return writes.length === 1 && isLookup(writes[0].inputs[0]);
}

function isLookup({ op, detail, inputs }: Step): boolean {
  if (op === 'await') return isLookup(inputs[0]);
  if (op === 'read') return detail.kind === 'temporary';
  return op === 'call' || op === 'invoke' || (op === 'get' && detail === null);
}
