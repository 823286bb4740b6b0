// Says why a call gives a promise.
import type { Step } from '../../cfg/step.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Facts } from '../../values/surroundings/facts.js';
import { calleeIn } from '../framework/linked.js';
import { reason, reasonAt, whereIs, type Reason } from '../framework/reasons.js';

/** `step` is the call, or the function itself where it is only handed on. */
export function promiseReason(
  file: SourceFile,
  step: Step,
  { definition, gives, promise }: Facts,
): Reason {
  const callee = step.op === 'function' ? 'the function' : calleeIn(file, step);
  if (!definition)
    return reason(
      'call',
      step.ast,
      `${step.op === 'new' ? '`new Promise`' : callee} gives a promise`,
    );
  const fact =
    gives === 'promise'
      ? 'is async'
      : `${promise === 'sometimes' ? 'can return' : 'returns'} a promise`;
  return reasonAt('call', definition, `${callee}, defined ${whereIs(definition)}, ${fact}`);
}
