// Builds drawings of a function's control flow, postdominators and dependences. render/ turns them
// into text or SVG.
import type { Part } from '../cfg/part.js';
import { cached } from '../collections/maps.js';
import { controlDependence, type DependenceKind } from '../graph/control-dependence.js';
import { dominance } from '../graph/dominance.js';
import { factoredGraph } from '../graph/factoring.js';
import { regions } from '../graph/regions.js';
import type { DirectDependence } from '../slice/search/dependences.js';
import type { Body } from '../syntax/binding/scope.js';
import { lineOf, rangeOf } from '../syntax/tree/location.js';
import type { Blocks } from './blocks.js';
import type { Drawing, DrawnEdge, DrawnNode } from './drawing.js';
import { labelOf } from './labels.js';

export type CdgForm = 'plain' | 'regions' | 'factored' | 'add-sets';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, id) => id);

export function nameOf({ name, kind, site }: Body): string {
  return (
    name ??
    (kind === 'top-level'
      ? 'the top level'
      : `the ${kind.replace('-', ' ')} on line ${lineOf(site)}`)
  );
}

export function drawCfg({ body, graph, nodes }: Blocks): Drawing {
  const edges = upTo(graph.edgeCount)
    .map((id) => graph.edge(id))
    .map(({ from, to, label }) => ({
      from,
      to,
      label: label === 'next' ? '' : label,
      isDashed: label === 'exception',
    }));
  return { title: `Control flow of ${nameOf(body)}`, nodes, edges };
}

/** The weak kind gives the loop postdominator forest. */
export function drawPostdominators({ body, graph, nodes }: Blocks, kind: DependenceKind): Drawing {
  const { parents } = dominance(graph, kind === 'weak' ? 'loop-post' : 'post');
  const edges = parents.flatMap((parent, node) =>
    parent === null ? [] : [{ from: parent, to: node, label: '' }],
  );
  return {
    title: `${kind === 'weak' ? 'Loop postdominators' : 'Postdominators'} of ${nameOf(body)}`,
    nodes,
    edges,
  };
}

export function drawCdg(
  { body, graph, nodes }: Blocks,
  kind: DependenceKind,
  form: CdgForm,
): Drawing {
  const relation = controlDependence(graph, { kind });
  const condition = (edge: number, to: number): DrawnEdge => {
    if (edge >= graph.edgeCount)
      return {
        from: relation.virtualEdges[edge - graph.edgeCount].from,
        to,
        label: '',
        isDashed: true,
      };
    const { from, label } = graph.edge(edge);
    return { from, to, label: label === 'next' ? '' : label };
  };
  const title = `${kind === 'weak' ? 'Weak' : 'Classical'} control dependence in ${nameOf(body)}`;
  const blocks = nodes.filter(({ id }) => id === graph.start || relation.conds(id).length > 0);
  const dependents = blocks.slice(1).map(({ id }) => id);
  if (form === 'plain')
    return {
      title,
      nodes: blocks,
      edges: dependents.flatMap((node) =>
        relation.conds(node).map((edge) => condition(edge, node)),
      ),
    };

  const partition =
    form === 'regions'
      ? regions(graph, { kind })
      : factoredGraph(graph, { kind, by: form === 'factored' ? 'descendants' : 'add-sets' });
  const list =
    'regions' in partition
      ? partition.regions.map((region, id) => ({ id, ...region }))
      : upTo(partition.count)
          .slice(1)
          .map((id) => ({ id, conditions: relation.conds(partition.nodesOf(id)[0]), regions: [] }));
  const idOf = (region: number): number => graph.nodeCount + region;
  return {
    title,
    nodes: [
      ...blocks,
      ...list.map(({ id }): DrawnNode => ({
        id: idOf(id),
        kind: 'region',
        lines: [`R${id}`],
        ranges: [],
      })),
    ],
    edges: [
      ...list.flatMap(({ id, conditions, regions: parts }) => [
        ...conditions.map((edge) => condition(edge, idOf(id))),
        ...parts.map((part) => ({ from: idOf(part), to: idOf(id), label: '' })),
      ]),
      ...dependents.map((node) => ({ from: idOf(partition.regionOf(node)!), to: node, label: '' })),
    ],
  };
}

export function drawDependences(
  source: string,
  body: Body,
  dependences: readonly DirectDependence[],
): Drawing {
  const nodes = new Map<Part | null, DrawnNode>([
    [null, { id: 0, kind: 'terminal', lines: ['ENTRY'], ranges: [] }],
  ]);
  const tests = new Set(
    dependences.filter(({ kind }) => kind === 'control').map(({ from }) => from),
  );
  const idOf = (part: Part | null): number =>
    cached(nodes, part, (): DrawnNode => ({
      id: nodes.size,
      kind: tests.has(part) ? 'test' : 'code',
      lines: [labelOf(source, part!.ast)],
      ranges: [rangeOf(part!.ast)],
    })).id;
  const edges = dependences.map(({ from, to, kind, carries, isThroughUnknownCode }): DrawnEdge => ({
    from: idOf(from),
    to: idOf(to),
    label: kind === 'data' ? 'data' : '',
    isDashed: kind === 'data',
    ...(kind === 'data' && { carries }),
    ...(isThroughUnknownCode && { isThroughUnknownCode }),
  }));
  return { title: `Dependences in ${nameOf(body)}`, nodes: [...nodes.values()], edges };
}
