// This file recognises the calls that the user declares to have no side effects, by a comment or by
// name. It needs the text and the comments of the source file to find the marks.
import type { SourceFile } from '../../syntax/source/source-file.js';
import { nextToken } from '../../syntax/source/text.js';
import type { Node } from '../../syntax/tree/ast.js';
import { dottedName, isCall } from '../../syntax/tree/dialect.js';
import { startOf } from '../../syntax/tree/location.js';

const MARKS = new Set(['@__PURE__', '#__PURE__']);

/** The offsets of the code that follows each mark. */
function markedIn({ source = '', comments }: SourceFile): Set<number> {
  return new Set(
    comments
      .filter(({ value }) => MARKS.has(value.trim()))
      .map(({ end }) => nextToken(source, end)),
  );
}

/** Whether a call is marked with a `@__PURE__` or `#__PURE__` comment, or calls one of `names`. */
export function purityTest(file: SourceFile, names: readonly string[]): (node: Node) => boolean {
  const marked = markedIn(file);
  if (marked.size === 0 && names.length === 0) return () => false;
  return (node) => {
    if (!isCall(node) && node.type !== 'NewExpression') return false;
    if (names.includes(dottedName(node.callee) ?? '')) return true;
    // In `a.b().c()` both calls start at the comment. Bundlers take it to mean the whole chain.
    return marked.has(startOf(node));
  };
}
