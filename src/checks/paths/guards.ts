// The conditions that decide whether code runs: its control dependences, and theirs in turn.
import type { Cfg } from '../../cfg/cfg.js';
import type { Flow } from '../../cfg/flow.js';
import type { EdgeLabel, Step } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import type { DependenceKind } from '../../graph/control-dependence.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import { condsOfSet } from '../../graph/node-sets.js';
import { structureOf } from '../../graph/structure.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { contains, rangeOf, type Range } from '../../syntax/tree/location.js';
import { quote } from '../framework/describe.js';
import { OUTCOME_PHRASES } from '../framework/outcomes.js';
import { isOfThrowing, mergeByStatement, type Decision } from './throwing-guards.js';

export interface Guard {
  /** The expression that is tested, or all that may throw in one statement. */
  readonly condition: Range;
  /** The outcome that leads towards the code. */
  readonly outcome: EdgeLabel;
  /** 0 where the code depends on it directly, 1 for a guard of such a guard, and so on. */
  readonly depth: number;
  /**
   * Whether every path to the code has this outcome. If not, it is one way in among others, or
   * repeats a loop.
   */
  readonly isRequired: boolean;
  /** Such as "`user` is truthy". */
  readonly message: string;
}

/** Where a statement starts or an expression gets its value, in each copy that a path reaches. */
export function nodesRunning(flow: Flow, ast: Node): NodeId[] {
  const steps = flow.cfg.steps.filter((step) => step.ast === ast);
  const op = steps.some((step) => step.op === 'statement') ? 'statement' : steps[0]?.op;
  return steps
    .filter((step) => step.op === op && flow.graph.isReachable(step.node))
    .map(({ node }) => node);
}

/** Nearest first, each once. */
export function guardsOfAll(
  file: SourceFile,
  selected: readonly { flow: Flow; ast: Node }[],
  kind: DependenceKind,
): Guard[] {
  const guards = new Map<string, Guard>();
  for (const guard of selected.flatMap(({ flow, ast }) => guardsOf(file, flow, ast, kind))) {
    cached(guards, `${guard.condition.start} ${guard.condition.end} ${guard.outcome}`, () => guard);
  }
  return [...guards.values()].sort(
    (a, b) => a.depth - b.depth || b.condition.start - a.condition.start,
  );
}

function guardsOf(file: SourceFile, flow: Flow, ast: Node, kind: DependenceKind): Guard[] {
  const targets = nodesRunning(flow, ast);
  const all = mergeByStatement(decisionsOn(flow, targets, kind), ast).map((decision) => ({
    ...decision,
    isRequired: targets.every((target) => edgesDominate(flow.cfg, decision.edges, target)),
  }));
  // A test that has an outcome has completed.
  const tests = all.filter((decision) => !isOfThrowing(decision));
  const decisions = all.filter(
    ({ ast, outcome, isRequired }) =>
      outcome !== 'next' ||
      !tests.some((test) => contains(test.ast, ast) && (test.isRequired || !isRequired)),
  );
  const depths = [...new Set(decisions.map(({ depth }) => depth))].sort((a, b) => a - b);
  const ranks = new Map(depths.map((depth, rank) => [depth, rank]));
  return decisions.map(({ ast, outcome, depth, isRequired }) => ({
    condition: rangeOf(ast),
    outcome,
    depth: ranks.get(depth)!,
    isRequired,
    message: `${quote(file, ast)} ${OUTCOME_PHRASES[outcome]}`,
  }));
}

function decisionsOn(flow: Flow, targets: NodeId[], kind: DependenceKind): Decision[] {
  const { cfg, graph } = flow;
  const relation = flow.controlDependence({ kind });
  const copiesOf = decidersBySyntax(cfg);
  const decisions: Decision[] = [];
  const seen = new Set<EdgeId>();
  const depthOf = new Map<Node, number>();
  const pending = [{ nodes: targets, depth: 0 }];
  for (const { nodes, depth } of pending) {
    for (const edge of nodes.length === 1
      ? relation.conds(nodes[0])
      : condsOfSet(graph, nodes, kind)) {
      if (edge >= graph.edgeCount || seen.has(edge)) continue;
      const { from, label } = graph.edge(edge);
      const decider = graph.digraph.outgoing.sizeOf(from) > 1 ? cfg.lastStep(from) : undefined;
      const copies = decider
        ? copiesOf
            .get(decider.ast)!
            .filter(({ op }) => op === decider.op)
            .map(({ node }) => node)
        : [from];
      const edges = copies
        .flatMap((copy) => graph.edgesFrom(copy))
        .filter((each) => graph.edge(each).label === label);
      for (const each of edges) seen.add(each);
      pending.push({ nodes: copies, depth: decider ? depth + 1 : depth });
      // A loop's test depends on itself, which says nothing new.
      if (!decider || (depthOf.get(decider.ast) ?? depth) < depth) continue;
      depthOf.set(decider.ast, depth);
      decisions.push({ step: decider, ast: decider.ast, outcome: label, edges, depth });
    }
  }
  return decisions;
}

function decidersBySyntax(cfg: Cfg): Map<Node, Step[]> {
  const bySyntax = new Map<Node, Step[]>();
  for (let node = 0; node < cfg.graph.nodeCount; node++) {
    const decider = cfg.lastStep(node);
    if (decider && cfg.graph.isReachable(node) && cfg.graph.digraph.outgoing.sizeOf(node) > 1)
      append(bySyntax, decider.ast, decider);
  }
  return bySyntax;
}

/** Whether every path from START to the node takes one of the edges that lead to one place. */
function edgesDominate({ graph }: Cfg, edges: readonly EdgeId[], node: NodeId): boolean {
  const { tree } = structureOf(graph).predominance;
  const { from, to } = graph.digraph;
  const given = new Set(edges);
  const isOnlyWayTo = (place: NodeId): boolean =>
    graph
      .edgesTo(place)
      .every(
        (edge) => given.has(edge) || !tree.has(from[edge]) || tree.isAncestor(place, from[edge]),
      );
  return [...new Set(edges.map((edge) => to[edge]))].some(
    (place) => tree.isAncestor(place, node) && isOnlyWayTo(place),
  );
}
