import { graphlib, layout } from '@dagrejs/dagre';
import type { Drawing, DrawnEdge, DrawnNode } from '../drawings/drawing.js';
import { escapeMarkup } from './markup.js';

/** The layout takes more than linear time, and past this a picture shows little anyway. */
export const MAX_SVG_ELEMENTS = 1500;

const [CHARACTER_WIDTH, LINE_HEIGHT, PADDING] = [7.3, 16, 8];

// A page that embeds the picture can set these variables.
const STYLE = `.drawing{font:12px ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;background:var(--panel,#fff)}
.drawing text{fill:var(--text,#1f2328);white-space:pre}.drawing rect{fill:var(--surface,#f6f8fa);stroke:var(--muted,#59636e)}
.drawing .test rect{fill:var(--test,#fff4d6)}.drawing .unreachable{opacity:.45}.drawing marker path{fill:var(--muted,#59636e)}
.drawing .edge path{fill:none;stroke:var(--muted,#59636e)}.drawing .dashed path{stroke-dasharray:4 3}.drawing .edge text{font-size:11px;fill:var(--muted,#59636e)}`;

interface Point {
  x: number;
  y: number;
}

interface Box extends Point {
  width: number;
  height: number;
}

const widthOf = (text: string): number => [...text].reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0) * CHARACTER_WIDTH;
const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

export function renderSvg({ title, nodes, edges }: Drawing): string {
  const graph = new graphlib.Graph({ multigraph: true });
  const page = { nodesep: 24, ranksep: 30, marginx: 12, marginy: 12, width: 0, height: 0 };
  graph.setGraph(page);
  const boxes = nodes.map(({ id, lines }) => {
    const box = { x: 0, y: 0, width: Math.max(...lines.map(widthOf)) + 2 * PADDING, height: lines.length * LINE_HEIGHT + PADDING };
    graph.setNode(String(id), box);
    return box;
  });
  const routes = edges.map(({ from, to, label }, index) => {
    const route = { x: 0, y: 0, points: [] as Point[], width: widthOf(label), height: label ? 12 : 0, labelpos: 'r', labeloffset: 4 };
    graph.setEdge(String(from), String(to), route, String(index));
    return route;
  });
  layout(graph);

  const [width, height] = [page.width, page.height].map(Math.ceil);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="drawing" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${escapeMarkup(title)}</title><style>${STYLE}</style>`,
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>',
    ...edges.map((edge, index) => edgeMarkup(edge, routes[index])),
    ...nodes.map((node, index) => nodeMarkup(node, boxes[index])),
    '</svg>\n',
  ].join('\n');
}

function nodeMarkup({ id, kind, lines, isUnreachable }: DrawnNode, { x, y, width, height }: Box): string {
  const radius = kind === 'terminal' || kind === 'region' ? height / 2 : 4;
  const text = lines.map((line, index) => `<text x="${PADDING}" y="${(index + 1) * LINE_HEIGHT}">${escapeMarkup(line)}</text>`).join('');
  const place = at({ x: x - width / 2, y: y - height / 2 });
  return `<g class="node ${kind}${isUnreachable ? ' unreachable' : ''}" data-node="${id}" transform="translate(${place})"><rect width="${width.toFixed(1)}" height="${height}" rx="${radius}"/>${text}</g>`;
}

/** The line bends round the layout's points, from the middle of one segment to the middle of the next. */
function edgeMarkup({ label, isDashed }: DrawnEdge, { points, x, y }: Point & { points: Point[] }): string {
  const curves = points.slice(1, -1).map((point, index) => {
    const next = points[index + 2];
    return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  const text = label && `<text x="${x.toFixed(1)}" y="${(y + 4).toFixed(1)}" text-anchor="middle">${escapeMarkup(label)}</text>`;
  return `<g class="edge${isDashed ? ' dashed' : ''}"><path d="M${at(points[0])}${curves.join('')}L${at(points.at(-1)!)}" marker-end="url(#arrow)"/>${text}</g>`;
}
