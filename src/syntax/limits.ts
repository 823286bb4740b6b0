// What happens when the input is too much: a typed error where there is no answer, a notice where there is a safe one.
import type { Node } from './ast.js';
import { ChariotError } from './errors.js';
import { lineOf, type Range } from './location.js';

/** In UTF-16 code units. The analysis of a longer file would not fit in Node's default heap. */
const MAX_SOURCE_LENGTH = 20_000_000;

/** Something that made the analysis report less, or a slice keep more, than it might have. */
export interface Notice extends Range {
  readonly kind: 'eval' | 'with' | 'budget';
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

/** Turns a stack overflow into a typed error. `within` is the code that was being worked on. */
export function withinLimits<Result>(
  filename: string | undefined,
  work: () => Result,
  within?: Node,
): Result {
  try {
    return work();
  } catch (error) {
    if (
      !(error instanceof Error && /call stack size|too much recursion/i.test(error.message)) ||
      error instanceof ChariotError
    )
      throw error;
    throw new ChariotError('limit', 'the code is nested too deeply to analyse', {
      filename,
      line: within && lineOf(within),
    });
  }
}
