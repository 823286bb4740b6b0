// A trap is a path round a loop that repeats for ever once it is taken, because nothing on the path
// can change the outcome of its tests.
import type { StepOf } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import type { EdgeId, NodeId } from '../../graph/ids.js';
import { structureOf } from '../../graph/structure.js';
import type { FunctionValues } from '../../values/function-values.js';
import type { Cell } from '../../values/network/cell.js';
import type { BranchStep } from '../framework/bodies.js';
import { Stability, tighten, type Requirements } from './stability.js';

const MAX_ROUNDS = 8;
/** More tests of one variable are not compared pair by pair, and count as ruling each other out. */
const MAX_READERS = 1000;

export interface Choice {
  readonly test: BranchStep;
  readonly edge: EdgeId;
  readonly requirements: Requirements;
}

export interface Trap {
  /** The outcomes that keep control in it. With none, the loop has no way out at all. */
  readonly choices: readonly Choice[];
  readonly nodes: ReadonlySet<NodeId>;
}

export function findTrap(
  values: FunctionValues,
  loop: StepOf<'loop'>,
  trustsBounds = false,
): Trap | null {
  return new TrapSearch(values, loop, trustsBounds).run();
}

class TrapSearch {
  readonly #values: FunctionValues;
  readonly #loop: StepOf<'loop'>;
  readonly #stability: Stability;
  readonly #choices = new Map<EdgeId, Choice | null>();

  constructor(values: FunctionValues, loop: StepOf<'loop'>, trustsBounds: boolean) {
    this.#stability = new Stability(values, trustsBounds);
    this.#values = values;
    this.#loop = loop;
  }

  /**
   * The tests of a trap name variables that must not change. Each round searches again without the
   * nodes that change them.
   */
  run(): Trap | null {
    const required: Requirements = new Map();
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const trap = this.#avoiding(this.#escapes(required));
      if (!trap) return null;
      const grown = trap.choices.flatMap(({ requirements }) =>
        [...requirements].filter(([binding, leeway]) => tighten(required, binding, leeway)),
      );
      if (grown.length === 0) return this.#mayContradict(trap.choices) ? null : trap;
    }
    return null;
  }

  #liveEdgesFrom(node: NodeId): EdgeId[] {
    return this.#values.cfg.graph.digraph.outgoing
      .at(node)
      .filter((edge) => this.#values.isEdgeLive(edge));
  }

  #isInside(node: NodeId): boolean {
    return node >= this.#loop.node && node <= this.#loop.detail.lastNode;
  }

  /** Null unless the edge is an outcome that can be made to repeat. */
  #choiceOf(edge: EdgeId): Choice | null {
    return cached(this.#choices, edge, () => {
      const { cfg } = this.#values;
      const node = cfg.graph.digraph.from[edge];
      const test = cfg.lastStep(node);
      if (test?.op !== 'branch' || test.detail.test === 'item') return null;
      const requirements = this.#stability.requirementsOf(
        this.#loop,
        test,
        cfg.graph.edgesFrom(node)[0] === edge,
      );
      return requirements && { test, edge, requirements };
    });
  }

  /**
   * The nodes from which control may leave the loop or break a requirement, even if each repeatable
   * test keeps its outcome.
   */
  #escapes(required: Requirements): Set<NodeId> {
    const values = this.#values;
    const { cfg } = values;
    const { from, to, incoming } = cfg.graph.digraph;
    const {
      node: head,
      detail: { lastNode },
    } = this.#loop;
    const disturbs = this.#stability.disturbanceOf(required);
    const escapes = new Set<NodeId>();
    const canEscape = (node: NodeId): boolean => {
      const edges = this.#liveEdgesFrom(node);
      const staying = edges.filter((edge) => this.#isInside(to[edge]) && !escapes.has(to[edge]));
      return staying.length === 0 || (staying.length < edges.length && !this.#choiceOf(staying[0]));
    };
    for (let node = head; node <= lastNode && !escapes.has(head); node++) {
      if (!values.isNodeLive(node)) continue;
      const isUnsafe =
        values.stopIn(node) ||
        cfg
          .stepsOf(node)
          .some((step) => disturbs(step) || values.surroundings.callees.mayGiveUp(cfg, step));
      if (isUnsafe || canEscape(node)) escapes.add(node);
    }
    for (const node of escapes) {
      if (node === head) break;
      for (const edge of incoming.at(node))
        if (values.isEdgeLive(edge) && this.#isInside(from[edge]) && canEscape(from[edge]))
          escapes.add(from[edge]);
    }
    return escapes;
  }

  #avoiding(escapes: ReadonlySet<NodeId>): Trap | null {
    const { to } = this.#values.cfg.graph.digraph;
    const head = this.#loop.node;
    if (escapes.has(head)) return null;
    const nodes = new Set([head]);
    const choices: Choice[] = [];
    let comesRound = false;
    for (const node of nodes) {
      const edges = this.#liveEdgesFrom(node);
      const staying = edges.filter((edge) => this.#isInside(to[edge]) && !escapes.has(to[edge]));
      if (staying.length < edges.length) choices.push(this.#choiceOf(staying[0])!);
      for (const edge of staying) nodes.add(to[edge]);
      comesRound ||= staying.some((edge) => to[edge] === head);
    }
    // A path that never returns to the head is stuck in an inner loop, which gets the report.
    return comesRound ? { choices, nodes } : null;
  }

  /**
   * Two tests of one variable may rule each other out. The analysis of values knows that only where
   * one guards the other.
   */
  #mayContradict(choices: readonly Choice[]): boolean {
    const { graph } = this.#values.cfg;
    const { tree } = structureOf(graph).predominance;
    const guards = ({ edge }: Choice, { test }: Choice): boolean =>
      graph.digraph.incoming.sizeOf(graph.digraph.to[edge]) === 1 &&
      tree.isAncestor(graph.digraph.to[edge], test.node);
    const readers = new Map<unknown, { choice: Choice; cell: Cell }[]>();
    for (const choice of choices)
      for (const cell of this.#cellsBehind(choice.test))
        append(readers, subjectOf(cell), { choice, cell });
    return [...readers.values()].some(
      (all) =>
        all.length > MAX_READERS ||
        all.some(({ choice: a, cell: first }, index) =>
          all
            .slice(index + 1)
            .some(
              ({ choice: b, cell: second }) =>
                a !== b && (!(guards(a, b) || guards(b, a)) || losesFacts(first, second)),
            ),
        ),
    );
  }

  #cellsBehind(test: BranchStep): Cell[] {
    const cells = new Set([this.#values.cellOf(test)!.origin]);
    for (const { kind, inputs } of cells)
      if (kind !== 'merge' && cells.size < 50) for (const { origin } of inputs) cells.add(origin);
    return [...cells].filter(({ step }) => step?.op !== 'constant');
  }
}

/** What a cell reads. Properties of one name count as one. */
function subjectOf({ binding, step, term }: Cell): unknown {
  return binding ?? (step?.op === 'get' ? `.${step.detail ?? ''}` : term);
}

/**
 * A guard says nothing of a variable past a merge, or of a property past a path that may change it.
 */
function losesFacts(a: Cell, b: Cell): boolean {
  return (
    a.term !== b.term &&
    [a, b].some(
      ({ kind, step }) => kind === 'merge' || (step?.op === 'get' && step.detail !== null),
    )
  );
}
