// A dependence graph has too many edges for layers. Its statements stand in one column, in source
// order, with control on the left and data on the right. All edges from a node share one lane.
import { append } from '../collections/maps.js';
import { captionOf, type Drawing, type DrawnEdge, type DrawnNode } from '../drawings/drawing.js';
import { escapeMarkup } from './markup.js';
import { at, MARGIN, nodeMarkup, sizeOf, svgDocument, widthOf, type Box } from './svg-shapes.js';

const [PORT_HEIGHT, ROW_GAP, LANE_WIDTH, BEND, ARROW_ROOM] = [14, 10, 10, 5, 14];

/** Grey lines leave a little below the others, so as not to hide them. */
const UNSURE_DROP = 3;

type Side = 'control' | 'data';

interface Row {
  readonly node: DrawnNode;
  readonly box: Box;
  /** The captions that arrive on each side. Edges that say the same share an arrow. */
  readonly ports: Record<Side, string[]>;
}

const sideOf = ({ carries }: DrawnEdge): Side => (carries ? 'data' : 'control');
const bundleOf = ({ from, isThroughUnknownCode }: DrawnEdge): string =>
  `${from} ${isThroughUnknownCode}`;

export function renderColumn({ title, nodes, edges }: Drawing): string {
  const width = Math.max(...nodes.map((node) => sizeOf(node).width));
  const rows = rowsOf(nodes, edges, width);
  const ends = (edge: DrawnEdge): [number, number] => {
    const [from, to] = [rows.get(edge.from)!, rows.get(edge.to)!];
    const side = sideOf(edge);
    return [
      heightOfPort(from, side, from.ports[side].length) +
        (edge.isThroughUnknownCode ? UNSURE_DROP : 0),
      heightOfPort(to, side, to.ports[side].indexOf(captionOf(edge))),
    ];
  };
  const laneXs = new Map<DrawnEdge, number>();
  for (const side of ['control', 'data'] as const) {
    const onSide = edges.filter((edge) => sideOf(edge) === side);
    const captionRoom = Math.max(0, ...onSide.map((edge) => widthOf(captionOf(edge))));
    for (const [edge, lane] of lanesOf(onSide, ends)) {
      const distance = ARROW_ROOM + captionRoom + BEND + lane * LANE_WIDTH;
      laneXs.set(edge, side === 'data' ? width + distance : -distance);
    }
  }

  const captioned = new Set<string>();
  const edgeMarkup = (edge: DrawnEdge): string => {
    const [start, end] = ends(edge);
    const caption = captionOf(edge);
    const isData = sideOf(edge) === 'data';
    const port = `${isData} ${end}`;
    const place = isData
      ? `x="${(width + ARROW_ROOM).toFixed(1)}"`
      : `x="${-ARROW_ROOM}" text-anchor="end"`;
    const text =
      caption && !captioned.has(port)
        ? `<text ${place} y="${(end - 3).toFixed(1)}" class="bare">${escapeMarkup(caption)}</text>`
        : '';
    captioned.add(port);
    const look = edge.isThroughUnknownCode ? ' unsure' : isData ? ' data' : '';
    const path = pathOf(isData ? width : 0, laneXs.get(edge)!, start, end);
    return `<g class="edge${look}"><path d="${path}" marker-end="url(#arrow)"/>${text}</g>`;
  };
  const left = Math.floor(Math.min(0, ...laneXs.values())) - MARGIN;
  const right = Math.ceil(Math.max(width, ...laneXs.values())) + MARGIN;
  const { box: last } = [...rows.values()].at(-1)!;
  const height = Math.ceil(last.y + last.height / 2) + MARGIN;
  return svgDocument(title, { left, top: 0, width: right - left, height }, [
    ...edges.map(edgeMarkup),
    ...[...rows.values()].map(({ node, box }) => nodeMarkup(node, box)),
  ]);
}

function rowsOf(
  nodes: readonly DrawnNode[],
  edges: readonly DrawnEdge[],
  width: number,
): Map<number, Row> {
  const arriving = new Map<number, DrawnEdge[]>();
  for (const edge of sureFirst(edges)) append(arriving, edge.to, edge);
  // The entry comes first, and other nodes with no source last.
  const startOf = (node: DrawnNode): number =>
    node === nodes[0] ? -1 : (node.ranges[0]?.start ?? Number.MAX_SAFE_INTEGER);
  const rows = new Map<number, Row>();
  let top = MARGIN;
  for (const node of nodes.toSorted((a, b) => startOf(a) - startOf(b))) {
    const captionsOn = (side: Side): string[] => [
      ...new Set(
        arriving
          .get(node.id)
          ?.filter((edge) => sideOf(edge) === side)
          .map(captionOf),
      ),
    ];
    const ports = { control: captionsOn('control'), data: captionsOn('data') };
    const portCount = Math.max(ports.control.length, ports.data.length) + 1;
    const height = Math.max(sizeOf(node).height, portCount * PORT_HEIGHT);
    rows.set(node.id, { node, ports, box: { x: width / 2, y: top + height / 2, width, height } });
    top += height + ROW_GAP;
  }
  return rows;
}

function sureFirst(edges: readonly DrawnEdge[]): DrawnEdge[] {
  const rank = ({ isThroughUnknownCode }: DrawnEdge): number => (isThroughUnknownCode ? 1 : 0);
  return edges.toSorted((a, b) => rank(a) - rank(b));
}

/** Edges leave by one more port, below those by which they arrive. */
function heightOfPort({ box, ports }: Row, side: Side, index: number): number {
  return box.y + box.height * ((index + 0.5) / (ports[side].length + 1) - 0.5);
}

/** Short bundles take the inner lanes, and bundles that do not overlap share one. */
function lanesOf(
  edges: readonly DrawnEdge[],
  ends: (edge: DrawnEdge) => [number, number],
): Map<DrawnEdge, number> {
  const bundles = new Map<string, DrawnEdge[]>();
  for (const edge of edges) append(bundles, bundleOf(edge), edge);
  const spans = [...bundles.values()].map((members) => {
    const heights = members.flatMap(ends);
    const isUnsure = members[0].isThroughUnknownCode ? 1 : 0;
    return { members, isUnsure, top: Math.min(...heights), bottom: Math.max(...heights) };
  });
  spans.sort((a, b) => a.isUnsure - b.isUnsure || a.bottom - a.top - (b.bottom - b.top));
  const lanes: (typeof spans)[] = [];
  const laneOf = new Map<DrawnEdge, number>();
  for (const span of spans) {
    const free = lanes.findIndex((lane) =>
      lane.every(({ top, bottom }) => bottom < span.top || span.bottom < top),
    );
    const lane = free < 0 ? lanes.push([]) - 1 : free;
    lanes[lane].push(span);
    for (const edge of span.members) laneOf.set(edge, lane);
  }
  return laneOf;
}

/** Out to the lane, along it, and back. */
function pathOf(side: number, lane: number, start: number, end: number): string {
  const inner = lane - Math.sign(lane - side) * BEND;
  const bend = Math.sign(end - start) * Math.min(BEND, Math.abs(end - start) / 2);
  const point = (x: number, y: number): string => at({ x, y });
  return [
    `M${point(side, start)}L${point(inner, start)}`,
    `Q${point(lane, start)} ${point(lane, start + bend)}L${point(lane, end - bend)}`,
    `Q${point(lane, end)} ${point(inner, end)}L${point(side, end)}`,
  ].join('');
}
