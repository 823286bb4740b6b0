// What the arguments of `slice --program` ask for.
import type { Span } from '../../cursor/line-range.js';
import { STDIN } from '../../files/read-source.js';
import { UsageError } from '../../files/usage-error.js';
import { parseLocation, parseSpan, parseSpanLocation } from '../shell/location.js';
import type { SliceOptions } from './slice.js';

export type RequestedCriterion = (Span & { readonly file: string }) | { readonly effects: true };

export interface ProgramRequest {
  readonly entries: readonly string[];
  readonly criteria: readonly RequestedCriterion[];
  readonly why: { readonly file: string; readonly line: number } | null;
}

export function programRequestOf(
  locations: readonly string[],
  options: SliceOptions,
): ProgramRequest {
  refuseConflicts(options);
  const { line = [], variable, entry, effects, unused, why } = options;
  const parsed = locations.map(parseSpanLocation);
  const first = parsed[0]?.path ?? entry![0];
  // A file that is named with no position can only be meant as an entry.
  const bare = parsed.filter(({ span }, index) => !span && (index > 0 || line.length === 0));
  const entries = [...(entry ?? [first]), ...bare.map(({ path }) => path)];
  if ([first, ...entries].includes(STDIN))
    throw new UsageError('--program reads files, so it cannot take standard input');

  const criteria: RequestedCriterion[] = [
    ...parsed,
    ...line.map((text) => ({ path: first, span: parseSpan(text) })),
  ].flatMap(({ path, span }) =>
    span ? { file: path, ...span, variable: span.variable ?? variable } : [],
  );
  if (effects || (unused && criteria.length === 0)) criteria.push({ effects: true });
  if (criteria.length === 0)
    throw new UsageError(`say where to slice: ${first}:LINE, --line or --effects`);
  return { entries, criteria, why: why === undefined ? null : lineToExplain(why, first) };
}

function lineToExplain(text: string, defaultFile: string): ProgramRequest['why'] {
  const { path, position } = parseLocation(
    /^\d+(?:[:-]\d+)?$/.test(text) ? `${defaultFile}:${text}` : text,
  );
  if (!position) throw new UsageError(`--why takes FILE:LINE; got "${text}"`);
  return { file: path, line: position.line };
}

function refuseConflicts(options: SliceOptions): void {
  const { format, forward, effects, unused, why, output } = options;
  const forOneFile = {
    '--export': options.export,
    '--to': options.to,
    '--scope': options.scope,
    '--modular': options.modular,
    '--source-type': options.sourceType,
    '--stdin-filename': options.stdinFilename,
    '--format dim': format === 'dim',
  };
  const [given] = Object.entries(forOneFile).find(([, value]) => value) ?? [];
  if (given) throw new UsageError(`${given} cannot be used with --program`);
  if (forward && (effects || unused))
    throw new UsageError(`--forward cannot be used with ${effects ? '--effects' : '--unused'}`);
  if (unused && why !== undefined) throw new UsageError('--why cannot be used with --unused');
  if (output === STDIN || output === '')
    throw new UsageError('with --program, --output takes a folder');
}
