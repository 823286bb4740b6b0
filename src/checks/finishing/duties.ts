// What a function has to finish once: its callback, its HTTP response, or the promise of which it
// is the executor. The first two are told by the names of its parameters.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { NAME_WORDS, nameEndsWith, nameHas } from '../intent/words.js';

export interface Duty {
  readonly kind: 'callback' | 'response' | 'promise';
  readonly owner: Body;
  /** The parameters that finish it: a callback, a response and any `next`, or the two settlers. */
  readonly bindings: readonly Binding[];
}

const NO_DUTIES: readonly Duty[] = [];
/** Spares nearly every name the splitting into words. */
const LIKELY_NAME = new RegExp(
  `(${`${NAME_WORDS.callback} ${NAME_WORDS.response}`.replaceAll(' ', '|')})[_\\d]*$`,
  'i',
);

/** The kind of duty that a parameter's name suggests. */
export function kindByName({ kind, name }: Binding): 'callback' | 'response' | null {
  if (kind !== 'parameter' || !LIKELY_NAME.test(name)) return null;
  if (nameEndsWith(name, 'callback')) return 'callback';
  return nameEndsWith(name, 'response') ? 'response' : null;
}

/** Null for a variable that is no whole parameter, such as one in a pattern. */
export function parameterIndexOf(cfg: Cfg, binding: Binding): number | null {
  const [first] = cfg.writesOf(binding);
  const given = first?.inputs[0];
  if (given?.op === 'parameter') return given.detail;
  // A default value is chosen into a temporary.
  const chosen = given?.op === 'read' ? cfg.writesOf(given.detail) : [];
  const parameter = chosen.map(({ inputs }) => inputs[0]).find((step) => step.op === 'parameter');
  return parameter?.detail ?? null;
}

export function takesRequest({ bindings }: Body): boolean {
  return bindings.some(({ kind, name }) => kind === 'parameter' && nameEndsWith(name, 'request'));
}

/** The function that a step hands to `new Promise`, if it does. */
export function executorOf({ op, inputs }: Step): Body | null {
  if (op !== 'new' || inputs[1]?.op !== 'function') return null;
  const name = dottedName(inputs[0].ast) ?? '';
  return name.split('.').includes('Promise') ? inputs[1].detail : null;
}

export function promiseOf(cfg: Cfg): Duty {
  const owner = cfg.body;
  const bindings = owner.bindings.filter(
    (binding) => binding.kind === 'parameter' && (parameterIndexOf(cfg, binding) ?? 2) < 2,
  );
  return { kind: 'promise', owner, bindings };
}

/** Middleware either answers or calls `next`, so there the two make one duty. */
export function namedDutiesOf(owner: Body): readonly Duty[] {
  if (!owner.bindings.some(kindByName)) return NO_DUTIES;
  const response = owner.bindings.find((binding) => kindByName(binding) === 'response');
  const callbacks = owner.bindings.filter((binding) => kindByName(binding) === 'callback');
  const next = callbacks.filter(() => response && takesRequest(owner));
  const duties = callbacks
    .filter((binding) => !next.includes(binding))
    .map((binding): Duty => ({ kind: 'callback', owner, bindings: [binding] }));
  return response
    ? [{ kind: 'response', owner, bindings: [response, ...next] }, ...duties]
    : duties;
}

/** The last name in a call's callee, or in any other expression: `c` for `a.b().c()`. */
export function lastNameOf(step: Step): string {
  const named =
    step.op === 'call' || step.op === 'invoke' || step.op === 'new' ? step.inputs[0] : step;
  if (named.op === 'read' || named.op === 'load') return named.detail.name;
  return named.op === 'get' ? (named.detail ?? '') : '';
}

export function looksLikeError(value: Step | undefined): boolean {
  return value !== undefined && nameHas(lastNameOf(value), 'error');
}

/** The `error` of `(error, result) => …`. */
export function errorParameterOf({ bindings }: Body): Binding | undefined {
  const first = bindings.find(({ kind }) => kind === 'parameter');
  return first && nameHas(first.name, 'error') ? first : undefined;
}

/** Whether a call only logs, as `console.info(…)` and `this.logger.warn(…)` do. */
export function isLogging(call: Step): boolean {
  return (
    (call.op === 'call' || call.op === 'invoke') &&
    nameHas(dottedName(call.inputs[0].ast) ?? lastNameOf(call), 'logging')
  );
}
