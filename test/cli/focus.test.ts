// The listing and options of `chariot focus`.
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { chariot, folderWith } from '../support/cli.js';

const SOURCE = `import { log, round } from 'tools';
let rate = 2;
export function price(order, user) {
  log(user);
  log('pricing');
  const size = order.size;
  // Tax comes later.
  const net = round(size * rate);
  log(user, net);
  return net;
}
`;
const focus = (args, source = SOURCE, options = {}) =>
  chariot(['focus', ...args.split(' ')], { cwd: folderWith({ 'a.js': source }), ...options });
const linesOf = (args, source?) => JSON.parse(focus(`${args} -f json`, source).stdout).lines;
const inColour = { env: { FORCE_COLOR: '1', NO_COLOR: '' } };

const FOLDED = `   3 | export function price(order, user) {
     : … 2 lines
   6 |   const size = order.size;
   7 |   // Tax comes later.
>  8 |   const net = round(size * rate);
     : … 2 lines
  11 | }

Line 8 depends on 4 of 8 lines of code in \`price\`. Inputs: order. Outer: rate. Imports: round.
`;

test.each([
  ['LF', SOURCE],
  ['CRLF', SOURCE.replaceAll('\n', '\r\n')],
])('without colour, folds the rest of the function: %s', (_, source) => {
  expect(focus('a.js:8', source)).toEqual({ status: 0, stderr: '', stdout: FOLDED });
});

test('reads standard input', () => {
  expect(focus('-:8', '', { input: SOURCE }).stdout).toBe(FOLDED);
});

test('frames a forward slice with the first and last lines of its function', () => {
  expect(focus('a.js:8 --forward').stdout).toBe(`   3 | export function price(order, user) {
     : … 4 lines
>  8 |   const net = round(size * rate);
   9 |   log(user, net);
  10 |   return net;
  11 | }

Line 8 can affect 3 of 8 lines of code in \`price\`.
`);
});

test.each([
  ['a.js:6', [3, 6, 11]],
  ['a.js:6 --proven', [3, 4, 5, 6, 11]],
  ['a.js:8:size', [3, 6, 8, 11]],
  ['a.js:9:13', [3, 6, 8, 9, 11]],
  ['a.js:3', [3, 4, 6, 8, 9, 10, 11]],
  ['a.js:3:order --forward', [3, 6, 8, 9, 10]],
])('%s keeps lines %j', (args, lines) => {
  expect(linesOf(args)).toEqual(lines);
});

test('--weak keeps a loop that might not end', () => {
  const source = 'function f(n) {\n  while (n !== 0) n -= 2;\n  return 1;\n}\n';
  expect([linesOf('a.js:3', source), linesOf('a.js:3 --weak', source)]).toEqual([
    [1, 3, 4],
    [1, 2, 3, 4],
  ]);
});

test('--why names what each link carries', () => {
  expect(focus('a.js:10 --why 6').stdout).toBe(` 6 | const size = order.size;
     ↓ gives \`size\` to
 8 | const net = round(size * rate);
     ↓ gives \`net\` to
10 | return net;
`);
  expect(JSON.parse(focus('a.js:10 --why 8 -f json').stdout)).toMatchObject([
    { line: 8, carries: 'net' },
    { line: 10, kind: 'criterion' },
  ]);
  expect(focus('a.js:10 --why 5').stdout).toBe('a.js:5 is not in the slice.\n');
});

test('counts the inputs that are too many to list', () => {
  const source =
    "import { a, b, c, d, e } from 'x';\nfunction f() {\n  return [a, b, c, d, e, this];\n}\n";
  expect(focus('a.js:3', source).stdout).toContain('Inputs: this. Imports: a, b, c and 2 more.\n');
});

describe('in colour', () => {
  const filler = (count) => 'other++;\n'.repeat(count);
  const body = (count) => `let other = 0;\nconst a = 1;\n${filler(count)}const b = a;\n`;
  const shown = (args, source) => stripVTControlCharacters(focus(args, source, inColour).stdout);

  test('dims the rest, and what is on the line before the function', () => {
    const { stdout } = focus('a.js:8', SOURCE, inColour);
    expect(stdout).toContain('\x1b[2m  log(user);\x1b[22m');
    expect(stdout).toContain('\x1b[2mexport \x1b[22mfunction price(');
    expect(stdout).not.toContain('let rate');
  });

  test('shows a function of ordinary length whole', () => {
    expect(shown('a.js:24', `function f() {\n${body(20)}}\n`).match(/other\+\+/g)).toHaveLength(20);
  });

  test.each([
    ['a long function', 'a.js:104', `function f() {\n${body(100)}}\n`, '… 96 lines'],
    ['the top level', 'a.js:23', body(20), '… 16 lines'],
  ])('folds a long stretch of %s', (_, args, source, fold) => {
    const text = shown(args, source);
    expect(text).toContain(fold);
    expect(text.match(/other\+\+/g)).toHaveLength(4);
  });
});

test('shows only the surroundings of a function on a very long line', () => {
  const padding = 'pad();'.repeat(500);
  const { stdout } = focus(
    `a.js:1:${padding.length + 1}`,
    `${padding}function f(a){return a}${padding}`,
  );
  expect(stdout).toMatch(/^> 1 \| ….{100}function f\(a\)\{return a\}.{100}…\n/);
});

test('source text stays text', () => {
  const source = 'const o = { "\x1b[31m"(a) {\n  a["\x1b[2J"] = 1;\n  return a["\x1b[2J"];\n} };\n';
  for (const args of ['a.js:3', 'a.js:3 --why 2']) {
    const { stdout } = focus(args, source);
    expect(stdout).toContain('"␛[2J"');
    expect(stdout).not.toContain('\x1b');
  }
});

test.each([
  ['a.js', 'expected FILE:LINE'],
  ['a.js:7', 'no code starts on this line'],
  ['a.js:99', 'no code starts on this line'],
  ['a.js:8:z', 'no variable named "z"'],
  ['a.js:8 --why x', 'counting from 1'],
  ['b.js:1', 'no such file'],
])('refuses %s', (args, message) => {
  expect(focus(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
