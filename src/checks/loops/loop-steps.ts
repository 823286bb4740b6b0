// The pieces of a lowered loop that the rules about loops look at.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step, StepOf } from '../../cfg/step.js';
import type { Node } from '../../syntax/tree/ast.js';
import { contains, rangeOf, type Range } from '../../syntax/tree/location.js';
import type { FunctionValues } from '../../values/function-values.js';

export type LoopStep = Step & { op: 'loop' };

export const isForEach = ({ type }: Node): boolean =>
  type === 'ForOfStatement' || type === 'ForInStatement';

export const testOf = ({ ast }: LoopStep): Node | null | undefined =>
  (ast as { test?: Node | null }).test;

export function stepsIn(cfg: Cfg, { node, detail }: StepOf<'loop'>): Step[] {
  return cfg.steps.slice(cfg.firstStep[node], cfg.firstStep[detail.lastNode + 1]);
}

export function stepsInTest(cfg: Cfg, loop: LoopStep): Step[] {
  const test = testOf(loop);
  return test ? stepsIn(cfg, loop).filter(({ ast }) => contains(test, ast)) : [];
}

/** Whether a run can come back to the head. */
export function repeats(values: FunctionValues, { node }: LoopStep): boolean {
  const { graph } = values.cfg;
  return graph
    .edgesTo(node)
    .some((edge) => graph.digraph.from[edge] >= node && values.isEdgeLive(edge));
}

/** Only the head is reported, so that an editor does not underline the whole body. */
export function headOf(loop: LoopStep): Range {
  const { ast } = loop;
  const last = isForEach(ast) ? (ast as { right: Node }).right : testOf(loop);
  if (last && ast.type !== 'DoWhileStatement') return rangeOf(ast, last);
  const { length } = ast.type === 'DoWhileStatement' ? 'do' : 'for';
  const whole = rangeOf(ast);
  return {
    ...whole,
    end: whole.start + length,
    endLine: whole.line,
    endColumn: whole.column + length,
  };
}
