// Suggests the `return` that a guard has lost.
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import type { Node } from '../../syntax/tree/ast.js';
import { walk } from '../../syntax/tree/children.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import type { TextEdit } from '../framework/check.js';
import { nameHas } from '../intent/words.js';
import { lastNameOf } from './duties.js';
import type { Usage } from './uses.js';

/** The arm of an `if`, or the block of a `catch`, whose last statement holds the call. */
function armEndedBy({ body }: Cfg, call: Step): { arm: Node; last: Node } | null {
  let found: { arm: Node; last: Node } | null = null;
  walk(body.ast, (node) => {
    if (!contains(node, call.ast) || node === call.ast) return false;
    const arms =
      node.type === 'IfStatement'
        ? [node.consequent, node.alternate]
        : [node.type === 'CatchClause' ? node.body : null];
    for (const arm of arms) {
      const last = arm?.type === 'BlockStatement' ? arm.body.at(-1) : arm;
      if (last?.type === 'ExpressionStatement' && contains(last, call.ast))
        found = { arm: arm!, last };
    }
    return true;
  });
  return found;
}

/** Null where leaving might skip a clean-up, or a result that the caller needs. */
export function addReturn(file: LoweredFile, { cfg, uses }: Usage, call: Step): TextEdit[] | null {
  const isNeeded = (step: Step): boolean =>
    step.op === 'return'
      ? step.inputs.some(
          (value) => value.detail !== undefined && !uses.some((use) => use.step === value),
        )
      : (step.op === 'call' || step.op === 'invoke') && nameHas(lastNameOf(step), 'tidying');
  const found = cfg.steps.slice(call.id + 1).some(isNeeded) ? null : armEndedBy(cfg, call);
  const { source } = file.source;
  if (!found || !source) return null;
  const [start, end] = [startOf(found.last), endOf(found.last)];
  const hasSemicolon = source[end - 1] === ';';
  const inline = hasSemicolon ? ' return;' : '; return';
  if (found.arm === found.last)
    return [{ start, end, text: `{ ${source.slice(start, end)}${inline} }` }];
  const indent = file.text.indentAt(start);
  const lineBreak = /^\r?\n/.exec(source.slice(end, end + 2))?.[0];
  const text =
    indent !== null && lineBreak ? `${lineBreak}${indent}return${hasSemicolon ? ';' : ''}` : inline;
  return [{ start: end, end, text }];
}
