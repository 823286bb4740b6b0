// Writes a drawing as a Mermaid flowchart.
import { captionOf, type Drawing, type DrawnEdge, type DrawnNode } from '../drawings/drawing.js';
import { printable } from './terminal.js';

const BRACKETS: Record<DrawnNode['kind'], [string, string]> = {
  terminal: ['([', '])'],
  code: ['[', ']'],
  test: ['{{', '}}'],
  region: ['((', '))'],
  fold: ['[[', ']]'],
};

// Mermaid finds markup, Markdown, maths and directives even inside quotes, so all but the plainest
// punctuation is written as a numeric entity.
const escape = (text: string): string =>
  printable(text).replace(
    /[^\p{L}\p{N} .,:=+/?!()…·-]|:(?! )/gu,
    (character) => `#${character.codePointAt(0)};`,
  );

function arrowOf(edge: DrawnEdge): string {
  // An edge's text has no quotes around it, so a bracket would end it.
  const caption = escape(captionOf(edge)).replaceAll('(', '#40;').replaceAll(')', '#41;');
  return `${edge.isDashed ? '-.->' : '-->'}${caption && `|${caption}|`}`;
}

export function renderMermaid({ nodes, edges }: Drawing): string {
  return [
    'flowchart TD',
    ...nodes.map(
      ({ id, kind, lines }) =>
        `  n${id}${BRACKETS[kind][0]}"${lines.map(escape).join('<br>')}"${BRACKETS[kind][1]}`,
    ),
    ...edges.map((edge) => `  n${edge.from} ${arrowOf(edge)} n${edge.to}`),
    ...nodes
      .filter(({ isUnreachable }) => isUnreachable)
      .map(({ id }) => `  style n${id} opacity:0.5`),
    '',
  ].join('\n');
}
