// Hashes by which texts and plain data are told apart.
import { createHash } from 'node:crypto';

/**
 * The heading must hold no line break, or two different inputs could give the same text to hash.
 */
export function hashOf(heading: string, content: string | Uint8Array): string {
  return createHash('sha256').update(`${heading}\n`).update(content).digest('base64');
}

/** Equal data has equal hashes however its parts are shared, unlike in V8's own format. */
export function hashOfData(data: unknown): string {
  return hashOf('data', JSON.stringify(data, spelledOut));
}

/** JSON would lose or confuse these. */
function spelledOut(_key: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  if (Object.is(value, -0)) return { number: '-0' };
  if (typeof value === 'number' && !Number.isFinite(value)) return { number: String(value) };
  if (typeof value === 'bigint') return { bigint: String(value) };
  return value === undefined ? { undefined: true } : value;
}
