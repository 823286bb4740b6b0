// Parses the positions and ranges that are typed on the command line, such as `a.js:12:total`.
import type { Position } from '../../cfg/selection.js';
import type { Span } from '../../cursor/line-range.js';
import { UsageError } from '../../files/usage-error.js';

const POSITION = /^([1-9]\d*)(?::([1-9]\d*))?(?::([\p{ID_Start}$_][\p{ID_Continue}$]*))?$/u;
const RANGE = /^([1-9]\d*)-([1-9]\d*)(?::([\p{ID_Start}$_][\p{ID_Continue}$]*))?$/u;
const LOCATION = /^(.+?):(\d+(?:-\d*)?(?::[^:/\\]*){0,2})$/s;

const isRange = (text: string): boolean => /^\d+-/.test(text);

/** LINE, LINE:COLUMN or LINE:VARIABLE. Columns count from 1 here, as editors show them. */
export function parsePosition(text: string): Position {
  if (isRange(text))
    throw new UsageError(
      `expected one line; got the range "${text}", which only slice and focus take as a criterion`,
    );
  const [, line, column, variable] = POSITION.exec(text) ?? [];
  if (!line)
    throw new UsageError(
      `expected LINE, LINE:COLUMN or LINE:VARIABLE, counting from 1; got "${text}"`,
    );
  return { line: Number(line), column: column ? Number(column) - 1 : undefined, variable };
}

/** A position, FIRST-LAST or FIRST-LAST:VARIABLE. */
export function parseSpan(text: string): Span {
  if (!isRange(text)) return parsePosition(text);
  const [, first, last, variable] = RANGE.exec(text) ?? [];
  if (!first)
    throw new UsageError(
      `expected FIRST-LAST or FIRST-LAST:VARIABLE, counting from 1; got "${text}"`,
    );
  if (Number(first) > Number(last))
    throw new UsageError(`the range ${first}-${last} is reversed; did you mean ${last}-${first}?`);
  return { line: Number(first), endLine: Number(last), variable };
}

export function formatPosition({ line, column, variable }: Position): string {
  return [line, column === undefined ? undefined : column + 1, variable]
    .filter((part) => part !== undefined)
    .join(':');
}

/** FILE, or FILE:POSITION. */
export function parseLocation(text: string): { path: string; position: Position | null } {
  const [, path, position] = LOCATION.exec(text) ?? [];
  return path ? { path, position: parsePosition(position) } : { path: text, position: null };
}

/** FILE, or FILE:SPAN. */
export function parseSpanLocation(text: string): { path: string; span: Span | null } {
  const [, path, span] = LOCATION.exec(text) ?? [];
  return path ? { path, span: parseSpan(span) } : { path: text, span: null };
}
