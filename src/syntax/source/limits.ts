// What happens when the input is too much: a typed error where there is no answer, a notice where
// there is a safe one.
import type { Node } from '../tree/ast.js';
import { childrenOf } from '../tree/children.js';
import { lineOf, type Range } from '../tree/location.js';
import { ChariotError, TOO_DEEP } from './errors.js';

/** In UTF-16 code units. The analysis of a longer file would not fit in Node's default heap. */
const MAX_SOURCE_LENGTH = 20_000_000;

/** Something that made the analysis report less, or a slice keep more, than it might have. */
export interface Notice extends Range {
  readonly kind:
    'eval' | 'with' | 'budget' | 'unknown-module' | 'computed-module' | 'cost' | 'never-runs';
  readonly message: string;
}

export function checkSize(source: string | undefined, filename: string | undefined): void {
  if (source === undefined || source.length <= MAX_SOURCE_LENGTH) return;
  throw new ChariotError(
    'limit',
    `the file has ${source.length} characters, and the limit is ${MAX_SOURCE_LENGTH}`,
    { filename },
  );
}

/** Every stated limit on nesting lies deeper than this, in levels of the AST. */
const SHALLOW_DEPTH = 250;

export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/i.test(error.message);
}

function isDeep(root: Node): boolean {
  let level = [root];
  for (let depth = 0; depth < SHALLOW_DEPTH && level.length > 0; depth++)
    level = level.flatMap(childrenOf);
  return level.length > 0;
}

/**
 * Turns a stack overflow into a typed error. `within` is the code that is worked on, once it is
 * parsed.
 * If that code is shallow, the overflow is a fault of ours, and is left as it is.
 */
export function withinLimits<Result>(
  filename: string | undefined,
  within: Node | null,
  work: () => Result,
): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof ChariotError || !isStackOverflow(error) || (within && !isDeep(within)))
      throw error;
    throw new ChariotError('limit', TOO_DEEP, {
      filename,
      line: within && within.type !== 'Program' ? lineOf(within) : undefined,
    });
  }
}
