// The lattice of values and its operators, against JavaScript's own evaluation of sampled members.
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { nextAbove } from '../../src/domain/arithmetic.js';
import { comparedWith, equalTo, looselyEqualTo } from '../../src/domain/constraints.js';
import {
  binaryValue,
  operatorRunsCode,
  operatorThrows,
  unaryValue,
} from '../../src/domain/operators.js';
import { sameOperandsValue } from '../../src/values/network/same-operands.js';
import {
  ALL,
  allBut,
  ANYTHING,
  classOf,
  constantsOf,
  FUNCTION,
  includes,
  join,
  meet,
  NOTHING,
  NUMBER,
  OBJECT,
  ofClasses,
  ofConstant,
  ofConstants,
  ofRange,
  SYMBOL,
  widen,
} from '../../src/domain/value.js';
import { randomSource, seeds } from '../support/random.js';

const SIZES = [
  0,
  Number.MIN_VALUE,
  0.5,
  1,
  2,
  2.5,
  3,
  4,
  5,
  7,
  8,
  31,
  32,
  255,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32,
  2 ** 53,
  Number.MAX_VALUE,
  Infinity,
];
const NUMBERS = SIZES.flatMap((size) => [size, -size]);
const PRIMITIVES = [
  ...NUMBERS,
  NaN,
  undefined,
  null,
  true,
  false,
  '',
  ' ',
  '0',
  '1',
  'a',
  'number',
  0n,
  1n,
  -2n,
  7n,
];

let conversions = 0;
const convertingTo = (primitive) => ({ [Symbol.toPrimitive]: () => (conversions++, primitive) });
const fickle = { [Symbol.toPrimitive]: () => conversions++ % 3 };
const POOL = [
  ...PRIMITIVES,
  Symbol('s'),
  fickle,
  ...[1, '', 'a', 2n, null].map(convertingTo),
  Object.assign(() => {}, convertingTo(2)),
];

/** Membership, read straight from the meaning of each field. */
function has({ classes, min, max, isWhole, members, excluded }, sample) {
  if (typeof sample === 'symbol') return (classes & SYMBOL) !== 0;
  if (Object(sample) === sample)
    return (classes & (typeof sample === 'function' ? FUNCTION : OBJECT)) !== 0;
  if (!(classes & classOf(sample))) return false;
  if (typeof sample === 'number' && (sample < min || sample > max || (isWhole && sample % 1)))
    return false;
  if (!sample || sample === true) return true;
  return members ? members.includes(sample) : !excluded.includes(sample);
}

const samplesOf = (value) => POOL.filter((sample) => has(value, sample));

function randomValue(random, depth = 2) {
  const { oneOf, pick, below, times, chance } = random;
  const range = (bounds) => {
    const [min, max] = [pick(bounds), pick(bounds)].sort((a, b) => a - b);
    return ofRange(min, max, chance(0.5), chance(0.2) ? below(ALL) : 0);
  };
  const inner = () => randomValue(random, depth - 1);
  return oneOf(
    () => ofClasses(below(ALL + 1) & below(ALL + 1)),
    () => ofConstants(times(1, 10, () => pick(PRIMITIVES))),
    () => ofConstant(pick(PRIMITIVES)),
    () => range(NUMBERS),
    () => range(SIZES),
    () => allBut(pick(PRIMITIVES)),
    depth > 0 && (() => join(inner(), inner())),
    depth > 0 && (() => meet(inner(), allBut(pick(PRIMITIVES)))),
  );
}

/**
 * Gives the first few faults that `check` yields for random pairs of values, each with its seed.
 */
function faultsOf(count, check) {
  return seeds(count)
    .flatMap((seed) => {
      const random = randomSource(seed);
      const [a, b] = [randomValue(random), randomValue(random)];
      const [fault] = check(a, b, random);
      return fault ? [inspect({ seed, fault, a, b }, { breakLength: Infinity })] : [];
    })
    .slice(0, 3);
}

function* pairsOf(a, b, { shuffled }) {
  const rights = shuffled(samplesOf(b)).slice(0, 10);
  for (const left of shuffled(samplesOf(a)).slice(0, 10))
    for (const right of rights) yield [left, right];
}

function outcomeOf(compute) {
  const before = conversions;
  try {
    return { result: compute(), ranCode: conversions > before };
  } catch {
    return { threw: true, ranCode: conversions > before };
  }
}

describe('the lattice', () => {
  test('a constant holds itself alone, and `allBut` holds the rest', () => {
    for (const constant of PRIMITIVES) {
      const isSame = (sample) => [constant].includes(sample);
      expect(samplesOf(ofConstant(constant))).toEqual(POOL.filter(isSame));
      expect(samplesOf(allBut(constant))).toEqual(POOL.filter((sample) => !isSame(sample)));
    }
    expect([samplesOf(NOTHING), samplesOf(ANYTHING)]).toEqual([[], POOL]);
  });

  test('join holds the union, and meet the intersection', () => {
    const faults = faultsOf(3000, function* (a, b) {
      const [joined, met] = [join(a, b), meet(a, b)];
      if (!includes(joined, a) || !includes(joined, b)) yield 'join does not include its operands';
      for (const sample of POOL) {
        if ((has(a, sample) || has(b, sample)) && !has(joined, sample)) yield ['join', sample];
        if ((has(a, sample) && has(b, sample)) !== has(met, sample)) yield ['meet', sample];
      }
    });
    expect(faults).toEqual([]);
  });

  test('`includes` and `constantsOf` leave no member out', () => {
    const faults = faultsOf(3000, function* (a, b) {
      for (const sample of samplesOf(b)) {
        if (includes(a, b) && !has(a, sample)) yield ['includes', sample];
        if (constantsOf(b)?.every((constant) => !Object.is(constant, sample)))
          yield ['constantsOf', sample];
      }
    });
    expect(faults).toEqual([]);
  });

  test('widening loses nothing, whatever the thresholds', () => {
    const faults = faultsOf(3000, function* (a, b, { times, pick }) {
      const grown = join(a, b);
      const widened = widen(
        a,
        grown,
        times(0, 4, () => pick(NUMBERS)),
      );
      for (const sample of samplesOf(grown)) if (!has(widened, sample)) yield [sample];
    });
    expect(faults).toEqual([]);
  });

  test.each([
    [1, [], [0, Infinity]],
    [1, [50, 9, -3], [0, 9]],
    [-1, [50, -9, -20], [-9, 0]],
    [-1, [50], [-Infinity, 0]],
  ])(
    'a counter that moves by %d is widened, with thresholds %j, to %s',
    (step, thresholds, bounds) => {
      const { min, max, isWhole } = widen(ofConstant(0), ofConstants([0, step]), thresholds);
      expect([min, max, isWhole]).toEqual([...bounds, true]);
    },
  );

  test('nothing lies between a number and the next above it', () => {
    for (const number of NUMBERS.filter((each) => Math.abs(each) < Number.MAX_VALUE)) {
      const next = nextAbove(number);
      expect(next).toBeGreaterThan(number);
      expect([number, next]).toContain(number + (next - number) / 2);
    }
  });
});

const BINARY = '+ - * / % ** & | ^ << >> >>> === !== == != < <= > >='.split(' ');
const evaluatorOf = (operator) => new Function('a', 'b', `return a ${operator} b`);

describe.each(BINARY)('the operator %s', (operator) => {
  const evaluate = evaluatorOf(operator);

  test('gives, throws and converts only as the model says', () => {
    const faults = faultsOf(400, function* (a, b, random) {
      const value = binaryValue(operator, a, b);
      for (const [left, right] of pairsOf(a, b, random)) {
        const { result, threw, ranCode } = outcomeOf(() => evaluate(left, right));
        if (!threw && !has(value, result)) yield ['gives', left, right, result];
        if (ranCode && !operatorRunsCode(operator, [a, b])) yield ['converts', left, right];
        if (threw && !ranCode && !operatorThrows(operator, [a, b])) yield ['throws', left, right];
      }
    });
    expect(faults).toEqual([]);
  });

  test('gives what the model says when both operands are one value', () => {
    const faults = faultsOf(400, function* (a) {
      const value = sameOperandsValue(operator, a);
      for (const sample of samplesOf(a)) {
        const { result, threw } = outcomeOf(() => evaluate(sample, sample));
        if (!threw && !has(value, result)) yield [sample, result];
      }
    });
    expect(faults).toEqual([]);
  });
});

test.each([
  ...['!', '-', '+', '~', 'typeof', 'void', '++', '--'].map((operator) => [
    operator,
    `${operator} a`,
  ]),
  ['to-numeric', 'a++'],
  ['to-string', '`${a}`'],
])('the unary operator %s gives what the model says', (operator, expression) => {
  const evaluate = new Function('a', `return ${expression}`);
  const faults = faultsOf(400, function* (a) {
    // The lowering converts the operand of `++` and `--` first.
    const isUpdate = operator === '++' || operator === '--';
    const value = unaryValue(operator, isUpdate ? unaryValue('to-numeric', a) : a);
    for (const sample of samplesOf(a)) {
      const { result, threw } = outcomeOf(() => evaluate(sample));
      if (!threw && !has(value, result)) yield [sample, result];
    }
  });
  expect(faults).toEqual([]);
});

test.each([
  ['===', equalTo],
  ['==', looselyEqualTo],
  ['<', (holds) => comparedWith(true, true, holds)],
  ['<=', (holds) => comparedWith(true, false, holds)],
  ['>', (holds) => comparedWith(false, true, holds)],
  ['>=', (holds) => comparedWith(false, false, holds)],
])('the outcome of %s never rules out the operand that gave it', (operator, constraintFor) => {
  const evaluate = evaluatorOf(operator);
  const faults = faultsOf(600, function* (a, b, random) {
    for (const [left, right] of pairsOf(a, b, random)) {
      const { result, threw } = outcomeOf(() => evaluate(left, right));
      if (!threw && !has(constraintFor(result)([b, a]), left)) yield [left, right, result];
    }
  });
  expect(faults).toEqual([]);
});

test('the bounds that loops rely on are tight', () => {
  const boundsOf = ({ min, max }) => [min, max];
  const natural = ofRange(0, 1000, true);
  expect(boundsOf(binaryValue('%', natural, ofConstant(5)))).toEqual([0, 4]);
  expect(boundsOf(binaryValue('&', ofClasses(NUMBER), ofConstant(7)))).toEqual([0, 7]);
  expect(boundsOf(binaryValue('|', natural, ofConstant(1)))).toEqual([0, 1023]);
  expect(boundsOf(meet(natural, allBut(1000)))).toEqual([0, 999]);
  expect(sameOperandsValue('-', natural)).toEqual(ofConstant(0));
});
