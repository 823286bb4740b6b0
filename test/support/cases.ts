// Reads fixture files that hold several cases.
import { readFileSync } from 'node:fs';

/** Splits a case file at its `//// title` lines. */
export function readCases(...names) {
  return names
    .flatMap((name) =>
      readFileSync(`fixtures/cases/${name}`, 'utf8')
        .split(/^\/\/\/\/ /m)
        .slice(1),
    )
    .map((block) => {
      const [title, ...lines] = block.trimEnd().split('\n');
      return { title, lines };
    });
}

/** The numbers of the lines that end in `// mark`. */
export const linesMarked = (lines, mark) =>
  lines.flatMap((text, index) => (text.endsWith(`// ${mark}`) ? [index + 1] : []));
