// Knows the most common loop by its form, so that its function needs no analysis of values to be
// cleared.
import type { Cfg } from '../../cfg/cfg.js';
import { literalValue, unwrap } from '../../syntax/tree/dialect.js';
import { contains } from '../../syntax/tree/location.js';
import { isShared } from '../../values/network/variable-plan.js';
import type { LoopStep } from './loop-steps.js';

/** As in `for (…; i < bound; i++)`, where nothing else in the loop assigns `i`. */
export function countsToItsBound(cfg: Cfg, { ast, node, detail: { lastNode } }: LoopStep): boolean {
  if (ast.type !== 'ForStatement' || !ast.test || !ast.update) return false;
  const [test, update] = [unwrap(ast.test), unwrap(ast.update)];
  if (test.type !== 'BinaryExpression' || !/^[<>]=?$/.test(test.operator)) return false;
  // The head starts with the left operand of the test.
  const counter = cfg.steps[cfg.firstStep[node] + 1];
  if (counter?.op !== 'read' || counter.ast !== test.left || isShared(counter.detail, cfg.body))
    return false;

  const sign = test.operator.startsWith('<') ? '+' : '-';
  const stride = update.type === 'AssignmentExpression' ? literalValue(update.right) : null;
  const movesThatWay =
    (update.type === 'UpdateExpression' && update.operator === sign + sign) ||
    (update.type === 'AssignmentExpression' &&
      update.operator === `${sign}=` &&
      typeof stride === 'number' &&
      stride > 0);
  const writes = cfg
    .writesOf(counter.detail)
    .filter((write) => write.node >= node && write.node <= lastNode);
  return movesThatWay && writes.length === 1 && contains(update, writes[0].ast);
}
