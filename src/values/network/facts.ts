// What each branch outcome proves, put in SSA form so that a use finds the facts that hold there.
// Facts are about terms, not variables, so they survive copies and are never killed by an
// assignment.
import { PREDICATES } from '../../builtins/results.js';
import type { Cfg } from '../../cfg/cfg.js';
import {
  comparedWith,
  equalTo,
  hasTypeof,
  looselyEqualTo,
  type Constraint,
} from '../../domain/constraints.js';
import { equalityOf } from '../../domain/operators.js';
import { PASSING } from '../../domain/steps.js';
import { ALL, ANYTHING, FALSY, ofClasses, TRUTHY } from '../../domain/value.js';
import { Groups } from '../../graph/groups.js';
import { NONE, type EdgeId, type NodeId } from '../../graph/ids.js';
import { MergePlan, rename, Versions } from '../../ssa/renaming.js';
import type { Cell, Cells, Term } from './cell.js';

interface Claim {
  readonly term: Term;
  readonly inputs: Cell[];
  readonly constraint: Constraint;
}

export function addFacts(cfg: Cfg, cells: Cells, onOverBudget: () => void): void {
  const { graph } = cfg;
  const { from, to, incoming, outgoing } = graph.digraph;
  const claimsOn = new Array<Claim[] | undefined>(graph.edgeCount);
  const entered: NodeId[][] = [];
  const terms: Term[] = [];
  for (const { kind, node, step, inputs } of cells.all) {
    if (kind !== 'exit' || step?.op !== 'branch' || step.detail.test === 'item') continue;
    const passing = PASSING[step.detail.test];
    for (let side = 0; side < 2; side++) {
      const edge = outgoing.items[outgoing.offsets[node] + side];
      claimsOn[edge] = claimsOf(inputs[0], side === 0 ? passing : ALL & ~passing, node);
      for (const { term } of claimsOn[edge]) {
        if (term.slot === NONE) term.slot = terms.push(term) - 1;
        (entered[term.slot] ??= []).push(to[edge]);
      }
    }
  }
  if (terms.length === 0) return;

  // Leaving out a merge only forgets facts. At a loop's head, those from before the loop still
  // hold.
  const isLoopHead = (node: NodeId): boolean =>
    from[incoming.items[incoming.offsets[node + 1] - 1]] >= node;
  const plan = new MergePlan(graph, onOverBudget);
  for (const { slot, lastUse } of terms) {
    const inTime = entered[slot].filter((node) => node <= lastUse);
    if (inTime.length > 0)
      plan.add(slot, [], (node) => node <= lastUse && !isLoopHead(node), inTime);
  }

  const narrowed = cells.all.filter(({ narrowedBy }) => narrowedBy && narrowedBy.slot !== NONE);
  const inNode = new Groups(
    narrowed.map(({ edge, node }) => (edge === NONE ? node : NONE)),
    graph.nodeCount,
  );
  const onEdge = new Groups(
    narrowed.map(({ edge }) => edge),
    graph.edgeCount,
  );
  const versions = new Versions<Cell>(terms.length);
  const nothingKnown = cells.add('given', graph.start);
  nothingKnown.value = ANYTHING;
  const attach = (cell: Cell, term: Term): void => {
    cell.fact = versions.get(term.slot) ?? null;
    cell.fact?.addUser(cell);
  };
  const attachAll = (indices: number[]): void =>
    indices.forEach((index) => attach(narrowed[index], narrowed[index].narrowedBy!));

  for (const cell of narrowed) if (cell.edge !== NONE) plan.slotsAt[to[cell.edge]] ??= [];
  rename(plan, versions, {
    newMerge: (_slot, node) => cells.add('merge', node),
    connect: (merge, slot, edge) =>
      cells.connect(merge, versions.get(slot) ?? nothingKnown, edge, from[edge]),
    // The merge remembers the facts from before the paths parted. They make the simpler reason.
    hide: (merge, hidden) => (merge.fact = hidden ?? null),
    visitNode: (node) => attachAll(inNode.at(node)),
    visitEdge(edge: EdgeId) {
      for (const { term, inputs, constraint } of claimsOn[edge] ?? []) {
        const fact = cells.add('fact', from[edge], cfg.lastStep(from[edge]), inputs);
        fact.edge = edge;
        fact.constraint = constraint;
        attach(fact, term);
        versions.set(term.slot, fact);
      }
      attachAll(onEdge.at(edge));
    },
  });
}

/**
 * What follows from the cell's value being of these classes, for the terms that are used after
 * `node`.
 */
function claimsOf(tested: Cell, classes: number, node: NodeId): Claim[] {
  const claims: Claim[] = [];
  const claimOf = (
    { origin: { term, narrowedBy } }: Cell,
    constraint: Constraint,
    ...inputs: Cell[]
  ): void => {
    if (term.lastUse > node) claims.push({ term, inputs, constraint });
    if (narrowedBy && narrowedBy !== term && narrowedBy.lastUse > node)
      claims.push({ term: narrowedBy, inputs, constraint });
  };
  for (let cell = tested.origin; ; cell = cell.inputs[0].origin) {
    const known = ofClasses(classes);
    claimOf(cell, () => known);
    if (classes !== TRUTHY && classes !== FALSY) return claims;
    const { step } = cell;
    const isTrue = classes === TRUTHY;
    if (cell.kind === 'negation' || (step?.op === 'unary' && step.detail === '!')) {
      classes = isTrue ? FALSY : TRUTHY;
      continue;
    }
    if (cell.builtin === 'Boolean' && cell.inputs.length > 0) continue;
    const predicate = PREDICATES.get(cell.builtin ?? '');
    if (predicate && cell.inputs.length > 0 && (isTrue || predicate.isExact))
      claimOf(cell.inputs[0], () =>
        ofClasses(isTrue ? predicate.classes : ALL & ~predicate.classes),
      );
    if (step?.op !== 'binary') return claims;

    const operator = step.detail;
    cell.inputs.forEach((operand, side) => {
      const other = cell.inputs[1 - side];
      if (operator === '<' || operator === '<=' || operator === '>' || operator === '>=') {
        const constraint = comparedWith(
          operator.startsWith('<') === (side === 0),
          operator.length === 1,
          isTrue,
        );
        if (operand.kind === 'number') claimOf(operand.inputs[0], constraint, other);
        return claimOf(operand, constraint, other);
      }
      const equality = equalityOf(operator)?.positive;
      if (equality === '===') claimOf(operand, equalTo(isTrue), other);
      else if (equality) claimOf(operand, looselyEqualTo(isTrue), other, operand);
      else return;
      const { step: computed, inputs } = operand.origin;
      if (computed?.op === 'unary' && computed.detail === 'typeof')
        claimOf(inputs[0], hasTypeof(isTrue), other);
    });
    return claims;
  }
}
