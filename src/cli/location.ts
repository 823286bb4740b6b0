import type { Position } from '../index.js';
import { UsageError } from './usage-error.js';

/** Parses FILE:LINE or FILE:LINE:COLUMN. Columns count from 1 here, as editors show them. */
export function parseLocation(text: string): { path: string; position: Position } {
  const match = /^(.+?):([1-9]\d*)(?::([1-9]\d*))?$/s.exec(text);
  if (!match) throw new UsageError(`expected FILE:LINE or FILE:LINE:COLUMN, counting from 1; got "${text}"`);
  const [, path, line, column] = match;
  return { path, position: { line: Number(line), column: column ? Number(column) - 1 : undefined } };
}
