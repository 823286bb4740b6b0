// `&&`, `||`, `??` and `?:`. Each operand jumps straight to where its outcome leads, so the graph
// has no path on which `a && b` is truthy although `a` was not. Long chains are walked by loops.
import type { Binding } from '../syntax/binding/scope.js';
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import { unwrap } from '../syntax/tree/dialect.js';
import type { Builder } from './builder.js';
import { lowerExpression } from './expressions.js';
import { label, type Label } from './label.js';
import type { Step } from './step.js';

export type ShortCircuit = '&&' | '||' | '??';

type Logical = NodeOf<'LogicalExpression'>;

/** Jumps to `yes` if the test is truthy, and otherwise to `no`. */
export function lowerTest(b: Builder, test: Node, construct: Node, yes: Label, no: Label): void {
  lowerOperands(b, test, construct, yes, no, null, false);
}

/** The test of an `if` or a `?:`. */
export function lowerChoice(
  b: Builder,
  choice: NodeOf<'IfStatement' | 'ConditionalExpression'>,
  yes: Label,
  no: Label,
): void {
  const outer = b.part;
  if (b.isForProgram) {
    b.enterPart('test', choice.test);
    (b.part.exits ??= new Map()).set(yes, true).set(no, false);
  }
  lowerTest(b, choice.test, choice, yes, no);
  b.part = outer;
}

//   a && b:   a ─truthy→ b ─truthy→ yes        a || b:   a ─falsy→ b ─falsy→ no
//             └─falsy────┴─falsy──→ no                   └─truthy──┴─truthy→ yes
/**
 * With a `result`, each operand is stored before it is tested, since it may be the value of the
 * whole.
 */
function lowerOperands(
  b: Builder,
  test: Node,
  construct: Node,
  yes: Label,
  no: Label,
  result: Binding | null,
  isResult: boolean,
): void {
  const rightOperands: {
    operator: Logical;
    construct: Node;
    entry: Label;
    yes: Label;
    no: Label;
  }[] = [];
  let node = unwrap(test);
  for (;;) {
    if (node.type === 'LogicalExpression' && node.operator !== '??') {
      const entry = label(node.right);
      rightOperands.push({ operator: node, construct, entry, yes, no });
      if (node.operator === '&&') yes = entry;
      else no = entry;
      construct = node;
      isResult = false;
      node = unwrap(node.left);
    } else if (node.type === 'UnaryExpression' && node.operator === '!' && !result) {
      [yes, no] = [no, yes];
      node = unwrap(node.argument);
    } else {
      break;
    }
  }
  const value = lowerExpression(b, node);
  if (result) b.append('write', node, result, [value]);
  b.branch(node, value, { test: 'truthy', construct, yes, no, isResult });
  for (let right = rightOperands.pop(); right; right = rightOperands.pop()) {
    b.enter(right.entry);
    lowerOperands(
      b,
      right.operator.right,
      right.construct,
      right.yes,
      right.no,
      result,
      result !== null,
    );
  }
}

/** Goes on to the right operand, unless the left one's `value` short-circuits to `done`. */
export function branchOnOperand(
  b: Builder,
  construct: Logical | NodeOf<'AssignmentExpression'>,
  operator: ShortCircuit,
  value: Step,
  done: Label,
  ast: Node = construct.left,
): void {
  const right = label(construct.right);
  const [yes, no] = operator === '||' ? [done, right] : [right, done];
  b.branch(unwrap(ast), value, {
    test: operator === '??' ? 'nullish' : 'truthy',
    construct,
    yes,
    no,
    isResult: ast !== construct.left,
  });
  b.enter(right);
}

export function lowerLogical(b: Builder, node: Logical): Step {
  const result = b.temporary();
  const done = label();
  if (node.operator === '??') {
    lowerCoalesced(b, node, result, done);
  } else {
    const right = label(node.right);
    const [yes, no] = node.operator === '&&' ? [right, done] : [done, right];
    lowerOperands(b, node.left, node, yes, no, result, false);
    b.enter(right);
  }
  b.append('write', node.right, result, [lowerExpression(b, node.right)]);
  b.enter(done);
  return b.append('read', node, result);
}

/** All but the last operand of `a ?? b ?? c`. */
function lowerCoalesced(b: Builder, last: Logical, result: Binding, done: Label): void {
  const operators: Logical[] = [];
  for (
    let node: Node = last;
    node.type === 'LogicalExpression' && node.operator === '??';
    node = unwrap(node.left)
  )
    operators.push(node);
  let operand: Node = operators[operators.length - 1].left;
  for (let operator = operators.pop(); operator; operator = operators.pop()) {
    const value = lowerExpression(b, operand);
    b.append('write', operand, result, [value]);
    branchOnOperand(b, operator, '??', value, done, operand);
    operand = operator.right;
  }
}

//   test ─truthy→ consequent ─┐
//     └───falsy─→ alternate ──┴→ result
export function lowerConditional(b: Builder, whole: NodeOf<'ConditionalExpression'>): Step {
  const result = b.temporary();
  const done = label();
  let node: Node = whole;
  for (; node.type === 'ConditionalExpression'; node = unwrap(node.alternate)) {
    const consequent = label(node.consequent);
    const alternate = label(node.alternate);
    lowerChoice(b, node, consequent, alternate);
    b.enter(consequent);
    b.append('write', node.consequent, result, [lowerExpression(b, node.consequent)]);
    b.goto(done);
    b.enter(alternate);
  }
  b.append('write', node, result, [lowerExpression(b, node)]);
  b.enter(done);
  return b.append('read', whole, result);
}
