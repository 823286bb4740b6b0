// The facts of one function, as far as its own file shows them. They come from the same analyses
// that the checks use. The linker adds what only other files can tell.
import { looksInto } from '../../builtins/promises.js';
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { finishesOf } from '../../checks/finishing/finishes.js';
import { missingResultsOf } from '../../checks/nulls/missing-results.js';
import { ANYTHING, ofClasses, UNDEFINED } from '../../domain/value.js';
import { rangeOf } from '../../syntax/tree/location.js';
import type { FileValues } from '../../values/file-values.js';
import type { ArgumentRead, Facts } from '../../values/surroundings/facts.js';
import { EXAMINED, WAITED } from './uses.js';

/** `uses` are the flags of the function's steps. */
export function summaryOf(file: FileValues, cfg: Cfg, uses: Int32Array): Facts {
  const { definition, gives, canReturn, givesUp } = file.surroundings.callees.factsOf(cfg.body);
  const missing = missingResultsOf(file, cfg);
  const reads = argumentReadsOf(file, cfg, uses);
  const finishes = finishesOf(cfg, file.surroundings);
  return {
    definition,
    gives,
    canReturn,
    givesUp,
    result: gives === 'result' && canReturn && givesNothing(cfg) ? ofClasses(UNDEFINED) : ANYTHING,
    handlesErrors: gives === 'promise' && handlesErrors(cfg),
    missing: missing.length > 0 ? missing : undefined,
    finishes: finishes.length > 0 ? finishes : undefined,
    reads: reads.length > 0 ? reads : undefined,
  };
}

/** An empty function is a stand-in, which a build or a test may replace. */
function givesNothing({ steps, calls }: Cfg): boolean {
  return (
    calls.length > 0 &&
    steps.every(
      ({ op, inputs: [value] }) =>
        op !== 'return' || !value || value.ast.type === 'ReturnStatement',
    )
  );
}

/** Whether each `await` has a handler, and it throws or returns nothing that could reject. */
function handlesErrors(cfg: Cfg): boolean {
  const { calls, steps } = cfg;
  const waits = calls.filter(({ op }) => op === 'await');
  const mayFail = ({ op, inputs: [value] }: Step): boolean =>
    op === 'throw' || (op === 'return' && (value?.op === 'call' || value?.op === 'invoke'));
  return waits.every((wait) => cfg.hasHandler(wait)) && !steps.some(mayFail);
}

function argumentReadsOf(
  { surroundings: { builtins } }: FileValues,
  cfg: Cfg,
  uses: Int32Array,
): ArgumentRead[] {
  const reads: ArgumentRead[] = [];
  const open = new Map<unknown, number>();
  const indexOf = (step: Step): number | undefined =>
    open.get(step.op === 'read' ? step.detail : step);
  for (const step of cfg.steps) {
    const subject = step.inputs.at(step.op === 'invoke' ? 2 : 0);
    if (step.op === 'parameter') {
      if (!(uses[step.id] & (WAITED | EXAMINED))) open.set(step, step.detail);
      continue;
    }
    const index = open.size > 0 && subject ? indexOf(subject) : undefined;
    if (index === undefined || reads.some((read) => read.index === index)) continue;
    if (step.op === 'write' && step.detail.writeCount === 1) open.set(step.detail, index);
    else if (step.op === 'get' && step.detail !== null && !(step.detail in Promise.prototype))
      reads.push({ index, key: step.detail, place: rangeOf(step.ast) });
    else if (
      step.op === 'invoke'
        ? looksInto(builtins.functionAt(cfg, step.inputs[0]), 0)
        : step.op === 'iterate' && step.detail !== 'async'
    )
      reads.push({ index, key: null, place: rangeOf(step.ast) });
  }
  return reads;
}
