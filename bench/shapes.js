// Generated code: the shapes that make an analysis quadratic or overflow its stack. Each ends in a
// line worth slicing at.
const repeat = (count, piece, separator = '\n') =>
  Array.from({ length: count }, (_, index) => piece(index)).join(separator);
const inFunction = (body) => `export function f(x, o) {\nlet r = 0;\n${body}\nreturn r;\n}\n`;

export const lastLineOf = (source) => source.split('\n').length - 2;

/** Ten levels at a time, so that only the width grows. */
const inTens = (n, open, close) =>
  repeat(n / 10, (i) => `${repeat(10, (j) => open(i * 10 + j))}\n${repeat(10, () => close)}`);
const inSwitch = (cases) => inFunction(`switch (x) {\n${cases}\n}`);
const inLoop = (body) => inFunction(`for (const item of o) {\n${body}\n}`);
const withHelper = (helper, body) => `function g(a, b) { ${helper} }\n${inFunction(body)}`;

/**
 * `n` of something, side by side in one function. Each shape has variants: fall-through, nesting
 * and early exits.
 */
export const WIDE = {
  guards: (n) => inFunction(repeat(n, (i) => `if (x === ${i}) return ${i};`)),
  'guards, falling through': (n) => inFunction(repeat(n, (i) => `if (x === ${i}) r += ${i};`)),
  'guards, nested': (n) => inFunction(inTens(n, (i) => `if (o.p${i} > x) { r += ${i};`, '}')),
  'guards, leaving a loop': (n) =>
    inLoop(repeat(n, (i) => `if (item === ${i}) ${i % 2 ? 'break' : 'continue'}; r += ${i};`)),
  'guards, throwing': (n) =>
    inFunction(repeat(n, (i) => `if (!o.p${i}) throw new Error(); r += o.p${i}.n;`)),
  'guards, in one `||`': (n) => inFunction(`if (${repeat(n, (i) => `x === ${i}`, ' || ')}) r = 1;`),
  'guards, in one `&&`': (n) => inFunction(`r = ${repeat(n, (i) => `o.p${i} > x`, ' && ')};`),
  cases: (n) => inSwitch(repeat(n, (i) => `case ${i}: r = ${i}; break;`)),
  'cases, falling through': (n) => inSwitch(repeat(n, (i) => `case ${i}: r += ${i};`)),
  'cases, sharing one body': (n) => inSwitch(`${repeat(n, (i) => `case ${i}:`)} r = 1;`),
  'cases, nested': (n) =>
    inFunction(inTens(n, (i) => `switch (o.p${i}) { case 0: r++; case 1: r += ${i};`, '}')),
  'cases, leaving early': (n) =>
    inSwitch(repeat(n, (i) => `case ${i}: r += ${i}; if (o.p${i}) break;`)),
  'cases, in a loop': (n) =>
    inFunction(
      'while (x >= 0) switch (x) {\n' +
        `${repeat(n, (i) => `case ${i}: r += ${i}; x = o.m(); ${i % 2 ? 'continue;' : ''}`)}\n}`,
    ),
  loops: (n) =>
    inFunction(repeat(n, (i) => `let v${i} = 0; while (v${i} < x) v${i}++; r += v${i};`)),
  'loops, nested': (n) =>
    inFunction(inTens(n, (i) => `for (let v${i} = 0; v${i} < x; v${i}++) { r += v${i};`, '}')),
  'loops, leaving early': (n) =>
    inFunction(
      repeat(n, (i) => `for (let i = 0; i < o.length; i++) { if (o[i] === ${i}) return r; r++; }`),
    ),
  'try/finally': (n) => inFunction(repeat(n, (i) => `try { r = o.m(r); } finally { o.n(${i}); }`)),
  'try/catch, nested': (n) => inFunction(inTens(n, () => 'try { r = o.m(r);', '} catch { r++; }')),
  'try, leaving early': (n) =>
    inFunction(
      `try {\n${repeat(n, (i) => `r += o.m(); if (x === ${i}) return r;`)}\n} catch { r++; } finally { o.n(r); }`,
    ),
  closures: (n) =>
    inFunction(repeat(n, (i) => `const c${i} = () => r + ${i}; if (x) r = c${i}();`)),
  'closures, nested': (n) => inFunction(inTens(n, (i) => `o.m(() => { if (x) r += ${i};`, '});')),
  'closures, leaving early': (n) =>
    inFunction(repeat(n, (i) => `const c${i} = () => r++; if (c${i}() === x) return r;`)),
  calls: (n) =>
    withHelper(
      'return a > b ? a : b;',
      repeat(n, (i) => `r = g(r, ${i}); o.m(r);`),
    ),
  'calls, nested': (n) =>
    withHelper(
      'return a + b;',
      repeat(n / 10, () => `r = ${'g(x, '.repeat(10)}r${')'.repeat(10)};`),
    ),
  'calls, throwing': (n) =>
    withHelper(
      'if (a === b) throw a; return a;',
      repeat(n, (i) => `r += g(x, ${i});`),
    ),
};

/** The same with a finding on each line, since a finding costs more than its absence. */
export const FAULTY = {
  'dead branches': (n) => inFunction(repeat(n, (i) => `if (x === ${i} && x === -1) r++;`)),
  'needless guards': (n) => inFunction(repeat(n, (i) => `if (x) r += x?.p${i};`)),
  'repeated conditions': (n) =>
    inFunction(repeat(n, (i) => `if (o.has(${i}) || o.has(${i})) r++;`)),
  'fixed comparisons': (n) => inFunction(repeat(n, (i) => `o.m(typeof x === 'strng${i}');`)),
  'late null checks': (n) =>
    inFunction(repeat(n, (i) => `const v${i} = o.m(); r += v${i}.n; if (v${i} === null) r++;`)),
  'failing reads': (n) =>
    inFunction(repeat(n, (i) => `const v${i} = o.m(); if (v${i} == null) v${i}.n;`)),
  'lost awaits': (n) =>
    `async function g() {}\n${inFunction(repeat(n, (i) => `const v${i} = g(); r += v${i}.n;`))}`,
  'endless loops': (n) => inFunction(repeat(n, () => 'for (let i = 0; i < o.length; i--) r++;')),
  'unreachable code': (n) => inFunction(repeat(n, (i) => `if (x === ${i}) { return; r++; }`)),
};

const nest = (open, middle, close) => (n) => `${repeat(n, open)}\n${middle}\n${close.repeat(n)}`;

/** `n` of something, each inside the last. The names are those of docs/limits.md. */
export const NESTED = Object.fromEntries(
  Object.entries({
    'nested blocks': nest((i) => `if (x !== ${i + 9}) {`, 'r = 1;', '}'),
    'nested loops': nest((i) => `for (const v${i} of [x]) {`, 'r = 1;', '}'),
    'nested calls': (n) => `r = ${nest(() => 'Math.abs(', 'x', ')')(n)};`,
    'nested literals': (n) => `r = ${nest(() => '{ a:', 'x', '}')(n)};`,
    'nested functions': nest(() => '[x].forEach(function () {', 'r = x;', '});'),
    'chains of `else if`': (n) => repeat(n, (i) => `if (x === ${i}) { r = ${i}; }`, ' else '),
    'chains of `?:`': (n) => `r = ${repeat(n, (i) => `x === ${i} ? ${i} :`)} 0;`,
  }).map(([name, body]) => [name, (n) => inFunction(body(n))]),
);

export const DEEP = {
  '10,000 `+`': inFunction(`r = ${repeat(10_000, () => 'x', ' + ')};`),
  '10,000 `||`': inFunction(`r = ${repeat(10_000, (i) => `o.p${i}`, ' || ')};`),
  '10,000 method calls': inFunction(`r = o${repeat(10_000, (i) => `.m(${i})`, '')};`),
  '1,000 `else if`s': NESTED['chains of `else if`'](1000),
  '200 nested blocks': inFunction(
    `${repeat(200, (i) => `if (o.p${i}) {`)}\nr = 1;\n${'}'.repeat(200)}`,
  ),
  '30 nested `finally`s': inFunction(
    `${repeat(30, (i) => `try { if (o.m(${i})) return 1; } finally {`)}\nr = 1;\n${'}'.repeat(30)}`,
  ),
};
