// Why a value is what it is. Each guard and assignment behind it is set aside in turn, and those
// that the conclusion cannot do without are its proof.
import { ANYTHING, includes, type Value } from '../../domain/value.js';
import type { Cell } from './cell.js';
import { evaluate } from './transfer.js';

/** Cells beyond this many are taken at their computed value. */
const MAX_CELLS = 60;

/**
 * The facts, writes, given values and calls that make `holds` true of the cell's value, nearest
 * first.
 */
export function proofOf(root: Cell, holds: (value: Value) => boolean): Cell[] {
  const inspected = nearestCells(root);
  const ignored = new Set<Cell>();
  let premises = new Set<Cell>();

  const conclude = (): boolean => {
    const values = new Map<Cell, Value>();
    premises = new Set();
    const valueOf = (cell: Cell): Value => {
      let value = values.get(cell);
      if (!value) values.set(cell, (value = recompute(cell)));
      return value;
    };
    const recompute = (cell: Cell): Value => {
      const isLeaf = cell.kind === 'merge' || cell.kind === 'given' || !inspected.has(cell);
      const earlier = cell.fact && inspected.has(cell) ? valueOf(cell.fact) : ANYTHING;
      if (ignored.has(cell)) return earlier;
      if (isLeaf || cell.kind === 'fact' || cell.kind === 'write' || cell.formula?.source)
        premises.add(cell);
      return isLeaf ? cell.value : evaluate(cell, cell.inputs.map(valueOf), earlier);
    };
    const value = valueOf(root);
    return value.classes !== 0 && holds(value);
  };

  conclude();
  // Guards are set aside first. Where either would do, an assignment is the clearer reason.
  const isGuard = ({ kind, binding }: Cell): number =>
    Number(kind === 'fact' || (kind === 'merge' && !binding));
  for (const premise of [...premises].sort((a, b) => isGuard(b) - isGuard(a) || b.node - a.node)) {
    ignored.add(premise);
    if (!conclude()) ignored.delete(premise);
  }
  conclude();
  return [...new Set([...premises].flatMap(sourcesOf))];
}

function nearestCells(root: Cell): Set<Cell> {
  const cells = new Set([root]);
  for (const cell of cells) {
    if (cells.size > MAX_CELLS) break;
    if (cell.fact) cells.add(cell.fact);
    if (cell.kind === 'merge') continue;
    for (const input of cell.inputs) cells.add(input);
  }
  return cells;
}

/** A merge stands for the writes that reach it, or for the facts that narrow them on the way. */
function sourcesOf(premise: Cell): Cell[] {
  const sources: Cell[] = [];
  const seen = new Set([premise]);
  for (const cell of seen) {
    if (seen.size > MAX_CELLS && sources.length > 0) break;
    const isCarrier =
      cell.kind === 'merge' ||
      cell.kind === 'use' ||
      (cell.step?.op === 'write' && cell.step.detail.kind === 'temporary');
    if (cell !== premise && cell.kind === 'step' && cell.fact) seen.add(cell.fact);
    else if (!isCarrier) sources.push(cell);
    else if (cell.fact && cell.kind === 'use' && !includes(cell.value, cell.inputs[0].value))
      seen.add(cell.fact);
    else for (const input of cell.inputs) if (input.value.classes !== 0) seen.add(input);
  }
  return sources;
}
