// All that a check knows of the function that a call runs. It gets the same plain facts
// whether that function is in this file, in another file or built in.
import type { IntactBuiltins } from '../../builtins/intact.js';
import type { Cfg } from '../../cfg/cfg.js';
import { awaitedCallOf, calleeOf } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { OBJECT, ofClasses, UNDEFINED, type Value } from '../../domain/value.js';
import type { Body } from '../../syntax/binding/scope.js';
import { dottedName, isCall } from '../../syntax/tree/dialect.js';
import { endOf, rangeOf } from '../../syntax/tree/location.js';
import { calleesFirst, CallGraph } from './call-graph.js';
import { endingOf, UNKNOWN_ENDING } from './endings.js';
import type { Ending, Facts, Links } from './facts.js';

export class Callees {
  readonly #file: LoweredFile;
  readonly #builtins: IntactBuiltins;
  readonly #listed: readonly string[];
  readonly #returnOf: (callee: Body) => Value;
  readonly #links: Links | null;
  readonly #joined = new Map<Facts, Facts>();
  readonly #facts = new Map<Body, Facts>();
  readonly #endings = new Map<Body, Ending>();
  #graph: CallGraph | undefined;

  /**
   * `listed` names the calls that the user says never return. `returnOf` runs the value analysis.
   */
  constructor(
    file: LoweredFile,
    builtins: IntactBuiltins,
    listed: readonly string[],
    returnOf: (callee: Body) => Value,
    links: Links | null,
  ) {
    this.#links = links;
    this.#file = file;
    this.#builtins = builtins;
    this.#listed = listed;
    this.#returnOf = returnOf;
  }

  get graph(): CallGraph {
    return (this.#graph ??= new CallGraph(this.#file));
  }

  /** The dearer facts are worked out when they are first read. */
  factsOf(callee: Body): Facts {
    return cached(this.#facts, callee, () => {
      const gives = callee.isGenerator ? 'generator' : callee.isAsync ? 'promise' : 'result';
      const ending = (): Ending => this.#endingOf(callee);
      const result = (): Value => (gives === 'result' ? this.#returnOf(callee) : ofClasses(OBJECT));
      return {
        definition: rangeOf(callee.site),
        gives,
        get canReturn() {
          return ending().canReturn;
        },
        get givesUp() {
          return ending().givesUp;
        },
        get result() {
          return result();
        },
      };
    });
  }

  /** Null if the step is no call, or its callee is not known. */
  factsAt(cfg: Cfg, call: Step): Facts | null {
    const callee = calleeOf(this.#file, cfg, call);
    const linked = this.#linkAt(call);
    if (!callee || !linked) return callee ? this.factsOf(callee) : linked;
    // What this file proves goes before what the index assumes.
    const own = Object.getOwnPropertyDescriptors(this.factsOf(callee));
    return cached(this.#joined, linked, () => Object.defineProperties({ ...linked }, own));
  }

  /** The facts of a function that is handed to a method such as `filter`. */
  factsOfHanded({ ast }: Step): Facts | null {
    return this.#links?.get(-endOf(ast)) ?? null;
  }

  /** The facts of a call, if they say something of its value. */
  resultFactsAt(cfg: Cfg, call: Step): Facts | null {
    const callee = calleeOf(this.#file, cfg, call);
    const linked = callee ? null : this.#linkAt(call);
    return callee ? this.factsOf(callee) : linked?.result.classes === UNDEFINED ? linked : null;
  }

  #linkAt({ op, ast }: Step): Facts | null {
    const isMade = op === 'call' || op === 'invoke' || op === 'new';
    return (isMade && this.#links?.get(endOf(ast))) || null;
  }

  neverReturns(cfg: Cfg, step: Step): boolean {
    if (step.op !== 'call' && step.op !== 'invoke' && step.op !== 'await') return false;
    if (this.#waitedFor(cfg, step)?.canReturn === false) return true;
    return (
      step.op !== 'await' && (this.#isListed(step) || this.#builtins.isExit(cfg, step.inputs[0]))
    );
  }

  /** Whether the step waits for a function that may throw on purpose, or end the program. */
  mayGiveUp(cfg: Cfg, step: Step): boolean {
    return this.#waitedFor(cfg, step)?.givesUp ?? false;
  }

  /**
   * The function whose end the step waits for: one that it calls, or an async one that it awaits.
   */
  #waitedFor(cfg: Cfg, step: Step): Facts | null {
    const call = step.op === 'await' ? awaitedCallOf(this.#file, cfg, step) : { cfg, step };
    const facts = call && this.factsAt(call.cfg, call.step);
    return facts?.gives === (step.op === 'await' ? 'promise' : 'result') ? facts : null;
  }

  #isListed({ ast }: Step): boolean {
    return (
      this.#listed.length > 0 && isCall(ast) && this.#listed.includes(dottedName(ast.callee) ?? '')
    );
  }

  /**
   * A function on a cycle of calls is not looked into, so no answer depends on which came first.
   */
  #endingOf(body: Body): Ending {
    const endings = this.#endings;
    if (!endings.has(body))
      calleesFirst(
        body,
        (each) => this.graph.calleesOf(each),
        (each) => endings.has(each),
        (each) =>
          endings.set(
            each,
            this.graph.isRecursive(each) ? UNKNOWN_ENDING : endingOf(this.#file.cfgOf(each), this),
          ),
      );
    return endings.get(body)!;
  }
}
