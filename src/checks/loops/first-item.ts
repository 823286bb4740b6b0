// The idiom of a loop that only takes a first item, or tests for emptiness.
import type { Step } from '../../cfg/step.js';
import type { Node } from '../../syntax/tree/ast.js';
import { isMember, unwrap } from '../../syntax/tree/dialect.js';
import { contains } from '../../syntax/tree/location.js';
import { isForEach } from './loop-steps.js';

/** For a loop with one round. `steps` are those of its body. */
export function takesFirstItem(loop: Node, steps: readonly Step[]): boolean {
  const statements = steps.flatMap(({ op, ast }) =>
    op === 'statement' && ast.type !== 'BlockStatement' ? [ast] : [],
  );
  if (isForEach(loop)) return !statements.some(isDecision) && !accumulates(loop, steps);
  // A loop with a counter has easier ways to its first item, so only the barest form counts.
  const [only] = statements;
  return (
    statements.length === 1 &&
    only.type === 'ReturnStatement' &&
    !!only.argument &&
    isMember(unwrap(only.argument))
  );
}

/** An `if` that only throws checks the item, and does not choose among items. */
function isDecision(statement: Node): boolean {
  if (statement.type !== 'IfStatement')
    return /^(Switch|Try|For|While|DoWhile)/.test(statement.type);
  const { consequent, alternate } = statement;
  const last = consequent.type === 'BlockStatement' ? consequent.body.at(-1) : consequent;
  return !!alternate || last?.type !== 'ThrowStatement';
}

/**
 * Whether the body adds to something that outlives it, which suggests that more rounds were meant.
 */
function accumulates(loop: Node, steps: readonly Step[]): boolean {
  const isOuter = (step: Step | undefined): boolean =>
    step?.op === 'read' && !!step.detail.declaration && !contains(loop, step.detail.declaration);
  const returned = steps.find(({ op }) => op === 'return')?.inputs[0];
  const isReturned = (step: Step): boolean => isOuter(returned) && step.detail === returned!.detail;
  return steps.some(({ op, detail, inputs: [first, second] }) => {
    if (op === 'write')
      return (
        (first.op === 'binary' || first.op === 'unary') &&
        [...first.inputs, ...first.inputs[0].inputs].some(
          (input) => isOuter(input) && input.detail === detail,
        )
      );
    if (op === 'set') return isReturned(first);
    return (
      op === 'invoke' &&
      (isReturned(second) || (first.op === 'get' && first.detail === 'push' && isOuter(second)))
    );
  });
}
