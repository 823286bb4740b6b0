// The code that a backward slice leaves out, by the names that people know it by.
import { countWhile } from '../../graph/bisect.js';
import type { Module } from '../../modules/module.js';
import type { Body } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import { walk } from '../../syntax/tree/children.js';
import { endOf, rangeOf, startOf, type Range } from '../../syntax/tree/location.js';
import type { Unused } from './result.js';

/**
 * `ranges` are what the slice keeps of the file, if anything. `runs` tells the functions of which
 * it keeps more than the head.
 */
export function unusedIn(
  { path, file }: Module,
  ranges: readonly Range[] | undefined,
  runs: (body: Body) => boolean,
): Unused[] {
  const { program } = file.source;
  if (!ranges) return [{ file: path, kind: 'file', name: null, ...rangeOf(program) }];
  const isCut = (node: Node): boolean => {
    const next = ranges.at(
      countWhile(ranges.length, (index) => ranges[index].end <= startOf(node)),
    );
    return !next || next.start >= endOf(node);
  };
  const bodies = new Map(
    file.bodies.filter(({ kind }) => kind === 'function').map((body) => [body.site, body]),
  );
  const arms = new Set<Node>();
  const found: Unused[] = [];
  const add = (kind: Unused['kind'], name: string | null, node: Node): false => (
    found.push({ file: path, kind, name, ...rangeOf(node) }),
    false
  );
  walk(program, (node) => {
    const body = bodies.get(node);
    if (body && !runs(body) && (isCut(node) || !isEmpty(body)))
      return add(body.member ? 'method' : 'function', body.name, node);
    if (node.type === 'ClassDeclaration' && isCut(node))
      return add('class', node.id?.name ?? null, node);
    if (arms.has(node) && isCut(node)) return add('branch', null, node);
    for (const arm of armsOf(node)) arms.add(arm);
    return true;
  });
  return found.sort((a, b) => a.start - b.start);
}

function isEmpty({ ast }: Body): boolean {
  const { body } = ast as { body: Node };
  return body.type === 'BlockStatement' && body.body.length === 0;
}

function armsOf(node: Node): readonly Node[] {
  if (node.type === 'SwitchStatement') return node.cases;
  if (node.type === 'TryStatement') return node.handler ? [node.handler] : [];
  if (node.type !== 'IfStatement' && node.type !== 'ConditionalExpression') return [];
  // Each arm of an `else if` is listed by itself.
  return [
    node.consequent,
    ...(node.alternate && node.alternate.type !== 'IfStatement' ? [node.alternate] : []),
  ];
}
