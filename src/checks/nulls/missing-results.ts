// The ways in which a function visibly gives null or undefined, where its other ways give a value.
// The project index keeps them as facts, for the checks of the function's callers.
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { equalityOf } from '../../domain/operators.js';
import type { EdgeId } from '../../graph/ids.js';
import { rangeOf } from '../../syntax/tree/location.js';
import type { FileValues } from '../../values/file-values.js';
import { checkedBy } from '../../values/network/operations.js';
import type { Expression, Guard, MissingResult } from '../../values/surroundings/facts.js';
import { outcomeOf, type Outcome } from '../paths/correlation.js';
import { describeOutcome, outcomesDeciding } from '../paths/explain.js';
import { Paths } from '../paths/paths.js';
import type { Route } from '../paths/search.js';
import { missingSideOf } from './exposed-reads.js';

/** Each costs a search for a path. */
const MAX_RESULTS = 4;
const MAX_GUARDS = 8;

const isMissing = (step: Step | undefined): boolean =>
  !step || (step.op === 'constant' && step.detail == null);

export function missingResultsOf(file: FileValues, cfg: Cfg): MissingResult[] {
  if (cfg.branches.length === 0 || cfg.body.isGenerator) return [];
  const returns = cfg.steps.filter(
    ({ op, node }) => op === 'return' && cfg.graph.isReachable(node),
  );
  if (returns.every(({ inputs }) => !inputs[0] || inputs[0].op === 'constant')) return [];
  const ways = returns.flatMap((exit) => waysToMissing(cfg, exit)).slice(0, MAX_RESULTS);
  if (ways.length === 0 || isOnlyHandedOn(file.surroundings.file, cfg)) return [];
  const paths = new Paths(file.surroundings.file.source, file.of(cfg.body));
  return ways.flatMap((through) => describe(paths, through) ?? []);
}

/** No call names a callback that is written in place, so its facts would not be asked for. */
function isOnlyHandedOn(file: LoweredFile, { body }: Cfg): boolean {
  if (body.name !== null) return false;
  const outer = file.cfgOf(body.parent!);
  const made = outer.creationsOf(body).at(0);
  const next = made && outer.steps.at(made.id + 1);
  return (next?.op === 'call' || next?.op === 'invoke') && next.inputs.indexOf(made!) > 0;
}

/** Each is the steps of a path: the `return`, after any assignment of null to what it returns. */
function waysToMissing(cfg: Cfg, exit: Step): Step[][] {
  const value = exit.inputs.at(0);
  if (isMissing(value)) return [[exit]];
  if (value?.op !== 'read' || value.detail.owner !== cfg.body || value.detail.isWrittenByClosure)
    return [];
  // A bare `let result;` is mostly assigned in cases that are meant to be exhaustive.
  const isWrittenOut = ({ inputs: [{ ast }] }: Step): boolean =>
    /^(Identifier|.*Literal|UnaryExpression)$/.test(ast.type);
  return cfg
    .writesOf(value.detail)
    .filter((write) => isMissing(write.inputs[0]) && isWrittenOut(write) && write.id < exit.id)
    .map((write) => [write, exit]);
}

/** Such as `kind === 'page'`, where it is false. */
function failsToMatch({
  test: {
    inputs: [tested],
  },
  side,
}: Outcome): boolean {
  const isWithConstant = tested.inputs.some(
    ({ op, detail }) => op === 'constant' && detail != null,
  );
  return side === 1 && isWithConstant && equalityOf(tested.detail)?.isNegated === false;
}

/** A parameter with a default or a new value: the arguments decide, and we cannot tell how. */
function testsOption(cfg: Cfg, step: Step): boolean {
  if (step.op === 'read')
    return (
      step.detail.kind === 'parameter' && step.detail.owner === cfg.body && !expressionOf(cfg, step)
    );
  const passesOn = step.op === 'get' || step.op === 'unary' || step.op === 'binary';
  return passesOn && step.inputs.some((input) => testsOption(cfg, input));
}

function describe(paths: Paths, through: readonly Step[]): MissingResult | null {
  const { cfg, values } = paths;
  const [[first], exit] = [through, through.at(-1)!];
  const others = first === exit ? [] : cfg.writesOf((first as Step & { op: 'write' }).detail);
  const route: Route = { through, avoids: (step, leg) => leg === 1 && others.includes(step) };
  // A path that only a missing argument opens says less than one that any argument may take.
  const lacksArgument = (edge: EdgeId): boolean => {
    const outcome = outcomeOf(cfg, edge);
    const checked = outcome && checkedBy(outcome.test);
    return (
      !!checked &&
      outcome.side === missingSideOf(outcome.test) &&
      expressionOf(cfg, checked)?.op === 'parameter'
    );
  };
  const path = paths.find({ ...route, avoidsEdge: lacksArgument }) ?? paths.find(route);
  if (!path) return null;
  const outcomes = outcomesDeciding(paths, path, [...through, ...others]);
  const isAtEnd = exit.inputs.length === 0;
  // After the last case of a `switch` or of a chain of `else if`s, nobody expects to get here.
  const last = outcomes.at(-1)?.test;
  const followsCases =
    last?.detail.test === 'matches' ||
    (outcomes.length > 1 && outcomes.slice(-2).every(failsToMatch));
  if (!last || followsCases || testsOption(cfg, last.inputs[0])) return null;
  const { source } = values.surroundings.file;
  const whole = rangeOf(first === exit ? exit.ast : first.inputs[0].ast);
  const end = {
    start: whole.end - 1,
    line: whole.endLine,
    column: Math.max(0, whole.endColumn - 1),
  };
  return {
    value: first.inputs[0]?.detail === null ? 'null' : 'undefined',
    place: isAtEnd ? { ...whole, ...end } : whole,
    isAtEnd,
    guards: outcomes.slice(-MAX_GUARDS).map((outcome): Guard => ({
      place: rangeOf(outcome.test.ast),
      text: describeOutcome(source, outcome),
      test: outcome.test.detail.test,
      side: outcome.side,
      tested: expressionOf(cfg, outcome.test.inputs[0]),
    })),
  };
}

/** Null unless the step is computed from parameters and constants alone. */
function expressionOf(cfg: Cfg, step: Step, depth = 0): Expression | null {
  if (depth > 6) return null;
  if (step.op === 'parameter') return { op: 'parameter', index: step.detail };
  if (step.op === 'constant')
    return typeof step.detail === 'bigint' || typeof step.detail === 'symbol'
      ? null
      : { op: 'constant', value: step.detail };
  if (step.op === 'read') {
    const [write] = step.detail.isConstant ? cfg.writesOf(step.detail) : [];
    return write ? expressionOf(cfg, write.inputs[0], depth + 1) : null;
  }
  if (step.op !== 'unary' && step.op !== 'binary') return null;
  const inputs = step.inputs.flatMap((input) => expressionOf(cfg, input, depth + 1) ?? []);
  if (inputs.length < step.inputs.length) return null;
  return step.op === 'unary'
    ? { op: 'unary', operator: step.detail, inputs }
    : { op: 'binary', operator: step.detail, inputs };
}
