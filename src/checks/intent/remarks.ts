// The comments in and beside a piece of code, which may say that it is written on purpose.
import { countWhile } from '../../graph/bisect.js';
import type { Comment, SourceFile } from '../../syntax/source/source-file.js';
import type { Node } from '../../syntax/tree/ast.js';
import { endOf, startOf } from '../../syntax/tree/location.js';

export function commentsBetween({ comments }: SourceFile, start: number, end: number): Comment[] {
  const before = (offset: number): number =>
    countWhile(comments.length, (index) => comments[index].start < offset);
  return comments.slice(before(start), before(end));
}

/** The text of the comments directly above a node, and from its start up to `end`. */
export function remarksOn(file: SourceFile, node: Node, end = endOf(node)): string {
  const { comments, source = '' } = file;
  let start = startOf(node);
  let index = countWhile(comments.length, (each) => comments[each].start < start);
  while (index > 0 && source.slice(comments[index - 1].end, start).trim() === '')
    start = comments[--index].start;
  return commentsBetween(file, start, end)
    .map(({ value }) => value)
    .join('\n');
}

/** The comments directly above a node, and on the rest of its last line. */
export function remarksAround(file: SourceFile, node: Node): string {
  const lineEnd = file.source?.indexOf('\n', endOf(node)) ?? -1;
  return remarksOn(file, node, lineEnd < 0 ? Infinity : lineEnd);
}
