import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { linesMarked, readCases } from '../support/cases.js';

const sliceAt = (source, line, options = {}) =>
  analyze(source, { filename: 'case.ts' }).slice({ line }, { modular: true, ...options });

test.each(readCases('focus.txt'))('$title', ({ title, lines }) => {
  const [mode, direction] = title.split(' ');
  const source = lines.join('\n');
  const slice = sliceAt(source, linesMarked(lines, 'at')[0], {
    scope: 'function',
    modular: mode === 'modular',
    direction: direction === 'forward' ? direction : 'backward',
  });
  const marked = [...linesMarked(lines, 'keep'), ...linesMarked(lines, 'drop')];
  expect(slice.lines.filter((line) => marked.includes(line))).toEqual(linesMarked(lines, 'keep'));
});

describe('a modular slice', () => {
  test('keeps, if weak, all that could stop the criterion from being reached', () => {
    const source = [
      'function spin(n) { while (n > 1) n = n % 2 ? 3 * n + 1 : n / 2; }',
      'function idle(n) { return n; }',
      'export function run(n) {',
      '  if (n < 0) throw new RangeError();',
      '  spin(n);',
      '  idle(n);',
      '  const done = true;',
      '}',
    ].join('\n');
    expect(sliceAt(source, 7).lines).toEqual([3, 7, 8]);
    expect(sliceAt(source, 7, { kind: 'weak' }).lines).toEqual([3, 4, 5, 7, 8]);
  });

  test('names the property that a link carries, and the inputs that a callee reads', () => {
    const source = [
      'let rate = 2;',
      'export const setRate = (next) => { rate = next; };',
      'const scaled = (n) => n * rate;',
      'export function run(table, unused) {',
      '  table.columns.push(1);',
      '  const width = scaled(table.columns.length);',
      '}',
    ].join('\n');
    const slice = sliceAt(source, 6);
    expect(slice.why(5)).toMatchObject([
      { line: 5, kind: 'data', carries: 'table.columns' },
      { line: 6 },
    ]);
    expect(slice.inputs.map(({ name }) => name).sort()).toEqual(['rate', 'scaled', 'table']);
  });

  test.each([
    ['an item changes a parameter', 'arguments[0] = 1;', 'p'],
    ['a closure changes an item', '(() => arguments[0]++)();', 'p'],
    ['a callee changes an item', 'clear(arguments);', 'p'],
    ['a parameter changes an item', 'p++;', 'list[0]'],
    ['an item gives a parameter an object', 'box.x = 1;', '(list[0] = box, p.x)'],
    ['a parameter gives an item an object', 'box.x = 1;', '(p = box, list[0].x)'],
  ])('follows the `arguments` of sloppy code, where %s', (_, change, value) => {
    const linesIn = (head, tail) => {
      const start = `${head} const list = arguments, box = {};`;
      const source = `${start}\n${change}\nconst result = ${value};\n${tail}`;
      const clear = 'function clear(items) { items[0] = 0; }';
      return analyze(source + clear, { filename: 'a.cjs' }).slice({ line: 3 }, { modular: true })
        .lines;
    };
    expect(linesIn('function run(p) {', '}')).toContain(2);
    expect(linesIn('function run(p) { return () => {', '}}')).toContain(2);
  });

  test('keeps the parameters of strict code apart from its `arguments`', () => {
    const source = 'export function run(p) {\narguments[0] = 1;\nconst result = p;\n}';
    expect(sliceAt(source, 3).lines).toEqual([1, 3, 4]);
  });

  test('believes the types of Flow', () => {
    const source = 'function run(name: string, send) {\nsend(name);\nconst size = name.length;\n}';
    const { lines } = analyze(source, { filename: 'a.js' }).slice({ line: 3 }, { modular: true });
    expect(lines).toEqual([1, 3, 4]);
  });

  test('takes a function that is too large to analyse to change the variables of the file', () => {
    const source = (count) =>
      `let total = 0;\nfunction work(n) { ${'n = n + 1; '.repeat(count)}}\nexport const add = () => total++;\nexport function run() {\nwork(1);\nconst result = total;\n}`;
    expect([10, 1000].map((count) => sliceAt(source(count), 6).lines.includes(5))).toEqual([
      false,
      true,
    ]);
  });

  test('is the proven one where the function has eval', () => {
    const source = 'function run(code) {\nlet n = 0;\neval(code);\nconst result = n;\n}';
    const slice = analyze(source, { filename: 'a.cjs' }).slice({ line: 4 }, { modular: true });
    expect([slice.lines, slice.notices.map(({ kind }) => kind)]).toEqual([
      [1, 2, 3, 4, 5],
      ['eval'],
    ]);
  });

  test('does not depend on the slices taken before it', () => {
    const source = readCases('focus.txt')
      .find(({ title }) => title.includes('in cycles'))
      .lines.join('\n');
    const lines = [2, 3, 4, 5, 11];
    const inOrder = (order) => {
      const analysis = analyze(source);
      return new Map(order.map((line) => [line, analysis.slice({ line }, { modular: true }).code]));
    };
    expect(inOrder(lines)).toEqual(inOrder(lines.toReversed()));
  });

  test('cannot have the scope of a file', () => {
    expect(() => sliceAt('let a;', 1, { scope: 'file' })).toThrow(/its scope cannot be "file"/);
  });

  test('of an empty export is empty', () => {
    expect(sliceAt('let a;\nexport {};', 2).lines).toEqual([]);
  });
});
