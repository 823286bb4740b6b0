// The names that a TypeScript namespace or enum shares with the others that it merges with.
import type { Node, NodeOf } from '../tree/ast.js';
import { keyName } from '../tree/dialect.js';
import { enumMembersOf, namespaceOf } from '../tree/erasure.js';
import { declaredNames, withoutExport } from '../tree/patterns.js';

/** B and C of `namespace A.B.C`, which are members of A and of B. */
export function innerNamesOf(node: NodeOf<'TSModuleDeclaration'>): string[] {
  const names: string[] = [];
  for (let id = node.id as Node; id.type === 'TSQualifiedName'; id = id.left)
    names.push(id.right.name);
  for (let body = node.body; body?.type === 'TSModuleDeclaration';) {
    names.push(keyName(body.id, false)!);
    body = body.body;
  }
  return names;
}

/**
 * The members that an erased statement announces, at any depth. tsc compiles a use of one to a
 * property access.
 * `isMember` says that the statement itself stands in a namespace.
 */
export function ambientMembersOf(statement: Node, isMember: boolean): string[] {
  const node = withoutExport(statement);
  if (node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration') return [];
  const own = isMember ? declaredNames(node).map(({ name }) => name) : [];
  if (node.type === 'TSEnumDeclaration')
    return [...own, ...enumMembersOf(node).map(({ id }) => keyName(id, false) ?? '')];
  if (node.type !== 'TSModuleDeclaration') return own;
  return [
    ...own,
    ...innerNamesOf(node),
    ...namespaceOf(node).statements.flatMap((inner) => ambientMembersOf(inner, true)),
  ];
}
