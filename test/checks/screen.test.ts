// The screen may only spare work: the analysis of values, run on every function, is the yardstick.
import { expect, test } from 'vitest';
import { findingsOf, RULE_NAMES } from '../../src/checks/catalogue.js';
import { CheckContext } from '../../src/checks/framework/check.js';
import { analyze } from '../../src/index.js';
import { randomSource, seeds } from '../support/random.js';

/** A function with few tests, so that many are cleared and many are only just not. */
function smallFunction(seed) {
  const { pick, times, chance } = randomSource(seed);
  const name = () => pick(['a', 'a', 'b', 'c', 'shared', 'o.p', 'o.q', 'a.length', 'this']);
  const constant = () =>
    pick(['0', '1', '2', '-1', '""', '"s"', 'null', 'undefined', 'true', 'NaN', '[]', 'K', 'S']);
  const operator = () => pick(['===', '===', '!==', '==', '!=', '<', '>=']);
  const value = (depth = 2) =>
    pick([
      name,
      name,
      name,
      constant,
      () => pick(['g()', 'one()', 'later()', 'table.x', 'a.trim()', 'Math.abs(a)', 'a?.p']),
      () => `${name()} ${operator()} ${constant()}`,
      () => `${name()} ${operator()} ${pick([name, constant])()}`,
      () =>
        `typeof ${name()} ${pick(['===', '!=='])} "${pick(['string', 'object', 'undefined', 'text'])}"`,
      () => `${pick(['Array.isArray', 'Boolean', 'Number.isNaN', 'typeof'])}(${name()})`,
      ...(depth === 0
        ? []
        : [
            () => `!(${value(depth - 1)})`,
            () =>
              `((${value(depth - 1)}) ${pick(['&&', '||', '??', '&', '-', '+'])} (${value(depth - 1)}))`,
            () => `(${pick(['a', 'c'])} = ${value(depth - 1)})`,
          ]),
    ])();
  const statement = (depth) =>
    pick([
      () => `${pick(['a', 'b', 'c', 'c', 'shared', 'o.p'])} = ${value()};`,
      () => `g(${value()});`,
      () => `${name()}.m();`,
      () => `if (${value()}) return;`,
      () => `if (${value(1)}) return;`,
      ...(depth === 0
        ? []
        : [
            () => `if (${value()}) { ${block(depth - 1)} }`,
            () => `if (${value(1)}) { ${block(depth - 1)} } else { ${block(depth - 1)} }`,
            () =>
              `switch (${value(0)}) { case ${constant()}: ${block(0)} case ${constant()}: g(); }`,
            () => `try { ${block(0)} } catch { g(); }`,
            () => `for (const item of o) { ${block(depth - 1)} }`,
            () =>
              `for (c = ${pick(['0', '1', 'a'])}; c ${pick(['<', '<=', '>', '>='])} ${pick([name, constant])()}; ${pick(['c++', 'c++', 'c--', 'c += 2', 'c += 0'])}) { ${block(depth - 1)} }`,
          ]),
    ])();
  const block = (depth) => times(1, 2, () => statement(depth)).join('\n');
  return `const K = 1, table = { x: 0 }; var S = 's'; export let shared;
function one() { return 1; } async function later() {} export const set = (x) => (shared = x);
export function f(a, b${chance(0.3) ? ` = ${constant()}` : ''}, o) { let c${chance(0.7) ? ` = ${value()}` : ''};\n${block(2)}\n${statement(0)} }`;
}

const EVERY_FINDING = Object.fromEntries(
  RULE_NAMES.filter((name) => !name.endsWith('-call')).map((name) => [name, { onlyBugs: false }]),
);

test.each([
  ['recommended', {}, {}],
  ['bugs', EVERY_FINDING, { trustProperties: true, trustBounds: true }],
])('under %s, the screen changes no finding', { timeout: 0 }, (preset, rules, trust) => {
  const count = { all: 0, cleared: 0, reported: 0 };
  for (const seed of seeds(600)) {
    const source = smallFunction(seed);
    const { file } = analyze(source);
    const contexts = [true, false].map((screens) => new CheckContext(file, {}, { screens }));
    const [screened, full] = contexts.map((context) =>
      findingsOf(context, { preset, rules }).map(({ finding }) => finding.message),
    );
    expect(screened, `seed ${seed}\n${source}`).toEqual(full);
    count.all++;
    count.cleared += Number(contexts[0].values(trust).of(file.bodies.at(-1)).isPlain);
    count.reported += Number(full.length > 0);
  }
  // It says little unless both outcomes are common.
  expect(count.cleared / count.all).toBeGreaterThan(0.1);
  expect(count.reported / count.all).toBeGreaterThan(0.3);
});
