// Loops whose test searches the same text from the same place in every round.
import { remembersLastMatch } from '../../builtins/calling.js';
import { STRING_METHODS, STRING_SEARCHES } from '../../builtins/method-names.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { isOnly, STRING } from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import { lineOf } from '../../syntax/tree/location.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import type { FunctionValues } from '../../values/function-values.js';
import { isShared } from '../../values/network/variable-plan.js';
import { methodOf } from '../framework/bodies.js';
import type { Report } from '../framework/check.js';
import { quote } from '../framework/describe.js';
import { clausesOf, reason, type Reason } from '../framework/reasons.js';
import { headOf, stepsIn, stepsInTest, type LoopStep } from './loop-steps.js';

export function findRepeatedSearch(
  file: SourceFile,
  values: FunctionValues,
  loop: LoopStep,
): Report | null {
  const { cfg } = values;
  const calls = stepsInTest(cfg, loop).filter(({ op }) => op === 'invoke' || op === 'call');
  const [search] = calls;
  if (calls.length !== 1 || search.op !== 'invoke' || !values.isLive(search)) return null;
  const steps = stepsIn(cfg, loop);
  const isSame = (step: Step): boolean =>
    step.op === 'constant' ||
    step.op === 'regexp' ||
    (step.op === 'read' &&
      !step.detail.isVolatile &&
      !isShared(step.detail, cfg.body) &&
      !steps.some(({ op, detail }) => op === 'write' && detail === step.detail));
  const [, receiver, ...operands] = search.inputs;
  const isFresh = isNewRegExp(receiver, isSame) && /^(exec|test)$/.test(methodOf(search));
  const text = isFresh ? operands.at(0) : receiver;
  if (text?.op !== 'read' || !isSame(text) || !operands.every(isSame)) return null;

  const isSearchOfString = (): boolean =>
    STRING_SEARCHES.has(methodOf(search)) && isString(values, text, steps, search);
  // A pattern in a variable may be sticky, and so go on from its last match.
  const mayGoOn = methodOf(search) === 'match' && operands.at(0)?.op === 'read';
  if (!isFresh && (mayGoOn || !isSearchOfString())) return null;
  // With another condition that can change, the search may be a plain guard.
  const isAlone = stepsInTest(cfg, loop).filter(({ op }) => op === 'branch').length === 1;
  const isComparedWithSame = steps.every(
    ({ op, inputs }) =>
      op !== 'binary' ||
      !inputs.includes(search) ||
      inputs.every((input) => input === search || input.op === 'unary' || isSame(input)),
  );
  if (!isComparedWithSame || (!isAlone && !(isFresh && isGlobal(receiver)))) return null;

  const reasons: Reason[] = [
    reason(
      'loop',
      loop.ast,
      `nothing in the loop on line ${lineOf(loop.ast)} assigns \`${text.detail.name}\``,
    ),
  ];
  if (isFresh)
    reasons.unshift(reason('expression', receiver.ast, 'each test makes a new regular expression'));
  return {
    category: 'failing',
    messageId: 'sameSearch',
    data: { search: quote(file, search.ast), reasons: clausesOf(reasons) },
    range: headOf(loop),
    dead: null,
    reasons,
  };
}

/**
 * `steps` are those of the loop. A search of an array or a scanner may find something new each
 * time.
 */
function isString(
  values: FunctionValues,
  text: StepOf<'read'>,
  steps: readonly Step[],
  search: Step,
): boolean {
  const { detail: variable } = text;
  const isCallOnIt = (step: Step): boolean =>
    step.op === 'invoke' && step.inputs[1].detail === variable;
  return (
    isOnly(values.valueOf(text), STRING) ||
    annotationOf(variable.declaration)?.type === 'TSStringKeyword' ||
    (values.cfg.steps.some((step) => isCallOnIt(step) && STRING_METHODS.has(methodOf(step))) &&
      steps.every(
        (step) => step === search || !isCallOnIt(step) || STRING_METHODS.has(methodOf(step)),
      )) ||
    // Where nothing else acts, the type does not matter. A scanner's `match` moves on by itself.
    (!/^(match|search)$/.test(methodOf(search)) &&
      steps.every(
        (step) => step === search || !values.surroundings.propertyChanges.mayHappenAt(step),
      ))
  );
}

const isGlobal = (step: Step): boolean => step.op === 'regexp' && remembersLastMatch(step.detail);

function isNewRegExp({ op, inputs }: Step, isSame: (step: Step) => boolean): boolean {
  if (op !== 'new') return op === 'regexp';
  const [constructor, ...operands] = inputs;
  return (
    constructor.op === 'load' && constructor.detail.name === 'RegExp' && operands.every(isSame)
  );
}
