// From a range of lines to the positions that stand for it.
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { Position } from '../cfg/selection.js';
import type { Step } from '../cfg/step.js';
import { ChariotError } from '../syntax/source/errors.js';
import { lineOf } from '../syntax/tree/location.js';

/** A position, or with `endLine` a range of lines. */
export interface Span extends Position {
  readonly endLine?: number | undefined;
}

/** Each line of a range on which a statement starts, or with a variable, each that mentions it. */
export function positionsIn(file: LoweredFile, { endLine, ...position }: Span): Position[] {
  if (endLine === undefined) return [position];
  const { line: first, variable } = position;
  const counts = ({ op, ast }: Step): boolean =>
    variable === undefined
      ? op === 'statement' && ast.type !== 'BlockStatement'
      : ['read', 'write', 'load', 'store'].includes(op) && 'name' in ast && ast.name === variable;
  const lines = file
    .bodiesBetween(first, endLine)
    .flatMap((body) => file.cfgOf(body).stepsBetween(first, endLine))
    .filter(counts)
    .map(({ ast }) => lineOf(ast))
    .filter((line) => first <= line && line <= endLine);
  if (lines.length === 0) {
    const lack =
      variable === undefined
        ? 'no statement starts'
        : `no variable named ${JSON.stringify(variable)} is mentioned`;
    throw new ChariotError('criterion', `${lack} on lines ${first}-${endLine}`, {
      filename: file.source.filename,
    });
  }
  return [...new Set(lines)].sort((a, b) => a - b).map((line) => ({ line, variable }));
}
