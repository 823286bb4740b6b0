// The hash by which the cache tells whether a stored result is still valid.
import { hashOf, hashOfData } from '../../files/hash.js';
import type { Input } from '../../syntax/source/input.js';
import type { CheckJob, CheckTask } from './check-file.js';

/** Stands for all that the result of one file depends on, but for the program's own version. */
export function fingerprintOf(
  { source, ...kind }: Input,
  { options, links }: CheckTask,
  { wantsFrames, hasColor }: CheckJob,
): string {
  const linked = links ? hashOfData(links) : null;
  return hashOf(JSON.stringify([kind, options, linked, wantsFrames, hasColor]), source);
}
