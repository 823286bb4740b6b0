// A function returns a value on every path but one, which makes the value and then drops it. Many
// functions end with no result on purpose, so nothing less counts.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { NULLISH } from '../../domain/value.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { lineOf, rangeOf, startOf } from '../../syntax/tree/location.js';
import type { Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import { reason } from '../framework/reasons.js';
import type { Paths } from '../paths/paths.js';
import { isLogging } from './duties.js';
import { headOf, isUnlikelyException, reasonsOfPath, whereClauseOf } from './showing.js';

const isCalling = ({ op }: Step): boolean => op === 'call' || op === 'invoke';
const withoutAwait = (step: Step): Step => (step.op === 'await' ? step.inputs[0] : step);
const calleeNameOf = (call: Step): string | null => dottedName(call.inputs[0].ast);

function endOfBody({ steps }: Cfg): Step | null {
  const last = steps.at(-1);
  return last?.op === 'return' && last.inputs.length === 0 ? last : null;
}

function resultsOf({ steps }: Cfg): Step[] {
  return steps
    .filter(({ op }) => op === 'return')
    .flatMap(({ inputs }) => inputs.map(withoutAwait));
}

/** `return done()` is often just a way to leave, so some result must be no call. */
export function mayLackResult(cfg: Cfg): boolean {
  if (cfg.branches.length === 0 || !endOfBody(cfg) || cfg.body.isGenerator) return false;
  const results = resultsOf(cfg);
  return (
    results.some((result) => !isCalling(result)) &&
    results.every(({ op, detail }) => op !== 'constant' || detail !== undefined)
  );
}

export function findMissingResult(paths: Paths): Report[] {
  const dropped = findDroppedResult(paths);
  return dropped.length > 0 ? dropped : findForgottenVariable(paths);
}

/** Several paths return one variable, and another works on it and then just ends. */
function findForgottenVariable(paths: Paths): Report[] {
  const { cfg, values } = paths;
  const { source } = values.surroundings.file;
  const results = resultsOf(cfg);
  const [given] = results;
  const isSame = (step: Step): boolean => step.op === 'read' && step.detail === given.detail;
  if (results.length < 2 || !results.every(isSame) || !values.isLive(given)) return [];
  if (given.op !== 'read' || given.detail.owner !== cfg.body) return [];
  const end = endOfBody(cfg)!;
  const isChange = ({ op, detail, inputs }: Step): boolean =>
    op === 'write' ? detail === given.detail : op === 'set' && isSame(inputs[0]);
  const last = cfg.steps.slice(results.at(-1)!.id).findLast(isChange);
  const path =
    last && paths.find({ through: [last, end], avoidsEdge: (edge) => cfg.isException(edge) });
  if (!path) return [];
  const reasons = reasonsOfPath(source, paths, path, [last]);
  const other = `line ${lineOf(given.ast)} returns ${quote(source, given.ast)}`;
  return [
    {
      category: 'path',
      messageId: 'variable',
      data: {
        name: quote(source, given.ast),
        line: String(lineOf(last.ast)),
        other,
        path: whereClauseOf(reasons),
      },
      range: headOf(cfg.body),
      dead: null,
      reasons: [...reasons, reason('jump', given.ast, other)],
    },
  ];
}

function findDroppedResult(paths: Paths): Report[] {
  const { cfg, values } = paths;
  const { file, callees } = values.surroundings;
  const end = endOfBody(cfg)!;
  const results = resultsOf(cfg);
  const returnedCallees = results.filter(isCalling).flatMap((call) => calleeNameOf(call) ?? []);
  const givesResult = (call: Step): boolean => {
    const facts = callees.factsAt(cfg, call);
    if (returnedCallees.includes(calleeNameOf(call) ?? '')) return true;
    const definition = facts?.definition;
    if (definition && !definition.file && definition.start === startOf(cfg.body.site)) return true;
    return facts?.gives === 'result' && facts.canReturn && !(facts.result.classes & NULLISH);
  };
  // Only a call that is the last thing done can have been meant as the result.
  const isLast = (call: Step): boolean => {
    let isFollowed = false;
    paths.follow<boolean>(call, true, {
      step: (state, step) => {
        isFollowed ||= step !== end && step.op !== 'jump' && step.op !== 'await';
        return isFollowed ? null : state;
      },
      edge: (state, edge) => (cfg.isException(edge) ? null : state),
      keyOf: () => '',
    });
    return !isFollowed;
  };
  const dropped = cfg.calls.filter(
    (call) => isCalling(call) && values.isLive(call) && isLast(call) && !isLogging(call),
  );
  const [call] = dropped;
  if (dropped.length !== 1 || !givesResult(call)) return [];
  if (paths.find({ through: [end], avoids: (step) => step === call })) return [];
  const path = paths.find({
    through: [call, end],
    avoidsEdge: (edge, leg) => (leg === 0 ? isUnlikelyException(cfg, edge) : cfg.isException(edge)),
  });
  const given = results.find((result) => values.isLive(result));
  if (!path || !given) return [];
  const reasons = reasonsOfPath(file.source, paths, path, [call]);
  const other = `line ${lineOf(given.ast)} returns a result`;
  return [
    {
      category: 'path',
      messageId: 'result',
      data: {
        call: quote(file.source, call.ast, 'this call'),
        other,
        path: whereClauseOf(reasons),
      },
      range: rangeOf(call.ast),
      dead: null,
      reasons: [...reasons, reason('jump', given.ast, other)],
      suggest: () => {
        const statement = cfg.steps.slice(0, call.id).findLast(({ op }) => op === 'statement')?.ast;
        const start = startOf(call.ast);
        return statement?.type === 'ExpressionStatement' && statement.expression === call.ast
          ? [{ start, end: start, text: 'return ' }]
          : null;
      },
    },
  ];
}
