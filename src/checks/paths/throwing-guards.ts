// In a `try`, every read and call may throw, and so each is a guard. A reader thinks of the
// statement.
import type { EdgeLabel, Step } from '../../cfg/step.js';
import { append } from '../../collections/maps.js';
import type { EdgeId } from '../../graph/ids.js';
import type { Node } from '../../syntax/tree/ast.js';
import { walk } from '../../syntax/tree/children.js';
import { contains } from '../../syntax/tree/location.js';

/** One outcome of a test or of an operation, with its edge in each copy of the code. */
export interface Decision {
  readonly step: Step;
  readonly ast: Node;
  readonly outcome: EdgeLabel;
  readonly edges: readonly EdgeId[];
  readonly depth: number;
}

const WITH_BODY = /^(If|Switch|While|DoWhile|For|ForIn|ForOf|With|Try|Block)Statement$/;

export const isOfThrowing = ({ outcome }: { readonly outcome: EdgeLabel }): boolean =>
  outcome === 'next' || outcome === 'exception';

/**
 * Leaves one decision for all that may throw in a statement. `guarded` is the code that they decide
 * on.
 */
export function mergeByStatement(decisions: readonly Decision[], guarded: Node): Decision[] {
  const byUnit = new Map<Node, Decision[]>();
  for (const decision of decisions.filter(isOfThrowing))
    append(byUnit, unitOf(decision, guarded), decision);
  const merged = [...byUnit].map(([unit, all]): Decision => {
    // That one operation must complete for the next to throw says nothing new.
    const nearest = all.reduce((a, b) => (b.depth < a.depth ? b : a));
    const alike = all.filter(({ outcome }) => outcome === nearest.outcome);
    const operations = alike.map(({ ast }) => ast);
    return {
      ...nearest,
      ast: pathTo(unit, operations).at(-1) ?? nearest.ast,
      edges: alike.flatMap(({ edges }) => edges),
    };
  });
  return [...decisions.filter((decision) => !isOfThrowing(decision)), ...merged];
}

/**
 * The statement, or as much of it as holds neither a body nor the guarded code, which have yet to
 * run.
 */
function unitOf({ step, ast }: Decision, guarded: Node): Node {
  let { part } = step;
  while (part.kind !== 'statement' && part.parent) part = part.parent;
  const isUnit = (node: Node): boolean =>
    !WITH_BODY.test(node.type) &&
    node.type !== 'SwitchCase' &&
    node.type !== 'CatchClause' &&
    !contains(node, guarded);
  return pathTo(part.ast, [ast]).find(isUnit) ?? ast;
}

/** The nodes that hold all of `inner`, from `root` down. */
function pathTo(root: Node, inner: readonly Node[]): Node[] {
  const path: Node[] = [];
  walk(root, (node) => {
    const holdsAll = inner.every((each) => contains(node, each));
    if (holdsAll) path.push(node);
    return holdsAll;
  });
  return path;
}
