// Removing code while keeping what it means to the rest: its comments, and the variables that it
// hoists.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { holdsLastUseOfImport } from '../../syntax/binding/imports.js';
import type { Node } from '../../syntax/tree/ast.js';
import { isFunction, walk } from '../../syntax/tree/children.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import { forEachName, NO_MEANING } from '../../syntax/tree/mentions.js';
import { declaredNames } from '../../syntax/tree/patterns.js';
import { ancestorsOf, statementListsOf } from '../../syntax/tree/statements.js';
import type { TextEdit } from '../framework/check.js';
import { isUnderDirective, leavesUnused } from './leftovers.js';
import { isJump, plainlyLeaves } from './shapes.js';
import { isTypeChecked, shapesReturnType } from './typing.js';

export const textOf = ({ source: { source = '' } }: LoweredFile, node: Node): string =>
  source.slice(startOf(node), endOf(node));

export const others = (
  nodes: readonly (Node | null | undefined)[],
  left: readonly Node[],
): Node[] => nodes.filter((node): node is Node => !!node && !left.includes(node));

/** The comments in a node that are in none of its surviving parts. */
export function commentsAround(file: LoweredFile, node: Node, survivors: readonly Node[]): string {
  const bounds = [
    startOf(node),
    ...survivors.flatMap((each) => [startOf(each), endOf(each)]),
    endOf(node),
  ];
  return bounds
    .map((bound, index) => (index % 2 === 0 ? commentsIn(file, bound, bounds[index + 1]) : ''))
    .join('');
}

/** The comments between two offsets, as text that can stand before any token. */
export function commentsIn(
  { source: { comments, source = '' } }: LoweredFile,
  start: number,
  end: number,
): string {
  return comments
    .filter((comment) => start <= comment.start && comment.end <= end)
    .map((comment) => {
      const text = source.slice(comment.start, comment.end);
      return text.startsWith('/*')
        ? `${text} `
        : `${text}${source.includes('\r\n') ? '\r\n' : '\n'}${indentOfLine(source, start)}`;
    })
    .join('');
}

export function indentOfLine(source: string, offset: number): string {
  return /^[ \t]*/.exec(source.slice(source.lastIndexOf('\n', offset - 1) + 1, offset))![0];
}

/** A declaration of the `var`s that this code declares. Empty if there are none. */
export function hoistedBy(file: LoweredFile, node: Node): string {
  const names = hoistedNamesIn(file, node);
  return names.length > 0 ? `var ${names.join(', ')};` : '';
}

/** Sloppy block functions are `var`s too. */
export function hoistedNamesIn({ bindings }: LoweredFile, node: Node): string[] {
  const names = new Set<string>();
  walk(node, (inner) => {
    const isHoisted =
      (inner.type === 'VariableDeclaration' && inner.kind === 'var') ||
      (inner.type === 'FunctionDeclaration' && bindings.secondBindingOf.has(inner));
    if (isHoisted) for (const { name } of declaredNames(inner)) names.add(name);
    return !isFunction(inner) && inner.type !== 'StaticBlock';
  });
  return [...names];
}

/**
 * Whether code outside `removed` could notice that a `let`, `const`, class or function declared at
 * its top is gone.
 */
function declaresForOthers({ bindings }: LoweredFile, removed: readonly Node[]): boolean {
  const gone = new Set(removed);
  return removed.some((statement) => {
    if (statement.type.startsWith('Export')) return true;
    if (
      !statement.type.endsWith('Declaration') ||
      (statement.type === 'VariableDeclaration' && statement.kind === 'var')
    )
      return false;
    return declaredNames(statement).some((name) => {
      const binding = bindings.bindingOf.get(name);
      if (!binding || binding.exposure) return true;
      let isNamed = false;
      forEachName(
        binding.extent,
        (other, meaning) => (isNamed ||= meaning !== NO_MEANING && other.name === name.name),
        (node) => !gone.has(node),
      );
      return isNamed;
    });
  });
}

/**
 * Whether TypeScript would drop an import without this code, so that its module no longer loads.
 */
export function keepsImportAlive(
  { source, bindings }: LoweredFile,
  removed: readonly Node[],
): boolean {
  return source.isTypeScript() && holdsLastUseOfImport(removed, source.program, bindings);
}

/** Replaces a statement in a list. With nothing to put there, its line goes too. */
export function replaceStatement(
  { source: { source = '' } }: LoweredFile,
  node: Node,
  text: string,
): TextEdit {
  const [start, end] = [startOf(node), endOf(node)];
  const lineStart = source.lastIndexOf('\n', start - 1) + 1;
  const restOfLine = /^[ \t]*\r?\n/.exec(source.slice(end, end + 80));
  if (text === '' && restOfLine && source.slice(lineStart, start).trim() === '')
    return { start: lineStart, end: end + restOfLine[0].length, text };
  return { start, end, text: restOfLine ? text.trimEnd() : text };
}

/** For statements of one list that never run. */
export function withoutStatements(
  file: LoweredFile,
  statements: readonly Node[],
): TextEdit[] | null {
  if (declaresForOthers(file, statements) || keepsImportAlive(file, statements)) return null;
  if (leavesUnused(file, statements) || statements.some((node) => isUnderDirective(file, node)))
    return null;
  if (isStillWanted(file, statements)) return null;
  return statements.map((node) =>
    replaceStatement(
      file,
      node,
      commentsIn(file, startOf(node), endOf(node)) + hoistedBy(file, node),
    ),
  );
}

/** Whether dead statements are there for a tool that sees less than we do, or were meant to run. */
function isStillWanted(file: LoweredFile, statements: readonly Node[]): boolean {
  const [first] = statements;
  const list = ancestorsOf(first, file.source.program)
    .flatMap(statementListsOf)
    .findLast((each) => each.includes(first));
  const before = list?.slice(0, list.indexOf(first)) ?? [];
  const previous = before.at(-1);
  // A line break after `return` has cut off its value.
  if (previous?.type === 'ReturnStatement' && textOf(file, previous) === 'return') return true;
  const isPlainlyDead = before.some(plainlyLeaves);
  if (!isTypeChecked(file)) return !isPlainlyDead && statements.every(isJump);
  return !isPlainlyDead || statements.some((node) => shapesReturnType(file, node));
}
