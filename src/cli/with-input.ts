import type { Analysis } from '../index.js';
import { describeError } from './errors.js';
import { analyzeInput, readInput, type Input, type InputOptions } from './input.js';
import { hasColor } from './output.js';

/** Each slice of the analysis then trusts these functions, unless it is given its own. */
function trusting(analysis: Analysis, pure: readonly string[] | undefined): Analysis {
  if (!pure) return analysis;
  const slice = analysis.slice.bind(analysis);
  analysis.slice = (criteria, options) => slice(criteria, { pure, ...options });
  return analysis;
}

/** Runs a command on one file, and reports what goes wrong with the file at hand. */
export async function withInput(
  path: string,
  options: InputOptions & { readonly pure?: readonly string[] },
  run: (analysis: Analysis, input: Input) => void | Promise<void>,
): Promise<void> {
  const input = readInput(path, options);
  try {
    await run(trusting(analyzeInput(input), options.pure), input);
  } catch (error) {
    process.stderr.write(describeError(error, hasColor(process.stderr), input));
    process.exitCode = 2;
  }
}
