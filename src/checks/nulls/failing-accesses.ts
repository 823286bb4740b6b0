// A property read, a call or an iteration on a value that cannot serve: one that is missing there,
// or a promise that lacks its `await`.
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import { LOOSELY_NULL } from '../../domain/operators.js';
import {
  FALSY,
  isOnly,
  meet,
  NULLISH,
  ofClasses,
  UNDEFINED,
  type Value,
} from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { rangeOf } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';
import { subjectOf } from '../../values/network/operations.js';
import { finderOf } from '../framework/bodies.js';
import type { Check, Report } from '../framework/check.js';
import { capitalize, describeValue, quote } from '../framework/describe.js';
import { BUG_OPTIONS, type BugOptions } from '../framework/options.js';
import { clausesOf, reasonAt, reasonsFor } from '../framework/reasons.js';
import { groundsOf, isPromise } from '../intent/grounds.js';

export const noFailingAccess: Check<BugOptions> = {
  name: 'no-failing-access',
  description:
    'Disallow reading or calling a value that is proven to be missing, or to be a promise',
  messages: {
    nullish: '{{subject}} is {{value}} here, so {{operation}} must throw: {{reasons}}.',
    falsy:
      '{{subject}} is falsy here, so {{operation}} throws unless it is an empty string, zero or the like: {{reasons}}.',
    promise:
      '{{subject}} is a promise here, so {{operation}} cannot work without `await`: {{reasons}}.',
  },
  options: BUG_OPTIONS,
  looksAtOperations: true,
  finder: (context, options) =>
    finderOf(
      context.values(options),
      () => true,
      (values) => {
        if (values.isPlain) return [];
        const copies = new Map<Node, Step[]>();
        for (const step of values.cfg.steps) {
          const subject = subjectOf(step);
          if (subject && values.hasValueOf(subject) && values.isLive(step))
            append(copies, subject.ast, step);
        }
        // Once one access has thrown, those after it are beside the point.
        const reported = new Set<unknown>();
        return [...copies.values()].flatMap((steps) => {
          const report = judge(context.file.source, values, steps, options);
          const key = report?.data.subject + String(report?.data.reasons);
          return report && !reported.has(key) && reported.add(key) ? report : [];
        });
      },
    ),
};

/** `x == null` is taken not to meet `document.all`. */
const isNullish = (value: Value): boolean => isOnly(value, LOOSELY_NULL);
const isMissing = (value: Value): boolean => isOnly(value, FALSY);

function judge(
  file: SourceFile,
  values: FunctionValues,
  copies: readonly Step[],
  { onlyBugs }: BugOptions,
): Report | null {
  const [step] = copies;
  const subject = subjectOf(step)!;
  const cells = copies.flatMap((copy) => values.cellOf(subjectOf(copy)!) ?? []);
  if (
    cells.length < copies.length ||
    cells.some(({ value }) => value.classes === 0) ||
    isOptional(values, step)
  )
    return null;
  const [cell] = cells;
  const report = (messageId: string, reasons: Report['reasons']): Report => ({
    category: 'failing',
    messageId,
    data: {
      subject: capitalize(quote(file, subject.ast, 'this value')),
      value: isNullish(cell.value)
        ? (describeValue(meet(cell.value, ofClasses(NULLISH))) ?? '').replace(
            'undefined or null',
            'null or undefined',
          )
        : 'falsy',
      operation: operationOf(step),
      reasons: clausesOf(reasons),
    },
    range: rangeOf(subject.ast),
    dead: null,
    reasons,
  });
  if (cells.every(({ origin }) => isPromise(origin))) {
    const source = cell.origin.formula!.source!;
    const why = reasonAt('call', source, `the function on line ${source.line} is async`);
    return failsOnPromise(values, step) ? report('promise', [why]) : null;
  }
  if (!cells.every(({ value }) => isMissing(value) && value.classes & NULLISH)) return null;
  const mustThrow =
    cells.every(({ value }) => isNullish(value)) ||
    step.op === 'call' ||
    step.op === 'invoke' ||
    step.op === 'new';
  const holds = cells.every(({ value }) => isNullish(value)) ? isNullish : isMissing;
  // Tests provoke errors on purpose, with a literal or a constant. A function that returns
  // nothing is no such constant: it has lost its `return`.
  const { isFlag, isSelfEvident } = groundsOf(cell, holds);
  const isOfNoResult = cell.origin.formula?.callee?.result.classes === UNDEFINED;
  if (onlyBugs && !isOfNoResult && (isFlag || isSelfEvident)) return null;
  return report(
    mustThrow ? 'nullish' : 'falsy',
    reasonsFor(file, values, cell, subject.ast, holds),
  );
}

/**
 * In `a?.b` the value of `a` is from before the test for null, so it says nothing of the access.
 */
function isOptional({ cfg }: FunctionValues, step: Step): boolean {
  return (
    subjectOf(step)!.node !== step.node && cfg.lastStep(subjectOf(step)!.node)?.op === 'branch'
  );
}

/** A promise has only its own few methods, unless the code gives it more. */
function failsOnPromise(values: FunctionValues, step: Step): boolean {
  const { builtins } = values.surroundings;
  if (step.op === 'iterate') return builtins.promisesLack('@@iterator');
  if (step.op !== 'get' || step.detail === null || !builtins.promisesLack(step.detail))
    return false;
  const { origin } = values.cellOf(step.inputs[0])!;
  const isHarmlessUse = (user: Step, input: Step): boolean =>
    user.op === 'get' ||
    user.op === 'write' ||
    user.op === 'require-object' ||
    user.op === 'await' ||
    user.op === 'branch' ||
    (user.op === 'invoke' && user.inputs[1] === input);
  const carriers = new Set([origin.step!]);
  for (const carrier of carriers) {
    for (const user of values.cfg.usersOf(carrier)) {
      if (!isHarmlessUse(user, carrier)) return false;
      if (user.op !== 'write') continue;
      const { isCaptured, isExported, exposure } = user.detail;
      if (isCaptured || isExported || exposure !== null) return false;
      for (const read of values.cfg.usersOf(user)) carriers.add(read);
    }
  }
  return true;
}

export function operationOf({ op, detail }: Step): string {
  const property = typeof detail === 'string' ? `\`${detail}\`` : 'a property';
  if (op === 'get') return `reading ${property}`;
  if (op === 'set' || op === 'delete')
    return `${op === 'set' ? 'setting' : 'deleting'} ${property}`;
  return op === 'iterate'
    ? 'iterating it'
    : op === 'require-object'
      ? 'destructuring it'
      : 'calling it';
}
