// Random graphs, and the papers' examples, for the engine's tests.
import fc from 'fast-check';

export const sorted = (ids) => [...ids].sort((a, b) => a - b);
export const upTo = (count) => Array.from({ length: count }, (_, id) => id);

/** Any graph: irreducible, with parallel edges, dead ends, traps and unreachable nodes. */
export const anyGraph = fc.integer({ min: 2, max: 14 }).chain((nodeCount) => {
  const node = fc.noBias(fc.nat(nodeCount - 1));
  return fc
    .tuple(
      node,
      fc.integer({ min: 1, max: nodeCount - 1 }),
      fc.array(fc.tuple(node, node), { minLength: nodeCount, maxLength: 3 * nodeCount }),
    )
    .map(([start, distance, edges]) => {
      const end = (start + distance) % nodeCount;
      return { nodeCount, start, end, edges: edges.filter(([from]) => from !== end) };
    });
});

/**
 * A graph that meets the papers' conditions: START is 0, END is last, and every node lies between
 * them.
 */
export const properGraph = fc.integer({ min: 3, max: 16 }).chain((nodeCount) => {
  const pick = fc.noBias(fc.nat(1000));
  const picks = fc.array(fc.tuple(pick, pick), { minLength: nodeCount, maxLength: nodeCount });
  return fc.tuple(picks, fc.array(fc.tuple(pick, pick), { maxLength: 6 })).map(([spine, extra]) => {
    const end = nodeCount - 1;
    const edges = [[0, end]];
    for (let node = 1; node < end; node++)
      edges.push([node, Math.min(end, node + 1 + (spine[node][0] % 3))]);
    for (let node = 1; node < end; node++) {
      if (!edges.some(([, to]) => to === node))
        edges.push([Math.max(0, node - 1 - (spine[node][1] % 2)), node]);
    }
    for (const [from, to] of extra) edges.push([1 + (from % (end - 1)), 1 + (to % end)]);
    return { nodeCount, start: 0, end, edges };
  });
});

/** Builds a graph from text such as "START>a a>END". */
export function named(text) {
  const pairs = text.trim().split(/\s+/);
  const names = [...new Set(['START', 'END', ...pairs.flatMap((pair) => pair.split('>'))])];
  const node = (name) => names.indexOf(name);
  return {
    spec: {
      nodeCount: names.length,
      start: 0,
      end: 1,
      edges: pairs.map((pair) => pair.split('>').map(node)),
    },
    node,
    edge: (pair) => pairs.indexOf(pair),
    nodeNames: (ids) => [...ids].map((id) => names[id]).sort(),
    edgeNames: (ids) => [...ids].map((id) => pairs[id] ?? 'virtual').sort(),
  };
}

export const figure1997 = named('START>a f>b c>d c>e a>b START>END a>c b>c d>f e>f f>g g>END');
export const figure1996 = named(
  'START>g START>END g>a a>b b>a b>k k>END g>d d>f f>c c>e e>d f>h e>h h>END',
);

/** 1997, Fig. 2: the loop heads one inside the other, then the tests from the innermost out. */
export function repeatUntilNest(depth) {
  const end = 2 * depth + 1;
  const edges = upTo(end).map((node) => [node, node + 1]);
  for (let level = 1; level <= depth; level++) edges.push([end - level, level]);
  return { nodeCount: end + 1, start: 0, end, edges: [...edges, [0, end]] };
}

/** Each node's parent, or null. */
export const anyForest = (size) =>
  fc
    .tuple(
      fc.shuffledSubarray(upTo(size), { minLength: size }),
      fc.array(fc.noBias(fc.nat(4)), { minLength: size, maxLength: size }),
    )
    .map(([order, distances]) =>
      upTo(size).map(
        (node) =>
          order[order.indexOf(node) - 1 - (distances[node] % 3) * (distances[node] % 2)] ?? null,
      ),
    );
