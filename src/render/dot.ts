// Writes a drawing in Graphviz's DOT language.
import { captionOf, type Drawing, type DrawnEdge, type DrawnNode } from '../drawings/drawing.js';
import { printable } from './terminal.js';

const SHAPES: Record<DrawnNode['kind'], string> = {
  terminal: 'oval',
  code: 'box',
  test: 'box, peripheries=2',
  region: 'circle',
  fold: 'folder',
};

// Graphviz reads both backslash escapes and HTML entities in a label.
const escape = (text: string): string =>
  printable(text).replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;');

const styleOf = ({ isDashed, isThroughUnknownCode }: DrawnEdge): string =>
  isThroughUnknownCode
    ? ', style=dotted, color=gray, fontcolor=gray'
    : isDashed
      ? ', style=dashed'
      : '';

export function renderDot({ title, nodes, edges }: Drawing): string {
  const labelOf = ({ kind, lines }: DrawnNode): string =>
    kind === 'code' || kind === 'test'
      ? lines.map((line) => `${escape(line)}\\l`).join('')
      : escape(lines[0]);
  return [
    `digraph "${escape(title)}" {`,
    '  node [fontname="monospace"];',
    ...nodes.map(
      (node) =>
        `  n${node.id} [shape=${SHAPES[node.kind]}, label="${labelOf(node)}"` +
        `${node.isUnreachable ? ', color=gray, fontcolor=gray' : ''}];`,
    ),
    ...edges.map(
      (edge) =>
        `  n${edge.from} -> n${edge.to} [label="${escape(captionOf(edge))}"${styleOf(edge)}];`,
    ),
    '}\n',
  ].join('\n');
}
