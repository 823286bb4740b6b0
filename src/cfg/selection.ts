// Turns what a user points at (a line, a position, a variable, a node) into syntax that has steps.
import type { Binding, Body } from '../syntax/binding/scope.js';
import { ChariotError } from '../syntax/source/errors.js';
import { isNode, type AstNode, type Node } from '../syntax/tree/ast.js';
import { unwrap } from '../syntax/tree/dialect.js';
import {
  bySourceOrder,
  contains,
  endLineOf,
  endOf,
  lineOf,
  rangeOf,
  startOf,
} from '../syntax/tree/location.js';
import type { LoweredFile } from './lowered-file.js';
import type { Step } from './step.js';

export interface Position {
  /** From 1. Alone, it means the statements that start on that line. */
  readonly line: number;
  /** From 0, as in the AST. It means the smallest expression or statement there. */
  readonly column?: number | undefined;
  /** The value of this variable on that line. */
  readonly variable?: string | undefined;
}

/** A statement or expression, in the body whose steps evaluate it. */
export interface Selected {
  readonly body: Body;
  readonly ast: Node;
  /**
   * Set where only a variable's value is meant. `ast` is then a mention of it, or the statement to
   * look before.
   */
  readonly variable?: Binding;
}

export function select(file: LoweredFile, where: Position | AstNode): Selected[] {
  if (isNode(where)) return selectNode(file, unwrap(where));
  const { line, column, variable } = checkPosition(file, where);
  const onLine = stepsBetween(file, line, line);
  const found =
    variable !== undefined
      ? variableOn(file, onLine, line, column, variable)
      : column !== undefined
        ? smallestAt(onLine, line, column)
        : startingOn(onLine, line);
  if (found.length > 0) return found;
  const reason =
    column === undefined ? 'no code starts on this line' : 'there is no code at this position';
  throw new ChariotError('criterion', reason + nearbyLines(file, line), {
    filename: file.source.filename,
    line,
    column,
  });
}

function checkPosition({ source: { filename } }: LoweredFile, where: unknown): Position {
  const { line, column, variable } = (where ?? {}) as Partial<Record<keyof Position, unknown>>;
  const fail = (reason: string): never => {
    throw new ChariotError('criterion', reason, { filename });
  };
  if (line === undefined)
    fail('expected { line }, { line, column }, { line, variable } or an AST node');
  if (!Number.isInteger(line) || (line as number) < 1)
    fail(`line must be an integer from 1; got ${JSON.stringify(line)}`);
  if (column !== undefined && (!Number.isInteger(column) || (column as number) < 0))
    fail(`column must be an integer from 0; got ${JSON.stringify(column)}`);
  if (variable !== undefined && typeof variable !== 'string') fail('variable must be a string');
  return where as Position;
}

interface Candidate extends Selected {
  readonly step: Step;
}

/** The steps that have real syntax of their own, on or between two lines. */
function stepsBetween(file: LoweredFile, first: number, last: number): Candidate[] {
  return file.bodiesBetween(first, last).flatMap((body) =>
    file
      .cfgOf(body)
      .stepsBetween(first, last)
      .filter(({ ast }) => ast !== body.site && ast.type !== 'BlockStatement')
      .map((step) => ({ body, ast: step.ast, step })),
  );
}

function distinct(candidates: readonly Candidate[]): Selected[] {
  const byAst = new Map(candidates.map(({ body, ast }) => [ast, { body, ast }]));
  return [...byAst.values()].sort((a, b) => bySourceOrder(a.ast, b.ast));
}

/** Sorted by `distinct`, an outer node comes before all that it contains. */
function outermost(candidates: readonly Candidate[]): Selected[] {
  const selected: Selected[] = [];
  for (const each of distinct(candidates))
    if (selected.length === 0 || !contains(selected.at(-1)!.ast, each.ast)) selected.push(each);
  return selected;
}

/** A line in the middle of a statement means the expressions that start on it. */
function startingOn(onLine: readonly Candidate[], line: number): Selected[] {
  const starting = onLine.filter(({ ast }) => lineOf(ast) === line);
  const statements = starting.filter(({ step }) => step.op === 'statement');
  return statements.length > 0 ? distinct(statements) : outermost(starting);
}

function isAt(ast: Node, line: number, column: number): boolean {
  const range = rangeOf(ast);
  return (
    (range.line < line || range.column <= column) &&
    (range.endLine > line || column < range.endColumn)
  );
}

function smallestAt(onLine: readonly Candidate[], line: number, column: number): Selected[] {
  const here = onLine.filter(
    ({ ast }) => isAt(ast, line, column) && (lineOf(ast) === line || endLineOf(ast) === line),
  );
  return distinct(here).slice(-1);
}

function variableOn(
  file: LoweredFile,
  onLine: readonly Candidate[],
  line: number,
  column: number | undefined,
  name: string,
): Selected[] {
  const mentions = onLine.filter(
    ({ step }) =>
      ['read', 'write', 'load', 'store'].includes(step.op) &&
      'name' in step.ast &&
      lineOf(step.ast) === line,
  );
  const nameOf = ({ ast }: Candidate): unknown => (ast as { name?: unknown }).name;
  const matching = mentions.filter(
    (each) => nameOf(each) === name && (column === undefined || isAt(each.ast, line, column)),
  );
  if (matching.length > 0) {
    return matching.map(({ body, ast, step }) =>
      step.op === 'read' || step.op === 'write'
        ? { body, ast, variable: step.detail }
        : { body, ast },
    );
  }
  const [statement] = distinct(
    onLine.filter(({ ast, step }) => step.op === 'statement' && lineOf(ast) === line),
  );
  const variable = statement && column === undefined ? visibleAt(statement, name) : undefined;
  if (variable) return [{ ...statement, variable }];
  const names = [...new Set(mentions.map(nameOf))].join(', ');
  const hint = names ? `; this line mentions ${names}` : nearbyLines(file, line);
  throw new ChariotError(
    'criterion',
    `no variable named ${JSON.stringify(name)} has a value here${hint}`,
    { filename: file.source.filename, line, column },
  );
}

function visibleAt({ body, ast }: Selected, name: string): Binding | undefined {
  for (let owner: Body | null = body; owner; owner = owner.parent) {
    const visible = owner.bindings.filter(
      (binding) => binding.name === name && contains(binding.extent, ast),
    );
    const innermost = visible.sort((a, b) => bySourceOrder(a.extent, b.extent)).at(-1);
    if (innermost)
      return owner === body && !innermost.isInitializedAt(ast, body) ? undefined : innermost;
  }
  return undefined;
}

/** A node from another parse of the same text is found by its range. */
function selectNode(file: LoweredFile, node: Node): Selected[] {
  const hasLines = lineOf(node) > 0 && lineOf(file.source.program) > 0;
  const overlapping = stepsBetween(
    file,
    hasLines ? lineOf(node) : 0,
    hasLines ? endLineOf(node) : Infinity,
  ).filter(({ ast }) => startOf(ast) < endOf(node) && startOf(node) < endOf(ast));
  const inside = overlapping.filter(({ ast }) => contains(node, ast));
  const exact = inside.filter(({ ast }) => ast === node);
  const found = exact.length > 0 ? distinct(exact) : outermost(inside);
  if (found.length > 0) return found;
  const { line, column } = rangeOf(node);
  throw new ChariotError(
    'criterion',
    `this ${node.type} has no code that runs${nearbyLines(file, line)}`,
    { filename: file.source.filename, line, column },
  );
}

function nearbyLines(file: LoweredFile, line: number): string {
  let before = 0;
  let after = Infinity;
  for (const { ast, step } of stepsBetween(file, 0, Infinity)) {
    if (step.op !== 'statement') continue;
    if (lineOf(ast) <= line) before = Math.max(before, lineOf(ast));
    else after = Math.min(after, lineOf(ast));
  }
  const lines = [before, after].filter((near) => near > 0 && near < Infinity);
  if (lines.length === 0) return '; the file has no statements';
  return lines.length === 1
    ? `; the nearest statement starts on line ${lines[0]}`
    : `; the nearest statements start on lines ${lines.join(' and ')}`;
}
