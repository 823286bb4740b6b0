// The public view of a function's control flow.
import { parse } from '@babel/parser';
import babelTraverse from '@babel/traverse';
import { describe, expect, test } from 'vitest';
import { analyze, ChariotError } from '../../src/index.js';
import { parsers } from '../support/parsers.js';

const traverse = babelTraverse.default ?? babelTraverse;

test('functions lists the top level, then every body in source order', () => {
  const { functions } = analyze(
    'const a = () => function b() {}; class C { x = 1; static {} get y() {} } o.p = async function* () {};',
  );
  expect(functions.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    'top-level null',
    'function a',
    'function b',
    'field C.x',
    'static-block null',
    'function C.y',
    'function o.p',
  ]);
});

test('nodes map to syntax and back', () => {
  const source = 'if (a && b) yes(); else no();';
  const ast = parse(source);
  const [flow] = analyze(ast).functions;
  const { test: condition, consequent, alternate } = ast.program.body[0];
  const [yes] = flow.nodesOf(consequent);
  expect(flow.rangesOf(yes).map(({ start, end }) => source.slice(start, end))).toEqual([
    'yes();',
    'yes',
    'yes()',
  ]);
  expect(flow.astOf(yes)[0]).toBe(consequent);
  expect(flow.nodesOf(condition)).toHaveLength(2);
  expect(flow.nodesIn({ start: alternate.start, end: alternate.end })).toEqual(
    flow.nodesOf(alternate),
  );
  expect(
    flow
      .controlDependence()
      .conds(flow.nodesOf(alternate)[0])
      .map((edge) => flow.graph.edge(edge).label),
  ).toEqual(['falsy', 'falsy']);
});

test.each(['while (true) a();', 'for (;;) a();', 'do a(); while (1);', 'while (!0) a();'])(
  '%s has no way out',
  (loop) => {
    const analysis = analyze(`${loop}\nafter();`);
    expect(analysis.isReachable({ line: 2 })).toBe(false);
    expect(analysis.functions[0].controlDependence().virtualEdges).toHaveLength(2);
  },
);

test('deeply nested `finally`s share their copies', () => {
  const nest = (depth) =>
    depth === 0 ? 'a();' : `try { if (b()) return; } finally { ${nest(depth - 1)} }`;
  const sizeOf = (depth) => analyze(`function f() { ${nest(depth)} }`).functions[1].graph.nodeCount;
  expect(sizeOf(30) - sizeOf(20)).toBe(sizeOf(20) - sizeOf(10));
});

test('a node of an unknown type is an opaque effect, which may jump', () => {
  const source = 'let a = 0;\nwhile (true) x = do { a = 1; break; };\nif (a) b();';
  const analysis = analyze(
    parse(source, { plugins: ['doExpressions'], sourceType: 'module', errorRecovery: true }),
  );
  expect(analysis.isReachable({ line: 3 })).toBe(true);
  expect(analysis.deadBranches()).toEqual([]);
});

test('the AST is left as it was', () => {
  const source = 'function f(a = 1) { try { return a?.b; } finally { if (0) a++; } }\nf();';
  const ast = parsers.espree(source);
  const before = structuredClone(ast);
  const analysis = analyze(ast, { source });
  expect(analysis.deadBranches()).toHaveLength(1);
  expect(analysis.slice({ line: 2 }).lines).toEqual([1, 2]);
  expect(JSON.stringify(ast)).toBe(JSON.stringify(before));
});

test('a NodePath stands for its whole file', () => {
  const lengths = [];
  traverse(parse('const off = false; function f() { if (off) a(); }'), {
    Function: (path) => void lengths.push(analyze(path).deadBranches().length),
  });
  expect(lengths).toEqual([1]);
});

describe('bad input', () => {
  test.each([
    [
      () => analyze('let a;\nlet a;', { filename: 'twice.js' }),
      "twice.js:2:5: Identifier 'a' has already been declared",
    ],
    [() => analyze('let a: number = ;', { filename: 'a.ts' }), 'a.ts:1:17: Unexpected token'],
    [
      () => analyze(42),
      'expected source text, a File or Program node, or a Babel NodePath; got number',
    ],
    [() => analyze(parse('a').program.body[0]), 'got a ExpressionStatement node'],
    [() => analyze('', { sourceType: 'esm' }), 'sourceType must be'],
    [() => analyze('a;').guards({ line: 0 }), 'line must be an integer from 1; got 0'],
    [
      () => analyze('a;').guards({ line: 1 }, { kind: 'strong' }),
      'kind must be "classical" or "weak"; got "strong"',
    ],
    [
      () => analyze('a;\n\n// b\nc;', { filename: 'gap.js' }).guards({ line: 3 }),
      'gap.js:3: no code starts on this line; the nearest statements start on lines 1 and 4',
    ],
    [() => analyze(parse('a;')).slice({ line: 1 }), 'needs the `source` option'],
  ])('%# is refused with its cause', (attempt, message) => {
    expect(attempt).toThrow(ChariotError);
    expect(attempt).toThrow(message);
  });
});
