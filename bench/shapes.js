// Generated code: the shapes that make an analysis quadratic or overflow its stack. Each ends in a line worth slicing at.
const repeat = (count, piece, separator = '\n') =>
  Array.from({ length: count }, (_, index) => piece(index)).join(separator);
const inFunction = (body) => `export function f(x, o) {\nlet r = 0;\n${body}\nreturn r;\n}\n`;

export const lastLineOf = (source) => source.split('\n').length - 2;

/** `n` of something, side by side in one function. */
export const WIDE = {
  'guards on one variable': (n) => inFunction(repeat(n, (i) => `if (x === ${i}) return ${i};`)),
  cases: (n) => inFunction(`switch (x) {\n${repeat(n, (i) => `case ${i}: r = ${i}; break;`)}\n}`),
  'locals with their own loops': (n) =>
    inFunction(repeat(n, (i) => `let v${i} = 0; while (v${i} < x) v${i}++; r += v${i};`)),
  'try/finally': (n) => inFunction(repeat(n, (i) => `try { r = o.m(r); } finally { o.n(${i}); }`)),
  closures: (n) =>
    inFunction(repeat(n, (i) => `const c${i} = () => r + ${i}; if (x) r = c${i}();`)),
  calls: (n) =>
    `function g(a, b) { return a > b ? a : b; }\n${inFunction(repeat(n, (i) => `r = g(r, ${i}); o.m(r);`))}`,
};

export const DEEP = {
  '10,000 `+`': inFunction(`r = ${repeat(10_000, () => 'x', ' + ')};`),
  '10,000 `||`': inFunction(`r = ${repeat(10_000, (i) => `o.p${i}`, ' || ')};`),
  '10,000 method calls': inFunction(`r = o${repeat(10_000, (i) => `.m(${i})`, '')};`),
  '1,000 `else if`s': inFunction(repeat(1000, (i) => `if (x === ${i}) r = ${i};`, '\nelse ')),
  '200 nested blocks': inFunction(
    `${repeat(200, (i) => `if (o.p${i}) {`)}\nr = 1;\n${'}'.repeat(200)}`,
  ),
  '30 nested `finally`s': inFunction(
    `${repeat(30, (i) => `try { if (o.m(${i})) return 1; } finally {`)}\nr = 1;\n${'}'.repeat(30)}`,
  ),
};
