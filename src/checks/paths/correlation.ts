// Tests that repeat an earlier one word for word. The value analysis cannot see into a call such as
// `isOpen()`, but its author expects the same answer twice, so no path takes opposite outcomes.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { EdgeId } from '../../graph/ids.js';
import { structureOf } from '../../graph/structure.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import type { BranchStep } from '../framework/bodies.js';

const MAX_ORIGINS = 30;

/** One way that a test goes. */
export interface Outcome {
  readonly test: BranchStep;
  /** 0 for the test's "yes" edge, and 1 for the other. */
  readonly side: number;
  readonly edge: EdgeId;
  /** The edge that is not taken. */
  readonly other: EdgeId;
}

/** Null for an edge that leaves no test. */
export function outcomeOf(cfg: Cfg, edge: EdgeId): Outcome | null {
  const node = cfg.graph.digraph.from[edge];
  const test = cfg.lastStep(node);
  if (test?.op !== 'branch') return null;
  const edges = cfg.graph.edgesFrom(node);
  const side = edges.indexOf(edge);
  return { test, side, edge, other: edges[1 - side] };
}

/**
 * The edges after a step that go against an outcome on the way to it, if every path has that test.
 */
export function edgesAgainstRepeats(
  file: SourceFile,
  cfg: Cfg,
  { test: guard, side }: Outcome,
  step: Step,
): EdgeId[] {
  const { tree } = structureOf(cfg.graph).predominance;
  const { construct } = guard.detail;
  const isOfIf =
    construct.type === 'IfStatement' &&
    tree.isAncestor(cfg.stepsWithin(construct.test)[0].node, step.node);
  const isAsked = tree.isAncestor(guard.node, step.node);
  return cfg.branches
    .filter(({ node, detail }) => node >= step.node && detail.test !== 'item')
    .flatMap((again) => [
      ...(isAsked && repeats(file, cfg, guard.ast, again.ast)
        ? [cfg.graph.edgesFrom(again.node)[1 - side]]
        : []),
      ...(isOfIf ? oppositeArmOf(file, cfg, guard, again, step) : []),
    ]);
}

/** Whether the later outcome is the opposite answer to the same question. */
export function contradicts(file: SourceFile, cfg: Cfg, earlier: Outcome, later: Outcome): boolean {
  const [first, second] = [earlier.test, later.test];
  return (
    first !== second &&
    earlier.side !== later.side &&
    first.detail.test === second.detail.test &&
    (first.detail.test === 'truthy' || first.detail.test === 'nullish') &&
    repeats(file, cfg, first.ast, second.ast)
  );
}

/**
 * For two `if`s with one test, such as `a || b`, the edges into the arm of the second that the step
 * is not in.
 */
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

/**
 * Whether no two tests look at the same value, and none at a variable with several assignments.
 * Outcomes that are each possible are then possible together, which spares most paths an analysis.
 */
export function areIndependent(cfg: Cfg, outcomes: readonly Outcome[]): boolean {
  const testerOf = new Map<unknown, Step>();
  return outcomes.every(({ test }) => {
    const origins = new Set(test.detail.test === 'item' ? [] : test.inputs);
    for (const step of origins) {
      if (step.op === 'constant') continue;
      const writes = step.op === 'read' ? cfg.writesOf(step.detail) : [];
      const isVariable =
        step.op === 'read' &&
        (step.detail.kind === 'temporary' ||
          step.detail.writeCount > 1 ||
          step.detail.kind === 'var');
      const name = identityOf(step);
      if (isVariable || origins.size > MAX_ORIGINS || (testerOf.get(name) ?? test) !== test)
        return false;
      testerOf.set(name, test);
      // A test of a property says nothing of its object, unless that is a string.
      const isOfObject = step.op === 'get' && step.detail !== null && step.detail !== 'length';
      for (const origin of isOfObject ? [] : [...step.inputs, ...writes]) origins.add(origin);
    }
    return true;
  });
}

/** Properties and globals of one name count as one value. */
function identityOf(step: Step): unknown {
  if (step.op === 'read') return step.detail;
  if (step.op === 'get') return `.${step.detail}`;
  return step.op === 'load' ? `.${step.detail.name}` : step.op === 'this' ? step.op : step;
}
