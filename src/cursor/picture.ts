// The graph of the function at a position, folded around it. It needs no DOM and does no I/O.
import type { Analysis } from '../api/analysis.js';
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { Position } from '../cfg/selection.js';
import { joinedBlocksOf } from '../drawings/blocks.js';
import { drawCdg, drawCfg } from '../drawings/draw.js';
import type { DrawnNode } from '../drawings/drawing.js';
import { folded } from '../drawings/folded.js';
import { foldsOf } from '../drawings/folds.js';
import type { DependenceKind } from '../graph/control-dependence.js';
import { renderSvg } from '../render/svg.js';
import { renderColumn } from '../render/svg-column.js';
import type { Body } from '../syntax/binding/scope.js';
import type { Node } from '../syntax/tree/ast.js';
import { bySourceOrder, endOf, lineOf, startOf, type Range } from '../syntax/tree/location.js';
import { headerAround, isAt, pointOf } from './headers.js';

/** Branches stand side by side, and the whole has to fit beside the code. */
const MAX_ROW_LENGTH = 40;

export interface PictureRequest {
  readonly position: Position;
  /** Control flow, the default, or control dependence. */
  readonly graph?: 'cfg' | 'cdg';
  readonly kind?: DependenceKind;
  /** The ids of the folds that were opened at this position, in order. */
  readonly opened?: readonly number[];
  /** The lines of a slice. Nodes with none of them fade. */
  readonly keptLines?: readonly number[] | undefined;
}

/** Plain data, so that it can be sent to a page. */
export interface Picture {
  readonly title: string;
  readonly svg: string;
  readonly nodes: readonly PictureNode[];
  /** The node to centre on: where the last fold was opened, or else the selection. */
  readonly centre: number;
}

export interface PictureNode {
  /** Its `data-node` in the SVG. */
  readonly id: number;
  readonly isFold: boolean;
  readonly isCurrent: boolean;
  readonly isFaded: boolean;
  /** All the source that it stands for. */
  readonly ranges: readonly Range[];
  /** The source of each of its rows of text, where that has any. */
  readonly rows: readonly (Range | null)[];
}

export function pictureOf({ file }: Analysis, request: PictureRequest): Picture {
  const { position, graph = 'cfg', kind = 'classical', opened = [], keptLines } = request;
  const { body, statement } = subjectAt(file, position);
  const blocks = joinedBlocksOf(file.source.source ?? '', file.cfgOf(body), statement);
  const current = statement ? nodesShowing(blocks.nodes, statement) : [];
  const whole = graph === 'cfg' ? drawCfg(blocks) : drawCdg(blocks, kind, 'plain');
  const drawing = folded(whole, foldsOf(blocks.graph, current, opened));
  const kept = keptLines && new Set(keptLines);
  const drawn = new Set(drawing.nodes.map(({ id }) => id));
  return {
    title: drawing.title,
    svg:
      graph === 'cfg'
        ? renderSvg({ ...drawing, nodes: drawing.nodes.map(narrowed) }, 'down')
        : renderColumn(drawing),
    nodes: drawing.nodes.map((node) => {
      const { id, ranges } = node;
      const isFold = node.kind === 'fold';
      return {
        id,
        isFold,
        isCurrent: current.includes(id),
        isFaded: !!kept && ranges.length > 0 && !ranges.some(({ line }) => kept.has(line)),
        ranges,
        rows: isFold ? [] : rowsOf(node),
      };
    }),
    centre: [...opened.slice(-1), ...current].find((id) => drawn.has(id)) ?? blocks.graph.start,
  };
}

/** A header stands for its function, and a place outside all statements for the top level. */
function subjectAt(file: LoweredFile, position: Position): { body: Body; statement?: Node } {
  const point = pointOf(file, position);
  const header = headerAround(file, point);
  if (header) return { body: header.body };
  const { line } = point;
  const statements = file
    .bodiesBetween(line, line)
    .flatMap((body) =>
      file
        .cfgOf(body)
        .stepsBetween(line, line)
        .filter(({ op, ast }) => op === 'statement' && ast.type !== 'BlockStatement')
        .map(({ ast }) => ({ body, statement: ast })),
    )
    .sort((a, b) => bySourceOrder(a.statement, b.statement));
  const starting = statements.find(({ statement }) => lineOf(statement) === line);
  return (
    (point.isExact ? undefined : starting) ??
    statements.findLast(({ statement }) => isAt(statement, point)) ??
    statements.at(-1) ?? { body: file.bodies[0] }
  );
}

/**
 * The nodes with the statement's first line. For one that shows nothing there, as `try {`, the next
 * node with any text.
 */
function nodesShowing(nodes: readonly DrawnNode[], statement: Node): number[] {
  const pieces = nodes
    .flatMap(({ id, ranges }) => ranges.map((range) => ({ id, ...range })))
    .filter(({ start }) => start >= startOf(statement))
    .sort((a, b) => a.start - b.start);
  const own = pieces.filter(
    ({ start, line }) => start < endOf(statement) && line === lineOf(statement),
  );
  return [...new Set((own.length > 0 ? own : pieces.slice(0, 1)).map(({ id }) => id))];
}

function narrowed(node: DrawnNode): DrawnNode {
  const lines = node.lines.map((text) => {
    const characters = [...text];
    return characters.length > MAX_ROW_LENGTH && node.kind !== 'fold'
      ? `${characters.slice(0, MAX_ROW_LENGTH - 1).join('')}…`
      : text;
  });
  return { ...node, lines };
}

/** In a node that is cut short, a row is known by the line number that it starts with. */
function rowsOf({ lines, ranges }: DrawnNode): (Range | null)[] {
  return lines.map((text, index) =>
    lines.length === ranges.length
      ? ranges[index]
      : (ranges.find(({ line }) => line === parseInt(text)) ?? null),
  );
}
