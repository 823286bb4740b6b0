// Replaces an `if` by one of its arms, as a person would write it.
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { nextToken } from '../../syntax/source/text.js';
import type { Node, NodeOf } from '../../syntax/tree/ast.js';
import { isTypeOnly } from '../../syntax/tree/erasure.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import { forEachName } from '../../syntax/tree/mentions.js';
import { declaredNames } from '../../syntax/tree/patterns.js';
import { ancestorsOf, statementListsOf } from '../../syntax/tree/statements.js';
import type { TextEdit } from '../framework/check.js';
import { isUnderDirective, leavesUnused } from './leftovers.js';
import {
  commentsAround,
  hoistedBy,
  indentOfLine,
  keepsImportAlive,
  others,
  replaceStatement,
  textOf,
} from './removal.js';
import { plainlyLeaves, someNode } from './shapes.js';
import { scopeOf } from './typing.js';

/** `effect` is the part of the test that must still run. */
export function replaceIf(
  file: LoweredFile,
  node: NodeOf<'IfStatement'>,
  kept: Node | null | undefined,
  effect: Node | null,
): TextEdit[] | null {
  const { test, consequent, alternate } = node;
  const { source = '', program } = file.source;
  if (consequent.type === 'FunctionDeclaration' || alternate?.type === 'FunctionDeclaration')
    return null;
  const dropped = others([consequent, alternate], kept ? [kept] : []);
  const removed = effect ? dropped : [test, ...dropped];
  if (
    keepsImportAlive(file, removed) ||
    leavesUnused(file, removed) ||
    isUnderDirective(file, node)
  )
    return null;

  const parent = ancestorsOf(node, program).findLast(
    ({ type }) => type !== 'SwitchCase' && type !== 'TSModuleBlock',
  )!;
  const list = statementListsOf(parent).find((each) => each.includes(node));
  const comments = commentsAround(file, node, others([effect, kept], []));
  const before = [
    ...(effect ? [`${textOf(file, effect)};`] : []),
    ...dropped.map((arm) => hoistedBy(file, arm)).filter(Boolean),
  ];
  if (!list) {
    if (before.length > 0 || comments) return null;
    return kept ? asBody(file, node, kept) : withoutElse(file, node, parent);
  }

  const next = list.slice(list.indexOf(node) + 1);
  // What follows would be left unreachable.
  if (plainlyLeaves(kept) && next.length > 0) return null;
  if (kept?.type === 'BlockStatement' && !canSpill(kept, parent, scopeOf(file, node))) return null;
  const arm =
    kept?.type === 'BlockStatement' ? insideOf(file, kept, node) : kept && textOf(file, kept);
  const code = [...before, ...(arm ? [arm] : [])].join(
    `${lineBreakOf(source)}${indentOfLine(source, startOf(node))}`,
  );
  // A namespace with no statement left would compile to nothing.
  if (parent.type === 'TSModuleDeclaration' && !code && others(list, [node]).every(isTypeOnly))
    return null;

  const previous = list[list.indexOf(node) - 1] as Node | undefined;
  const following =
    code.charAt(nextToken(code, 0)) || source.charAt(nextToken(source, endOf(node)));
  // A string could become a directive.
  if (/['"]/.test(following) || (arm && runsOn(file, node, kept!))) return null;
  const needsGuard = JOINS.test(following) && previous && source[endOf(previous) - 1] !== ';';
  return [replaceStatement(file, node, `${comments}${needsGuard ? ';' : ''}${code}`)];
}

/**
 * Whether the end of the arm, without its brace, would join or comment out what follows the `if`.
 */
function runsOn({ source: { source = '' } }: LoweredFile, node: Node, arm: Node): boolean {
  const last = arm.type === 'BlockStatement' ? arm.body.at(-1) : arm;
  const restOfLine = source.slice(endOf(node), `${source}\n`.indexOf('\n', endOf(node))).trim();
  if (restOfLine && source.slice(last ? endOf(last) : startOf(arm), endOf(arm)).includes('//'))
    return true;
  if (!last || source[endOf(last) - 1] === ';') return false;
  return /^[^}]/.test(restOfLine) || JOINS.test(source.charAt(nextToken(source, endOf(node))));
}

/** The first characters that can continue the statement before. */
const JOINS = /[([`+\-/<]/;

const lineBreakOf = (source: string): string => (source.includes('\r\n') ? '\r\n' : '\n');

/** For an `if` that is itself the body of a statement. */
function asBody(file: LoweredFile, node: NodeOf<'IfStatement'>, kept: Node): TextEdit[] {
  const code = textOf(file, kept);
  // Without braces, the first arm could take an `else` that follows, or lose its end.
  const isBare = kept.type === 'BlockStatement' || kept === node.alternate;
  return [{ start: startOf(node), end: endOf(node), text: isBare ? code : `{ ${code} }` }];
}

/** Removes a last `else if`. Any other body would have to stay as an empty block. */
function withoutElse(file: LoweredFile, node: Node, parent: Node): TextEdit[] | null {
  const { source = '', comments } = file.source;
  if (parent.type !== 'IfStatement' || parent.alternate !== node) return null;
  const [start, end] = [endOf(parent.consequent), endOf(node)];
  const isSafe =
    parent.consequent.type === 'BlockStatement' &&
    !source.startsWith('else', nextToken(source, end)) &&
    !comments.some((comment) => start <= comment.start && comment.end <= end);
  return isSafe ? [{ start, end, text: '' }] : null;
}

/**
 * Whether the block's declarations can move out into `parent`, with no clash in the function
 * `scope`.
 */
function canSpill(block: NodeOf<'BlockStatement'>, parent: Node, scope: Node): boolean {
  const declarations = block.body.filter(
    (each) => each.type.endsWith('Declaration') && !('kind' in each && each.kind === 'var'),
  );
  if (declarations.length === 0) return true;
  const isPlain = (each: Node): boolean =>
    each.type === 'VariableDeclaration' && (each.kind === 'const' || each.kind === 'let');
  if (parent.type !== 'BlockStatement' || !declarations.every(isPlain)) return false;
  const names = new Set(
    declarations.flatMap((each) => declaredNames(each).map(({ name }) => name)),
  );
  let isTaken = false;
  forEachName(
    scope,
    ({ name }) => (isTaken ||= names.has(name) || name === 'eval'),
    (each) => each !== block,
  );
  return !isTaken;
}

/** The text between the braces, moved left to the indentation of `statement`. */
function insideOf(file: LoweredFile, block: NodeOf<'BlockStatement'>, statement: Node): string {
  const { source = '' } = file.source;
  const inside = source.slice(startOf(block) + 1, endOf(block) - 1);
  const indent = /^[ \t]*\r?\n(?:[ \t]*\r?\n)*([ \t]*)/.exec(inside)?.[1];
  // The lines of a string are part of its value.
  const hasLongString = someNode(
    block,
    (node) => node.type.endsWith('Literal') && textOf(file, node).includes('\n'),
  );
  if (!indent || hasLongString) return inside.trim();
  return inside.replaceAll(`\n${indent}`, `\n${indentOfLine(source, startOf(statement))}`).trim();
}
