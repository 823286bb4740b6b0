// Lays a drawing out in layers, and writes it as SVG. The shapes come from svg-shapes.ts.
import * as dagre from '@dagrejs/dagre';
import type { Drawing, DrawnEdge } from '../drawings/drawing.js';
import { escapeMarkup } from './markup.js';
import {
  at,
  MARGIN,
  nodeMarkup,
  sizeOf,
  svgDocument,
  widthOf,
  type Box,
  type Point,
} from './svg-shapes.js';

/** The layout takes more than linear time, and past this a picture shows little anyway. */
export const MAX_SVG_ELEMENTS = 1500;

const LOOP_SIZE = 22;

/**
 * Dependence graphs are shallow and bushy, and their labels are wide, so they read best from left
 * to right.
 */
export type Orientation = 'down' | 'right';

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
    nodes.map((node): [number, Box] => [node.id, { x: 0, y: 0, ...sizeOf(node) }]),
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
  return svgDocument(title, { left, top, width: right - left, height: bottom - top }, [
    ...edges.map((edge, index) => edgeMarkup(edge, paths[index])),
    ...nodes.map((node) => nodeMarkup(node, boxes.get(node.id)!)),
  ]);
}

/**
 * The layout leaves room for an edge from a node to itself, but the points that it gives do not
 * touch the node.
 */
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

/**
 * The line bends round the layout's points, from the middle of one segment to the middle of the
 * next.
 */
function edgeMarkup({ label, isDashed }: DrawnEdge, { points, x, y }: Route): string {
  const curves = points.slice(1, -1).map((point, index) => {
    const next = points[index + 2];
    return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  const text =
    label &&
    `<text x="${x.toFixed(1)}" y="${(y + 4).toFixed(1)}" text-anchor="middle">${escapeMarkup(label)}</text>`;
  return (
    `<g class="edge${isDashed ? ' dashed' : ''}"><path d="M${at(points[0])}${curves.join('')}L` +
    `${at(points.at(-1)!)}" marker-end="url(#arrow)"/>${text}</g>`
  );
}
