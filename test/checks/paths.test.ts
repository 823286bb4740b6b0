// The path questions, against runs. A generated function is called with every mix of its inputs,
// and each `mark(n)` that it passes is noted, so all its possible traces are known.
import { expect, test } from 'vitest';
import { CheckContext } from '../../src/checks/framework/check.js';
import { Paths } from '../../src/checks/paths/paths.js';
import { analyze } from '../../src/index.js';
import { randomSource, seeds } from '../support/random.js';

const INPUTS = ['a', 'b', 'c'];

function bodyOf(seed) {
  const { pick, times, oneOf } = randomSource(seed);
  let marks = 0;
  const name = () => `${pick(['', '!'])}${pick([...INPUTS, 'flag'])}`;
  const condition = () => oneOf(name, name, () => `${name()} ${pick(['&&', '||'])} ${name()}`);
  const mark = () => `mark(${marks++});`;
  const statement = (depth) =>
    oneOf(
      mark,
      mark,
      () => `flag = ${pick(['true', 'false'])};`,
      () => `if (${condition()}) return;`,
      depth > 0 && (() => `if (${condition()}) { ${block(depth - 1)} }`),
      depth > 0 && (() => `if (${condition()}) { ${block(depth - 1)} } else { ${block(0)} }`),
    );
  const block = (depth) => times(1, 3, () => statement(depth)).join('\n');
  return `let flag = false; ${block(2)}\n${block(1)}`;
}

function pathsOf(body) {
  const { file } = analyze(`export function f(${INPUTS}, mark) { ${body} }`);
  const paths = new Paths(file.source, new CheckContext(file, {}).values().of(file.bodies[1]));
  return { paths, marks: paths.cfg.calls.filter(({ inputs }) => inputs[1]?.op === 'constant') };
}

function runsOf(body) {
  return Array.from({ length: 2 ** INPUTS.length }, (_, bits) => {
    const inputs = Object.fromEntries(INPUTS.map((name, at) => [name, Boolean((bits >> at) & 1)]));
    const trace = [];
    new Function(...INPUTS, 'mark', body)(...Object.values(inputs), (n) => trace.push(n));
    return { inputs, passes: (step) => trace.includes(step.inputs[1].detail) };
  });
}

test('every answer agrees with the runs', () => {
  const count = { guards: 0, follows: 0, together: 0, found: 0, ruledOut: 0 };
  for (const seed of seeds(300)) {
    const body = bodyOf(seed);
    const { paths, marks } = pathsOf(body);
    const runs = runsOf(body);
    const context = `seed ${seed}\n${body}`;
    for (const [index, first] of marks.entries()) {
      const through = runs.filter(({ passes }) => passes(first));
      if (through.length === 0) continue;
      for (const { test, side } of paths.guardsOf(first)) {
        if (test.ast.name === 'flag') continue;
        count.guards++;
        for (const { inputs } of through) expect(inputs[test.ast.name], context).toBe(side === 0);
      }
      for (const second of marks.slice(index + 1)) {
        const both = through.filter(({ passes }) => passes(second));
        if (paths.mustFollow(first, second) && ++count.follows)
          expect(both, context).toEqual(through);
        if (paths.runTogether(first, second) && ++count.together)
          expect(
            runs.filter(({ passes }) => passes(second)),
            context,
          ).toEqual(through);
        if (both.length > 0) expect(paths.through(first).values.isLive(second), context).toBe(true);
        const path = paths.find({ through: [first, second] });
        if (path) expect(both.length, context).toBeGreaterThan(0);
        if (path || both.length === 0) count[path ? 'found' : 'ruledOut']++;
      }
    }
  }
  // The test says little unless each kind of answer is common.
  for (const [name, each] of Object.entries(count)) expect(each, name).toBeGreaterThan(100);
});

test.each([
  ['if (a) mark(0); if (!a) mark(1);', false],
  ['if (a()) mark(0); if (!a()) mark(1);', false],
  ['if (a) mark(0); a = b; if (!a) mark(1);', true],
  ['mark(0); for (let i = 0; i < 3; i++) a(); mark(1);', true],
  ['for (let i = 0; i < 3; i++) { if (a) mark(0); } mark(1);', true],
  ['let done = false; if (a) done = true; if (done) mark(0); if (!a) mark(1);', false],
  ['let done = false; if (a) done = true; if (b) return; if (done) mark(0); mark(1);', true],
  ['try { mark(0); return; } catch { mark(1); }', true],
])('whether there is a path in %s', (body, exists) => {
  const { paths, marks } = pathsOf(body);
  expect(paths.find({ through: marks }) !== null).toBe(exists);
});

test('a path goes round the steps that it must avoid', () => {
  const { paths, marks } = pathsOf('mark(0); if (a) mark(1); if (!a) mark(2); mark(3);');
  const around = (...avoided) =>
    paths.find({ through: [marks[0], marks[3]], avoids: (step) => avoided.includes(step) });
  expect(around(marks[1]).values.isLive(marks[2])).toBe(true);
  expect(around(marks[1], marks[2])).toBeNull();
});

test('a path cannot skip a loop that is sure to run, to avoid a step in it', () => {
  const around = (bound) => {
    const { paths, marks } = pathsOf(
      `mark(0); for (let i = 0; i < ${bound}; i++) mark(1); mark(2);`,
    );
    return paths.find({ through: [marks[0], marks[2]], avoids: (step) => step === marks[1] });
  };
  expect([around('3'), around('a')]).toEqual([null, expect.anything()]);
});
