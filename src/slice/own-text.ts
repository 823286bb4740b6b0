import type { Part } from '../cfg/part.js';
import { append, cached } from '../collections/maps.js';
import type { Node } from '../syntax/ast.js';
import { endOf, startOf } from '../syntax/location.js';
import type { FunctionGraph } from './function-graph.js';

const childrenByGraph = new WeakMap<FunctionGraph, Map<Part | null, Node[]>>();

/** The text of a part, less the parts and function bodies inside it. Braces count for nothing. */
export function ownTextOf(graph: FunctionGraph, part: Part): [start: number, end: number][] {
  const { ast } = part;
  if (ast.type === 'Program' || ast.type === 'BlockStatement') return [];
  const children = cached(childrenByGraph, graph, () => {
    const byParent = new Map<Part | null, Node[]>();
    for (const { parent, ast: child } of graph.stepsOf.keys()) append(byParent, parent, child);
    return byParent;
  });
  const bodies = graph.stepsOf
    .get(part)!
    .flatMap((step) => (step.op === 'function' ? [step.detail.ast] : []));
  const insides = [...bodies, ...(part.parent ? [] : [ast])].flatMap((node) =>
    'params' in node && 'body' in node ? [node.body as Node] : [],
  );
  const gaps = [...(children.get(part) ?? []), ...insides].sort((a, b) => startOf(a) - startOf(b));

  const stretches: [number, number][] = [];
  let position = startOf(ast);
  for (const gap of gaps) {
    if (position < startOf(gap)) stretches.push([position, startOf(gap)]);
    position = Math.max(position, endOf(gap));
  }
  return position < endOf(ast) ? [...stretches, [position, endOf(ast)]] : stretches;
}
