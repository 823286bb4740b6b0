// Finds the function whose header a position is in. A header runs from the start of the
// declaration, member or assignment that holds a function, up to that function's body.
import type { LoweredFile } from '../cfg/lowered-file.js';
import type { Position } from '../cfg/selection.js';
import type { Body } from '../syntax/binding/scope.js';
import type { Node } from '../syntax/tree/ast.js';
import { isFunction, walk } from '../syntax/tree/children.js';
import { unwrap } from '../syntax/tree/dialect.js';
import { rangeOf } from '../syntax/tree/location.js';

export interface Point {
  readonly line: number;
  readonly column: number;
  /** False where the whole line is meant. The column is then that of its first text. */
  readonly isExact: boolean;
}

export interface Header {
  readonly body: Body;
  readonly parameters: readonly Node[];
  readonly point: Point;
}

/** A column in the indentation means the whole line, as no column does. */
export function pointOf(file: LoweredFile, { line, column = -1 }: Position): Point {
  const { source, lines } = file.text;
  const text =
    line <= lines.count ? source.slice(lines.startOf(line), lines.startOf(line + 1)) : '';
  const indent = /^[^\S\n\r\u2028\u2029]*/.exec(text)![0].length;
  return { line, column: Math.max(column, indent), isExact: column >= indent };
}

export function isAt(node: Node, point: Point): boolean {
  const { line, column, endLine, endColumn } = rangeOf(node);
  return !isBefore(point, line, column) && isBefore(point, endLine, endColumn);
}

function isBefore(point: Point, line: number, column: number): boolean {
  return point.line < line || (point.line === line && point.column < column);
}

export function headerAround(file: LoweredFile, point: Point): Header | null {
  let innermost: Header | null = null;
  walk(file.source.program, (node) => {
    if (node.type !== 'Program' && !isAt(node, point)) return false;
    const held = functionHeldBy(node);
    const body = held && file.bindings.bodyOf.get(held);
    if (!body) return true;
    const { params, body: code } = held as { params: Node[]; body: Node };
    const { line, column } = rangeOf(code);
    // The opening brace belongs to the header.
    if (isBefore(point, line, code.type === 'BlockStatement' ? column + 1 : column))
      innermost = { body, parameters: params, point };
    return true;
  });
  return innermost;
}

function functionHeldBy(holder: Node | null | undefined): Node | null {
  if (!holder) return null;
  const node = unwrap(holder);
  switch (node.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return functionHeldBy(node.declaration);
    case 'VariableDeclaration':
      return functionHeldBy(node.declarations[0]);
    case 'VariableDeclarator':
      return functionHeldBy(node.init);
    case 'AssignmentExpression':
      return functionHeldBy(node.right);
    default:
      if ('key' in node && 'value' in node) return functionHeldBy(node.value);
      return isFunction(node) ? node : null;
  }
}
