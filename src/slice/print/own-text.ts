// Finds the text that belongs to a part itself, for showing which code a slice keeps.
import type { Part } from '../../cfg/part.js';
import type { Node } from '../../syntax/tree/ast.js';
import { endOf, startOf } from '../../syntax/tree/location.js';
import type { FunctionGraph } from '../graph/function-graph.js';

/** The text of a part, less the parts and function bodies inside it. Braces count for nothing. */
export function ownTextOf(graph: FunctionGraph, part: Part): [start: number, end: number][] {
  const { ast } = part;
  if (ast.type === 'Program' || ast.type === 'BlockStatement') return [];
  const bodies = graph.stepsOf
    .get(part)!
    .flatMap((step) => (step.op === 'function' ? [step.detail.ast] : []));
  const insides = [...bodies, ...(part.parent ? [] : [ast])].flatMap((node) =>
    'params' in node && 'body' in node ? [node.body as Node] : [],
  );
  const gaps = [...graph.childrenOf(part).map((child) => child.ast), ...insides].sort(
    (a, b) => startOf(a) - startOf(b),
  );

  const stretches: [number, number][] = [];
  let position = startOf(ast);
  for (const gap of gaps) {
    if (position < startOf(gap)) stretches.push([position, startOf(gap)]);
    position = Math.max(position, endOf(gap));
  }
  return position < endOf(ast) ? [...stretches, [position, endOf(ast)]] : stretches;
}
