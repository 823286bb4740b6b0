// Follows the value that an opening call returns. Many locks return their own release: a function
// to call, an object with a method, or a resource for `using`. Code that uses the value may
// therefore close the lock.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { dottedName, isCall } from '../../syntax/tree/dialect.js';

export interface OpeningResult {
  /**
   * The steps that give the value: the call, an `await` of it, and reads of the variables that hold
   * it.
   */
  readonly carriers: ReadonlySet<Step>;
  /** The steps that do more with the value than copy it, test its truth or discard it. */
  readonly uses: ReadonlySet<Step>;
  /** The callee, as written, of the last call of the value or of a method of it. */
  readonly release: string | null;
}

/** Gives a function that follows the result of any call in this graph. */
export function resultFinder(cfg: Cfg): (open: Step) => OpeningResult {
  const consumersOf = new Map<Step, Step[]>();
  const readsOf = new Map<Binding, Step[]>();
  for (const step of cfg.steps) {
    for (const input of step.inputs) append(consumersOf, input, step);
    if (step.op === 'read') append(readsOf, step.detail, step);
  }
  const isPrivate = ({ owner, isCaptured, isExported, exposure }: Binding): boolean =>
    owner === cfg.body && !isCaptured && !isExported && !exposure;

  return (open) => {
    const carriers = new Set([open]);
    const uses = new Set<Step>();
    const variables = new Set<Binding>();
    for (const carrier of carriers) {
      for (const step of consumersOf.get(carrier) ?? []) {
        if (step.op === 'await') carriers.add(step);
        else if (step.op === 'write' && isPrivate(step.detail)) {
          if (variables.has(step.detail)) continue;
          variables.add(step.detail);
          for (const read of readsOf.get(step.detail) ?? []) carriers.add(read);
        } else if (!ignoresContents(step)) uses.add(step);
      }
    }
    const call = [...uses].findLast(
      ({ op, inputs }) =>
        (op === 'call' && carriers.has(inputs[0])) || (op === 'invoke' && carriers.has(inputs[1])),
    );
    const release = call && isCall(call.ast) ? dottedName(call.ast.callee) : null;
    return { carriers, uses, release };
  };
}

function ignoresContents(step: Step): boolean {
  return step.op === 'branch' || (step.op === 'unary' && step.detail === 'void');
}

/**
 * As in `mutex.lock((release) => …)`, where the result goes to the callback and cannot be followed.
 */
export function passesResultToCallback({ inputs }: Step): boolean {
  return inputs.some(
    ({ op, ast }) => op === 'function' && 'params' in ast && ast.params.length > 0,
  );
}
