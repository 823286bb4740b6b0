// What a program's constants rule out within one function: operands that never run, and tests that
// always go one way.
import type { Part } from '../../cfg/part.js';
import type { Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import type { Routine } from '../../effects/model/memory.js';
import { countWhile } from '../../graph/bisect.js';
import { NONE } from '../../graph/ids.js';
import type { Node } from '../../syntax/tree/ast.js';
import { bySourceOrder, contains, startOf } from '../../syntax/tree/location.js';

/** The constructs whose arms are expressions that any other can replace. */
const WITH_OPERANDS = new Set([
  'LogicalExpression',
  'ConditionalExpression',
  'AssignmentExpression',
  'AssignmentPattern',
]);

export class Pruning {
  /** By the part that they stand in. */
  readonly deadOperands = new Map<Part, Node[]>();
  readonly testsIn = new Map<Part, Part[]>();
  /** The outcomes that each test can have. */
  readonly #outcomes = new Map<Part, Set<boolean>>();
  /** In source order, with none inside another. */
  readonly #erased: Node[] = [];

  /** With `keepsText`, the function's source can be seen, so nothing in it may change. */
  constructor({ cfg, live }: Routine, keepsText: boolean) {
    const { outgoing } = cfg.graph.digraph;
    const isDead = new Map<Node, { part: Part; isDead: boolean }>();
    for (const step of cfg.steps) {
      if (step.op !== 'branch') continue;
      const { part, node, detail } = step;
      if (part.exits && !this.#outcomes.has(part))
        this.#outcomes.set(part, new Set(keepsText ? [true, false] : []));
      [detail.yes, detail.no].forEach((label, side) => {
        const outcome = part.exits?.get(label);
        if (outcome !== undefined && live?.edges[outgoing.items[outgoing.offsets[node] + side]])
          this.#outcomes.get(part)!.add(outcome);
        if (!label.code || !isOperand(label.code, detail.construct)) return;
        // A `finally` has several copies, and the operand must be dead in all.
        const wasDead = isDead.get(label.code)?.isDead ?? true;
        const owner = outcome === undefined ? part : part.parent!;
        isDead.set(label.code, {
          part: owner,
          isDead: wasDead && (label.node === NONE || !live?.nodes[label.node]),
        });
      });
    }
    for (const [operand, { part }] of [...isDead]
      .filter(([, each]) => each.isDead && !keepsText)
      .sort(([a], [b]) => bySourceOrder(a, b))) {
      if (this.#erases(operand)) continue;
      this.#erased.push(operand);
      append(this.deadOperands, part, operand);
    }
    for (const test of this.#outcomes.keys())
      if (!this.#erases(test.ast)) append(this.testsIn, test.parent!, test);
  }

  /** Whether the step is in an operand that the slice replaces. */
  erases(step: Step): boolean {
    return this.#erased.length > 0 && this.#erases(step.ast);
  }

  /** Null if the test can go either way. One that never runs counts as false. */
  outcomeOf(test: Part): boolean | null {
    const outcomes = this.#outcomes.get(test)!;
    return outcomes.size > 1 ? null : outcomes.has(true);
  }

  #erases(node: Node): boolean {
    const erased = this.#erased;
    const last = erased.at(
      countWhile(erased.length, (index) => startOf(erased[index]) <= startOf(node)) - 1,
    );
    return last !== undefined && contains(last, node);
  }
}

function isOperand(code: Node, construct: Node): boolean {
  // An operand of a test can also lead straight to an arm of its `if` or loop.
  return WITH_OPERANDS.has(construct.type) && !/Statement$|Declaration$/.test(code.type);
}
