// What is known of a run, given that it passes through one step.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { EdgeId } from '../../graph/ids.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import { isBranch, type BranchStep } from '../framework/bodies.js';

/**
 * The edges that a run through the step does not take. These are the other outcomes of its guards,
 * and the same outcomes of later tests that repeat a guard word for word.
 */
export function edgesRuledOutBy(file: SourceFile, cfg: Cfg, step: Step): Set<EdgeId> {
  const { graph } = cfg;
  const { from, to } = graph.digraph;
  const leadsThere = new Set([step.node]);
  for (const node of leadsThere)
    for (const edge of graph.edgesTo(node)) if (from[edge] < node) leadsThere.add(from[edge]);

  const ruledOut = new Set<EdgeId>();
  const tests = cfg.steps.filter(isBranch).filter(({ detail }) => detail.test !== 'item');
  const later = tests.filter(({ node }) => node >= step.node);
  for (const guard of tests.filter(({ node }) => node < step.node && leadsThere.has(node))) {
    const edges = graph.edgesFrom(guard.node);
    const side = edges.findIndex((edge) => !leadsThere.has(to[edge]));
    // The exit of a loop is not ruled out: a run takes it after its last round.
    if (side < 0 || /^(While|DoWhile|For)/.test(guard.detail.construct.type)) continue;
    if (
      cfg.steps.every(
        (each) =>
          each.op !== 'loop' ||
          each.node > guard.node ||
          each.detail.lastNode < step.node ||
          to[edges[side]] <= each.detail.lastNode,
      )
    )
      ruledOut.add(edges[side]);
    for (const again of later)
      if (repeats(file, cfg, guard.ast, again.ast)) ruledOut.add(graph.edgesFrom(again.node)[side]);
    for (const again of later)
      for (const edge of oppositeArmOf(file, cfg, guard, again, step)) ruledOut.add(edge);
  }
  return ruledOut;
}

/** For two `if`s with one test, such as `a || b`, the edges into the arm of the second that the step is not in. */
function oppositeArmOf(
  file: SourceFile,
  cfg: Cfg,
  guard: BranchStep,
  again: BranchStep,
  step: Step,
): EdgeId[] {
  const [first, second] = [guard.detail.construct, again.detail.construct];
  if (
    first.type !== 'IfStatement' ||
    second.type !== 'IfStatement' ||
    !repeats(file, cfg, first.test, second.test)
  )
    return [];
  const { yes, no } = again.detail;
  const [consequent, alternate] = yes.code === second.consequent ? [yes, no] : [no, yes];
  const { node } = contains(first.consequent, step.ast) ? alternate : consequent;
  return cfg.graph.edgesTo(node).filter((edge) => {
    const decider = cfg.lastStep(cfg.graph.digraph.from[edge]);
    return decider?.op === 'branch' && contains(second.test, decider.ast);
  });
}

/** Whether the second has the same text, and nothing between the two assigns a name in it. */
function repeats({ source = '' }: SourceFile, { steps }: Cfg, first: Node, second: Node): boolean {
  const text = source.slice(startOf(first), endOf(first));
  if (text === '' || text !== source.slice(startOf(second), endOf(second))) return false;
  const words: unknown[] = text.split(/[^\p{ID_Continue}$#]+/u);
  return !steps.some((step) => {
    const name =
      step.op === 'write' || step.op === 'store'
        ? step.detail.name
        : step.op === 'set'
          ? step.detail
          : null;
    return (
      !!name &&
      words.includes(name) &&
      startOf(step.ast) >= endOf(first) &&
      startOf(step.ast) < startOf(second)
    );
  });
}
