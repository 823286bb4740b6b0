import type { Criterion, Slice } from '../../index.js';
import { paintFor } from '../../render/frames.js';
import { renderChain, renderDimmed } from '../../render/slices.js';
import { printable, toJson } from '../../render/terminal.js';
import type { Input, InputOptions } from '../input.js';
import { parseLocation, parsePosition } from '../location.js';
import { emit, hasColor, isStandardOutput, refuseToOverwrite } from '../output.js';
import { UsageError } from '../usage-error.js';
import { withInput } from '../with-input.js';

export interface SliceOptions extends InputOptions {
  readonly line?: string[];
  readonly variable?: string;
  readonly export?: string[];
  readonly to?: string[];
  readonly forward?: boolean;
  readonly weak?: boolean;
  readonly keepLines?: boolean;
  readonly pure?: string[];
  readonly pureReads?: boolean;
  readonly why?: string;
  readonly format?: 'code' | 'json' | 'dim';
  readonly output?: string;
}

export async function slice(locations: string[], options: SliceOptions): Promise<void> {
  const { path, criteria } = criteriaOf(locations, options);
  const { to, forward, weak, keepLines, pure, pureReads, output } = options;
  refuseToOverwrite(output, path);
  await withInput(path, options, (analysis, input) => {
    const settings = { kind: weak ? 'weak' : 'classical', keepLines, pure, pureReads } as const;
    const result = to
      ? analysis.chop(criteria, to.map(parsePosition), settings)
      : analysis.slice(criteria, { ...settings, direction: forward ? 'forward' : 'backward' });
    for (const { line, message } of result.notices)
      process.stderr.write(printable(`chariot: ${input.name}:${line}: ${message}\n`));
    emit(render(result, input, options), output);
  });
}

function criteriaOf(
  locations: readonly string[],
  { line = [], variable, export: names = [] }: SliceOptions,
): { path: string; criteria: Criterion[] } {
  const parsed = locations.map(parseLocation);
  const [{ path }] = parsed;
  const other = parsed.find((each) => each.path !== path);
  if (other) throw new UsageError(`a slice is of one file; got ${path} and ${other.path}`);
  const positions = [
    ...parsed.flatMap(({ position }) => position ?? []),
    ...line.map(parsePosition),
  ];
  if (positions.length === 0 && (variable !== undefined || names.length === 0))
    throw new UsageError(`say where to slice: ${path}:LINE, --line or --export`);
  return {
    path,
    criteria: [
      ...positions.map((position) => ({ ...position, variable: position.variable ?? variable })),
      ...names.map((name) => ({ export: name })),
    ],
  };
}

function render(
  result: Slice,
  { name, source }: Input,
  { format = 'code', why, output, forward, to }: SliceOptions,
): string {
  const isOnScreen = isStandardOutput(output) && process.stdout.isTTY;
  const paint = paintFor(isStandardOutput(output) && hasColor(process.stdout));
  if (why !== undefined) {
    const chain = result.why(parsePosition(why).line);
    if (format === 'json') return toJson(chain);
    return chain.length > 0
      ? renderChain(source, chain, forward || to ? 'forward' : 'backward', paint)
      : printable(`${name}:${why} is not in the slice.\n`);
  }
  const { code, lines, ranges, notices } = result;
  if (format === 'json') return toJson({ code, lines, ranges, notices, map: result.map });
  if (format === 'dim') return renderDimmed(source, result, paint);
  // Into a file or a pipe, the slice has to stay exactly the program that it is.
  return isOnScreen ? printable(code) : code;
}
