import type { Position } from '../cfg/selection.js';
import type { SourceFile } from '../syntax/source-file.js';
import { Text } from '../syntax/text.js';

/** A `// @slice` comment means its own line if code comes before it there, and otherwise the next line of code. `// @slice x` means a variable. */
export function markedPositions({ source = '', comments }: SourceFile, marker: string): Position[] {
  const text = new Text(source, comments);
  return comments.flatMap(({ value, start, end }) => {
    const [first, variable] = value.replace(/^\*/, '').trim().split(/\s+/);
    return first === marker ? [{ line: text.lines.lineAt(text.indentAt(start) === null ? start : text.nextToken(end)), variable }] : [];
  });
}
