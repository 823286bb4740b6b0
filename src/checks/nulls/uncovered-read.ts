// A function tests a value for null, and on that very outcome goes on to read from it. Either the
// test is needless or the read throws.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { LOOSELY_NULL } from '../../domain/operators.js';
import { FALSY, isOnly, NULLISH } from '../../domain/value.js';
import type { EdgeId } from '../../graph/ids.js';
import { structureOf } from '../../graph/structure.js';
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
import { outcomeOf, type Outcome } from '../paths/correlation.js';
import { outcomesDeciding, reasonsOfOutcomes } from '../paths/explain.js';
import { Paths } from '../paths/paths.js';
import { exposedReadsIn, missingSideOf, type ExposedRead } from './exposed-reads.js';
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
  // After an earlier access it is the test that is needless, which no-late-null-check reports.
  const { tree } = structureOf(cfg.graph).predominance;
  if (
    read.accesses.some(
      ({ id, node }) =>
        id < test.id && tree.isAncestor(node, test.node) && id > lastWriteBefore(cfg, read, test),
    )
  )
    return null;
  if (!isInEarnest(paths, guard, read)) return null;
  const path = paths.find({
    through: [edge, arrival],
    avoids: (step, leg) => leg === 1 && mayLeave(linked, paths, step, read, test),
    avoidsEdge: (each, leg) => leg === 1 && cfg.graph.labels[each] === 'exception',
    accepts: isInClosure ? undefined : isMissingIn,
  });
  if (!path) return null;

  const outcomes = outcomesDeciding(paths, path, [arrival]);
  const between = outcomes.filter(
    (each) => each.test.id > test.id && !paths.postdominates(arrival.node, each.test.node),
  );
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

function lastWriteBefore(cfg: Cfg, { witness }: ExposedRead, test: Step): number {
  const writes = witness.op === 'read' ? cfg.writesOf(witness.detail) : [];
  return writes.findLast(({ id }) => id < test.id)?.id ?? -1;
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
 * `page && page.title` is often written out of habit, where the value is always there. It is taken
 * in earnest if the read stands in the same statement, or in an arm of the `if`, or if the value is
 * the result of a lookup.
 */
function isInEarnest(
  paths: Paths,
  { test, other }: Outcome,
  { arrival, witness }: ExposedRead,
): boolean {
  const { cfg } = paths;
  const around = cfg.steps.findLast(
    ({ op, ast }) => op === 'statement' && contains(ast, test.ast),
  )?.ast;
  const chain = cfg.chainAround(test.ast);
  const isInChain = chain?.operands.some((operand) => contains(operand, arrival.ast)) ?? false;
  if (isInChain || !paths.mustFollow(test, arrival)) return !isHabitual(paths, test, arrival);
  const { to } = cfg.graph.digraph;
  // The code under the test deals with the missing value, and forgets to leave.
  const handlesIt =
    around?.type === 'IfStatement' &&
    paths.postdominates(arrival.node, to[other]) &&
    missingArmOf(test);
  const [write] = witness.op === 'read' ? cfg.writesOf(witness.detail) : [];
  return handlesIt || (write !== undefined && isLookup(cfg, write.inputs[0]));
}

/** Whether the test's missing outcome leads into an arm of its own. */
function missingArmOf(test: BranchStep): boolean {
  const { code } = missingSideOf(test) === 0 ? test.detail.yes : test.detail.no;
  return code !== null && code.type.endsWith('Statement');
}

/** In `if (a && a.b) return; a.c`, the test of `a` is there for `a.b`, and not to guard the rest. */
function isHabitual({ cfg }: Paths, test: BranchStep, arrival: Step): boolean {
  const operands = cfg.chainAround(test.ast)?.operands ?? [];
  const name = dottedName(checkedBy(test)!.ast);
  const next = operands[operands.findIndex((operand) => contains(operand, test.ast)) + 1];
  const isForNext =
    next !== undefined &&
    cfg
      .stepsWithin(next)
      .some((step) => step !== arrival && step.op !== 'branch' && dottedName(step.ast) === name);
  const around = cfg.steps.findLast(
    ({ op, ast }) => op === 'statement' && contains(ast, test.ast),
  )?.ast;
  const isUnder =
    around?.type === 'IfStatement'
      ? contains(around.consequent, arrival.ast) || contains(around.test, arrival.ast)
      : false;
  return isForNext && !isUnder && !missingArmOf(test);
}

function isLookup(cfg: Cfg, value: Step): boolean {
  if (value.op === 'await') return isLookup(cfg, value.inputs[0]);
  if (value.op === 'read' && value.detail.kind === 'temporary') return true;
  return (
    value.op === 'call' || value.op === 'invoke' || (value.op === 'get' && value.detail === null)
  );
}
