// A slice that keeps nearly all of its file tells the reader nothing, so it says why, and what to
// try.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { extentOf, keptShareOf } from '../../render/extent.js';
import { targetsOf, type Criterion } from '../../slice/graph/seeds.js';
import type { Slice } from '../../slice/print/result.js';
import type { Input } from '../../syntax/source/input.js';
import { lineOf } from '../../syntax/tree/location.js';
import { formatPosition } from '../shell/location.js';
import { warn } from './slice-report.js';

const LARGE_SHARE = 0.9;
/** It is no surprise that all of a shorter file matters, unless a guess made it so. */
const MIN_CODE_LINES = 10;

export function warnIfLarge(
  file: LoweredFile,
  slice: Slice,
  { name }: Input,
  { path, criterion }: { path: string; criterion: Criterion },
): void {
  const share = keptShareOf(file, slice);
  if (share <= LARGE_SHARE) return;
  const cause = slice.mainCause();
  if (!cause && extentOf(file, slice).codeLines.length < MIN_CODE_LINES) return;
  const [culprit] = cause ? [cause] : slice.notices;
  const size = `the slice keeps ${Math.floor(share * 100)}% of the file's code`;
  warn(
    culprit
      ? `${name}:${culprit.line}: ${size}: ${culprit.message}`
      : `${name}: ${size}: the criterion really uses that much`,
  );
  const location = quoted(`${path}:${positionOf(file, criterion)}`);
  warn(`for a closer view, which trusts ordinary code, try: chariot focus ${location}`);
}

/** An export goes by the line that declares it. */
function positionOf(file: LoweredFile, criterion: Criterion): string {
  if ('line' in criterion) return formatPosition(criterion);
  const [{ ast, variable }] = targetsOf(file, criterion);
  return String(lineOf(variable?.declaration ?? ast));
}

/** So that it can be pasted into a shell. */
function quoted(argument: string): string {
  if (/^[\p{L}\p{N}_@+:./-]+$/u.test(argument)) return argument;
  return process.platform === 'win32' ? `"${argument}"` : `'${argument.replaceAll("'", "'\\''")}'`;
}
