// The hashes by which the cache tells whether a stored result is still valid.
import { createHash } from 'node:crypto';
import type { FindingOptions } from '../../api/options.js';
import type { Input } from '../../syntax/source/input.js';
import type { CheckJob } from './check-file.js';

/**
 * The heading must hold no line break, or two different inputs could give the same text to hash.
 */
export function hashOf(heading: string, text: string): string {
  return createHash('sha256').update(`${heading}\n`).update(text).digest('base64');
}

/** Stands for all that the result of one file depends on, but for the program's own version. */
export function fingerprintOf(
  { source, ...kind }: Input,
  options: FindingOptions,
  { wantsFrames, hasColor }: CheckJob,
): string {
  return hashOf(JSON.stringify([kind, options, wantsFrames, hasColor]), source);
}
