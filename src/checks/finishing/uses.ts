// What one function does with a parameter that it has to finish: where it finishes it, hands it on,
// keeps it, or finds that it was not given.
import type { Cfg } from '../../cfg/cfg.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import { Digraph } from '../../graph/digraph.js';
import { NONE, type EdgeId } from '../../graph/ids.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { Finish } from '../../values/surroundings/facts.js';
import { isListed } from '../intent/words.js';
import { isLogging, kindByName, lastNameOf, type Duty } from './duties.js';

export interface Use {
  /** What is kept is stored, returned or used in a way that is not understood. */
  readonly role: 'finishes' | 'hands on' | 'keeps';
  /** A call, unless it is kept. */
  readonly step: Step;
  readonly binding: Binding;
  /** The argument that carries it to another function: itself, or a closure that uses it. */
  readonly argument?: Step;
}

/** All that one function does with one duty. */
export interface Usage {
  readonly duty: Duty;
  readonly cfg: Cfg;
  readonly uses: Use[];
  /** The edges that are taken only if the callback was not given. */
  readonly absences: Set<EdgeId>;
}

/** Tells which arguments a call finishes. */
export type FinishesAt = (call: Step) => readonly Finish[] | undefined;

const isCalling = ({ op }: Step): boolean => op === 'call' || op === 'invoke' || op === 'new';

/** The steps that take a value, behind the temporaries of `&&`, `?:` and `?.`. */
function takersOf(cfg: Cfg, value: Step): { taker: Step; taken: Step }[] {
  const carriers = new Set([value]);
  const takers: { taker: Step; taken: Step }[] = [];
  for (const taken of carriers) {
    for (const taker of cfg.usersOf(taken)) {
      if (taker.op !== 'write' || taker.detail.kind !== 'temporary') takers.push({ taker, taken });
      else for (const read of cfg.usersOf(taker)) carriers.add(read);
    }
  }
  return takers;
}

/** Whether a call's result is looked at, and not just dropped, returned or waited for. */
export function isResultUsed(cfg: Cfg, call: Step): boolean {
  return takersOf(cfg, call).some(({ taker }) =>
    taker.op === 'await'
      ? takersOf(cfg, taker).some((each) => each.taker.op !== 'return')
      : taker.op !== 'return' && taker.detail !== 'void',
  );
}

export function noteRead(usage: Usage, read: Step, binding: Binding, finishesAt: FinishesAt): void {
  const { cfg, duty, uses } = usage;
  const isResponse = duty.kind === 'response' && kindByName(binding) === 'response';
  for (const { taker: step, taken } of takersOf(cfg, read)) {
    if (isCalling(step)) {
      const index = step.inputs.lastIndexOf(taken) - firstArgumentOf(step);
      const kind = isResponse ? 'response' : 'callback';
      if (step.inputs[0] === taken) uses.push({ role: 'finishes', step, binding });
      else if (index >= 0 && !isLogging(step)) {
        const isDone = finishesAt(step)?.some((each) => each.index === index && each.kind === kind);
        uses.push({ role: isDone ? 'finishes' : 'hands on', step, binding, argument: taken });
      }
    } else if (step.op === 'get' && step.inputs[0] === taken) {
      const use = isResponse ? useOfResponse(cfg, step) : useOfFunction(cfg, step);
      if (use) uses.push({ ...use, binding });
    } else if (step.op === 'branch' || step.op === 'unary' || step.op === 'binary') {
      for (const edge of edgesWhenAbsent(cfg, step, false)) usage.absences.add(edge);
    } else if (step.detail !== binding && !(step.op === 'set' && step.inputs[0] === taken)) {
      uses.push({ role: 'keeps', step, binding });
    }
  }
}

/** For a closure that uses the duty. */
export function noteClosure({ cfg, uses }: Usage, closure: Step, binding: Binding): void {
  for (const { taker: step, taken } of takersOf(cfg, closure)) {
    if (isCalling(step) && taken === closure)
      uses.push({ role: 'hands on', step, binding, argument: closure });
    else if (step.op === 'write' && step.detail.kind === 'self') continue;
    else uses.push({ role: 'keeps', step, binding });
  }
}

export function closureOf({ argument }: Use): Body | null {
  return argument?.op === 'function' ? argument.detail : null;
}

function useOfFunction(cfg: Cfg, method: Step): Pick<Use, 'role' | 'step'> {
  const call = method.detail === 'call' || method.detail === 'apply' ? cfg.callOf(method) : null;
  return call ? { role: 'finishes', step: call } : { role: 'keeps', step: method };
}

/** Follows a chain such as `res.status(404).send()`. Null if it only prepares the response. */
function useOfResponse(cfg: Cfg, first: Step): Pick<Use, 'role' | 'step'> | null {
  for (let method: Step | undefined = first; method;) {
    const name = lastNameOf(method);
    const step = cfg.callOf(method);
    if (!step) return name === 'locals' ? null : { role: 'keeps', step: method };
    if (isListed(name, 'sending')) return { role: sends(name, step) ? 'finishes' : 'keeps', step };
    if (!isListed(name, 'preparing')) return { role: 'keeps', step };
    method = cfg.usersOf(step).find(({ op }) => op === 'get');
  }
  return null;
}

/** A bare `json()` reads what was fetched, and `render` with a callback only makes the text. */
function sends(name: string, { inputs }: Step): boolean {
  if (name === 'json') return inputs.length > 2;
  return name !== 'render' || (inputs.length < 5 && inputs.at(-1)!.op !== 'function');
}

/** `isTrue` says whether what the step takes is truthy when the callback is absent. */
function edgesWhenAbsent(cfg: Cfg, step: Step, isTrue: boolean): EdgeId[] {
  if (step.op === 'branch') {
    const isYes = step.detail.test === 'truthy' ? isTrue : true;
    return [cfg.graph.edgesFrom(step.node)[isYes ? 0 : 1]];
  }
  let gives = step.detail === '!' && !isTrue;
  if (step.op === 'binary') {
    const asksForPresence =
      step.detail === 'instanceof' || step.inputs.some(({ detail }) => detail === 'function');
    gives = asksForPresence === step.detail.startsWith('!');
  }
  return cfg
    .usersOf(step)
    .filter(({ op }) => op === 'branch' || op === 'unary' || op === 'binary')
    .flatMap((user) => edgesWhenAbsent(cfg, user, gives));
}

/** Whether the function can return, but only by way of one of these uses. */
export function coverEveryReturn({ cfg, absences }: Usage, uses: readonly Use[]): boolean {
  if (uses.length === 0) return false;
  const { graph } = cfg;
  const { from, to } = graph.digraph;
  const returnsWithout = (nodes: readonly number[]): boolean => {
    const open = from.map((source, edge) =>
      nodes.includes(source) ||
      absences.has(edge) ||
      (to[edge] === graph.end && graph.edge(edge).label !== 'return')
        ? NONE
        : source,
    );
    const targets = to.map((target, edge) => (open[edge] === NONE ? NONE : target));
    return Boolean(
      new Digraph(graph.nodeCount, open, targets).reachableFrom(graph.start)[graph.end],
    );
  };
  return !returnsWithout(uses.map(({ step }) => step.node)) && returnsWithout([]);
}
