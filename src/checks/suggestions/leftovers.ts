// What an edit would leave behind: a directive with nothing to apply to, or a declaration with no
// use.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { nextToken } from '../../syntax/source/text.js';
import type { Node } from '../../syntax/tree/ast.js';
import { isMember, keyName, privateName } from '../../syntax/tree/dialect.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import { forEachName, forEachNode, NO_MEANING } from '../../syntax/tree/mentions.js';
import { someNode, targetOf } from './shapes.js';
import { isTypeChecked } from './typing.js';

const DIRECTIVE = new RegExp(
  [
    /@ts-(expect-error|ignore)|\$Flow[A-Z]|\b(es|ox|ts)lint[-:](dis|en)able/.source,
    /\b(prettier|biome|deno-lint)-ignore|\b(istanbul|[cv]8) ignore/.source,
  ].join('|'),
);

/** Whether a comment for some tool is on the lines of this code, or just above them. */
export function isUnderDirective(
  { source: { comments, source = '' } }: LoweredFile,
  node: Node,
): boolean {
  const lineStart = source.lastIndexOf('\n', startOf(node)) + 1;
  const lineEnd = `${source}\n`.indexOf('\n', endOf(node));
  return comments.some(({ value, start, end }) => {
    if (start >= lineEnd || !DIRECTIVE.test(value)) return false;
    // In JSX, the brace that closes the comment comes first.
    const next = nextToken(source, source[end] === '}' ? end + 1 : end);
    return next >= lineStart;
  });
}

/** Whether a variable, import, type, label or private member is used only in the removed code. */
export function leavesUnused(file: LoweredFile, removed: readonly Node[]): boolean {
  if (!isTypeChecked(file) || removed.length === 0) return false;
  return (
    holdsLastRead(file, removed) ||
    holdsLastUseOfPrivate(file, removed) ||
    removed.some((code) => someNode(code, (node) => 'label' in node && !!node.label))
  );
}

function holdsLastRead({ bindings, source }: LoweredFile, removed: readonly Node[]): boolean {
  const isRemoved = (node: Node): boolean => removed.some((code) => contains(code, node));
  const declared = new Set<unknown>();
  const lost = new Set<unknown>();
  const kept = new Set<unknown>();
  const written = new Set<Node>();
  /** The last declaration of each name. A use inside it does not count. */
  const declarations = new Map<string, Node>();
  forEachName(
    source.program,
    (name, meaning) => {
      const binding = bindings.bindingOf.get(name);
      // Types have no binding, so they go by name.
      const key = binding ?? name.name;
      const own = declarations.get(name.name);
      if (meaning === NO_MEANING || binding?.declaration === name) {
        if (!isRemoved(name) && !binding?.isExported) declared.add(key);
      } else if (isRemoved(name)) lost.add(key);
      else if (!written.has(name) && !(own && contains(own, name))) kept.add(key);
    },
    (node) => {
      const target = targetOf(node);
      if (target && !isMember(target)) forEachNode(target, (each) => written.add(each));
      if (node.type.endsWith('Declaration') && 'id' in node && node.id?.type === 'Identifier')
        declarations.set(node.id.name, node);
      return true;
    },
  );
  return [...lost].some((key) => declared.has(key) && !kept.has(key));
}

function holdsLastUseOfPrivate({ source }: LoweredFile, removed: readonly Node[]): boolean {
  const privates = new Set<string | null>();
  const lost = new Set<string>();
  const kept = new Set<string>();
  const written = new Set<Node | null>();
  forEachNode(source.program, (node) => {
    written.add(targetOf(node));
    if ('accessibility' in node && node.accessibility === 'private')
      forEachName(
        node.type === 'TSParameterProperty' ? node.parameter : 'key' in node ? node.key : node,
        ({ name }) => privates.add(name),
      );
    if (!isMember(node)) return;
    const hashName = privateName(node.property);
    const name = hashName ?? keyName(node.property, node.computed);
    privates.add(hashName);
    if (name === null) return;
    if (removed.some((code) => contains(code, node))) lost.add(name);
    else if (!written.has(node)) kept.add(name);
  });
  return [...lost].some((name) => privates.has(name) && !kept.has(name));
}
