import { printable } from '../render/terminal.js';
import { ChariotError } from '../syntax/errors.js';
import { UsageError } from './usage-error.js';

/** Bad input gets one line. Anything else is a bug of ours, and keeps its stack. */
export function reportError(error: unknown): void {
  const isExpected = error instanceof ChariotError || error instanceof UsageError;
  process.stderr.write(printable(`chariot: ${isExpected ? error.message : String((error as Error).stack ?? error)}\n`));
  process.exitCode = 2;
}
