// Lowers `while`, `do` and every kind of `for` loop into a `Builder`.
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import { literalValue, NOT_LITERAL, unwrap } from '../syntax/tree/dialect.js';
import { assign } from './assignments.js';
import type { Builder } from './builder.js';
import { lowerTest } from './conditions.js';
import { declare, lowerVariables } from './declarations.js';
import { lowerExpression } from './expressions.js';
import type { Destination } from './jumps.js';
import { label, type Label } from './label.js';
import { lowerStatement } from './statements.js';

type Names = readonly string[];

/** Whether a loop's test is a literal, such as `true`, `0` or `!0`, and if so its truth. */
export function literalTruth(test: Node | null | undefined): boolean | null {
  if (!test) return true;
  const node = unwrap(test);
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    const truth = literalTruth(node.argument);
    return truth === null ? null : !truth;
  }
  const value = literalValue(node);
  return value === NOT_LITERAL ? null : Boolean(value);
}

/**
 * A literal test has one real edge. An endless loop also gets a bypass to its exit, since a slice
 * may cut it.
 */
function lowerLoopTest(
  b: Builder,
  loop: Node,
  test: Node | null | undefined,
  yes: Label,
  no: Label,
): void {
  const truth = literalTruth(test);
  if (truth === null) return lowerTest(b, test!, loop, yes, no);
  b.constant(test ? unwrap(test) : loop, truth);
  if (b.isForSlicing && truth) b.link(no, 'bypass');
  b.goto(truth ? yes : no);
}

/** `end` is to be called just before the exit is entered. */
function beginLoop(b: Builder, loop: Node): { head: Label; end: () => void } {
  const head = label();
  b.begin(head);
  const extent = { lastNode: head.node };
  b.append('loop', loop, extent);
  return { head, end: () => void (extent.lastNode = b.lastNode) };
}

function lowerBody(
  b: Builder,
  statement: Node & { body: Node },
  names: Names,
  onBreak: Destination,
  onContinue: Destination,
): void {
  b.jumps.targets.push({ statement, names, onBreak, onContinue, takesPlainBreak: true });
  lowerStatement(b, statement.body);
  b.jumps.targets.pop();
}

//   init → test ─truthy→ body → update ─┐
//           ↑ └─falsy→ exit             │
//           └───────────────────────────┘
export function lowerWhile(
  b: Builder,
  node: NodeOf<'WhileStatement' | 'ForStatement'>,
  names: Names,
): void {
  const { init, update } = node.type === 'ForStatement' ? node : { init: null, update: null };
  const depth = b.jumps.depth;
  if (init?.type === 'VariableDeclaration') lowerVariables(b, init);
  else if (init) b.within('clause', init, () => lowerExpression(b, init));

  const { head, end } = beginLoop(b, node);
  const body = label(node.body);
  const next = update ? label() : head;
  const exit = label();
  lowerLoopTest(b, node, node.test, body, exit);
  b.enter(body);
  lowerBody(
    b,
    node,
    names,
    b.jumps.destination(exit, 'break'),
    b.jumps.destination(next, 'continue'),
  );
  if (update) {
    b.enter(next);
    b.within('clause', update, () => lowerExpression(b, update));
  }
  b.goto(head);
  end();
  b.enter(exit);
  b.jumps.closeCleanups(depth);
}

//   body → test ─falsy→ exit
//    ↑──truthy─┘
export function lowerDoWhile(b: Builder, node: NodeOf<'DoWhileStatement'>, names: Names): void {
  const { head, end } = beginLoop(b, node);
  const test = label();
  const exit = label();
  lowerBody(
    b,
    node,
    names,
    b.jumps.destination(exit, 'break'),
    b.jumps.destination(test, 'continue'),
  );
  b.enter(test);
  lowerLoopTest(b, node, node.test, head, exit);
  end();
  b.enter(exit);
}

//   iterate → next ─item→ assign → body ─┐        break, return, throw → close → on their way
//              ↑ └─done→ exit            │
//              └─────────────────────────┘
export function lowerForEach(
  b: Builder,
  node: NodeOf<'ForInStatement' | 'ForOfStatement'>,
  names: Names,
): void {
  const { left, right } = node;
  const protocol = node.type === 'ForInStatement' ? 'keys' : node.await ? 'async' : 'sync';
  // Sloppy code may write `for (var x = 0 in o)`.
  const legacy = left.type === 'VariableDeclaration' ? left.declarations[0] : null;
  if (legacy?.init) assign(b, legacy.id, true, () => lowerExpression(b, legacy.init!));
  const iterator = [b.emit('iterate', right, protocol, [lowerExpression(b, right)])];

  const { head, end } = beginLoop(b, node);
  const body = label(node.body);
  const exit = label();
  const next = b.emit('next', right, null, iterator);
  const item = protocol === 'async' ? b.emit('await', right, null, [next]) : next;
  b.branch(unwrap(right), item, {
    test: 'item',
    construct: node,
    yes: body,
    no: exit,
    isResult: false,
  });
  b.enter(body);

  const onBreak = b.jumps.destination(exit, 'break');
  if (protocol !== 'keys') {
    b.jumps.openCleanup('iterator', () => {
      const closing = b.emit('close', right, null, iterator);
      if (protocol === 'async') b.emit('await', right, null, [closing]);
    });
  }
  const onContinue = b.jumps.destination(head, 'continue');
  if (left.type === 'VariableDeclaration') declare(b, left, left.declarations[0].id, () => item);
  else assign(b, left, false, () => item);
  lowerBody(b, node, names, onBreak, onContinue);
  b.jumps.closeCleanups(onContinue.depth);
  b.goto(head);
  b.jumps.closeCleanups(onBreak.depth);
  end();
  b.enter(exit);
}
