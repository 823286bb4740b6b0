// What a file does with each value, through copies into variables, as a mix of flags.
import { PROMISE_METHODS } from '../../builtins/promises.js';
import type { Cfg } from '../../cfg/cfg.js';
import { intTable } from '../../graph/tables.js';
import type { Binding } from '../../syntax/binding/scope.js';

/** By `await`, `yield`, or a method of promises. */
export const WAITED = 1;
export const RETURNED = 2;
/** For truth, or for being null. */
export const TESTED = 4;
/** A property is read, or it is destructured or iterated. */
export const READ = 8;
/** Its type is asked for, or it goes to a call whose result is tested. */
export const EXAMINED = 16;
/** It is stored, passed on or computed with. */
export const OTHER = 32;
/** It is left to run on purpose: by `void`, or with a `catch` that nothing waits for. */
export const DETACHED = 64;

export class Uses {
  readonly #ofVariable = new Map<Binding, number>();

  /**
   * The flags of each step. Inner functions must be given first, since they read outer variables.
   */
  of({ steps }: Cfg): Int32Array {
    const flags = intTable(steps.length);
    // A step comes after its inputs, so one pass from the end has seen all its users.
    for (let id = steps.length - 1; id >= 0; id--) {
      const step = steps[id];
      const { inputs } = step;
      const own = flags[id];
      if (step.op === 'read')
        this.#ofVariable.set(step.detail, (this.#ofVariable.get(step.detail) ?? 0) | own);
      if (inputs.length === 0) continue;
      let [first, others] = [OTHER, OTHER];
      switch (step.op) {
        case 'write':
          first = this.#ofVariable.get(step.detail) || OTHER;
          break;
        case 'await':
        case 'yield':
          first = WAITED | (own & (TESTED | READ | EXAMINED));
          break;
        case 'return':
          first = RETURNED;
          break;
        case 'branch':
          first = step.detail.test === 'item' ? 0 : TESTED;
          break;
        case 'get':
          first = own === DETACHED ? own : PROMISE_METHODS.has(step.detail) ? WAITED : READ;
          break;
        case 'iterate':
        case 'require-object':
          first = READ;
          break;
        case 'unary':
          first = step.detail === '!' ? TESTED : step.detail === 'typeof' ? EXAMINED : OTHER;
          if (step.detail === 'void') first = DETACHED;
          break;
        case 'binary':
          if (step.detail === 'instanceof' || step.detail === 'in') first = others = EXAMINED;
          else if (inputs.some(({ op, detail }) => op === 'constant' && detail == null))
            first = others = TESTED;
          break;
        case 'call':
        case 'invoke':
          if (own & TESTED) others |= EXAMINED;
          if (own === 0 && inputs[0].detail === 'catch') first = DETACHED;
          break;
        default:
      }
      flags[inputs[0].id] |= first;
      // The receiver of a method has been counted where the method was read.
      for (let place = step.op === 'invoke' ? 2 : 1; place < inputs.length; place++)
        flags[inputs[place].id] |= others;
    }
    return flags;
  }
}
