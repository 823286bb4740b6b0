// Tells a useless test that points to a slip from one that is only redundant, or holds a place.
import type { Cfg } from '../../cfg/cfg.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import { ancestorsOf } from '../../syntax/tree/statements.js';
import { commentsBetween } from './remarks.js';

const NARROWING = /typeof (\w+)|(\w+) instanceof | in (\w+)|\bis[A-Z]\w*\((\w+)\)/;

/** `construct` is the `if`, `switch` or operator whose test decides nothing. */
export function isHarmlessBranch(file: SourceFile, cfg: Cfg, construct: Node): boolean {
  const path = [...ancestorsOf(construct, cfg.body.ast), construct];
  const index = path.findLastIndex(({ type }) => /(Statement|Declaration)$/.test(type));
  if (index < 0) return true;
  const statement = path[index];
  if (statement.type === 'IfStatement' && statement.consequent.type === 'EmptyStatement')
    return false;
  if (commentsBetween(file, startOf(statement), endOf(statement)).length > 0) return true;
  // `ready && start;` has lost its call, while a needless operand elsewhere does no harm.
  if (statement.type !== 'IfStatement' && statement.type !== 'SwitchStatement')
    return statement.type !== 'ExpressionStatement' || construct.type !== 'LogicalExpression';

  const steps = cfg.stepsWithin(statement).filter(({ ast }) => ast !== statement);
  const inner = steps.flatMap(({ op, ast }) =>
    op === 'statement' && ast.type !== 'BlockStatement' ? [ast] : [],
  );
  // An empty last `else if` documents a case. In TypeScript, a bare name as a statement is a test
  // of its narrowed type.
  if (inner.length === 0)
    return path[index - 1]?.type === 'IfStatement' || statement.type === 'SwitchStatement';
  if (inner.some(({ type }) => type === 'ExpressionStatement')) return file.isTypeScript();

  const results = steps.filter(({ op, inputs }) => op === 'return' && inputs[0]?.detail != null);
  if (results.length > 1)
    return statement.type === 'SwitchStatement' && hasOtherResult(cfg, results[0].inputs[0].detail);
  if (results.length === 1) return hasOtherResult(cfg, results[0].inputs[0].detail);

  // A `break` at the end of a case may be meant for the loop around the `switch`.
  const leavesSwitch = steps.some(
    (step) =>
      step.op === 'jump' && step.detail?.type === 'SwitchStatement' && step.detail !== statement,
  );
  return !leavesSwitch || !path.some(({ type }) => /^(For|While|DoWhile)/.test(type));
}

/**
 * Empty arms are placeholders. In TypeScript, equal arms may call different overloads, since the
 * test narrows a type.
 */
export function areArmsAlikeOnPurpose(
  file: SourceFile,
  { test, consequent }: NodeOf<'IfStatement' | 'ConditionalExpression'>,
): boolean {
  if (consequent.type === 'BlockStatement' && consequent.body.length === 0) return true;
  const text = file.source?.slice(startOf(test), endOf(test)) ?? '';
  const [, ...subjects] = NARROWING.exec(text) ?? [];
  const subject = subjects.find(Boolean);
  const arm = file.source?.slice(startOf(consequent), endOf(consequent)) ?? '';
  return subject !== undefined && arm.split(/\W+/).includes(subject) && file.isTypeScript();
}

/**
 * In a function with several results, a test that returns the default one only documents that case.
 */
function hasOtherResult({ steps }: Cfg, result: unknown): boolean {
  return steps.some(
    ({ op, inputs: [value] }) =>
      op === 'return' && value && (value.op !== 'constant' || value.detail !== result),
  );
}
