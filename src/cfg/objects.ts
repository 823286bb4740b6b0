// Functions, object literals and classes, as values. Their bodies have graphs of their own.
import type { ClassNode, FunctionNode, Node, NodeOf } from '../syntax/tree/ast.js';
import { isFunction } from '../syntax/tree/children.js';
import { decoratorsOf, membersOf, type Member } from '../syntax/tree/members.js';
import { parameterDecorators } from '../syntax/tree/patterns.js';
import { decorationOf } from '../syntax/typescript/decorators.js';
import { lowerList, withKey } from './accesses.js';
import type { Builder } from './builder.js';
import { lowerExpression } from './expressions.js';
import type { Step } from './step.js';
import { readVariable } from './variables.js';

export function lowerFunction(b: Builder, node: Node): Step {
  const body = b.bindings.bodyOf.get(node)!;
  return b.append('function', body.site, body);
}

export function lowerObject(b: Builder, node: NodeOf<'ObjectExpression'>): Step {
  const object = b.emit('object', node, null);
  for (const member of membersOf(node)) {
    if (member.kind === 'spread')
      b.emit('copy', member.ast, null, [object, lowerExpression(b, member.value!)]);
    else b.within('member', member.ast, () => define(b, object, member));
  }
  return object;
}

//   decorators → superclass → each member's decorators and key → static fields and blocks
export function lowerClass(b: Builder, node: ClassNode): Step {
  const members = membersOf(node);
  const decoration = decorationOf(node);
  const runsCode = members.some(
    ({ isStatic, kind }) => isStatic && (kind === 'field' || kind === 'static-block'),
  );
  // A legacy decorator is evaluated after the static initialisers and other decorators, so any code
  // may have run by then.
  if (decoration) b.emit('opaque', node, null);
  const decorators = lowerList(b, node, decoratorsOf(node));
  const superclass = node.superClass ? lowerExpression(b, node.superClass) : null;
  const created = b.emit(
    'class',
    node,
    null,
    superclass ? [superclass, b.emit('get', node.superClass!, 'prototype', [superclass])] : [],
  );
  for (const member of members) {
    lowerList(b, node, member.decorators, decorators);
    if (member.kind !== 'field' && member.value && isFunction(member.value)) {
      lowerList(
        b,
        node,
        (member.value as FunctionNode).params.flatMap(parameterDecorators),
        decorators,
      );
    }
    b.within('member', member.ast, () => define(b, created, member));
  }
  if (decoration) {
    lowerList(b, node, decoration.ofErasedFields, decorators);
    // The decorators are handed these types as values. One that is no variable here is a global or
    // an interface.
    for (const name of decoration.metadataNames)
      if (b.bindings.bindingOf.get(name)) decorators.push(readVariable(b, name));
  }
  const ownName = b.bindings.secondBindingOf.get(node);
  // A decorator may replace the class.
  if (ownName && decorators.length === 0) b.append('write', node.id!, ownName, [created]);
  if (!runsCode && decorators.length === 0) return created;
  const finished = b.emit('finish-class', node, null, [created, ...decorators]);
  if (ownName && decorators.length > 0) b.append('write', node.id!, ownName, [finished]);
  return finished;
}

function define(b: Builder, target: Step, member: Member): void {
  const { kind, ast, computedKey, name, value } = member;
  const key =
    computedKey && name === null
      ? b.emit('unary', computedKey, 'to-key', [lowerExpression(b, computedKey)])
      : null;
  const defined = !value
    ? b.constant(ast, undefined)
    : kind === 'value'
      ? lowerExpression(b, value)
      : lowerFunction(b, kind === 'field' ? ast : value);
  b.emit('define', ast, member, withKey([target, defined], key));
}
