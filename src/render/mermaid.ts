import type { Drawing, DrawnNode } from '../drawings/drawing.js';
import { printable } from './terminal.js';

const BRACKETS: Record<DrawnNode['kind'], [string, string]> = {
  terminal: ['([', '])'],
  code: ['[', ']'],
  test: ['{{', '}}'],
  region: ['((', '))'],
};

// Mermaid finds markup, Markdown, maths and directives even inside quotes, so all but the plainest punctuation goes by number.
const escape = (text: string): string =>
  printable(text).replace(
    /[^\p{L}\p{N} .,:=+/?!()…·-]|:(?! )/gu,
    (character) => `#${character.codePointAt(0)};`,
  );

export function renderMermaid({ nodes, edges }: Drawing): string {
  return [
    'flowchart TD',
    ...nodes.map(
      ({ id, kind, lines }) =>
        `  n${id}${BRACKETS[kind][0]}"${lines.map(escape).join('<br>')}"${BRACKETS[kind][1]}`,
    ),
    ...edges.map(
      ({ from, to, label, isDashed }) =>
        `  n${from} ${isDashed ? '-.->' : '-->'}${label && `|${escape(label)}|`} n${to}`,
    ),
    ...nodes
      .filter(({ isUnreachable }) => isUnreachable)
      .map(({ id }) => `  style n${id} opacity:0.5`),
    '',
  ].join('\n');
}
