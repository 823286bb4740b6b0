// `chariot slice` for one file: turns the arguments into criteria, and prints the slice.
import { positionsIn, type Span } from '../../cursor/line-range.js';
import type { InputOptions } from '../../files/read-input.js';
import { UsageError } from '../../files/usage-error.js';
import { paintFor } from '../../render/frames.js';
import { renderDimmed } from '../../render/slices.js';
import { printable } from '../../render/terminal.js';
import type { Criterion } from '../../slice/graph/seeds.js';
import type { Slice } from '../../slice/print/result.js';
import type { Input } from '../../syntax/source/input.js';
import { parseSpan, parseSpanLocation } from '../shell/location.js';
import { emit, hasColor, isStandardOutput, refuseToOverwrite } from '../shell/output.js';
import { withInput } from '../shell/with-input.js';
import { warnIfLarge } from './large-slice.js';
import { explanationOf, jsonOf, warnOfNotices } from './slice-report.js';

export interface SliceOptions extends InputOptions {
  readonly line?: string[];
  readonly variable?: string;
  readonly export?: string[];
  readonly to?: string[];
  readonly forward?: boolean;
  readonly scope?: 'file' | 'function';
  readonly modular?: boolean;
  readonly weak?: boolean;
  readonly keepLines?: boolean;
  readonly pure?: string[];
  readonly pureReads?: boolean;
  readonly why?: string;
  readonly format?: 'code' | 'json' | 'dim';
  readonly output?: string;
  readonly program?: boolean;
  readonly entry?: string[];
  readonly external?: string[];
  readonly effects?: boolean;
  readonly unused?: boolean;
  readonly trustSideEffects?: boolean;
  readonly browser?: boolean;
}

export async function slice(locations: string[], options: SliceOptions): Promise<void> {
  refuseProgramOptions(options);
  const { path, spans } = spansOf(locations, options);
  const sinks = options.to?.map(parseSpan);
  const { export: names = [], forward, weak, keepLines, pure, pureReads, output } = options;
  const { modular, scope = modular ? 'function' : 'file' } = options;
  if (modular && scope === 'file')
    throw new UsageError('--modular slices one function, so it cannot be used with --scope file');
  refuseToOverwrite(output, path);
  await withInput(path, options, (analysis, input) => {
    const kind = weak ? 'weak' : 'classical';
    const settings = { scope, modular, kind, keepLines, pure, pureReads } as const;
    const positionsOf = (span: Span): Criterion[] => positionsIn(analysis.file, span);
    const criteria = [...spans.flatMap(positionsOf), ...names.map((name) => ({ export: name }))];
    const result = sinks
      ? analysis.chop(criteria, sinks.flatMap(positionsOf), settings)
      : analysis.slice(criteria, { ...settings, direction: forward ? 'forward' : 'backward' });
    warnOfNotices(result, input);
    emit(render(result, input, { ...options, scope }), output);
    // The warning comes last, since a large slice would scroll it off the screen.
    if (scope === 'file' && !forward && !sinks)
      warnIfLarge(analysis.file, result, input, { path, criterion: criteria[0] });
  });
}

function refuseProgramOptions(options: SliceOptions): void {
  const given =
    (['entry', 'external', 'effects', 'unused', 'browser'] as const).find(
      (name) => options[name],
    ) ??
    (options.trustSideEffects === false && 'no-trust-side-effects');
  if (given) throw new UsageError(`--${given} needs --program`);
}

function spansOf(
  locations: readonly string[],
  { line = [], variable, export: names = [] }: SliceOptions,
): { path: string; spans: Span[] } {
  const parsed = locations.map(parseSpanLocation);
  const [{ path }] = parsed;
  const other = parsed.find((each) => each.path !== path);
  if (other) throw new UsageError(`a slice is of one file; got ${path} and ${other.path}`);
  const spans = [...parsed.flatMap(({ span }) => span ?? []), ...line.map(parseSpan)];
  if (spans.length === 0 && (variable !== undefined || names.length === 0))
    throw new UsageError(`say where to slice: ${path}:LINE, --line or --export`);
  return { path, spans: spans.map((span) => ({ ...span, variable: span.variable ?? variable })) };
}

function render(
  result: Slice,
  input: Input,
  { format = 'code', why, output, forward, to, scope }: SliceOptions,
): string {
  const isOnScreen = isStandardOutput(output) && process.stdout.isTTY;
  const paint = paintFor(isStandardOutput(output) && hasColor(process.stdout));
  if (why !== undefined) {
    const direction = forward || to ? 'forward' : 'backward';
    return explanationOf(result, input, { why, direction, isJson: format === 'json' }, paint);
  }
  if (format === 'json') return jsonOf(result);
  if (format === 'dim') return renderDimmed(input.source, result, paint);
  // A function's text stops at its closing brace.
  const isOpenEnded = scope === 'function' && /[^\n\r]$/.test(result.code);
  const code = isOpenEnded ? `${result.code}\n` : result.code;
  // Into a file or a pipe, the slice has to stay exactly the program that it is.
  return isOnScreen ? printable(code) : code;
}
