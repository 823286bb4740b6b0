// What every SVG drawing shares, whatever its layout: measures, style, nodes and the document
// around them.
import type { DrawnNode } from '../drawings/drawing.js';
import { escapeMarkup } from './markup.js';

export const MARGIN = 12;
const [CHARACTER_WIDTH, LINE_HEIGHT, PADDING] = [7.3, 16, 8];

// A page that embeds the picture can set these variables.
const STYLE = `.drawing{font:12px ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;background:var(--panel,#fff)}
.drawing text{fill:var(--text,#1f2328);white-space:pre}\
.drawing rect{fill:var(--surface,#f6f8fa);stroke:var(--muted,#59636e)}
.drawing .test rect{fill:var(--test,#fff4d6)}.drawing .unreachable{opacity:.45}\
.drawing marker path{fill:var(--muted,#59636e)}
.drawing .edge path{fill:none;stroke:var(--muted,#59636e)}\
.drawing .dashed path{stroke-dasharray:4 3}\
.drawing .edge text{font-size:11px;fill:var(--muted,#59636e);stroke:var(--panel,#fff);\
stroke-width:5;paint-order:stroke}.drawing .edge text.bare{stroke:none}
.drawing .fold rect{fill:var(--selected,#dcebff);stroke-dasharray:5 3}.drawing .fold text:first-of-type{font-weight:600}
.drawing .data path{stroke:var(--accent,#0b62d6)}.drawing .data text{fill:var(--accent,#0b62d6)}\
.drawing .unsure path{stroke:var(--border,#c5cbd3)}`;

export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` are its centre. */
export interface Box extends Point {
  width: number;
  height: number;
}

export const widthOf = (text: string): number =>
  [...text].reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0) * CHARACTER_WIDTH;
export const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

export function sizeOf({ lines }: DrawnNode): { width: number; height: number } {
  return {
    width: Math.max(...lines.map(widthOf)) + 2 * PADDING,
    height: lines.length * LINE_HEIGHT + PADDING,
  };
}

export function svgDocument(
  title: string,
  { left, top, width, height }: Record<'left' | 'top' | 'width' | 'height', number>,
  shapes: readonly string[],
): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="drawing" width="${width}" height="${height}" ` +
      `viewBox="${left} ${top} ${width} ${height}" role="img">`,
    `<title>${escapeMarkup(title)}</title><style>${STYLE}</style>`,
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" ' +
      'orient="auto"><path d="M0 0L8 4L0 8z"/></marker>',
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

export function nodeMarkup(
  { id, kind, lines, isUnreachable }: DrawnNode,
  { x, y, width, height }: Box,
): string {
  const radius = kind === 'terminal' || kind === 'region' ? height / 2 : 4;
  const text = lines
    .map(
      (line, index) =>
        `<text x="${PADDING}" y="${(index + 1) * LINE_HEIGHT}">${escapeMarkup(line)}</text>`,
    )
    .join('');
  const place = at({ x: x - width / 2, y: y - height / 2 });
  return (
    `<g class="node ${kind}${isUnreachable ? ' unreachable' : ''}" data-node="${id}" ` +
    `transform="translate(${place})"><rect width="${width.toFixed(1)}" height="${height}" ` +
    `rx="${radius}"/>${text}</g>`
  );
}
