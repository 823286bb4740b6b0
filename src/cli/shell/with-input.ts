// Reading the input and reporting errors, for the commands that take one file.
import { isMainThread } from 'node:worker_threads';
import { Analysis } from '../../api/analysis.js';
import { packageTypeOf, readInput, type InputOptions } from '../../files/read-input.js';
import { printable } from '../../render/terminal.js';
import { isTooDeep } from '../../syntax/source/errors.js';
import { parseInput, type Input } from '../../syntax/source/input.js';
import { describeError } from './errors.js';
import { hasColor } from './output.js';

/** Runs a command on one file, and reports what goes wrong with the file at hand. */
export async function withInput(
  path: string,
  options: InputOptions,
  run: (analysis: Analysis, input: Input) => void | Promise<void>,
): Promise<void> {
  const input = readInput(path, options);
  try {
    await run(new Analysis(parseInput(input)), input);
  } catch (error) {
    // A worker, with its larger stack, gets the next try.
    if (isMainThread && isTooDeep(error)) throw error;
    process.stderr.write(describeError(error, hasColor(process.stderr), input));
    process.exitCode = 2;
  }
  const { problem } = packageTypeOf(path, options);
  if (problem) process.stderr.write(printable(`chariot: ${problem}\n`));
}
