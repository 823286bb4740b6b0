// Why an expression has a fixed outcome when no other code is needed to show it. These are mostly
// slips, so the reason names the slip.
import { constantsOf, isOnly, NAN, STRING, TYPEOF_CLASSES } from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Cell } from '../../values/network/cell.js';
import { freshOperandOf } from '../../values/network/transfer.js';
import { describeValue, listOf, quote } from './describe.js';

const CONVERSIONS = new Set([
  'Number',
  'parseInt',
  'parseFloat',
  'Number.parseInt',
  'Number.parseFloat',
]);

export function selfEvidently(file: SourceFile, { origin, value }: Cell): string {
  const made = origin.kind === 'negation' ? origin.inputs[0] : origin;
  const { step } = made;
  if (step?.op === 'constant') return 'it is a literal';
  if (CONVERSIONS.has(made.builtin ?? '') || (step?.op === 'unary' && step.detail === '+'))
    return 'a failed conversion gives NaN';
  const ofOperands =
    step?.op === 'binary' && made.inputs.length === 2 && constantsOf(value)
      ? becauseOfOperands(file, made)
      : null;
  return ofOperands ?? `it is always ${describeValue(value) ?? 'the same'}`;
}

function becauseOfOperands(file: SourceFile, { step, inputs }: Cell): string {
  const fresh = freshOperandOf(step!);
  if (fresh)
    return `${quote(file, fresh.ast, 'the literal')} makes a new object, which is identical to no other`;
  if (inputs.some(({ value }) => value.classes === NAN)) return 'no comparison with NaN holds';
  const typeSide = inputs.findIndex(
    ({ origin }) => origin.step?.op === 'unary' && origin.step.detail === 'typeof',
  );
  const name = typeSide >= 0 ? inputs[1 - typeSide].value : null;
  if (name && !(name.classes & STRING))
    return `\`typeof\` gives a string, never ${describeValue(name)}`;
  if (name && isOnly(name, STRING) && constantsOf(name)?.every((each) => !TYPEOF_CLASSES.has(each)))
    return `\`typeof\` never gives ${describeValue(name)}`;
  const clauses = step!.inputs.flatMap(({ op, ast }, side) => {
    const known = op === 'constant' ? null : describeValue(inputs[side].value);
    return known ? `${quote(file, ast, 'one side')} is ${known}` : [];
  });
  return clauses.length > 0 ? listOf(clauses, 'and') : 'both sides are literals';
}
