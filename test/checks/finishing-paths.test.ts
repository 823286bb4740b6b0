// Runs generated callback functions on all their inputs. For each finding, some run must take the
// path that the message shows, and go wrong as it says.
import { expect, test } from 'vitest';
import { analyze, type Finding } from '../../src/index.js';
import { randomSource, seeds } from '../support/random.js';

const INPUTS = ['a', 'b', 'c'];
const MAX_RISKS = 2;

/** Each test and each call has a line of its own. */
function generate(seed: number): string[] {
  const { pick, oneOf, times } = randomSource(seed);
  let risks = 0;
  const block = (depth: number): string[] => times(1, 3, () => statement(depth)).flat();
  const guard = (): string => `if (${pick(['', '!'])}${pick([...INPUTS, 'flag'])}) {`;
  const statement = (depth: number): string[] =>
    oneOf(
      () => [pick(['cb(new Error());', 'cb(null, 1);', 'return cb(null, 2);'])],
      () => [pick([`flag = ${pick(['true', 'false', ...INPUTS])};`, 'work();', 'return;'])],
      depth > 0 && (() => [guard(), ...block(depth - 1), '}']),
      depth > 0 && (() => [guard(), ...block(depth - 1), '} else {', ...block(depth - 1), '}']),
      depth > 0 &&
        risks < MAX_RISKS &&
        (() => ['try {', `risk(${risks++});`, '} catch {', ...block(depth - 1), '}']),
    );
  return ['function f(a, b, c, cb) {', 'let flag = false;', ...block(3), '}'];
}

/** What each run does, in the words of the reasons. */
function runsOf(lines: readonly string[]): string[][] {
  const watched = lines.map((text, index) =>
    text
      .replace(/^(if \(!?)(\w+)/, `$1note('$2', $2, ${index + 1})`)
      .replace(/(cb|risk)\((?!a)/, `$1(${index + 1}, `),
  );
  return Array.from({ length: 2 ** (INPUTS.length + MAX_RISKS) }, (_, bits) => {
    const events: string[] = [];
    const note = (name: string, value: unknown, line: number): unknown => {
      events.push(`\`${name}\` is ${value ? 'truthy' : 'falsy'} on line ${line}`);
      return value;
    };
    const risk = (line: number, index: number): void => {
      if (!((bits >> (INPUTS.length + index)) & 1)) return;
      events.push(`\`risk(${index})\` throws on line ${line}`);
      throw new Error('planned');
    };
    const make = new Function('note', 'risk', 'work', `return ${watched.join('\n')}`);
    make(note, risk, () => {})(bits & 1, bits & 2, bits & 4, (line: number) =>
      events.push(`\`cb\` is called on line ${line}`),
    );
    return events;
  });
}

function bearsOut(events: readonly string[], { rule, line, reasons }: Finding): boolean {
  const claims = reasons.map(({ message }) => message);
  const last = claims.pop()!;
  const calls = events.filter((event) => event.startsWith('`cb`'));
  if (!claims.every((claim) => events.includes(claim))) return false;
  if (rule === 'no-missing-finish') return calls.length === 0;
  const first = calls.indexOf(`\`cb\` is called on line ${line}`);
  return first >= 0 && calls.indexOf(last) > first;
}

test('a run takes each path that is reported', () => {
  const count: Record<string, number> = { 'no-double-finish': 0, 'no-missing-finish': 0 };
  for (const seed of seeds(400)) {
    const lines = generate(seed);
    const source = lines.join('\n');
    const findings = analyze(source, { filename: 'a.js' })
      .findings({ rules: { 'no-double-finish': true, 'no-missing-finish': true } })
      .filter(({ rule }) => rule in count);
    const runs = findings.length > 0 ? runsOf(lines) : [];
    for (const finding of findings) {
      count[finding.rule]++;
      const isTaken = runs.some((events) => bearsOut(events, finding));
      expect(isTaken, `seed ${seed}, line ${finding.line}: ${finding.message}\n${source}`).toBe(
        true,
      );
    }
  }
  expect(Math.min(...Object.values(count))).toBeGreaterThan(20);
});
