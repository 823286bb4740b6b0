// How a function's graph is folded around a position. It needs no browser.
import { expect, test } from 'vitest';
import { pictureOf } from '../../src/cursor/picture.js';
import { analyze } from '../../src/index.js';

const repeat = (count, lineFor) => Array.from({ length: count }, (_, index) => lineFor(index));
const functionOf = (lines) => analyze(['function f(a, g) {', ...lines, '}'].join('\n'));
const foldsIn = ({ svg }) => [...svg.matchAll(/>\+ ([^<]*)</g)].map(([, words]) => words);
const linesShown = ({ nodes }) =>
  nodes.filter(({ isFold }) => !isFold).flatMap(({ ranges }) => ranges.map(({ line }) => line));

test('a single-entry single-exit region is folded before code that is further away', () => {
  const branch = repeat(10, (index) => `if (a[${index}]) g();`);
  const analysis = functionOf([
    'if (g) a();',
    'if (a) {',
    ...branch,
    '}',
    ...repeat(3, () => 'if (g) a();'),
  ]);
  const picture = pictureOf(analysis, { position: { line: 2 } });
  expect(foldsIn(picture)[0]).toBe('lines 3–13');
  expect(linesShown(picture)).toContain(15);
});

test('a straight run in a `try` is one block with one edge to the handler', () => {
  const analysis = functionOf(['try {', 'a.b.c(g.d);', 'g(a.e);', '} catch {', 'g();', '}']);
  const { svg } = pictureOf(analysis, { position: { line: 3 } });
  expect(svg.match(/>exception</g)).toHaveLength(1);
  expect(svg).toMatch(/>3: a\.b\.c\(g\.d\);?<\/text><text[^>]*>4: g\(a\.e\)/);
});

test('a long block keeps the selected line', () => {
  const analysis = functionOf(repeat(20, (index) => `g(${index});`));
  const { nodes } = pictureOf(analysis, { position: { line: 12 } });
  const { rows } = nodes.find(({ isCurrent }) => isCurrent);
  expect(rows.map((range) => range?.line)).toEqual([1, undefined, 12, undefined, 21]);
});

test.each([
  [
    'a loop with jumps',
    ['while (g()) {', ...repeat(10, () => 'if (a()) continue; else if (g()) break;'), '}'],
  ],
  [
    'a switch that falls through',
    ['switch (a) {', ...repeat(50, (index) => `case ${index}: g();`), '}'],
  ],
  [
    'dead code',
    [...repeat(15, () => 'if (a) g();'), 'return;', ...repeat(15, () => 'if (a) g();')],
  ],
])('%s starts small, and opening its folds shows every line', (_, lines) => {
  const analysis = functionOf(lines);
  const opened = [];
  const draw = (graph = 'cfg') => pictureOf(analysis, { position: { line: 12 }, graph, opened });
  expect(draw().nodes.length).toBeLessThan(25);
  expect(linesShown(draw('cdg'))).toContain(12);
  for (let fold; (fold = draw().nodes.find(({ isFold }) => isFold)); opened.push(fold.id))
    expect(opened.length).toBeLessThan(lines.length);
  const expected = lines.flatMap((text, index) => (text === '}' ? [] : index + 2));
  expect(linesShown(draw())).toEqual(expect.arrayContaining(expected));
});
