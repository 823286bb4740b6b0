// Runs generated loops, and holds each finding of `bugs` to what its message says.
import { expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { randomSource, seeds } from '../support/random.js';

const MAX_ROUNDS = 60;
const CUT_OFF = Symbol('cut off');

function loopOf(seed) {
  const { pick, times, chance } = randomSource(seed);
  const bound = pick(['n', 'n - 1', 'rows.length', 'box.size', 'rows?.length', '4', '0']);
  const operator = pick(['<', '<=', '>', '>=', '!==']);
  const search = pick(['/a/g.exec(text)', 'text.indexOf("a") >= 0', 'rows.includes(1)']);
  const isSearch = chance(0.2);
  const change = () =>
    pick([
      ...['i++', 'i--', 'i -= 2', 'i = 1 + i', 'i += n', 'i = 0', 'j++', 'n--', 'n++'],
      ...['rows.pop()', 'rows.push(1)', 'box.size--', 'meddle()', 'meddle(rows)', 'bump()'],
      ...['text = text.slice(1)', 'j += rows[i]'],
    ]);
  const condition = () => pick(['coin()', 'rows[i] === 1', 'box.size > 1', 'j > 3', 'n < 2']);
  const exit = () => pick(['break;', 'return;', 'continue;']);
  const statement = () =>
    pick([
      `${change()};`,
      `${change()};`,
      `if (${condition()}) ${change()};`,
      `if (${condition()}) ${exit()}`,
      `if (${condition()}) ${exit()} else ${exit()}`,
      `try { meddle(); ${exit()} } ${pick(['catch {}', 'finally { j++; }'])}`,
    ]);
  const loop = {
    bound,
    test: isSearch ? search : `i ${operator} ${bound}`,
    searched: search.startsWith('rows') ? 'rows.join()' : 'text',
    setup: `let j = 0, i = ${pick(['0', '3', 'n'])}; const bump = () => ${pick(['0', '0', 'i++', 'n--', 'rows.pop()'])};`,
    update: chance(0.6) ? change() : '',
    body: times(0, 2, statement).join(' '),
  };
  if (isSearch || chance(0.6)) return loop;
  // With several bounds, one may only guard the way in while another ends the loop.
  const other = pick(['i < 9', 'i > -9', 'i * i < 50', 'i !== 7', 'k++ < 5', 'i + j < 12']);
  const test = pick([`${loop.test} && ${other}`, `${other} && ${loop.test}`]);
  return { ...loop, test, setup: `${loop.setup} let k = 0;` };
}

const PARAMETERS = ['n', 'rows', 'box', 'text', 'meddle', 'coin'];

const textOf = ({ setup, update, body }, test) =>
  `${setup}\nfor (; ${test}; ${update}) { ${body} }`;

/** What each evaluation of the loop's test saw, and whether the loop ended without an exception. */
function run(loop, seed) {
  const { pick, chance, times } = randomSource(seed);
  const rows = times(0, 4, () => pick([0, 1]));
  const box = { size: pick([0, 2, 5]) };
  const meddle = () => {
    if (chance(0.05)) throw new Error('meddled');
    if (chance(0.3)) pick([() => rows.pop(), () => rows.push(1), () => box.size--])();
  };
  const seen = [];
  const see = (outcome, counter, bound, searched) => {
    if (seen.push({ outcome: !!outcome, counter, bound, searched }) > MAX_ROUNDS) throw CUT_OFF;
    return outcome;
  };
  const code = textOf(loop, `see(${loop.test}, i, ${loop.bound}, ${loop.searched})`);
  const inputs = [pick([-2, 0, 1, 5]), rows, box, pick(['', 'aba']), meddle, () => chance(0.5)];
  try {
    new Function(...PARAMETERS, 'see', code)(...inputs, see);
    return { seen, hasEnded: true };
  } catch {
    return { seen, hasEnded: false };
  }
}

const eachPair = (seen, holds) => seen.slice(1).every((now, index) => holds(seen[index], now));

const staysTrue = ({ seen }, { message }) =>
  eachPair(
    seen,
    (before, now) => now.outcome || (message.includes('unless') && now.bound !== before.bound),
  );

/** Each gives whether a run agrees with a finding. */
const CLAIMS = {
  singleRound: ({ seen }) => seen.length <= 1,
  neverEnds: ({ hasEnded }) => !hasEnded,
  // Only a trap with no condition but the loop's own test can be told from here.
  trapped: ({ seen, hasEnded }, { message }, { test }) =>
    !message.startsWith(`Once \`${test}\` is truthy on line 3, this`) ||
    !seen[0].outcome ||
    !hasEnded,
  neverMoves: (result, finding) =>
    eachPair(result.seen, (before, now) => now.counter === before.counter) &&
    staysTrue(result, finding),
  movesAway: (result, finding) =>
    eachPair(result.seen, (before, now) =>
      finding.message.includes('lowers')
        ? now.counter <= before.counter
        : now.counter >= before.counter,
    ) && staysTrue(result, finding),
  sameSearch: ({ seen }) =>
    eachPair(seen, (before, now) => now.searched === before.searched && now.outcome),
};

test('no run contradicts a finding about a loop', () => {
  const watched = Object.fromEntries(Object.keys(CLAIMS).map((id) => [id, 0]));
  for (const seed of seeds(2500)) {
    const loop = loopOf(seed);
    const source = `export function f(${PARAMETERS}) {\n${textOf(loop, loop.test)} }`;
    for (const finding of analyze(source).findings({ preset: 'bugs' })) {
      if (!finding.rule.endsWith('-loop')) continue;
      watched[finding.messageId]++;
      for (let round = 0; round < 8; round++)
        expect(
          CLAIMS[finding.messageId](run(loop, seed * 10 + round), finding, loop),
          `seed ${seed}: ${finding.message}\n${source}`,
        ).toBe(true);
    }
  }
  for (const [id, count] of Object.entries(watched)) expect(count, id).toBeGreaterThan(2);
});

test('the claims fail on a loop that counts to its bound', () => {
  const loop = {
    setup: 'let i = 0;',
    test: 'i < 4',
    bound: '4',
    update: 'i++',
    body: '',
    searched: 'i',
  };
  const finding = { message: 'Once `i < 4` is truthy on line 3, this loop never ends' };
  for (const [id, holds] of Object.entries(CLAIMS))
    expect(holds(run(loop, 1), finding, loop), id).toBe(false);
});
