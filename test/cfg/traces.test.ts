// Runs generated programs, and checks that each run is a path in the graph.
import vm from 'node:vm';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { controlProgram } from '../support/control-programs.js';
import { randomSource, seeds } from '../support/random.js';

/** Runs the function once. The trace lists the probes that ran, with a note of those that threw. */
async function run(compiled, seed) {
  const { pick, chance } = randomSource(seed);
  const trace = [];
  let fuel = 30;
  const probe = (make) => (id) => {
    const threw = chance(0.04);
    trace.push({ id, threw });
    if (threw) throw pick([null, {}]);
    return make(id);
  };
  const object = () => {
    const self = {
      call: () => pick([self, null]),
      get self() {
        return pick([self, undefined]);
      },
    };
    return Object.assign(self, { 1: self, true: self.call });
  };
  const subject = compiled(
    probe(() => pick([0, 1, 1, true, null, undefined, 'call', Symbol.split])),
    probe(() => pick([object(), object(), object(), null])),
    probe(() => pick([[], [undefined], [{}, 1, { v: 1 }]])),
    probe(() => Object),
    probe((id) => ({ [Symbol.dispose]: () => void trace.push({ id, disposed: true }) })),
    () => {
      if (fuel-- > 0) return;
      trace.cut ??= trace.length;
      throw new Error('out of fuel');
    },
  );
  try {
    const result = await subject();
    for (let turn = 0; result?.[Symbol.toStringTag]?.endsWith('Generator'); turn++) {
      const method = turn === 0 ? 'next' : pick(['next', 'next', 'next', 'throw', 'return']);
      if (method !== 'next') trace.push({ interrupted: true });
      if ((await result[method](1)).done) break;
    }
    return { trace, returned: !trace.some(({ interrupted }) => interrupted) };
  } catch {
    return { trace, returned: false };
  }
}

/** Follows the graph from step to step. Returns how much of the trace some path explains. */
function follow({ cfg }, { trace, returned }) {
  const { graph } = cfg;
  const probeOf = (step) => {
    if (step.op === 'dispose') return `disposal ${step.inputs[0].inputs.at(-1).detail}`;
    return step.op === 'call' &&
      step.inputs[1]?.op === 'constant' &&
      step.ast.callee.type === 'Identifier'
      ? `${step.inputs[1].detail}`
      : undefined;
  };
  const exits = (node, accept = () => true) =>
    graph
      .edgesFrom(node)
      .map((id) => graph.edge(id))
      .filter(accept)
      .map(({ to, label }) => (to === graph.end ? label : `${to} 0`));
  /**
   * The probes that can run next, and the labels by which END can be reached, with no other probe
   * between.
   */
  const advance = (places) => {
    const seen = new Set(places);
    const ahead = [];
    for (const place of seen) {
      if (!place.includes(' ')) continue;
      const [node, offset] = place.split(' ').map(Number);
      const steps = cfg.stepsOf(node);
      const index = steps.findIndex((step, at) => at >= offset && probeOf(step));
      if (index >= 0)
        ahead.push({
          node,
          index,
          probe: probeOf(steps[index]),
          isLast: index === steps.length - 1,
        });
      else for (const next of exits(node)) seen.add(next);
    }
    return { ahead, canReturn: seen.has('return') };
  };

  let places = [`${graph.start} 0`];
  for (const [position, { id, threw, disposed, interrupted }] of trace.entries()) {
    if (interrupted) continue;
    const matches = advance(places).ahead.filter(
      ({ probe }) => probe === (disposed ? `disposal ${id}` : `${id}`),
    );
    if (matches.length === 0) return `no path to event ${position}, probe ${id}`;
    places = matches.flatMap(({ node, index, isLast }) => {
      if (!isLast) return threw ? [] : [`${node} ${index + 1}`];
      return exits(node, ({ label }) => (label === 'exception') === !!threw);
    });
  }
  return returned && !advance(places).canReturn ? 'no path to a return' : 'a path';
}

async function checkTraces(source, runnable, seed) {
  const flow = analyze(source, { sourceType: 'script' }).functions[1];
  // Running out of fuel ends the run even inside a `try`. The trace is cut at that point.
  const guarded = runnable.replaceAll('fuel();', 'try { fuel(); } catch { return; }');
  const compiled = vm.runInThisContext(`(p, maybe, list, type, resource, fuel) => { ${guarded} }`);
  let events = 0;
  for (let round = 0; round < 8; round++) {
    const result = await run(compiled, seed * 100 + round);
    if (result.trace.cut !== undefined)
      Object.assign(result, { trace: result.trace.slice(0, result.trace.cut), returned: false });
    expect(follow(flow, result), `seed ${seed}, round ${round}\n${source}`).toBe('a path');
    events += result.trace.length;
  }
  return events;
}

test('every executed trace is a path in the graph', async () => {
  let events = 0;
  for (const seed of seeds(200)) {
    const source = controlProgram(seed);
    events += await checkTraces(source, `return ${source}`, seed);
  }
  expect(events).toBeGreaterThan(8000);
});

test('so is every trace with `using`, as TypeScript compiles it', async () => {
  for (const seed of seeds(50)) {
    const source = controlProgram(seed, { using: true }).replaceAll('with (', 'if (');
    const { outputText } = ts.transpileModule(`var subject = ${source}`, {
      compilerOptions: { target: 'es2022', alwaysStrict: false },
    });
    await checkTraces(source, `${outputText.replace('"use strict";', '')}; return subject;`, seed);
  }
});

test('the check rejects a trace that the program cannot give', () => {
  const flow = analyze('(function () { if (p(0)) p(1); else p(2); p(3); })').functions[1];
  const explain = (...ids) => follow(flow, { trace: ids.map((id) => ({ id })), returned: true });
  expect(explain(0, 2, 3)).toBe('a path');
  expect(explain(0, 1, 2, 3)).toBe('no path to event 2, probe 2');
  expect(explain(0, 1)).toBe('no path to a return');
});
