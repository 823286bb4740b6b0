// From where a reader points to the criteria that they mean. It does no I/O, so any host can use
// it.
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { Position } from '../cfg/selection.js';
import type { Criterion } from '../slice/graph/seeds.js';
import type { Body } from '../syntax/binding/scope.js';
import { ChariotError } from '../syntax/source/errors.js';
import type { Node } from '../syntax/tree/ast.js';
import { endLineOf, lineOf, rangeOf } from '../syntax/tree/location.js';
import { namesIn } from '../syntax/tree/patterns.js';
import { headerAround, isAt, pointOf, type Header, type Point } from './headers.js';
import { positionsIn, type Span } from './line-range.js';

export type Direction = 'backward' | 'forward';

export interface Focus {
  readonly criteria: readonly Criterion[];
  /** The criteria in words, to start a sentence. */
  readonly subject: string;
  /** The lines on which the criteria start. */
  readonly lines: readonly number[];
}

/** A name means that variable's value, and a function's header means that function. */
export function focusAt(file: LoweredFile, position: Span, direction: Direction): Focus {
  const { line, endLine, variable } = position;
  if (endLine !== undefined) return focusOnRange(file, position, endLine);
  if (variable !== undefined) return focusOnVariable(position);
  const point = pointOf(file, position);
  const header = headerAround(file, point);
  const name = point.isExact ? variableAt(file, point, header?.body) : undefined;
  if (name) return focusOnVariable({ ...position, variable: name });
  if (header) return focusOnFunction(file, header, direction);
  return {
    criteria: [point.isExact ? position : { line }],
    subject: `Line ${line}`,
    lines: [line],
  };
}

/** Backward from what it returns or yields, or forward from its parameters. */
export function focusOnFunction(file: LoweredFile, header: Header, direction: Direction): Focus {
  const { body, point } = header;
  const focus = direction === 'backward' ? focusOnResult(file, body) : focusOnParameters(header);
  if (focus.criteria.length > 0) return focus;
  const statements = file
    .cfgOf(body)
    .steps.filter(({ op, ast }) => op === 'statement' && ast.type !== 'BlockStatement')
    .map(({ ast }) => ast);
  // A function on one line has no other line to choose.
  const here = statements.filter((ast) => lineOf(ast) === point.line);
  if (here.length > 0)
    return { criteria: here, subject: `Line ${point.line}`, lines: [point.line] };
  const lack = direction === 'backward' ? 'returns no value' : 'has no parameters';
  const reason =
    `${body.name ? `\`${body.name}\`` : 'this function'} ` +
    `${lack}${adviceFor(header, statements, direction)}`;
  throw new ChariotError('criterion', reason, { filename: file.source.filename, line: point.line });
}

function adviceFor({ parameters }: Header, statements: Node[], direction: Direction): string {
  if (statements.length === 0) return ', and has no statements to focus on';
  const lines = statements.map(lineOf).sort((a, b) => a - b);
  return direction === 'forward'
    ? `; choose a line inside it, such as ${lines[0]}`
    : `; choose a line inside it, such as ${lines.at(-1)}` +
        `${parameters.length > 0 ? ', or go forward from its parameters' : ''}`;
}

/**
 * A range that starts at a function's header and ends in that function means the statements inside.
 */
function focusOnRange(file: LoweredFile, span: Span, endLine: number): Focus {
  const { line, variable } = span;
  const all = positionsIn(file, span);
  const site = headerAround(file, pointOf(file, all[0]))?.body.site;
  const inside =
    site && variable === undefined && all.at(-1)!.line <= endLineOf(site)
      ? all.filter((position) => position.line > lineOf(site))
      : [];
  const criteria = inside.length > 0 ? inside : all;
  return {
    criteria,
    subject: `${variable === undefined ? 'The code' : `\`${variable}\``} on lines ${line}-${endLine}`,
    lines: criteria.map((position) => position.line),
  };
}

function focusOnVariable(position: Position): Focus {
  const { line, variable } = position;
  return { criteria: [position], subject: `\`${variable}\` on line ${line}`, lines: [line] };
}

function focusOnResult(file: LoweredFile, body: Body): Focus {
  const results = file
    .cfgOf(body)
    .steps.filter(({ op, inputs }) => op === 'yield' || (op === 'return' && inputs.length > 0))
    .map(({ ast }) => ast)
    .filter((ast) => ast.type !== 'ReturnStatement' || ast.argument);
  return { criteria: [...new Set(results)], subject: 'The result', lines: results.map(lineOf) };
}

/** A point on one parameter means that one alone. */
function focusOnParameters({ parameters, point }: Header): Focus {
  const pointed = parameters.filter((parameter) => isAt(parameter, point));
  const names = (pointed.length > 0 ? pointed : parameters)
    .flatMap(namesIn)
    .filter(({ name }) => name !== 'this');
  return {
    criteria: names.map((name) => {
      const { line, column } = rangeOf(name);
      return { line, column, variable: name.name };
    }),
    subject: names.length === 1 ? `The parameter \`${names[0].name}\`` : 'The parameters',
    lines: names.map(lineOf),
  };
}

/**
 * In a header only the function's own variables count, so that its name stands for the function.
 */
function variableAt(file: LoweredFile, point: Point, owner: Body | undefined): string | undefined {
  const { line, column } = point;
  const bodies = file.bodies.filter(({ site }) => lineOf(site) <= line && line <= endLineOf(site));
  for (const body of owner ? [owner] : bodies)
    for (const step of file.cfgOf(body).steps) {
      if (step.op !== 'read' && step.op !== 'write') continue;
      const { ast, detail } = step;
      // The node of a declared name takes in its type too.
      const isName = 'name' in ast && ast.name === detail.name;
      if (isName && isAt(ast, point) && column < rangeOf(ast).column + detail.name.length)
        return detail.name;
    }
  return undefined;
}
