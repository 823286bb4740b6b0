import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { lineOf } from '../support/run.js';

/** A guard that not every path has is marked with "?". */
function guardsOf(body, kind?) {
  const source = `async function f(a, b, c) {\n${body.replace('here();', '\nhere();\n')}\n}`;
  return analyze(source)
    .guards({ line: lineOf(source, 'here()') }, { kind })
    .map(
      ({ condition, outcome, isRequired }) =>
        `${source.slice(condition.start, condition.end)} ${outcome}${isRequired ? '' : '?'}`,
    );
}

test.each([
  ['if (a) b(); here();', []],
  ['if (a) { if (!b) here(); }', ['b falsy', 'a truthy']],
  ['if (!a) return; if (b) throw 1; here();', ['b falsy', 'a truthy']],
  ['if (a || b) here();', ['b truthy?', 'a truthy?']],
  ['for (const x of a) { if (x) continue; here(); }', ['x falsy', 'a item']],
  ['while (a) { here(); if (b) break; }', ['a truthy', 'b falsy?']],
  [
    'switch (a) { case 1: b(); case 2: here(); break; default: c(); }',
    ['2 matches?', '1 matches?'],
  ],
  ['switch (a) { default: here(); break; case 1: c(); }', ['1 no-match']],
  ['try { a(); } catch { here(); }', ['a() exception']],
  ['try { a(); here(); } catch {}', ['a() next']],
  ['try { const r = await a.b.c(b.x, c(b)); here(); } catch {}', ['await a.b.c(b.x, c(b)) next']],
  ['try { a.b.c(b.x); } catch { here(); }', ['a.b.c(b.x) exception']],
  ['try { a.b(); c = b.x + b.y; here(); } catch {}', ['b.x + b.y next', 'a.b() next']],
  ['try { a.b(); b.c(); } catch { here(); }', ['b.c() exception?', 'a.b() exception?']],
  ['try { if (a.b.c()) here(); } catch {}', ['a.b.c() truthy']],
  ['try { if (a.b.c > 1) b = 1; here(); } catch {}', ['a.b.c > 1 next']],
  ['try { switch (a.b.c) { default: here(); } } catch {}', ['a.b.c next']],
  ['if (c) try { if (a()) return; } finally { here(); }', ['c truthy']],
  ['try { a(); } finally { if (b) here(); }', ['b truthy']],
  ['while (true) { if (a) here(); }', ['a truthy']],
  ['if (a) for (;;); here();', ['a falsy']],
  ['while (a) b(); here();', []],
])('%s', (body, expected) => {
  expect(guardsOf(body)).toEqual(expected);
});

test('weak guards count the loops that must end first', () => {
  expect(guardsOf('while (a) b(); here();', 'weak')).toEqual(['a falsy']);
  expect(guardsOf('try { while (a) b(); } finally { here(); }', 'weak')).toEqual(
    expect.arrayContaining(['a falsy?', 'b() exception?']),
  );
  expect(guardsOf('if (a) b(); here();', 'weak')).toEqual([]);
});

test('the guards of an argument leave out the call around it', () => {
  const source = 'function f(g, a) { try { g(a.b.c, a.d); } catch {} }';
  const guards = analyze(source).guards({ line: 1, column: source.indexOf('.d') + 1 });
  expect(guards).toMatchObject([{ message: '`a.b.c` completes', depth: 0 }]);
});

test('a position picks an expression', () => {
  const [guard] = analyze('a ?? b?.(c);').guards({ line: 1, column: 9 });
  expect(guard).toMatchObject({
    outcome: 'non-nullish',
    message: '`b` is not nullish',
    depth: 0,
    condition: { start: 5, end: 6, line: 1, column: 5 },
  });
});
