// The duties of one file, and what each function does with them. Both rules read it. Only functions
// that can see a duty are looked into.
import { append, cached } from '../../collections/maps.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { Surroundings } from '../../values/surroundings/surroundings.js';
import { nameStartsWith } from '../intent/words.js';
import { executorOf, lastNameOf, namedDutiesOf, promiseOf, type Duty } from './duties.js';
import { styleOf, type Style } from './styles.js';
import { closureOf, noteClosure, noteRead, type Usage, type Use } from './uses.js';

const NO_USAGES: readonly Usage[] = [];
const LEDGERS = new WeakMap<Surroundings, Ledger>();

export function ledgerOf(surroundings: Surroundings): Ledger {
  let ledger = LEDGERS.get(surroundings);
  if (!ledger) LEDGERS.set(surroundings, (ledger = new Ledger(surroundings)));
  return ledger;
}

export class Ledger {
  readonly #byBody = new Map<Body, Usage[]>();
  readonly #byDuty = new Map<Duty, Usage[]>();
  readonly #styles = new Map<Duty, Style>();

  constructor(surroundings: Surroundings) {
    const { file, callees } = surroundings;
    const dutyOf = new Map<Binding, Duty>();
    const executors = new Set<Body>();
    const inView = new Set<Body | null>();
    const mayPromise = file.source.source?.includes('Promise') ?? true;
    for (const body of file.bodies) {
      const duties = executors.has(body) ? [promiseOf(file.cfgOf(body))] : namedDutiesOf(body);
      for (const duty of duties) for (const binding of duty.bindings) dutyOf.set(binding, duty);
      if (duties.length > 0 || inView.has(body.parent)) inView.add(body);
      for (const step of mayPromise ? file.cfgOf(body).steps : []) {
        const executor = executorOf(step);
        if (executor) executors.add(executor);
      }
    }
    // A closure comes after the function around it, and is needed first.
    for (const body of [...inView].reverse()) {
      const cfg = file.cfgOf(body!);
      const usages = new Map<Duty, Usage>();
      const usageOf = (duty: Duty): Usage =>
        cached(usages, duty, () => ({ duty, cfg, uses: [], absences: new Set() }));
      for (const step of cfg.steps) {
        if (step.op === 'read') {
          const duty = dutyOf.get(step.detail);
          if (duty)
            noteRead(
              usageOf(duty),
              step,
              step.detail,
              (call) => callees.factsAt(cfg, call)?.finishes,
            );
        } else if (step.op === 'function') {
          for (const { duty, uses } of this.usagesIn(step.detail))
            if (duty.owner !== step.detail) noteClosure(usageOf(duty), step, uses[0].binding);
        }
      }
      for (const usage of usages.values()) {
        if (usage.uses.length === 0) continue;
        usage.uses.sort((a, b) => a.step.id - b.step.id);
        append(this.#byBody, cfg.body, usage);
        append(this.#byDuty, usage.duty, usage);
      }
    }
  }

  usagesIn(body: Body): readonly Usage[] {
    return this.#byBody.get(body) ?? NO_USAGES;
  }

  usageIn(body: Body | null, duty: Duty): Usage | undefined {
    return body ? this.usagesIn(body).find((usage) => usage.duty === duty) : undefined;
  }

  /** Whether the use finishes the duty, or passes a closure that has such a use. */
  leadsToFinish(duty: Duty, use: Use): boolean {
    const uses = [use];
    for (const each of uses) {
      const closure = closureOf(each);
      if (each.role === 'finishes' || (!closure && isContinuation(duty, each))) return true;
      uses.push(...(this.usageIn(closure, duty)?.uses ?? []));
    }
    return false;
  }

  styleOf(duty: Duty): Style {
    return cached(this.#styles, duty, () => styleOf(duty, this.#byDuty.get(duty) ?? []));
  }
}

/** Whether a callback is passed last, or a response is piped into or given to a sender. */
function isContinuation(duty: Duty, { role, step, binding, argument }: Use): boolean {
  if (role !== 'hands on') return false;
  return duty.kind === 'response' && binding === duty.bindings[0]
    ? lastNameOf(step) === 'pipe' || nameStartsWith(lastNameOf(step), 'sending')
    : duty.kind === 'promise' || argument === step.inputs.at(-1);
}
