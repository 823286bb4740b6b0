// The graphs and formats of `chariot graph`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chariot, folderWith } from '../support/cli.js';

const LOOP =
  'function f() {\n  let n = Math.random();\n  while (n < 1) {\n    n *= 2;\n  }\n  return n;\n}\nf();\n';
const NESTED =
  'function f(a, b) {\n  if (a) {\n    while (b()) {\n      if (c()) break;\n      d();\n' +
  '    }\n    e();\n  }\n  return 1;\n}\n';

const run = (source, ...args) =>
  chariot(['graph', ...args], { cwd: folderWith({ 'a.js': source }) });
const drawingOf = (source, ...args) =>
  JSON.parse(run(source, 'a.js:1', '-f', 'json', ...args).stdout);

/** Names each node by its last line number. Empty nodes are passed through, and so are regions. */
function edgesOf({ nodes, edges }) {
  const nameOf = (id) => {
    const { kind, ranges, lines } = nodes.find((node) => node.id === id);
    return kind === 'terminal' ? lines[0] : ranges.at(-1)?.line;
  };
  const targetsOf = (id) =>
    nameOf(id)
      ? [nameOf(id)]
      : edges.filter(({ from }) => from === id).flatMap(({ to }) => targetsOf(to));
  return [
    ...new Set(
      edges
        .filter(({ from }) => nameOf(from))
        .flatMap(({ from, to, label }) =>
          targetsOf(to).map((target) => `${nameOf(from)} -${label}> ${target}`),
        ),
    ),
  ].sort();
}

test.each([
  ['cfg', ['START -> 2', '2 -> 3', '3 -truthy> 4', '3 -falsy> 6', '4 -> 3', '6 -return> END']],
  ['postdominators', ['END -> START', 'END -> 6', '6 -> 3', '3 -> 2', '3 -> 4']],
  ['postdominators --weak', ['END -> 6', '3 -> 2', '3 -> 4']],
  ['cdg', ['START -> 2', 'START -> 3', 'START -> 6', '3 -truthy> 3', '3 -truthy> 4']],
  [
    'cdg --weak',
    [
      'START -> 2',
      'START -> 3',
      'START -> END',
      '3 -truthy> 3',
      '3 -truthy> 4',
      '3 -falsy> 6',
      '3 -falsy> END',
    ],
  ],
])('draws --kind %s', (kind, expected) => {
  expect(edgesOf(drawingOf(LOOP, '--kind', ...kind.split(' ')))).toEqual(expected.sort());
});

test('the dependence graph has data and control edges', () => {
  const common = [
    'ENTRY -> 2',
    'ENTRY -> 3',
    '3 -> 3',
    '3 -> 4',
    '2 -data> 3',
    '4 -data> 3',
    '2 -data> 4',
    '2 -data> 6',
    '4 -data> 6',
  ];
  expect(edgesOf(drawingOf(LOOP, '-k', 'pdg'))).toEqual([...common, 'ENTRY -> 6'].sort());
  expect(edgesOf(drawingOf(LOOP, '-k', 'pdg', '--weak'))).toContain('3 -> 6');
});

test('a dependence graph names what each edge carries, and is compact', () => {
  const source = readFileSync('examples/invoice.js', 'utf8');
  const as = (format) => run(source, 'a.js:3', '-k', 'pdg', '-f', format).stdout;
  const { nodes, edges } = JSON.parse(as('json'));
  const idOf = (line) => nodes.find(({ ranges }) => ranges[0]?.line === line).id;
  const between = (from, to) =>
    edges.find((edge) => edge.from === idOf(from) && edge.to === idOf(to));
  expect(between(11, 14)).toEqual({
    from: idOf(11),
    to: idOf(14),
    label: 'data',
    isDashed: true,
    carries: ['net'],
  });
  expect(between(4, 11)).toMatchObject({ carries: ['item.count'], isThroughUnknownCode: true });
  expect(as('dot')).toContain(`n${idOf(11)} -> n${idOf(14)} [label="net"`);
  expect(as('mermaid')).toContain(`n${idOf(4)} -.->|may change item.count| n${idOf(11)}`);
  const svg = as('svg');
  expect(svg).toContain('>net</text>');
  expect(Number(/width="(\d+)"/.exec(svg)[1])).toBeLessThan(900);
});

test('a dependence through an object is named by its property', () => {
  const source = 'function f(k) {\n  const o = {};\n  o.size = k;\n  return o.size;\n}\nf(1);';
  expect(drawingOf(source, '-k', 'pdg').edges.map(({ carries }) => carries)).toContainEqual([
    'o.size',
  ]);
});

test.each([[[]], [['--weak']]])('each compact form stands for the plain relation %j', (flags) => {
  const plain = edgesOf(drawingOf(NESTED, '-k', 'cdg', ...flags));
  expect(plain).toContain('4 -falsy> 3');
  for (const form of ['regions', 'factored', 'add-sets']) {
    const drawing = drawingOf(NESTED, '-k', 'cdg', '--form', form, ...flags);
    expect(drawing.nodes.map(({ kind }) => kind)).toContain('region');
    expect(edgesOf(drawing)).toEqual(plain);
  }
});

test('a test is labelled with what it tests', () => {
  const { nodes } = drawingOf(
    'function f(xs) { for (const x of xs) switch (x) { case 1: return [g(), `a${x && y}`]; } }',
  );
  expect(nodes.filter(({ kind }) => kind === 'test').map(({ lines }) => lines.at(-1))).toEqual([
    '1: next of xs',
    '1: case 1',
    '1: x',
  ]);
});

test('parameters and declarators stay together', () => {
  const { nodes } = drawingOf('function f(a, b) {\n  for (let i = 0, n = a; i < n; ) b();\n}');
  expect(nodes.map(({ lines }) => lines)).toContainEqual(['1: a, b', '2: i = 0, n = a']);
});

test.each(['cfg', 'postdominators', 'cdg', 'pdg'])(
  'every format has the edges of the %s',
  (kind) => {
    const { nodes, edges } = drawingOf(NESTED, '-k', kind);
    const as = (format) => run(NESTED, 'a.js:1', '-k', kind, '-f', format).stdout;
    const pairsIn = (text, pattern) =>
      [...text.matchAll(pattern)].map(([, from, to]) => [Number(from), Number(to)]);
    const pairs = edges.map(({ from, to }) => [from, to]);
    expect(pairsIn(as('dot'), /^ {2}n(\d+) -> n(\d+)/gm)).toEqual(pairs);
    expect(pairsIn(as('mermaid'), /^ {2}n(\d+) -\.?->(?:\|[^|]+\|)? n(\d+)$/gm)).toEqual(pairs);

    // In the picture, each arrow starts and ends on its nodes.
    const svg = as('svg');
    const boxes = new Map(
      [
        ...svg.matchAll(
          /data-node="(\d+)" transform="translate\((\S+) (\S+)\)"><rect width="(\S+)" height="(\S+)"/g,
        ),
      ].map((match) => [Number(match[1]), match.slice(2).map(Number)]),
    );
    const nodeAt = (x, y) =>
      [...boxes].find(
        ([, [left, top, width, height]]) =>
          Math.abs(x - left - width / 2) <= width / 2 + 1 &&
          Math.abs(y - top - height / 2) <= height / 2 + 1,
      )?.[0];
    expect(boxes.size).toBe(nodes.length);
    expect(
      [...svg.matchAll(/class="edge[^>]*><path d="M(\S+) ([\d.-]+)[^"]*L(\S+) (\S+)"/g)].map(
        ([, x, y, toX, toY]) => [nodeAt(x, y), nodeAt(toX, toY)],
      ),
    ).toEqual(pairs);
  },
);

test('source text stays text', () => {
  const source = 'f("</svg><!--&lt;\\n`#1;|\x1b");';
  const as = (format) => run(source, 'a.js', '-f', format).stdout;
  expect(as('dot')).toContain(String.raw`label="1: f(\"</svg><!--&amp;lt;\\n` + '`#1;|␛\\");\\l"');
  expect(as('mermaid')).toContain(
    '["1: f(#34;#60;/svg#62;#60;!--#38;lt#59;#92;n#96;#35;1#59;#124;#9243;#34;)#59;"]',
  );
  expect(as('svg')).toContain('>1: f(&#34;&#60;/svg&#62;&#60;!--&#38;lt;\\n`#1;|␛&#34;);</text>');
  expect(as('json')).not.toContain('\x1b');
  expect(JSON.parse(as('json')).nodes.flatMap(({ lines }) => lines)).toContain(`1: ${source}`);
});

test('picks the function by name, line or column', () => {
  const source = 'function a() {\n  const b = () => 1, c = () => 2;\n}\n';
  const titleOf = (...args) =>
    JSON.parse(run(source, ...args, '-f', 'json').stdout).title.replace('Control flow of ', '');
  expect([
    titleOf('a.js'),
    titleOf('a.js:3'),
    titleOf('a.js:2:28'),
    titleOf('a.js', '--function', 'b'),
  ]).toEqual(['the top level', 'a', 'c', 'b']);
});

test.each([
  ['g.SVG', '<svg'],
  ['g.mmd', 'flowchart'],
  ['g.json', '{'],
  ['g.constructor', 'digraph'],
])('takes the format from the name %s', (name, start) => {
  const cwd = folderWith({ 'a.js': LOOP });
  chariot(['graph', 'a.js', '-o', name], { cwd });
  expect(readFileSync(join(cwd, name), 'utf8').slice(0, start.length)).toBe(start);
});

test.each([
  ['a.js -o a.js', 'never overwritten'],
  ['a.js -o g.png', 'use .svg'],
  ['a.js --function g', 'no function is named g'],
  ['a.js:1-3', 'expected one line'],
  ['a.js:99', 'not that long'],
  ['a.js --form regions', '--form goes with --kind cdg'],
  ['a.js --weak', '--weak goes with'],
])('refuses %s', (args, message) => {
  expect(run(LOOP, ...args.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('refuses to lay out a huge graph', () => {
  expect(run('if (a) b();\n'.repeat(400), 'a.js', '-f', 'svg')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('use --format dot or json'),
  });
});
