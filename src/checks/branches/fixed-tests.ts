// What is known of a file's tests, by their syntax, for a host that rewrites the AST.
import type { Node } from '../../syntax/tree/ast.js';
import { unwrap } from '../../syntax/tree/dialect.js';
import type { FunctionValues } from '../../values/function-values.js';
import { copiesIn, finderOf, isBranch } from '../framework/bodies.js';
import type { CheckContext } from '../framework/check.js';
import { fixedSideOf } from '../framework/fixed-sides.js';
import { subscribesWithin } from '../framework/subscriptions.js';
import { hasEffects } from '../suggestions/fixed-test.js';
import type { DeadBranchOptions } from './dead-branches.js';

export class FixedTests {
  readonly #truth = new Map<Node, boolean>();
  readonly #nullishness = new Map<Node, boolean>();
  readonly #deadCases = new Set<Node>();
  /** The function that each tested expression is in. */
  readonly #valuesOf = new Map<Node, FunctionValues>();

  constructor(context: CheckContext, options: DeadBranchOptions) {
    const record = finderOf(
      context.values(options),
      ({ branches }) => branches.length > 0,
      (values) => {
        for (const [ast, copies] of copiesIn(values.cfg, isBranch)) {
          const { test, construct, isResult } = copies[0].detail;
          const side = fixedSideOf(values, copies);
          this.#valuesOf.set(ast, values);
          if (side === null) continue;
          if (test === 'truthy') this.#truth.set(ast, side === 0);
          else if (test === 'nullish' && construct.type === 'LogicalExpression' && !isResult)
            this.#nullishness.set(ast, side === 0);
          else if (
            test === 'matches' &&
            copies.every(({ detail }) => !values.isNodeLive(detail.yes.node))
          )
            this.#deadCases.add(construct);
        }
        return [];
      },
    );
    for (const body of context.file.bodies) record(body);
  }

  /** Null unless the expression is always truthy or always falsy. */
  truthOf(expression: Node): boolean | null {
    const node = unwrap(expression);
    const known = this.#truth.get(node);
    if (known !== undefined) return known;
    if (node.type === 'UnaryExpression' && node.operator === '!')
      return invert(this.truthOf(node.argument));
    if (node.type !== 'LogicalExpression' || node.operator === '??') return null;
    const decisive = node.operator === '||';
    const [left, right] = [this.truthOf(node.left), this.truthOf(node.right)];
    return left === decisive || right === decisive ? decisive : left === null ? null : right;
  }

  isNullish(expression: Node): boolean | null {
    return this.#nullishness.get(unwrap(expression)) ?? null;
  }

  isDeadCase(clause: Node): boolean {
    return this.#deadCases.has(clause);
  }

  /**
   * Whether evaluating a test can throw or change anything. A test that was not analysed is assumed
   * to.
   */
  hasEffects(expression: Node): boolean {
    let leaf = unwrap(expression);
    while (
      !this.#valuesOf.has(leaf) &&
      (leaf.type === 'LogicalExpression' || leaf.type === 'UnaryExpression')
    )
      leaf = unwrap(leaf.type === 'UnaryExpression' ? leaf.argument : leaf.left);
    const values = this.#valuesOf.get(leaf);
    return !values || hasEffects(values, expression) || subscribesWithin(values.cfg, expression);
  }
}

const invert = (truth: boolean | null): boolean | null => (truth === null ? null : !truth);
