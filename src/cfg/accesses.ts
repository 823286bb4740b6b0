// Chains of property reads and calls, optional ones included. A chain is walked by a loop.
import type { Node, NodeOf } from '../syntax/tree/ast.js';
import {
  closesChain,
  isCall,
  isMember,
  keyName,
  unwrap,
  type CallNode,
  type MemberNode,
} from '../syntax/tree/dialect.js';
import type { Builder } from './builder.js';
import { lowerExpression, lowerThis, lowerValue } from './expressions.js';
import { label, type Label } from './label.js';
import type { Step } from './step.js';

type Link = MemberNode | CallNode;

const operandOf = (link: Link): Node => (isMember(link) ? link.object : link.callee);

export function withKey(inputs: Step[], key: Step | null): Step[] {
  return key ? inputs.toSpliced(inputs.length, 0, key) : inputs;
}

export function lowerKey(
  b: Builder,
  member: MemberNode,
): { name: string | null; key: Step | null } {
  const name = keyName(member.property, member.computed);
  return { name, key: name === null ? lowerExpression(b, member.property) : null };
}

export function lowerReceiver(b: Builder, node: Node): Step {
  return node.type === 'Super'
    ? b.append('super', node, null, [lowerThis(b, node)])
    : lowerExpression(b, node);
}

/** Expressions in order, with holes and spreads, after any steps already in `inputs`. */
export function lowerList(
  b: Builder,
  owner: Node,
  items: readonly (Node | null)[],
  inputs: Step[] = [],
  lowerItem = lowerExpression,
): Step[] {
  for (const item of items) {
    if (!item) inputs.push(b.constant(owner, undefined));
    else if (item.type !== 'SpreadElement') inputs.push(lowerItem(b, item));
    else
      inputs.push(
        b.emit('drain', item, null, [
          b.emit('iterate', item, 'sync', [lowerExpression(b, item.argument)]),
        ]),
      );
  }
  return inputs;
}

export function lowerArguments(
  b: Builder,
  call: CallNode | NodeOf<'NewExpression'>,
  inputs: Step[],
): Step[] {
  // Copying frees the spare capacity that the array gained as it grew.
  return call.arguments.length === 0
    ? inputs
    : lowerList(b, call, call.arguments, inputs, lowerValue).slice();
}

//   a?.b.c:   a ─non-nullish→ .b → .c ─┐
//             └─nullish→ undefined ────┴→ result
export function lowerAccess(b: Builder, last: Link, isDeleted = false): Step {
  const { pendingLinks: links } = b;
  const outerCount = links.length;
  let base: Node = last;
  for (
    ;
    isMember(base) || (isCall(base) && base.callee.type !== 'Super');
    base = unwrap(operandOf(base))
  )
    links.push(base);

  let value = isCall(base)
    ? b.emit('super-call', base, null, lowerArguments(b, base, []))
    : lowerReceiver(b, base);
  let receiver: Step | null = null;
  let skipped: Label | null = null;
  while (links.length > outerCount) {
    const link = links.pop()!;
    const operand = operandOf(link);
    if (skipped && closesChain(operand)) {
      value = joinChain(b, unwrap(operand), value, skipped, undefined);
      skipped = null;
    }
    if ('optional' in link && link.optional) {
      const present = label(link);
      // An earlier `?.` may skip this test, so it does not see every value of the operand.
      const isResult = skipped !== null;
      b.branch(unwrap(operand), value, {
        test: 'nullish',
        construct: link,
        yes: (skipped ??= label()),
        no: present,
        isResult,
      });
      b.enter(present);
    }
    if (isMember(link)) {
      const { name, key } = lowerKey(b, link);
      receiver = value;
      value = b.emit(
        isDeleted && link === last ? 'delete' : 'get',
        link,
        name,
        withKey([value], key),
      );
    } else {
      value = b.emit(
        receiver ? 'invoke' : 'call',
        link,
        null,
        lowerArguments(b, link, receiver ? [value, receiver] : [value]),
      );
      receiver = null;
    }
  }
  return skipped ? joinChain(b, last, value, skipped, isDeleted || undefined) : value;
}

function joinChain(
  b: Builder,
  chain: Node,
  value: Step,
  skipped: Label,
  skippedValue: true | undefined,
): Step {
  const result = b.temporary();
  const done = label();
  b.append('write', chain, result, [value]);
  b.goto(done);
  b.enter(skipped);
  b.append('write', chain, result, [b.constant(chain, skippedValue)]);
  b.enter(done);
  return b.append('read', chain, result);
}
