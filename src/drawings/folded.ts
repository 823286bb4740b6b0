// Puts one node in the place of each fold's blocks.
import { append } from '../collections/maps.js';
import type { NodeId } from '../graph/ids.js';
import type { Drawing, DrawnEdge, DrawnNode } from './drawing.js';

const MAX_STRETCHES = 3;

export function folded(
  { title, nodes, edges }: Drawing,
  folds: ReadonlyMap<NodeId, readonly NodeId[]>,
): Drawing {
  const foldOf = new Map([...folds].flatMap(([head, blocks]) => blocks.map((id) => [id, head])));
  const placeOf = (id: NodeId): NodeId => foldOf.get(id) ?? id;
  const members = new Map<NodeId, DrawnNode[]>();
  for (const node of nodes) append(members, placeOf(node.id), node);
  const stretches = stretchesOf(members);

  const parallel = new Map<string, DrawnEdge[]>();
  for (const edge of edges) {
    const [from, to] = [placeOf(edge.from), placeOf(edge.to)];
    if (!folds.has(from)) append(parallel, `${from} ${to} ${edge.label}`, { ...edge, to });
    else if (from !== to) append(parallel, `${from} ${to}`, { ...edge, from, to });
  }
  return {
    title,
    nodes: [...members].map(([id, held]) =>
      folds.has(id) ? nodeOfFold(id, held, stretches.get(id) ?? []) : held[0],
    ),
    edges: [...parallel.values()].map((alike) => {
      const [{ from, to, label }] = alike;
      // The outcome of a test means nothing while the test is out of sight.
      const isTelling =
        !folds.has(from) ||
        (/^(return|throw|exception|break|continue)$/.test(label) &&
          alike.every((edge) => edge.label === label));
      return {
        from,
        to,
        label: isTelling ? label : '',
        isDashed: alike.every((edge) => edge.isDashed),
      };
    }),
  };
}

/** The first and last lines of each run of source with no whole line of another node in it. */
function stretchesOf(members: ReadonlyMap<NodeId, DrawnNode[]>): Map<NodeId, [number, number][]> {
  const pieces = [...members]
    .flatMap(([id, held]) => held.flatMap(({ ranges }) => ranges.map((range) => ({ id, range }))))
    .sort((a, b) => a.range.start - b.range.start);
  const stretches = new Map<NodeId, [number, number][]>();
  pieces.forEach(({ id, range: { line, endLine } }, index) => {
    const last = stretches.get(id)?.at(-1);
    if (last && (pieces[index - 1].range.line <= last[1] || line <= last[1] + 1))
      last[1] = Math.max(last[1], endLine);
    else append(stretches, id, [line, endLine]);
  });
  return stretches;
}

function nodeOfFold(
  id: NodeId,
  held: readonly DrawnNode[],
  stretches: readonly [number, number][],
): DrawnNode {
  const spans = stretches.map(([first, last]) =>
    first === last ? `${first}` : `${first}–${last}`,
  );
  const shown =
    spans.length > MAX_STRETCHES
      ? [...spans.slice(0, MAX_STRETCHES - 1), '…', spans.at(-1)]
      : spans;
  const isOneLine = stretches.length === 1 && stretches[0][0] === stretches[0][1];
  const words =
    spans.length === 0
      ? `${held.length} blocks`
      : `${isOneLine ? 'line' : 'lines'} ${shown.join(', ')}`;
  return {
    id,
    kind: 'fold',
    lines: [`+ ${words}`],
    ranges: held.flatMap(({ ranges }) => ranges).sort((a, b) => a.start - b.start),
    ...(held.every(({ isUnreachable }) => isUnreachable) && { isUnreachable: true }),
  };
}
