// What TypeScript knows of a test. It sees less than our analysis, so only its plainest narrowings
// count.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import { walk } from '../../syntax/tree/children.js';
import { dottedName, isMember, unwrap } from '../../syntax/tree/dialect.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import { ancestorsOf, statementListsOf } from '../../syntax/tree/statements.js';
import { declaratorOf } from './needless-tests.js';
import { plainlyLeaves, presenceFrom, someNode, targetOf, type Presence } from './shapes.js';

/** A test that is sure to have had this outcome. */
type Guard = readonly [test: Node, outcome: boolean];

/**
 * Whether TypeScript has narrowed a name this far by the time it gets to `use`, in the function
 * `root`.
 */
export function isNarrowedAt(file: LoweredFile, root: Node, use: Node, wanted: Presence): boolean {
  const path = [...ancestorsOf(use, root), use];
  const variable = wanted.name.split('.')[0];
  return path
    .slice(0, -1)
    .some((parent, index) =>
      guardsBetween(parent, path[index + 1]).some(
        ([test, outcome]) =>
          shows(test, outcome, wanted) &&
          bindingIn(file, test, variable) === bindingIn(file, use, variable) &&
          !someNode(parent, (node) => startOf(node) >= startOf(test) && resets(node, wanted.name)),
      ),
    );
}

function bindingIn({ bindings }: LoweredFile, code: Node, variable: string): Binding | undefined {
  let binding: Binding | undefined;
  walk(code, (node) => {
    if (node.type === 'Identifier' && node.name === variable)
      binding ??= bindings.bindingOf.get(node);
  });
  return binding;
}

/** A write to `a` or to `a.b` makes TypeScript forget what it knew of `a.b`. */
function resets(node: Node, name: string): boolean {
  const target = targetOf(node);
  if (!target) return false;
  const holdsName = (each: Node): boolean => `${name}.`.startsWith(`${dottedName(each)}.`);
  return isMember(target) ? holdsName(target) : someNode(target, holdsName);
}

/** A `const` with no declared type has the type of its literal. */
export function isTypedByLiteral(file: LoweredFile, name: Node): boolean {
  const declarator = declaratorOf(file, name);
  return (
    name.type === 'Identifier' &&
    file.bindings.bindingOf.get(name)?.kind === 'const' &&
    declarator?.id.type === 'Identifier' &&
    !declarator.id.typeAnnotation &&
    /^(Array|Object|New|ArrowFunction|Function)Expression$/.test(declarator.init?.type ?? '')
  );
}

function guardsBetween(parent: Node, child: Node): Guard[] {
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return child === parent.test ? [] : [[parent.test, child === parent.consequent]];
    case 'WhileStatement':
    case 'ForStatement':
      return child === parent.body && parent.test ? [[parent.test, true]] : [];
    case 'LogicalExpression':
      return child === parent.right && parent.operator !== '??'
        ? [[parent.left, parent.operator === '&&']]
        : [];
    default: {
      const lists = parent.type === 'SwitchCase' ? [parent.consequent] : statementListsOf(parent);
      return (lists.find((list) => list.includes(child)) ?? []).flatMap((each): Guard[] =>
        each.type === 'IfStatement' &&
        endOf(each) <= startOf(child) &&
        plainlyLeaves(each.consequent)
          ? [[each.test, false]]
          : [],
      );
    }
  }
}

function shows(test: Node, outcome: boolean, wanted: Presence): boolean {
  const node = unwrap(test);
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return shows(node.argument, !outcome, wanted);
  if (node.type === 'LogicalExpression')
    return (
      node.operator === (outcome ? '&&' : '||') &&
      (shows(node.left, outcome, wanted) || shows(node.right, outcome, wanted))
    );
  const known = presenceFrom(node, outcome);
  // A cast hides the name from TypeScript's narrowing.
  if (!known || someNode(test, ({ type }) => /^TS(As|TypeAssertion)/.test(type))) return false;
  if (known.name === wanted.name) return known.isTruthy || !wanted.isTruthy;
  // If `a?.b` is present, so is `a`.
  return (
    !wanted.isTruthy &&
    someNode(
      node,
      (each) => isMember(each) && !!each.optional && dottedName(each.object) === wanted.name,
    )
  );
}
