// Turns an error into the text that the command prints.
import { UsageError } from '../../files/usage-error.js';
import { GraphLimitError } from '../../graph/validation.js';
import { Frames, paintFor } from '../../render/frames.js';
import { printable } from '../../render/terminal.js';
import { ChariotError } from '../../syntax/source/errors.js';

/**
 * Bad input gets one line, and a syntax error a frame too. Anything else is a bug of ours, and
 * keeps its stack.
 */
export function describeError(
  error: unknown,
  hasColor: boolean,
  file?: { name: string; source?: string | undefined },
): string {
  const isLocated = error instanceof ChariotError || error instanceof UsageError;
  const cause =
    isLocated || error instanceof GraphLimitError
      ? error.message
      : `internal error: ${(error as Error).stack ?? String(error)}`;
  const headline = printable(`chariot: ${isLocated || !file ? '' : `${file.name}: `}${cause}\n`);
  const isFramed =
    error instanceof ChariotError && error.code === 'syntax' && file?.source !== undefined;
  return isFramed
    ? headline + new Frames(file.source!, paintFor(hasColor)).ofPlace(error.line!, error.column!)
    : headline;
}
