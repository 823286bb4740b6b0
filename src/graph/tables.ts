// Typed arrays for the many small graphs of a program. V8 keeps one of up to 64 bytes on its heap
// and gives a larger one a buffer of its own, which costs thirty times as much. So those of
// middling size share buffers.
import { NONE } from './ids.js';

const ON_HEAP_BYTES = 64;
/** Small, since one table in use keeps its whole buffer alive. */
const BUFFER_BYTES = 16_384;

let buffer = new ArrayBuffer(0);
let used = 0;

const isMiddling = (bytes: number): boolean => bytes > ON_HEAP_BYTES && bytes <= BUFFER_BYTES / 4;

/** The offset of that many unused bytes in `buffer`, which it may replace. */
function reserve(bytes: number): number {
  if (used + bytes > buffer.byteLength) {
    buffer = new ArrayBuffer(BUFFER_BYTES);
    used = 0;
  }
  const offset = used;
  used += (bytes + 3) & ~3;
  return offset;
}

/** All 0. */
export function intTable(length: number): Int32Array {
  if (!isMiddling(4 * length)) return new Int32Array(length);
  const offset = reserve(4 * length);
  return new Int32Array(buffer, offset, length);
}

/** All 0. */
export function flagTable(length: number): Uint8Array {
  if (!isMiddling(length)) return new Uint8Array(length);
  const offset = reserve(length);
  return new Uint8Array(buffer, offset, length);
}

/** All NONE. */
export function idTable(length: number): Int32Array {
  const table = intTable(length);
  for (let index = 0; index < length; index++) table[index] = NONE;
  return table;
}

export function copyOf(numbers: ArrayLike<number>): Int32Array {
  const table = intTable(numbers.length);
  for (let index = 0; index < table.length; index++) table[index] = numbers[index];
  return table;
}
