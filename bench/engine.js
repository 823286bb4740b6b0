// The experiment of Pingali and Bilardi 1997, section 6, and how the engine grows. Rewrites the
// plot in docs/.
import { writeFileSync } from 'node:fs';
import { controlDependence, createGraph, dominance, reconstitute } from 'chariot-flow/graph';
import { machine, printTable, timeTogether } from './measure.js';
import { plot } from './plot.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

function repeatUntilNest(depth) {
  const end = 2 * depth + 1;
  const edges = [
    ...upTo(end).map((node) => [node, node + 1]),
    ...upTo(depth).map((level) => [end - 1 - level, level + 1]),
    [0, end],
  ];
  return { nodeCount: end + 1, start: 0, end, edges };
}

/** Every dependence listed at its node. */
function explicitCdg(graph) {
  const relation = controlDependence(graph);
  const lists = upTo(graph.nodeCount).map(() => []);
  for (let edge = 0; edge < graph.edgeCount; edge++)
    for (const node of relation.cd(edge)) lists[node].push(edge);
  return lists;
}

/**
 * The paper's measure, r + 2s: the routes that a conds query examines, and twice the other nodes
 * that it visits.
 */
function worstQueryCost(graph, relation) {
  const { parents } = dominance(graph, 'post');
  const entries = upTo(graph.nodeCount).map((node) => relation.zoneEntry(node));
  return Math.max(
    ...entries.map(({ zoneSize }, query) => {
      const answer = new Set(relation.conds(query));
      const zone = [query];
      // The postdominator tree of a nest is a chain.
      for (const node of zone) if (!entries[node].isBoundary) zone.push(parents.indexOf(node));
      const examined = zone
        .map((node) => entries[node].stored)
        .reduce(
          (sum, list) =>
            sum + Math.min(list.length, list.filter((edge) => answer.has(edge)).length + 1),
          0,
        );
      return examined + 2 * (zoneSize - 1);
    }),
  );
}

function measure(depth, alpha) {
  const graph = createGraph(repeatUntilNest(depth));
  const relation = controlDependence(graph, { alpha });
  const bound = depth + 1 + graph.nodeCount / alpha;
  if (relation.storedRoutes > bound)
    throw new Error(
      `n = ${depth}, α = ${alpha}: ${relation.storedRoutes} routes stored, past the bound of ${bound}`,
    );
  return {
    graph,
    relation,
    bound,
    storage: relation.storedRoutes,
    cost: worstQueryCost(graph, relation),
  };
}

const depths = [1, 2, 4, 8, 16, 24, 32, 48, 64, 100, 128, 256, 512];
const alphas = upTo(19).map((power) => 2 ** (power - 9));
const alphaName = (alpha) => `α = ${alpha < 1 ? `1/${1 / alpha}` : alpha}`;
const cdgOf = (depth) => explicitCdg(createGraph(repeatUntilNest(depth)));
const cdgFigures = {
  storage: (depth) => cdgOf(depth).flat().length,
  cost: (depth) => Math.max(...cdgOf(depth).map(({ length }) => length)),
};
const panelsFor = (figure, yLabel, title) => [
  {
    title: `${title} against n`,
    xLabel: 'nested loops, n',
    yLabel,
    series: [
      { name: 'explicit CDG', points: depths.map((depth) => [depth, cdgFigures[figure](depth)]) },
      ...[1 / 32, 1 / 4, 1, 32].map((alpha) => ({
        name: alphaName(alpha),
        points: depths.map((depth) => [depth, measure(depth, alpha)[figure]]),
      })),
    ],
  },
  {
    title: `${title} against α, n = 100`,
    xLabel: 'α',
    yLabel,
    series: [
      { name: 'explicit CDG', points: alphas.map((alpha) => [alpha, cdgFigures[figure](100)]) },
      { name: 'APT', points: alphas.map((alpha) => [alpha, measure(100, alpha)[figure]]) },
      ...(figure === 'storage'
        ? [
            {
              name: '|A| + |V|/α',
              points: alphas.map((alpha) => [alpha, measure(100, alpha).bound]),
            },
          ]
        : []),
    ],
  },
];
writeFileSync(
  new URL('../docs/images/repeat-until.svg', import.meta.url),
  plot([
    ...panelsFor('storage', 'routes stored', 'Storage'),
    ...panelsFor('cost', 'r + 2s', 'Worst query'),
  ]),
);

console.log(machine);
const explicit = cdgOf(100);
const microsecondsPerQuery = (conds) =>
  (
    (timeTogether([() => upTo(100).forEach(() => explicit.forEach((_, node) => conds(node)))])[0] *
      10) /
    explicit.length
  ).toFixed(2);
printTable(
  '100 nested repeat-until loops',
  ['structure', 'routes stored', 'bound', 'worst query, r + 2s', 'mean query, µs'],
  [
    [
      'explicit CDG',
      cdgFigures.storage(100),
      '',
      cdgFigures.cost(100),
      microsecondsPerQuery((node) => [...explicit[node]]),
    ],
    ...[1 / 32, 1 / 4, 1, 32].map((alpha) => {
      const { relation, storage, bound, cost } = measure(100, alpha);
      return [
        alphaName(alpha),
        storage,
        Math.floor(bound),
        cost,
        microsecondsPerQuery((node) => relation.conds(node)),
      ];
    }),
  ],
);

/** A chain with a seeded jump, up to 40 nodes either way, from every other node. */
function tangle(nodeCount) {
  const jump = (node) =>
    Math.max(1, Math.min(nodeCount - 1, node - 40 + ((Math.imul(node, 0x9e3779b1) >>> 8) % 81)));
  const edges = upTo(nodeCount - 1).flatMap((node) =>
    node % 2
      ? [
          [node, node + 1],
          [node, jump(node)],
        ]
      : [[node, node + 1]],
  );
  return { nodeCount, start: 0, end: nodeCount - 1, edges };
}

/** Loops in a row, each with an `if` and a `break`. */
function loops(nodeCount) {
  const end = 4 * Math.floor(nodeCount / 4) + 1;
  const edges = upTo(end >> 2).flatMap((index) =>
    [
      [1, 2],
      [1, 5],
      [2, 3],
      [2, 4],
      [3, 4],
      [3, 5],
      [4, 1],
    ].map((edge) => edge.map((node) => 4 * index + node)),
  );
  return { nodeCount: end + 1, start: 0, end, edges: [[0, 1], ...edges] };
}

function bothRelations(spec) {
  const graph = createGraph(spec);
  for (const kind of ['classical', 'weak']) controlDependence(graph, { kind }).cdequiv(1);
}

/** The CDG of do-while loops in a row, each around a while loop with an `if`. */
function structuredCdg(nodeCount) {
  const edges = upTo(nodeCount >> 2).flatMap((index) => {
    const [inner, branch, statement, test] = upTo(4).map((offset) => 2 + 4 * index + offset);
    return [
      [0, inner],
      [0, test],
      [test, inner],
      [test, test],
      [inner, inner],
      [inner, branch],
      [branch, statement],
    ].map((edge) => [...edge, true]);
  });
  return { nodeCount: 2 + (nodeCount & ~3), start: 0, end: 1, edges };
}

const growth = [
  [
    'both relations, nested repeat-until loops',
    (size) => repeatUntilNest(size / 2),
    bothRelations,
    1e6,
  ],
  ['both relations, loops in a row', loops, bothRelations, 1e6],
  ['both relations, irreducible jumps', tangle, bothRelations, 1e6],
  ['reconstitution, structured program', structuredCdg, reconstitute, 2e5],
];
printTable(
  'Growth',
  ['work', 'nodes', 'ms', 'ms at a tenth the size', 'ratio'],
  growth.map(([name, make, work, size]) => {
    const [large, small] = timeTogether(
      [size, size / 10].map(make).map((input) => () => work(input)),
    );
    return [
      name,
      size.toLocaleString('en'),
      large.toFixed(0),
      small.toFixed(0),
      (large / small).toFixed(1),
    ];
  }),
);
