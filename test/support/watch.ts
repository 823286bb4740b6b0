// Runs a value program with claims about it watched.
import vm from 'node:vm';
import { parse } from '@babel/parser';
import { traverseFast } from '@babel/types';
import MagicString from 'magic-string';
import { randomSource } from './random.js';

const HOLDS = {
  truthy: (v) => !!v,
  falsy: (v) => !v,
  nullish: (v) => v == null,
  'non-nullish': (v) => v != null,
  promise: (v) => v instanceof Promise,
};
const MAX_ITERATIONS = 300;

/** Adds calls that report when a claim fails, and a counter that cuts off endless loops. */
export class Instrumented {
  constructor(source) {
    this.output = new MagicString(source);
    this.nodes = [];
    this.wraps = [];
    traverseFast(parse(source), (node) => void this.nodes.push(node));
    for (const node of this.nodes) {
      if (/^(For|While|DoWhile)/.test(node.type))
        this.output.appendLeft(node.body.start + 1, ` if ($tick()) return;`);
    }
  }

  at({ start, end }) {
    return this.nodes.find((node) => node.start === start && node.end === end);
  }

  wrap({ start, end }, before, after) {
    this.wraps.push({ start, end, before, after });
  }

  neverRuns(range, claim) {
    const node =
      this.at(range) ??
      this.nodes.find(
        ({ start, type }) => start === range.start && /Statement|Declaration/.test(type),
      );
    const fail = `$fail(${JSON.stringify(claim)})`;
    if (!node) return;
    if (node.type === 'SwitchCase') this.output.appendLeft(node.consequent[0].start, `${fail};`);
    else if (node.type === 'VariableDeclaration') this.output.appendLeft(node.start, `${fail};`);
    else if (node.type.endsWith('Statement')) this.wrap(node, `{ ${fail}; `, '}');
    else this.wrap(node, `(${fail}, `, ')');
  }

  deadBranch({ condition, always, dead, message }) {
    const claim = JSON.stringify(message);
    const assignment = this.nodes.find(
      ({ type, left }) =>
        type === 'AssignmentExpression' &&
        left.start === condition.start &&
        left.end === condition.end,
    );
    if (dead) this.neverRuns(dead, message);
    if (always.endsWith('matches')) {
      const owner = this.nodes.find(({ cases }) =>
        cases?.some(({ test }) => test?.start === condition.start),
      );
      if (!owner.isWatched) this.wrap(owner.discriminant, '$switch(', ')');
      owner.isWatched = true;
      this.wrap(condition, `$case(${always === 'matches'}, ${claim}, `, ')');
    } else if (HOLDS[always] && assignment) {
      this.wrap(assignment, `($watch("${always}", ${claim}, ${assignment.left.name}), `, ')');
    } else if (HOLDS[always]) {
      this.wrap(condition, `$watch("${always}", ${claim}, (`, '))');
    }
  }

  /** For a finding about a comparison, an access or a late check. */
  operation({ rule, messageId, start, end, message }) {
    const claim = JSON.stringify(message);
    if (rule !== 'no-late-null-check') {
      // A falsy callee must throw too, so that finding also has the id 'nullish'.
      const always = messageId === 'nullish' && message.includes('calling') ? 'falsy' : messageId;
      return this.wrap({ start, end }, `$watch("${always}", ${claim}, (`, '))');
    }
    const [, checked] = /^`([\w.]+)`/.exec(message);
    const isAssigned = this.nodes.some(
      ({ type, left }) => type === 'AssignmentExpression' && left.start === start,
    );
    if (!isAssigned)
      this.wrap({ start, end }, `($watch("non-nullish", ${claim}, ${checked}), `, ')');
  }

  /**
   * Once one turn of the loop has given every test its outcome, and the next turn begins, the loop
   * must not end.
   * It may still throw, as the message says, but not by a `throw` of its own.
   */
  neverEnds({ start, message }, tests) {
    const loop = this.nodes.find(
      (node) => node.start === start && /^(For|While|DoWhile)/.test(node.type),
    );
    if (
      tests.some(({ outcome }) => !HOLDS[outcome]) ||
      tests.some(({ ast }) =>
        this.nodes.some(
          ({ type, left }) => type === 'AssignmentExpression' && left.start === ast.start,
        ),
      )
    )
      return;
    const state = `$loop${start}`;
    this.wrap(
      loop,
      `{ const ${state} = $enter(${tests.length}); try { `,
      ` } catch (e) { ${state}.threw = e !== 1; throw e; } finally { ${state}.leave(${JSON.stringify(message)}); } }`,
    );
    this.output.appendLeft(loop.body.start + 1, ` ${state}.turn();`);
    tests.forEach(({ ast, outcome }, index) =>
      this.wrap(ast, `${state}.see(${index}, "${outcome}", (`, '))'),
    );
  }

  toString() {
    const output = this.output.clone();
    const outerFirst = this.wraps.toSorted((a, b) => b.end - b.start - (a.end - a.start));
    for (const { start, end, before, after } of outerFirst)
      output.appendRight(start, before).prependLeft(end, after);
    return output.toString();
  }
}

/**
 * Gives the claims that failed, what the program printed, and how many claims were put to the test.
 */
export async function runWatched(code, seed, { isOrdinary = false, ...extras } = {}) {
  const { pick, chance } = randomSource(seed);
  const result = { failures: [], output: [], observations: 0, isCutOff: false, isTrapped: false };
  let iterations = 0;
  let discriminant;
  let callbacks = [];
  let main;
  const fail = (claim) => void (result.isCutOff || result.failures.push(claim));
  const observe = (holds, claim, value) => (result.observations++, holds || fail(claim), value);
  let count = 0;
  const input = () =>
    pick([
      0,
      1,
      2,
      3,
      -1,
      NaN,
      '',
      'a',
      '1',
      null,
      undefined,
      true,
      false,
      1n,
      [],
      { valueOf: () => (isOrdinary ? 2 : count++ % 4) },
      0,
      1,
      2,
    ]);
  const meddle = () => chance(0.3) && pick(callbacks)?.(input());
  const globals = {
    input,
    out(value) {
      if (!result.isCutOff) result.output.push(Object(value) === value ? typeof value : value);
      if (Array.isArray(value)) value.push(0);
      meddle();
    },
    hand: (...handed) => (callbacks = handed),
    start: (fn) => (main = fn),
    $tick: () => (result.isCutOff ||= ++iterations > MAX_ITERATIONS),
    $fail: fail,
    $enter: (testCount) => ({
      held: new Set(),
      turnsHeld: 0,
      see(index, outcome, value) {
        if (HOLDS[outcome](value)) this.held.add(index);
        return value;
      },
      // A turn counts from the top of the body, not from the loop's test, so it takes two to cover
      // one whole.
      turn() {
        this.turnsHeld = this.held.size === testCount ? this.turnsHeld + 1 : 0;
        this.isTrapped ||= this.turnsHeld >= 2;
        result.isTrapped ||= this.isTrapped;
        this.held.clear();
      },
      leave(claim) {
        if ((this.isTrapped || testCount === 0) && !this.threw) fail(claim);
      },
    }),
    $watch: (always, claim, value) => observe(HOLDS[always](value), claim, value),
    $switch: (value) => (discriminant = value),
    $case: (matches, claim, value) => observe((value === discriminant) === matches, claim, value),
    ...extras,
  };
  vm.compileFunction(code, Object.keys(globals))(...Object.values(globals));
  try {
    const returned = main(input(), input());
    meddle();
    if (returned?.[Symbol.toStringTag] === 'Generator')
      while (!returned[pick(['next', 'next', 'next', 'next', 'throw', 'return'])]().done) meddle();
    globals.out(await returned);
  } catch {
    globals.out('threw');
  }
  return result;
}
