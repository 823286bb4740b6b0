// Tells what a guard was there to prevent: a read from what is missing, or an action. It shows a
// lost `return` where no second finish follows, or where that does nothing, as with a promise.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { structureOf } from '../../graph/structure.js';
import { contains } from '../../syntax/tree/location.js';
import { finalizersAround } from '../framework/bodies.js';
import { nameHas } from '../intent/words.js';
import type { Paths } from '../paths/paths.js';
import { errorParameterOf, isLogging, lastNameOf } from './duties.js';
import { isResultUsed, type Usage } from './uses.js';

/** Gives a test for reads from a value that the guards of `finish` show to be missing. */
function readsOfMissing(paths: Paths, finish: Step): (step: Step) => boolean {
  const { body } = paths.cfg;
  const error = errorParameterOf(body);
  const guards = paths.guardsOf(finish).filter(({ test }) => test.detail.test === 'truthy');
  const hasFailed = guards.some(
    ({ test, side }) => error && side === 0 && test.inputs[0].detail === error,
  );
  const absent = guards.filter(({ side }) => side === 1).map(({ test }) => test.inputs[0]);
  return ({ op, inputs: [object] }) =>
    (op === 'get' || op === 'iterate' || op === 'require-object') &&
    object.op === 'read' &&
    (absent.some(({ detail }) => detail === object.detail) ||
      (hasFailed &&
        object.detail !== error &&
        object.detail.kind === 'parameter' &&
        object.detail.owner === body));
}

function isAction(cfg: Cfg, step: Step): boolean {
  if (step.op !== 'call' && step.op !== 'invoke') return false;
  if (isLogging(step) || nameHas(lastNameOf(step), 'tidying')) return false;
  // `JSON.parse` throws on what a failed read leaves.
  return (
    lastNameOf(step) === 'parse' ||
    !isResultUsed(cfg, step) ||
    cfg.usersOf(step).some(({ op }) => op === 'await')
  );
}

/** The first such step that follows the finish on every path, and runs without it too. */
export function workAfter(
  paths: Paths,
  { cfg, uses }: Usage,
  finish: Step,
  countsActions: boolean,
): Step | undefined {
  // Most finishes have nothing after them, and so need no control dependence.
  let readsMissing: ((step: Step) => boolean) | undefined;
  const isWork = (step: Step): boolean =>
    (step.inputs[0]?.op === 'read' && (readsMissing ??= readsOfMissing(paths, finish))(step)) ||
    (countsActions && isAction(cfg, step) && !uses.some((use) => use.step === step));
  const { tree } = structureOf(cfg.graph).predominance;
  const isPastGuard = ({ node }: Step): boolean => !tree.isAncestor(finish.node, node);
  // A `finally` is meant to run after the finish too.
  const cleanUp = finalizersAround(cfg, finish);
  let work: Step | undefined;
  paths.follow<boolean>(finish, true, {
    step: (state, step) => {
      if (cleanUp.some((block) => contains(block, step.ast))) return null;
      if (!work && isPastGuard(step) && isWork(step)) work = step;
      return work || step.op === 'branch' ? null : state;
    },
    edge: (state, edge) => (cfg.isException(edge) ? null : state),
    keyOf: () => '',
  });
  return work;
}
