import { parse } from '@babel/parser';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DEEP, lastLineOf } from '../bench/shapes.js';
import { analyze, ChariotError } from '../src/index.js';
import { withinLimits } from '../src/syntax/limits.js';
import { chariot, folderWith } from './support/cli.js';
import { lint } from './support/lint.js';

const FAULTY = 'export const a = 0 ? f() : g();\n';
const TOO_DEEP = `${'if (x) {'.repeat(20_000)}${'}'.repeat(20_000)}`;
const repeat = (count, piece) =>
  Array.from({ length: count }, (_, index) => piece(index)).join('\n');
/** Every variable needs a merge with an operand for every case. */
const OVER_BUDGET = `export function f(x) {\n${repeat(600, (i) => `let v${i} = 0;`)}\nswitch (x) {\n${repeat(600, (i) => `case ${i}: v${i} = 1; break;`)}\n}\n${repeat(600, (i) => `if (v${i}) g();`)}\n}\n`;

function watchWarnings() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe.each(Object.entries(DEEP))('%s', (_name, source) => {
  test('is checked to its end', () => {
    const line = lastLineOf(source);
    const findings = analyze(
      source.replace(/return r;\n}\n$/, 'return 0 ? 1 : r;\n}\n'),
    ).findings();
    expect(findings.map((finding) => [finding.rule, finding.line])).toEqual([
      ['no-dead-branch', line],
    ]);
  });

  test('gives a slice with the same value', () => {
    const call = (code) =>
      new Function(
        `${code.replace('export ', '')}; const o = { p9000: 7, m() { return this; } }; return f(3, o);`,
      )();
    const { code } = analyze(source).slice({ line: lastLineOf(source) });
    // V8 itself cannot compile a chain of 10,000 calls.
    if (source.includes('.m(9999)'))
      expect(code).toBe(source.replace('let r = 0;', code.match(/let r.*/)[0]));
    else expect(call(code)).toEqual(call(source));
  });
});

describe('past the limits', () => {
  const limit = (message) =>
    expect.objectContaining({
      constructor: ChariotError,
      code: 'limit',
      message: expect.stringMatching(message),
    });

  /** Deeper than any parser would make it. */
  function deepProgram() {
    const { program } = parse('{}', { ranges: true, plugins: ['estree'] });
    for (let depth = 0; depth < 50_000; depth++)
      program.body = [{ ...program.body[0], body: program.body }];
    return program;
  }

  test('the API throws a typed error', () => {
    expect(() => analyze(TOO_DEEP, { filename: 'a.js' })).toThrow(
      limit(/^a\.js: the code is nested too deeply/),
    );
    expect(() => analyze(' '.repeat(20_000_001))).toThrow(limit(/the limit is 20000000/));
    expect(() => analyze(deepProgram()).findings()).toThrow(limit(/nested too deeply/));
    expect(() => analyze(deepProgram()).functions[0].graph).toThrow(limit(/nested too deeply/));
  });

  test('an overflow on shallow code is not blamed on the code', () => {
    const endless = () => 1 + endless();
    const { program } = parse(FAULTY, { sourceType: 'module' });
    expect(() => withinLimits('a.js', program, endless)).toThrow(RangeError);
    expect(() => withinLimits('a.js', deepProgram(), endless)).toThrow(limit(/nested too deeply/));
  });

  test('the rules warn, and ESLint goes on', () => {
    const warnings = watchWarnings();
    expect(lint(`${FAULTY}/*${' '.repeat(20_000_000)}*/`, { 'no-dead-branch': true })).toEqual([]);
    expect(warnings.mock.calls).toEqual([
      [expect.stringMatching(/input\.js: .* the file was not checked/), 'ChariotWarning'],
    ]);
  });

  test('the command names the file and goes on, under a cap on memory too', () => {
    const files = {
      'deep.js': TOO_DEEP,
      'large.js': 'if (a) b(c.d, e);\n'.repeat(200_000),
      'small.js': FAULTY,
    };
    const { status, stdout, stderr } = chariot(['check'], {
      cwd: folderWith(files),
      env: { NODE_OPTIONS: '--max-old-space-size=96' },
    });
    expect(stderr).toMatch(
      /^chariot: deep\.js: the code is nested too deeply.*\nchariot: large\.js: out of memory.*\n$/,
    );
    expect(stdout).toContain('small.js:1:');
    expect(status).toBe(2);
  });
});

describe('a spent budget gives the safe answer, and a notice', () => {
  test('in findings', () => {
    const analysis = analyze(OVER_BUDGET);
    expect(analysis.findings()).toEqual([]);
    expect(analysis.notices).toMatchObject([{ kind: 'budget', line: 1 }]);
    expect(chariot(['check', '-'], { input: OVER_BUDGET })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('<stdin>:1: this function is too complex'),
    });
  });

  test('in a slice', () => {
    const source = `let o;\n${repeat(40, (i) => `o = { n: ${i} };`)}\nconst n = o.n;\n`;
    const { code, notices } = analyze(source, { sourceType: 'module' }).slice({ line: 42 });
    expect(new Function(`${code.replace('export {};', '')}; return n;`)()).toBe(39);
    expect(notices).toMatchObject([{ kind: 'budget' }]);
  });
});

test('workers give the same report as one thread', () => {
  const cwd = folderWith({
    ...Object.fromEntries(
      Array.from({ length: 7 }, (_, index) => [`${index}.js`, FAULTY.padStart(40 + index)]),
    ),
    '3.js': '(',
  });
  const [one, three] = ['1', '3'].map((threads) =>
    chariot(['check', '--threads', threads], { cwd }),
  );
  expect(three).toEqual(one);
  expect(one.stdout).toContain('6 findings in 6 files; 1 could not be checked');
});
