// Turns marker comments, such as `// @slice`, into the positions to slice at.
import type { Position } from '../cfg/selection.js';
import type { SourceFile } from '../syntax/source/source-file.js';
import { Text } from '../syntax/source/text.js';
import { LINE_BREAK } from '../syntax/tree/location.js';

/**
 * A `// @slice` comment means its own line if code comes before it there, and otherwise the next
 * line of code. `// @slice x` means a variable.
 */
export function markedPositions({ source = '', comments }: SourceFile, marker: string): Position[] {
  const text = new Text(source, comments);
  return comments.flatMap(({ value, start, end }) => {
    // A block comment may hold the marker on any of its lines.
    const marked = value
      .split(LINE_BREAK)
      .map((line) => `${line.replace(/^[\s*]+/, '').replace(/\s+/g, ' ')} `)
      .find((line) => line.startsWith(`${marker} `));
    if (marked === undefined) return [];
    const variable = marked.slice(marker.length + 1).split(' ')[0] || undefined;
    return [
      {
        line: text.lines.lineAt(text.indentAt(start) === null ? start : text.nextToken(end)),
        variable,
      },
    ];
  });
}
