// What `slice` and `focus` print alike.
import type { Direction } from '../../cursor/focus.js';
import type { Paint } from '../../render/frames.js';
import { renderChain } from '../../render/slices.js';
import { printable, toJson } from '../../render/terminal.js';
import type { Slice } from '../../slice/print/result.js';
import type { Input } from '../../syntax/source/input.js';
import { parsePosition } from '../shell/location.js';

export function warn(message: string): void {
  process.stderr.write(printable(`chariot: ${message}\n`));
}

export function warnOfNotices({ notices }: Slice, { name }: Input): void {
  for (const { line, message } of notices) warn(`${name}:${line}: ${message}`);
}

export function jsonOf({ code, lines, ranges, extent, inputs, notices, map }: Slice): string {
  return toJson({ code, lines, ranges, extent, inputs, notices, map });
}

export interface WhyRequest {
  /** The line, as it was typed. */
  readonly why: string;
  readonly direction: Direction;
  readonly isJson: boolean;
}

export function explanationOf(
  slice: Slice,
  { name, source }: Input,
  { why, direction, isJson }: WhyRequest,
  paint: Paint,
): string {
  const { line } = parsePosition(why);
  const chain = slice.why(line);
  if (isJson) return toJson(chain);
  if (chain.length > 0) return renderChain(source, chain, direction, paint);
  const verdict = slice.lines.includes(line)
    ? 'belongs to code that is kept around it'
    : 'is not in the slice';
  return printable(`${name}:${why} ${verdict}.\n`);
}
