import type { Node } from '../../syntax/ast.js';
import { dottedName, isCall } from '../../syntax/dialect.js';
import { startOf } from '../../syntax/location.js';
import type { SourceFile } from '../../syntax/source-file.js';

/** Whether a call is marked with a `@__PURE__` or `#__PURE__` comment, or calls one of `names`. */
export function purityTest(
  { source = '' }: SourceFile,
  names: readonly string[],
): (node: Node) => boolean {
  const marked = new Set(
    Array.from(
      source.matchAll(/\/\*\s*[@#]__PURE__\s*\*\/\s*/g),
      (match) => match.index + match[0].length,
    ),
  );
  if (marked.size === 0 && names.length === 0) return () => false;
  return (node) => {
    if (!isCall(node) && node.type !== 'NewExpression') return false;
    if (names.includes(dottedName(node.callee) ?? '')) return true;
    // In `a.b().c()` both calls start at the comment. Bundlers take it to mean the whole chain.
    return marked.has(startOf(node));
  };
}
