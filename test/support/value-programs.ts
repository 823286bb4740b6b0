// Random programs full of tests that are nearly decided: few variables, awkward values, and every
// way for a variable to change behind the analysis's back. `input()` gives a value that it cannot
// know.
import { randomSource } from './random.js';

const CONSTANTS = [
  '0',
  '-0',
  '1',
  '2',
  '3',
  '-1',
  '0.5',
  'NaN',
  'Infinity',
  '""',
  '"a"',
  '"0"',
  '"1"',
  'null',
  'undefined',
  'true',
  'false',
  '0n',
  '1n',
];
const TYPES = [
  '"number"',
  '"string"',
  '"undefined"',
  '"object"',
  '"function"',
  '"bigint"',
  '"boolean"',
];

const ARITHMETIC = ['+', '-', '*', '/', '%', '&', '|', '^', '>>', '>>>'];

const withItself = (name, operator) => `(${name} ${operator} ${name})`;

export function valueProgram(seed, { isOrdinary = false, hasAccesses = false } = {}) {
  const { oneOf, pick, times, chance, below } = randomSource(seed);
  const isSloppy = chance(0.3);
  const flavour = pick(['function', 'function', 'function', 'function*', 'async function']);
  const constants = times(3, 7, () => pick(chance(0.5) ? CONSTANTS : ['0', '1', '2', '3']));
  const variables = times(2, 4, () => pick(['a', 'b', 'c', 'd', 'shared', 'outer']));
  const constant = () => pick(constants);
  const variable = () => pick(variables);
  let names = 0;

  function value(depth, inner) {
    if (depth <= 0) return oneOf(variable, variable, variable, constant, constant, () => 'fixed');
    const sub = () => value(depth - 1, inner);
    return oneOf(
      sub,
      sub,
      constant,
      () => 'input()',
      () => '+input()',
      () => `((${sub()}) ${pick(['+', '+', '-', '*', '/', '%', '&', '|', '>>>', '**'])} ${sub()})`,
      () => `(${sub()} ${pick(['&&', '||', '??'])} ${sub()})`,
      () => withItself(variable(), pick([...ARITHMETIC, '<', '<=', '===', '!=='])),
      () => `(${test(depth - 1, inner)} ? ${sub()} : ${sub()})`,
      () => `(${pick(['-', '+', '~', '!', 'typeof ', 'void '])}(${sub()}))`,
      () => `(${variable()} ${pick(['=', '+=', '||=', '&&=', '??='])} ${sub()})`,
      () => `(${variable()}${pick(['++', '--'])})`,
      () => `\`\${${sub()}}\``,
      () =>
        pick([
          '[]',
          '({})',
          '(() => 1)',
          'list',
          'list.length',
          'list[0]',
          'text.length',
          'tricky',
          'tricky.next',
        ]),
      () => `${variable()}${pick(['?.length', '.length', '?.x?.y'])}`,
      () =>
        `${pick(['String', 'Number', 'Boolean', 'Math.abs', 'Math.floor', 'Array.isArray'])}(${sub()})`,
      !inner && (() => `${pick(['helper', 'helper', 'later', 'poke'])}(${sub()})`),
      () => test(depth - 1, inner),
    );
  }

  function test(depth, inner) {
    const operand = () => value(Math.max(0, depth - 1), inner);
    return oneOf(
      variable,
      () => `!${variable()}`,
      () =>
        `(${variable()} ${pick(['===', '!==', '==', '!=', '<', '<=', '>', '>='])} ${constant()})`,
      () => `(${operand()} ${pick(['===', '!==', '==', '!=', '<', '<=', '>', '>='])} ${operand()})`,
      () => `(${variable()} ${pick(['==', '!='])} null)`,
      () => `(typeof ${variable()} ${pick(['===', '!==', '=='])} ${pick(TYPES)})`,
      () => `(${pick(['list.length', 'text.length'])} ${pick(['===', '>', '<'])} ${below(3)})`,
      depth > 0 &&
        (() => `(${test(depth - 1, inner)} ${pick(['&&', '||'])} ${test(depth - 1, inner)})`),
      depth > 0 && (() => value(depth, inner)),
      hasAccesses &&
        (() => pick(['box.x', '!box.x', '(box.x === 1)', '(box.x > 1)', `(${variable()} === [])`])),
      hasAccesses && (() => `(${variable()} ${pick(['&&', '||'])} ${variable()})`),
    );
  }

  /** A loop whose counter wraps round or collapses, so that it may or may not reach its limit. */
  function boundedLoop(block) {
    const counter = chance(0.7) ? `n${names++}` : variable();
    const number = () => pick(['1', '2', '3', '5', '7', '8', '9', '20', '-1', '-5', '-9', '2.5']);
    const stepped = `(${counter} ${pick(['+', '+', '-', '*'])} ${pick(['1', '1', '2', '3', '0.5'])})`;
    const update = oneOf(
      () => withItself(counter, pick(ARITHMETIC)),
      () => `${stepped} % ${number()}`,
      () => `${stepped} ${pick(['&', '&', '|', '^', '>>', '>>>'])} ${number()}`,
      () => `${counter} ${pick(['===', '>=', '<'])} ${number()} ? 0 : ${stepped}`,
    );
    const start = oneOf(
      number,
      constant,
      () => '0',
      () => '+input()',
    );
    const test = `${counter} ${pick(['<', '<', '<=', '>', '>=', '!=='])} ${number()}`;
    return (
      `for (${counter.startsWith('n') ? 'let ' : ''}${counter} = ${start}; ${test}; ` +
      `${counter} = ${update}) ` +
      `${chance(0.5) ? block : `{ if (${counter} ${pick(['<', '>', '==='])} ${number()}) out(${counter}); }`}`
    );
  }

  function statement(depth, context) {
    const { inner, inLoop } = context;
    const assignment = () => `${variable()} = ${value(below(3), inner)};`;
    const jump = () =>
      oneOf(
        () => `return ${value(0, inner)};`,
        () => 'throw 1;',
        inLoop && (() => 'break;'),
        inLoop && (() => 'continue;'),
      );
    const simple = [
      assignment,
      assignment,
      () => `out(${value(2, inner)});`,
      hasAccesses &&
        (() =>
          pick([
            `out(${variable()}.y);`,
            ((name) => `out(${name}.y); ${assignment()} if (!${name}) out(0);`)(variable()),
            `out(box.x.y);`,
            `box.x = ${value(0, inner)};`,
            `try { ${variable()}(); } catch {}`,
            inner ? 'box.x = 1;' : 'out(later().y);',
          ])),
      () => `if (${test(1, inner)}) ${jump()}`,
      () => `if (${test(2, inner)}) ${assignment()}`,
      () =>
        pick([
          'list.push(1);',
          'list.length = 0;',
          'out(list);',
          'list.pop();',
          'list[5] = 1;',
          'list.forEach((x, i, all) => all.pop());',
          'out(list.join());',
        ]),
      () => `[${variable()} = ${constant()}] = [${value(0, inner)}];`,
      !inner && flavour === 'function*' && (() => `yield ${variable()};`),
      !inner &&
        flavour === 'async function' &&
        (() => `await ${oneOf(variable, () => 'later()')};`),
      isSloppy &&
        !inner &&
        chance(0.3) &&
        (() =>
          oneOf(
            () => `arguments[0] = ${constant()};`,
            () => `eval('${variable()} = ${constant()}');`,
            () => `with (input() ? { ${variable()}: ${constant()} } : {}) ${assignment()}`,
          )),
    ];
    if (depth <= 0) return oneOf(...simple);
    const block = (changes = {}) =>
      `{\n${times(1, 3, () => statement(depth - 1, { ...context, ...changes })).join('\n')}\n}`;
    return oneOf(
      ...simple,
      () => `if (${test(2, inner)}) ${block()}`,
      () => `if (${test(1, inner)}) ${block()} else ${block()}`,
      () => `if (${test(1, inner)}) ${block()} else if (${test(1, inner)}) ${block()}`,
      () => `while (${test(1, inner)}) ${block({ inLoop: true })}`,
      () => `do ${block({ inLoop: true })} while (${test(1, inner)});`,
      () => {
        const counter = variable();
        return (
          `for (${counter} = ${constant()}; ${counter} ${pick(['<', '<=', '>', '!=='])} ` +
          `${constant()}; ${counter}${pick(['++', '--', ' += 2'])}) ${block({ inLoop: true })}`
        );
      },
      () => boundedLoop(block({ inLoop: true })),
      () => `for (${variable()} of [${constant()}, input()]) ${block({ inLoop: true })}`,
      () =>
        `switch (${value(below(2), inner)}) {\n` +
        `${times(1, 3, () => `case ${constant()}: ${block()} ${pick(['', 'break;'])}`).join('\n')}` +
        `${chance(0.5) ? `\ndefault: ${block()}` : ''}\n}`,
      () => `try ${block()} catch ${block()}`,
      () => `try ${block()} finally ${block()}`,
      () => {
        const alias = `t${names++}`;
        return (
          `{ const ${alias} = ${test(1, inner)}; ${statement(0, context)} if (${alias}) ` +
          `${block()} else ${block()} }`
        );
      },
    );
  }

  const body = (count, depth, context) =>
    times(1, count, () => statement(depth, context)).join('\n');
  return `${isSloppy ? '' : '"use strict";\n'}let outer = ${constant()};
const fixed = ${constant()};
${flavour} main(a, b${isSloppy ? '' : ` = ${constant()}`}) {
let c = ${constant()}, shared = ${constant()};
var d${chance(0.5) ? ` = ${constant()}` : ''};
const list = [${times(0, 2, constant)}], text = ${pick(['""', '"ab"', 'String(input())'])};
const tricky = \
${isOrdinary ? '{ next: 1 }' : '{ valueOf: () => (shared = input()), get next() { return (outer = input()); } }'};\
${hasAccesses ? '\nconst box = { x: input() };' : ''}
const poke = (value) => { shared = value; };
const later = async (value) => { ${pick(['', 'await 0;'])} \
${pick(['shared = input();', 'throw 1;', 'return value;'])} };
function helper(a) { let b, c = ${constant()}, d; ${body(2, 1, { inner: true })} \
${pick(['', 'throw 2;', `return ${constant()};`])} }
hand(poke, () => (outer = input()));
${body(8, 2, {})}
}
start(main);`;
}
