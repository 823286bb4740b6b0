// Conditions that are repeated word for word, in one `&&` or `||` or along a chain of `else if`.
// The value analysis proves most of these fixed. This finds the rest, whose calls or operators it
// cannot see through.
import { ASKING_METHODS } from '../../builtins/method-names.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { operandsOf } from '../../syntax/tree/chains.js';
import { walk } from '../../syntax/tree/children.js';
import {
  dottedName,
  isCall,
  literalValue,
  NOT_LITERAL,
  unwrap,
} from '../../syntax/tree/dialect.js';
import type { FunctionValues } from '../../values/function-values.js';
import { isBranch } from '../framework/bodies.js';
import { fixedSideOf } from '../framework/fixed-sides.js';
import { areSpelledAlike } from '../intent/conditions.js';
import { nameStartsWith } from '../intent/words.js';

/** Longer lists are generated, and comparing each pair would cost too much. */
const MAX_CONDITIONS = 64;

/** Other calls, such as `eat('(')`, may be repeated for their effect. */
function isQuestion(callee: string): boolean {
  const method = callee.slice(callee.lastIndexOf('.') + 1);
  return nameStartsWith(method, 'question') || ASKING_METHODS.has(method.replace(/^[_#]/, ''));
}

export interface Repetition {
  readonly first: Node;
  readonly second: Node;
}

export function repetitionsIn(file: SourceFile, values: FunctionValues): Repetition[] {
  const tests = values.cfg.branches;
  const lists = new Map<Node, Node[]>();
  const inner = new Set<Node>();
  const ladders = new Set<Node[]>();
  for (const {
    detail: { construct },
  } of tests.toReversed()) {
    if (construct.type === 'LogicalExpression' && !inner.has(construct))
      lists.set(construct, operandsOf(construct, inner));
  }
  for (const {
    detail: { construct },
  } of tests) {
    if (construct.type !== 'IfStatement' || inner.has(construct)) continue;
    const conditions: Node[] = [];
    for (
      let link: Node | null | undefined = construct;
      link?.type === 'IfStatement';
      link = link.alternate
    ) {
      inner.add(link);
      conditions.push(unwrap(link.test));
    }
    lists.set(construct, conditions);
    ladders.add(conditions);
  }
  // A test in it that is fixed has a finding of its own.
  const isOpen = (node: Node): boolean =>
    values.cfg
      .stepsWithin(node)
      .filter(isBranch)
      .every(
        (test) =>
          values.isLive(test) && (fixedSideOf(values, [test]) === null || test.detail.isResult),
      );
  return [...lists.values()].flatMap((list) =>
    (list.length > MAX_CONDITIONS ? [] : list).flatMap((second, index) => {
      const at = list.findLastIndex(
        (each, place) => place < index && areSpelledAlike(file, each, second),
      );
      const isPlain =
        at >= 0 &&
        (ladders.has(list) ||
          (!isResult(list, at, index) && list.slice(at, index).every(onlyAsks)));
      return isPlain && onlyAsks(second) && isOpen(second) ? { first: list[at], second } : [];
    }),
  );
}

/** In `a && !a.hidden && a`, the last `a` is there for its value. */
function isResult(operands: readonly Node[], first: number, second: number): boolean {
  return (
    second === operands.length - 1 && second > first + 1 && dottedName(operands[second]) !== null
  );
}

function onlyAsks(condition: Node): boolean {
  let hasEffect = literalValue(condition) !== NOT_LITERAL;
  walk(condition, (node) => {
    hasEffect ||= isCall(node)
      ? !isQuestion(dottedName(node.callee) ?? '')
      : /^(Assignment|Update|Await|Yield|New|TaggedTemplate)Expression$/.test(node.type);
  });
  return !hasEffect;
}
