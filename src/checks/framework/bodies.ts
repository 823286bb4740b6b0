// What most checks start with: a search of one function, and the copies that a `finally` makes.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import type { Body } from '../../syntax/binding/scope.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { contains } from '../../syntax/tree/location.js';
import type { FileValues } from '../../values/file-values.js';
import type { FunctionValues } from '../../values/function-values.js';

/**
 * Gives a search of one function. `isWorthALook` is a cheap filter that saves computing its values.
 * A function that is never created is dead code, so its findings are dropped.
 */
export function finderOf<Finding>(
  file: FileValues,
  isWorthALook: (cfg: Cfg) => boolean,
  find: (values: FunctionValues) => Finding[],
): (body: Body) => Finding[] {
  return (body) => {
    const findings = isWorthALook(file.surroundings.file.cfgOf(body)) ? find(file.of(body)) : [];
    return findings.length > 0 && file.exists(body) ? findings : [];
  };
}

/** The steps that pass the test, each with the other copies that a `finally` made of it. */
export function copiesIn<Kept extends Step>(
  { steps }: Cfg,
  isKept: (step: Step) => step is Kept,
): Map<Node, Kept[]> {
  const copies = new Map<Node, Kept[]>();
  for (const step of steps) if (isKept(step)) append(copies, step.ast, step);
  return copies;
}

export type BranchStep = Step & { op: 'branch' };

export const isBranch = (step: Step): step is BranchStep => step.op === 'branch';

/** The name of the method that a step calls. Empty for any other step. */
export const methodOf = ({ op, inputs: [callee] }: Step): string =>
  (op === 'invoke' && callee.op === 'get' && callee.detail) || '';

/** The steps that pass the test, less the further copies that a `finally` made. */
export function firstCopies(steps: readonly Step[], isKept: (step: Step) => boolean): Step[] {
  const seen = new Set<Node>();
  return steps.filter((step) => isKept(step) && !seen.has(step.ast) && seen.add(step.ast));
}

type Try = NodeOf<'TryStatement'> & { handler: NodeOf<'CatchClause'> };

/** The innermost `try` of the function whose `catch` gets what the step throws. */
export function tryAround({ steps }: Cfg, step: Step): Try | undefined {
  return steps.findLast(
    ({ op, ast }) =>
      op === 'statement' &&
      ast.type === 'TryStatement' &&
      ast.handler &&
      contains(ast.block, step.ast),
  )?.ast as Try | undefined;
}

/** The `finally` blocks of the function that run after the step. */
export function finalizersAround(cfg: Cfg, step: Step): NodeOf<'BlockStatement'>[] {
  return cfg.steps.flatMap(({ op, ast }) => {
    if (op !== 'statement' || ast.type !== 'TryStatement' || !ast.finalizer) return [];
    return contains(ast, step.ast) && !contains(ast.finalizer, step.ast) ? [ast.finalizer] : [];
  });
}
