import { execFileSync } from 'node:child_process';
import { SourceMap } from 'node:module';
import { parse } from '@babel/parser';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { parsers } from '../support/parsers.js';

const lines = (...texts) => `${texts.join('\n')}\n`;
const sliceOf = (source, criterion, options?, filename = 'input.cjs') =>
  analyze(source, { filename }).slice(criterion, options);

const sums = lines(
  'function twice(v) { return v * 2; }',
  'const left = 10;',
  'const right = 20;',
  'const a = twice(left);',
  'const b = twice(right);',
  'let c = 0;',
  'if (a > 5) c = 1;',
  'console.log(c, b);',
  'console.log(b);',
);

describe('criteria', () => {
  test('a variable leaves out the rest of its statement', () => {
    expect(sliceOf(sums, { line: 8, variable: 'b' }).code).toBe(
      lines(
        'function twice(v) { return v * 2; }',
        'const right = 20;',
        'const b = twice(right);',
        'b;',
      ),
    );
  });

  test('a variable need only be in scope, and where it is assigned means its new value', () => {
    expect(sliceOf(sums, { line: 7, variable: 'right' }).code).toBe(
      lines('const right = 20;', 'right;'),
    );
    expect(sliceOf(sums, { line: 4, variable: 'a' }).lines).toEqual([1, 2, 4]);
  });

  test('a position, a node and a list', () => {
    expect(sliceOf(sums, { line: 4, column: 17 }).lines).toEqual([1, 2, 4]);
    const ast = parsers.espree(sums);
    expect(analyze(ast, { source: sums, sourceType: 'commonjs' }).slice(ast.body[8]).lines).toEqual(
      [1, 3, 5, 9],
    );
    expect(sliceOf(sums, [{ line: 2 }, { line: 6 }]).lines).toEqual([2, 6]);
  });

  test('an object is all that it holds', () => {
    expect(
      sliceOf(
        lines(
          'function f() {',
          'const o = { a: [] };',
          'o.a.push(1);',
          'const idle = 1;',
          'return o;',
          '}',
        ),
        { line: 5 },
      ).lines,
    ).toEqual([1, 2, 3, 5, 6]);
  });

  test('an export', () => {
    const source = lines(
      'const rate = 2, other = 3;',
      'const scale = (n) => n * rate;',
      'export function area(n) { return scale(n); }',
      'export const unit = other;',
      'export { scale as by, other };',
    );
    expect(sliceOf(source, { export: 'by' }, {}, 'a.mjs').code).toBe(
      lines('const rate = 2;', 'const scale = (n) => n * rate;', 'export { scale as by };'),
    );
    expect(sliceOf(source, { export: 'area' }, {}, 'a.mjs').lines).toEqual([1, 2, 3, 5]);
    expect(
      sliceOf(lines('const a = 1;', 'const b = 2;', 'exports.a = a;', 'exports.b = b;'), {
        export: 'a',
      }).lines,
    ).toEqual([1, 3]);
  });

  test.each([
    [{ line: 99 }, 'the nearest statement starts on line 9'],
    [
      { line: 8, variable: 'd' },
      'no variable named "d" has a value here; this line mentions console, c, b',
    ],
    [{ line: 2, column: 70 }, 'input.cjs:2:71: there is no code at this position'],
    [{ export: 'a' }, 'nothing is exported as "a"; the file has no exports'],
    [[], 'the list of criteria is empty'],
    [7, 'expected { line }'],
  ])('%j matches nothing', (criterion, message) => {
    expect(() => sliceOf(sums, criterion)).toThrow(message);
  });
});

describe('directions', () => {
  test('a forward slice follows a change out of a function by the call that it came in by', () => {
    expect(sliceOf(sums, { line: 2 }, { direction: 'forward' }).lines).toEqual([1, 2, 4, 7, 8]);
    expect(sliceOf(sums, { line: 3 }, { direction: 'forward' }).lines).toEqual([1, 3, 5, 8, 9]);
    expect(sliceOf(sums, { line: 1 }, { direction: 'forward' }).lines).toEqual([1, 4, 5, 7, 8, 9]);
  });

  test('it follows objects, jumps and calls that a test controls', () => {
    const source = lines(
      'const o = { x: 0, y: 0 };',
      'function show() {',
      'console.log("hi");',
      '}',
      'o.x = 1;',
      'for (const k of [1]) {',
      'if (o.x) break;',
      'show();',
      '}',
      'console.log(o.y);',
    );
    expect(sliceOf(source, { line: 5 }, { direction: 'forward' }).lines).toEqual([3, 5, 6, 7, 8]);
  });

  test('a chop is what lies between', () => {
    const analysis = analyze(sums, { filename: 'input.cjs' });
    expect(analysis.chop({ line: 3 }, { line: 9 }).lines).toEqual([1, 3, 5, 9]);
    expect(analysis.chop({ line: 2 }, { line: 9 }).lines).toEqual([]);
  });
});

describe('output', () => {
  const commented = lines(
    '#!/usr/bin/env node',
    '/*! licence */',
    'let idle = 1; // beside idle',
    '',
    '// about a',
    'let a = 1; // beside a',
    '',
    '// about idle',
    'idle++;',
    '',
    'console.log(a);',
  );

  test('comments stay with their statements', () => {
    expect(sliceOf(commented, { line: 11 }).code).toBe(
      lines(
        '#!/usr/bin/env node',
        '/*! licence */',
        '',
        '// about a',
        'let a = 1; // beside a',
        '',
        'console.log(a);',
      ),
    );
  });

  test('keepLines leaves every line where it was', () => {
    const kept = sliceOf(commented, { line: 11 }, { keepLines: true }).code.split('\n');
    expect([kept.length, kept[5], kept[8], kept[10]]).toEqual([
      12,
      'let a = 1; // beside a',
      '',
      'console.log(a);',
    ]);
  });

  test.each(['\r\n', '\r'])('line ends of %j stay as they are', (end) => {
    expect(sliceOf(commented.replaceAll('\n', end), { line: 11 }).code).toBe(
      sliceOf(commented, { line: 11 }).code.replaceAll('\n', end),
    );
    const spaced = lines(
      'let a = 1;',
      '',
      'let b = 2;',
      '',
      'if (a) {',
      '  a++;',
      '',
      '  b++;',
      '}',
      'console.log(a);',
      '',
      'b++;',
    );
    expect(sliceOf(spaced.replaceAll('\n', end), { line: 10 }).code).toBe(
      lines('let a = 1;', '', 'if (a) {', '  a++;', '}', 'console.log(a);').replaceAll('\n', end),
    );
  });

  test('the map and the ranges lead back to the source', () => {
    const { code, map, ranges } = sliceOf(sums, { line: 9 });
    const entry = new SourceMap(JSON.parse(JSON.stringify(map))).findEntry(
      code.split('\n').indexOf('console.log(b);'),
      12,
    );
    expect(entry).toMatchObject({
      originalSource: 'input.cjs',
      originalLine: 8,
      originalColumn: 12,
    });
    expect(ranges.map(({ start, end }) => sums.slice(start, end))).toEqual(
      code.trimEnd().split('\n'),
    );
  });

  test('why gives the shortest chain', () => {
    const slice = sliceOf(sums, { line: 8 });
    expect(slice.why(2).map(({ line, kind }) => `${line} ${kind}`)).toEqual([
      '2 data',
      '4 data',
      '7 data',
      '8 criterion',
    ]);
    expect(slice.why(9)).toEqual([]);
    for (const line of slice.lines)
      expect([slice.why(line)[0].line, slice.why(line).at(-1).line]).toEqual([line, 8]);
  });

  test.each([
    [
      'a format string',
      'const item = { toJSON() { return ++count; } }; JSON.stringify(item);',
      'console.log("%j", item);',
    ],
    [
      'a replaced stdout',
      'const write = process.stdout.write.bind(process.stdout); process.stdout.write = () => ++count; console.log(); console.log();',
      'write(`${count}\\n`);',
    ],
    [
      'a listener for rejections',
      'process.on("unhandledRejection", () => ++count); Promise.reject(); (async () => { throw 1; })();',
      'setTimeout(() => console.log(count));',
    ],
  ])('Node calls the file back through %s', (_, setup, criterion) => {
    const source = lines('let count = 0;', setup, criterion);
    const printedBy = (input) =>
      execFileSync(process.execPath, { input, encoding: 'utf8', env: {} });
    expect([source, sliceOf(source, { line: 3 }).code].map(printedBy)).toEqual(['2\n', '2\n']);
  });

  test('eval and with are pointed out', () => {
    const { notices } = sliceOf(
      lines('var a = 1;', 'eval("a++");', 'with ({}) a++;', 'console.log(a);'),
      { line: 4 },
    );
    expect(notices.map(({ kind, line }) => `${kind} ${line}`)).toEqual(['eval 2', 'with 3']);
  });
});

describe('modules and types', () => {
  test('unused imported names go, and a module stays a module', () => {
    const source = lines(
      'import main, { used, unused } from "a";',
      'import * as all from "b";',
      'const n = 1;',
      'used(n);',
    );
    expect(sliceOf(source, { line: 4 }, {}, 'a.js').code).toBe(
      lines('import { used } from "a";', 'import "b";', 'const n = 1;', 'used(n);'),
    );
    expect(sliceOf(source, { line: 3 }, {}, 'a.js').code).toBe(lines('const n = 1;', 'export {};'));
  });

  test('a TypeScript slice keeps the types that it mentions, and compiles', () => {
    const source = lines(
      'import type { Id } from "./id";',
      'import { Shape } from "./shape";',
      'type Unused = string;',
      'interface Point { id?: Id; x: number }',
      'enum Axis { X = 1 }',
      'function x(p: Point): number;',
      'function x(p: Point, unused?: Shape) { return p.x * Axis.X; }',
      'class Box { constructor(public p: Point) {} size(): void; size() {} }',
      'console.log(x(new Box({ x: 2 }).p));',
    );
    const { code, lines: kept } = sliceOf(source, { line: 9 }, {}, 'a.ts');
    expect(kept).toEqual([1, 2, 4, 5, 6, 7, 8, 9]);
    const printed = [];
    new Function(
      'console',
      'exports',
      ts.transpileModule(code, { compilerOptions: { module: 'commonjs' } }).outputText,
    )({ log: (value) => printed.push(value) }, {});
    expect(printed).toEqual([2]);
  });

  test('JSX keeps its factory', () => {
    const { code } = sliceOf(
      lines(
        '/** @jsx make */',
        'const make = (tag) => tag;',
        'const idle = 1;',
        'console.log(<a />);',
      ),
      { line: 4 },
      {},
      'a.cjs',
    );
    expect(code).toBe(
      lines('/** @jsx make */', 'const make = (tag) => tag;', 'console.log(<a />);'),
    );
    expect(() => parse(code, { plugins: ['jsx'] })).not.toThrow();
  });
});

describe('what the user promises', () => {
  test('pure functions', () => {
    const source = lines(
      'const path = require("upath");',
      'const unused = path.join("a");',
      'console.log(path.sep);',
    );
    expect([
      sliceOf(source, { line: 3 }).lines,
      sliceOf(source, { line: 3 }, { pure: ['path.join'] }).lines,
    ]).toEqual([
      [1, 2, 3],
      [1, 3],
    ]);
  });

  test('pure reads', () => {
    const source = lines(
      'export function f(order) {',
      'const tax = order.tax * 2;',
      'const net = order.net + 1;',
      'return net;',
      '}',
    );
    expect(
      [{}, { pureReads: true }].map(
        (options) => sliceOf(source, { line: 4 }, options, 'a.mjs').lines,
      ),
    ).toEqual([
      [1, 2, 3, 4, 5],
      [1, 3, 4, 5],
    ]);
  });
});

test('an exit that comes first is kept', () => {
  expect(
    sliceOf(
      lines(
        'function die() { process.exit(0); }',
        'if (Math.random() < 2) die();',
        'console.log(1);',
      ),
      { line: 3 },
    ).lines,
  ).toEqual([1, 2, 3]);
});

test('why says that a declaration gives its value', () => {
  expect(
    analyze('let a = 1;\nlet b = 2;\nconst c = a + 1;')
      .slice({ line: 3 })
      .why(1)
      .map(({ kind }) => kind),
  ).toEqual(['data', 'criterion']);
});
