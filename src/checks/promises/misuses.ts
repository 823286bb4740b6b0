// Tells whether one use of a promise can only have been meant for its result.
import { looksInto, PROMISE_METHODS } from '../../builtins/promises.js';
import type { Cfg } from '../../cfg/cfg.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import type { PromiseKind } from '../../values/surroundings/facts.js';
import type { Surroundings } from '../../values/surroundings/surroundings.js';
import { methodOf } from '../framework/bodies.js';
import { calleeIn, type Linked } from '../framework/linked.js';
import { reasonAt, whereIs, type Reason } from '../framework/reasons.js';
import { rivalsOf, type Use } from '../paths/carriers.js';

export interface Misuse {
  /** What goes wrong, to follow "so". */
  readonly outcome: string;
  /** Whether it only asks if the promise is there. */
  readonly isTest?: boolean;
  readonly reasons?: readonly Reason[];
  /** Set if it rests on the name of the function that the promise goes to. */
  readonly isGuessed?: boolean;
}

const TESTED: Misuse = { outcome: 'this test sees the promise, and not its result', isTest: true };

export function misuseIn(linked: Linked, use: Use, kind: PromiseKind): Misuse | null {
  const { user, carrier, cfg } = use;
  switch (user.op) {
    case 'branch': {
      const { test, construct } = user.detail;
      // After `?.` the read itself is judged.
      const isTest =
        test === 'truthy' || (test === 'nullish' && construct.type === 'LogicalExpression');
      return isTest ? TESTED : null;
    }
    case 'unary':
      if (user.detail === '!') return TESTED;
      return /^(typeof|void)$/.test(user.detail) || kind === 'extended' ? null : CONVERTED;
    case 'binary':
      return inOperator(user.detail, user.inputs[user.inputs[0] === carrier ? 1 : 0]);
    case 'get':
      return user.inputs[0] === carrier
        ? inRead(linked.file.surroundings, cfg, user, kind)
        : CONVERTED;
    case 'iterate':
      return kind === 'native' || (kind === 'thenable' && user.detail === 'sync')
        ? { outcome: 'iterating it cannot give the items of its result' }
        : null;
    case 'copy':
      return kind === 'extended' ? null : { outcome: 'spreading it copies nothing of its result' };
    case 'call':
    case 'invoke':
      return kind === 'extended' ? null : inCall(linked, use);
    default:
      return null;
  }
}

const CONVERTED: Misuse = { outcome: 'the promise is converted, and not its result' };

function inOperator(operator: string, other: Step): Misuse | null {
  if (operator === 'instanceof') return null;
  if (operator === 'in') return other.op === 'constant' && other.detail !== 'then' ? TESTED : null;
  if (!/^[=!]=/.test(operator)) return CONVERTED;
  // Two promises are compared to tell whether one is still the latest.
  if (other.op !== 'constant') return null;
  return other.detail == null ? TESTED : { outcome: 'the promise is compared, and not its result' };
}

function inRead(
  { builtins }: Surroundings,
  cfg: Cfg,
  read: Step & { op: 'get' },
  kind: PromiseKind,
): Misuse | null {
  const key = read.detail;
  const isCalled = cfg.callOf(read) !== undefined;
  if (kind === 'extended' || (isCalled && (kind !== 'native' || key === null))) return null;
  if (!builtins.promisesLack(key ?? '0')) return null;
  return {
    outcome:
      key === null
        ? 'this reads from the promise, and not from its result'
        : `it has no \`${key}\``,
  };
}

function inCall({ file, factsAt }: Linked, { user, carrier, cfg }: Use): Misuse | null {
  if (user.inputs[0] === carrier) return { outcome: 'calling it throws' };
  const { builtins, file: lowered } = file.surroundings;
  const index = user.inputs.lastIndexOf(carrier) - firstArgumentOf(user);
  const callee = calleeIn(lowered.source, user);
  const name = builtins.functionAt(cfg, user.inputs[0]);
  if (looksInto(name, index) || (methodOf(user) === 'json' && index === 0))
    return { outcome: `${callee} looks at the promise, and not at its result` };
  // Whoever writes `check(Promise.resolve())` means to pass a promise.
  const facts = dottedName(carrier.inputs[0]?.ast ?? carrier.ast)?.startsWith('Promise')
    ? null
    : factsAt(cfg, user);
  const read = facts?.reads?.find((each) => each.index === index);
  if (!read || (read.key !== null && !builtins.promisesLack(read.key))) return null;
  const act = read.key === null ? 'looks into it' : `reads \`${read.key}\` from it`;
  return {
    outcome: `${callee} gets the promise, and not its result`,
    reasons: [reasonAt('expression', read.place, `${callee} ${act} ${whereIs(read.place)}`)],
    isGuessed: facts!.isGuessed,
  };
}

/**
 * Whether the code shows that it knows the value for a promise: it waits for it, or asks its type.
 */
export function knowsPromise({ user, carrier }: Use): boolean {
  if (user.op === 'get') return user.inputs[0] === carrier && PROMISE_METHODS.has(user.detail);
  return (
    user.op === 'await' ||
    user.op === 'yield' ||
    (user.op === 'binary' && user.detail === 'instanceof')
  );
}

/**
 * A variable that is otherwise empty holds a promise that may not have been made yet, and a test of
 * it asks just that. One that is otherwise given an awaited value is meant to hold a result.
 */
export function mayAskForPresence(home: Cfg, use: Use): boolean {
  const { writes, user } = use;
  // A property may be a cache, whatever this function does with it.
  if (use.store && use.carrier.inputs[0].op === 'this') return true;
  const rivals = rivalsOf(home, use).map(({ inputs: [value] }) => value);
  if (writes.every(({ detail }) => detail.kind === 'temporary'))
    return (
      rivals.length > 0 &&
      (user.op !== 'branch' || user.detail.construct.type === 'LogicalExpression')
    );
  const isShared = writes.some(
    ({ detail }) => detail.owner !== home.body || detail.isWrittenByClosure,
  );
  return isShared || (rivals.length > 0 && !rivals.some(({ op }) => op === 'await'));
}
