import * as dagre from '@dagrejs/dagre';
import type { Drawing, DrawnEdge, DrawnNode } from '../drawings/drawing.js';
import { escapeMarkup } from './markup.js';

/** The layout takes more than linear time, and past this a picture shows little anyway. */
export const MAX_SVG_ELEMENTS = 1500;

const [CHARACTER_WIDTH, LINE_HEIGHT, PADDING, MARGIN, LOOP_SIZE] = [7.3, 16, 8, 12, 22];

/** Dependence graphs are shallow and bushy, and their labels are wide, so they read best from left to right. */
export type Orientation = 'down' | 'right';

// A page that embeds the picture can set these variables.
const STYLE = `.drawing{font:12px ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace;background:var(--panel,#fff)}
.drawing text{fill:var(--text,#1f2328);white-space:pre}.drawing rect{fill:var(--surface,#f6f8fa);stroke:var(--muted,#59636e)}
.drawing .test rect{fill:var(--test,#fff4d6)}.drawing .unreachable{opacity:.45}.drawing marker path{fill:var(--muted,#59636e)}
.drawing .edge path{fill:none;stroke:var(--muted,#59636e)}.drawing .dashed path{stroke-dasharray:4 3}.drawing .edge text{font-size:11px;fill:var(--muted,#59636e);stroke:var(--panel,#fff);stroke-width:5;paint-order:stroke}`;

interface Point {
  x: number;
  y: number;
}

interface Box extends Point {
  width: number;
  height: number;
}

interface Route extends Box {
  points: Point[];
}

interface LayoutGraph {
  setGraph(settings: object): void;
  setNode(id: string, box: Box): void;
  setEdge(from: string, to: string, route: Route, name: string): void;
}

// The package's own declarations do not resolve under Node's module rules.
const { graphlib, layout } = dagre as unknown as {
  graphlib: { Graph: new (options: { multigraph: boolean }) => LayoutGraph };
  layout: (graph: LayoutGraph) => void;
};

const widthOf = (text: string): number =>
  [...text].reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0) * CHARACTER_WIDTH;
const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

export function renderSvg({ title, nodes, edges }: Drawing, orientation: Orientation): string {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({
    rankdir: orientation === 'down' ? 'TB' : 'LR',
    nodesep: orientation === 'down' ? 24 : 12,
    edgesep: 12,
    ranksep: 30,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  const boxes = new Map(
    nodes.map(({ id, lines }): [number, Box] => [
      id,
      {
        x: 0,
        y: 0,
        width: Math.max(...lines.map(widthOf)) + 2 * PADDING,
        height: lines.length * LINE_HEIGHT + PADDING,
      },
    ]),
  );
  for (const [id, box] of boxes) graph.setNode(String(id), box);
  const routes = edges.map(({ from, to, label }, index) => {
    const room = from === to ? LOOP_SIZE : 0;
    const route = {
      x: 0,
      y: 0,
      points: [] as Point[],
      width: widthOf(label) + room,
      height: Math.max(room, label ? 12 : 0),
      labelpos: 'c',
    };
    graph.setEdge(String(from), String(to), route, String(index));
    return route;
  });
  layout(graph);
  const paths = edges.map(({ from, to }, index) =>
    from === to ? loopAt(boxes.get(from)!, routes[index], orientation) : routes[index],
  );

  // The layout's own size leaves out the edges that swing wide of every node.
  const corners = [
    ...[...boxes.values(), ...paths].map(({ x, y, width, height }) => ({
      x: x + width / 2,
      y: y + height / 2,
    })),
    ...paths.flatMap(({ points }) => points),
  ];
  const points = paths.flatMap((path) => path.points);
  const [left, top] = (['x', 'y'] as const).map((axis) =>
    Math.floor(points.reduce((least, point) => Math.min(least, point[axis] - MARGIN), 0)),
  );
  const [right, bottom] = (['x', 'y'] as const).map(
    (axis) =>
      Math.ceil(corners.reduce((most, point) => Math.max(most, point[axis] || 0), 0)) + MARGIN,
  );
  const [width, height] = [right - left, bottom - top];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="drawing" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}" role="img">`,
    `<title>${escapeMarkup(title)}</title><style>${STYLE}</style>`,
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>',
    ...edges.map((edge, index) => edgeMarkup(edge, paths[index])),
    ...nodes.map((node) => nodeMarkup(node, boxes.get(node.id)!)),
    '</svg>\n',
  ].join('\n');
}

/** The layout leaves room for an edge from a node to itself, but the points that it gives do not touch the node. */
function loopAt(box: Box, { width, height }: Route, orientation: Orientation): Route {
  const point = (out: number, along: number): Point =>
    orientation === 'down'
      ? { x: box.x + box.width / 2 + out, y: box.y + along }
      : { x: box.x + along, y: box.y + box.height / 2 + out };
  const label =
    orientation === 'down'
      ? point(LOOP_SIZE / 2 + width / 2 + 2, 0)
      : point(LOOP_SIZE / 2, width / 2 + 6);
  return {
    ...label,
    width,
    height,
    points: [point(0, 6), point(LOOP_SIZE - 2, 14), point(LOOP_SIZE - 2, -14), point(0, -6)],
  };
}

function nodeMarkup(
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
  return `<g class="node ${kind}${isUnreachable ? ' unreachable' : ''}" data-node="${id}" transform="translate(${place})"><rect width="${width.toFixed(1)}" height="${height}" rx="${radius}"/>${text}</g>`;
}

/** The line bends round the layout's points, from the middle of one segment to the middle of the next. */
function edgeMarkup({ label, isDashed }: DrawnEdge, { points, x, y }: Route): string {
  const curves = points.slice(1, -1).map((point, index) => {
    const next = points[index + 2];
    return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  const text =
    label &&
    `<text x="${x.toFixed(1)}" y="${(y + 4).toFixed(1)}" text-anchor="middle">${escapeMarkup(label)}</text>`;
  return `<g class="edge${isDashed ? ' dashed' : ''}"><path d="M${at(points[0])}${curves.join('')}L${at(points.at(-1)!)}" marker-end="url(#arrow)"/>${text}</g>`;
}
