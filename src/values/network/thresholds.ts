// Widening with thresholds. A number that grows round a loop often stops at a constant of that
// loop, as `n = (n + 1) % 5` stops at 4. Trying those constants before infinity finds such a bound.
// They are only guesses: propagation goes on until nothing grows, so a wrong one costs time alone.
import type { Cell } from './cell.js';

/** The search for constants looks at no more cells than this. */
const MAX_CELLS = 48;

/**
 * The bounds worth trying for a merge, from the constants that its value is computed from or
 * compared with.
 */
export function thresholdsOf(merge: Cell): number[] {
  const thresholds: number[] = [];
  const cells = new Set([merge]);
  for (const { value, inputs, fact } of cells) {
    if (value.min === value.max) {
      // `% c` and `< c` stop one short of c, and a remainder may have either sign.
      const size = Math.abs(value.min);
      thresholds.push(size, size - 1, -size, 1 - size);
      continue;
    }
    for (const input of inputs) if (cells.size < MAX_CELLS) cells.add(input);
    if (fact && cells.size < MAX_CELLS) cells.add(fact);
  }
  return thresholds;
}
