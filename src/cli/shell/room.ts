// When work goes to a worker thread. A full heap ends the whole process on the main thread, but
// only the thread in a worker. A worker also has four times the stack.
import { statSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { standardInput, STDIN } from '../../files/read-source.js';
import { ChariotError } from '../../syntax/source/errors.js';

/** An upper bound on the bytes of heap that one byte of minified code needs. */
const HEAP_PER_BYTE = { findings: 1000, slice: 5000 };

export const WORKER_LIMITS = { stackSizeMb: 4 };

/** In bytes. A pipe has no known size and can be read only once, so it counts as infinite. */
export function sizeOf(path: string): number {
  try {
    if (path === STDIN) return standardInput().length;
    const stats = statSync(path);
    return stats.isFIFO() ? Infinity : stats.size;
  } catch {
    // Reading it will say what is wrong.
    return 0;
  }
}

/** The size up to which a file cannot fill the heap. */
export function safeSizeFor(work: keyof typeof HEAP_PER_BYTE): number {
  return getHeapStatistics().heap_size_limit / HEAP_PER_BYTE[work];
}

/** What to tell the user of a worker that has died. */
export function causeOfDeath(error: unknown, filename: string): unknown {
  if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') return error;
  const reason = 'out of memory; NODE_OPTIONS=--max-old-space-size=MB allows more';
  return new ChariotError('limit', reason, { filename });
}
