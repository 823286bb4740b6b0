import { describe, expect, test } from 'vitest';
import ts from 'typescript';
import { analyze } from '../../src/index.js';
import { transform } from '../babel/transform.js';
import { parsers } from '../support/parsers.js';
import { lineOf, run } from '../support/run.js';

const FUNCTION = { scope: 'function' };
const lines = (...texts) => texts.join('\n');
const spliced = (source, { code, extent }) =>
  source.slice(0, extent.start) + code + source.slice(extent.end);
const sliceAtLog = (source, options?, filename = 'input.cjs') =>
  analyze(source, { filename }).slice(
    { line: lineOf(source, 'console.log') },
    { ...FUNCTION, ...options },
  );

const price = lines(
  "import { tax } from './tax.js';",
  'let discount = 0;',
  'export function price(order, rate, label) {',
  '  const totals = { net: 0, count: 0 };',
  '  totals.net = rate * 2;',
  '  totals.count = 5;',
  '  const gross = totals.net;',
  '  tax(order);',
  '  const due = order.sum - discount + this.fee + extra;',
  '  return [gross, due, label];',
  '}',
);
const prices = analyze(price, { filename: 'price.mjs' });

describe('the result', () => {
  test('is the text of the innermost function, in the positions of the file', () => {
    const slice = prices.slice({ line: 7 }, FUNCTION);
    expect(slice.code).toBe(
      lines(
        'function price(order, rate, label) {',
        '  const totals = { net: 0 };',
        '  totals.net = rate * 2;',
        '  const gross = totals.net;',
        '}',
      ),
    );
    expect(slice.extent).toMatchObject({ start: price.indexOf('function'), end: price.length });
    expect(slice.lines).toEqual([3, 4, 5, 7, 11]);
  });

  test('covers the body that holds all the criteria', () => {
    const { extent } = prices.slice([{ line: 2 }, { line: 7 }], FUNCTION);
    expect(extent).toMatchObject({ start: 0, end: price.length });
  });

  test('lists the inputs that matter', () => {
    const inputsAt = (line) =>
      prices.slice({ line }, FUNCTION).inputs.map(({ kind, name }) => `${kind} ${name}`);
    expect(inputsAt(7)).toEqual(['parameter rate']);
    expect(inputsAt(9)).toEqual([
      'parameter order',
      'parameter rate',
      'import tax',
      'outer discount',
      'this this',
      'global extra',
    ]);
  });

  test('says what a link carries, and whether only unknown code does', () => {
    expect(prices.slice({ line: 7 }, FUNCTION).why(5)).toMatchObject([
      { line: 5, kind: 'data', carries: 'totals.net' },
      { line: 7, kind: 'criterion' },
    ]);
    expect(prices.slice({ line: 9 }, FUNCTION).why(8)).toMatchObject([
      { line: 8, kind: 'data', isThroughUnknownCode: true },
      { line: 9, kind: 'criterion' },
    ]);
  });

  test('names what a modular link hands to unknown code, and marks it as a guess', () => {
    const source = lines(
      "const { log } = require('log');",
      'let calls = 0;',
      'const twice = (n) => n * 2;',
      'const count = () => twice(calls++);',
      'function greet(user, other) {',
      '  log(other, user);',
      '  const name = user.profile.name + count();',
      '}',
    );
    const slice = analyze(source, { filename: 'a.cjs' }).slice({ line: 7 }, { modular: true });
    expect(slice.why(6)[0]).toMatchObject({ carries: 'user', isThroughUnknownCode: true });
    expect(slice.inputs.map(({ kind, name }) => `${kind} ${name}`).sort()).toEqual([
      'import log',
      'outer calls',
      'outer count',
      'parameter other',
      'parameter user',
    ]);
  });

  test('goes forward, and chops, within the call', () => {
    const forward = prices.slice({ line: 7 }, { ...FUNCTION, direction: 'forward' });
    expect(forward.lines).toEqual([7, 10]);
    expect(prices.chop({ line: 5 }, { line: 7 }, FUNCTION).lines).toEqual([5, 7]);
    expect(prices.chop({ line: 9 }, { line: 5 }, FUNCTION).lines).toEqual([]);
  });

  test('keeps a loop that may not end only if it is weak', () => {
    const source = lines('function f(n) {', 'while (n !== 0) n = !n;', 'console.log(1);', '}');
    expect(sliceAtLog(source).lines).toEqual([1, 3, 4]);
    expect(sliceAtLog(source, { kind: 'weak' }).lines).toEqual([1, 2, 3, 4]);
  });

  test.each(Object.entries(parsers))('is the same file under %s', (_, parse) => {
    const around = (...body) =>
      lines('class A {', 'm(a) {', ...body, '}', 'n() { return 1; }', '}');
    const source = around('let b = 1;', 'console.log(a);', 'return b;');
    const slice = analyze(parse(source), { source }).slice({ line: 4 }, FUNCTION);
    expect(spliced(source, slice)).toBe(around('console.log(a);'));
  });

  test('reaches Babel through sliceOptions, which leaves the rest of the file alone', () => {
    const source = lines('other();', 'function f(a) {', 'const b = 1;', 'use(a);', 'use(b);', '}');
    const { code, metadata } = transform(source, { slice: { line: 4 }, sliceOptions: FUNCTION });
    expect(code).toBe(lines('other();', 'function f(a) {', '  use(a);', '}'));
    expect(metadata.chariot.slicedLines).toEqual([2, 4, 6]);
  });

  test('is refused for an unknown scope, or a line with no code', () => {
    expect(() => prices.slice({ line: 7 }, { scope: 'block' })).toThrow(
      'options.scope must be "file" or "function"; got "block"',
    );
    expect(() => prices.slice({ line: 11 }, FUNCTION)).toThrow('no code starts on this line');
  });

  test.each(['file', 'function'])('has a call that lacks its semicolon, in a %s', (scope) => {
    const source = lines('const a = 1', 'const b = 2', 'console.log(a)', '');
    expect(analyze(source).slice({ line: 3, column: 11 }, { scope }).lines).toEqual([1, 3]);
  });
});

describe('code that cannot precede the criterion', () => {
  test.each([
    [
      'gives way to a return',
      'function f(a) { if (a) { g(); if (h()) return 1; else throw 2; }\nconsole.log(a); }',
      'function f(a) { if (a) { return; }\nconsole.log(a); }',
    ],
    [
      'leaves a name that hides another',
      'function f() { const g = () => late;\nconsole.log(g());\nconst late = h(); }',
      'function f() { const g = () => late;\nconsole.log(g());\nlet late; }',
    ],
    [
      'leaves no scope for the sake of eval',
      'function f(a) {\nconsole.log(eval(a));\nfor (let i = 0; i < 2; i++) g(); }',
      'function f(a) {\nconsole.log(eval(a));\n}',
    ],
    [
      'leaves no jump for the sake of a function in a block',
      'function f(a) { {\nconsole.log(g());\nif (a) return;\nfunction g() {} } }',
      'function f(a) { var g; {\nconsole.log(g());\nfunction g() {} } }',
    ],
    [
      'leaves a call of super',
      'class A extends B { constructor() {\nconsole.log(1);\nsuper(g()); } }',
      'constructor() {\nconsole.log(1);\nsuper(); }',
    ],
    [
      'leaves a call of super that an arrow made',
      'class A extends B { constructor() {\nconsole.log(1);\ng(() => super(2)); } }',
      'constructor() {\nconsole.log(1);\nsuper(); }',
    ],
    [
      'leaves no class that only shares a private name',
      'class A { #p; m() {\nconsole.log(this.#p);\nclass B { #p; } } }',
      'm() {\nconsole.log(this.#p);\n}',
    ],
  ])('%s', (_, source, code) => {
    expect(sliceAtLog(source).code).toBe(code);
  });

  test('leaves no return at the top level', () => {
    const source = lines(
      'let n = 0;',
      'listen(() => { while (n) n--; });',
      'console.log(n);',
      'while (n) listen();',
    );
    expect(sliceAtLog(source, { kind: 'weak' }).code).not.toMatch(/return|listen\(\);/);
  });
});

/** `@x` stands for a print of x, on a line of its own. */
function expectValues(text, expected, filename = 'input.js') {
  const source = text.replace(/@(\w+)/, '\nconsole.log("@", $1);\n');
  const compile = (code) =>
    filename.endsWith('.ts') ? ts.transpile(code, { target: 'es2022' }) : code;
  expect(run(compile(source)).valuesAt('@')).toEqual(expected);
  for (const kind of ['classical', 'weak']) {
    const sliced = run(compile(spliced(source, sliceAtLog(source, { kind }, filename))));
    expect([sliced.ending, sliced.valuesAt('@')]).toEqual(['normal', expected]);
  }
}

describe('the values of the original', () => {
  test.each([
    [
      'an outer variable that is declared during an await',
      'async function f() { let r; await 0; try { late; r = 1 } catch { r = 2 } @r } f(); let late;',
      ['1'],
    ],
    [
      'such a variable, assigned',
      'async function f() { let r; await 0; try { late = 0; r = 1 } catch { r = 2 } @r } f(); let late;',
      ['1'],
    ],
    [
      'an outer variable that a generator declares meanwhile',
      'function* g() { yield f; let late; function f() { it.next(); const r = (late, 1); @r } } const it = g(); it.next().value();',
      ['1'],
    ],
    [
      'a criterion after a return',
      'function f(a) { const b = a; if (b) { return; @b } } f(1);',
      [],
    ],
    [
      'a criterion in a catch that nothing enters',
      'function f() { let r = 0; try { try { throw 1 } finally { return } } catch { r = 1 } @r } f();',
      [],
    ],
    [
      'dead code that seems to lead to the criterion',
      'function f(a, b) { let r = 0; if (a) { if (b) { return; r = 1 } else return } @r } f(1, 1); f(1, 0); f(0, 0);',
      ['0'],
    ],
    [
      'a function in a later block',
      'var h = 1; function f() { const r = h; @r { function h() {} } } f();',
      ['undefined'],
    ],
    ['arguments', 'function f(a) { arguments[0] = 3; @a } f(1);', ['3']],
    [
      'the last match, read elsewhere',
      'function g() { return RegExp.$1 } function f() { /(a)/.test("a"); const r = g(); @r } f();',
      ["'a'"],
    ],
    [
      'a static block',
      'let n = 0; class A { static { let a = 1; n++; if (n > 5) throw a; a += n; @a } }',
      ['2'],
    ],
  ])('%s', (_, source, expected) => expectValues(source, expected));

  test.each([
    ['(function (p) { p.push = () => n++ })(Array.prototype)', '[].push(1)'],
    ['class A extends Array {} A.__proto__.isArray = () => n++', 'Array.isArray(1)'],
    [
      'Object.getPrototypeOf(function* () {}).prototype.next = () => n++',
      'function* g() {} g().next()',
    ],
  ])('after %s', (change, use) =>
    expectValues(`let n = 0; ${change}; function f() { ${use}; @n } f();`, ['1']),
  );

  test.each([
    [
      'parameter properties',
      'class A { constructor(private x: number, public y = x + 1) { this.x++; const r = this.x + this.y; @r } } new A(1);',
    ],
    [
      'overloads and local types',
      'function f(a: number) { function g(x: T): T; function g(x: any) { return x } const r: T = g(a); @r type T = number; } f(4);',
    ],
    [
      'merged enums',
      'function f() { enum E { A = 3, B } const r = E.B; @r enum E { C = 7 } } f();',
    ],
    [
      'a variable of a namespace',
      'namespace N { export let x = 1; export function f() { N.x = 4; @x } } N.f();',
    ],
  ])('TypeScript: %s', (_, source) => expectValues(source, ['4'], 'input.ts'));
});

test('why starts at a parameter that has a line of its own', () => {
  const source = 'export function f(\n  a,\n  b,\n) {\n  const c = b + 1;\n  return c;\n}';
  const chain = analyze(source).slice({ line: 6 }, { modular: true }).why(3);
  expect(chain.map(({ line, carries }) => [line, carries])).toEqual([
    [3, 'b'],
    [5, 'c'],
    [6, undefined],
  ]);
});
