import type { Position } from '../index.js';
import { UsageError } from './usage-error.js';

const POSITION = /^([1-9]\d*)(?::([1-9]\d*))?(?::([\p{ID_Start}$_][\p{ID_Continue}$]*))?$/u;

/** LINE, LINE:COLUMN or LINE:VARIABLE. Columns count from 1 here, as editors show them. */
export function parsePosition(text: string): Position {
  const [, line, column, variable] = POSITION.exec(text) ?? [];
  if (!line)
    throw new UsageError(
      `expected LINE, LINE:COLUMN or LINE:VARIABLE, counting from 1; got "${text}"`,
    );
  return { line: Number(line), column: column ? Number(column) - 1 : undefined, variable };
}

export function formatPosition({ line, column, variable }: Position): string {
  return [line, column === undefined ? undefined : column + 1, variable]
    .filter((part) => part !== undefined)
    .join(':');
}

/** FILE, or FILE:POSITION. */
export function parseLocation(text: string): { path: string; position: Position | null } {
  const [, path, position] = /^(.+?):(\d+(?::[^:/\\]*){0,2})$/s.exec(text) ?? [];
  return path ? { path, position: parsePosition(position) } : { path: text, position: null };
}
