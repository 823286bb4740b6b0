// Input at and beyond the limits that the manual states.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { parse } from '@babel/parser';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DEEP, lastLineOf, NESTED, WIDE } from '../bench/shapes.js';
import { analyze, ChariotError } from '../src/index.js';
import { withinLimits } from '../src/syntax/source/limits.js';
import { chariot, folderWith } from './support/cli.js';
import { lint } from './support/lint.js';

const FAULTY = 'export const a = 0 ? f() : g();\n';
const TOO_DEEP = `${'if (x) {'.repeat(20_000)}${'}'.repeat(20_000)}`;
const repeat = (count, piece) =>
  Array.from({ length: count }, (_, index) => piece(index)).join('\n');
/** Every variable needs a merge with an operand for every case. */
const OVER_BUDGET =
  `export function f(x) {\n${repeat(600, (i) => `let v${i} = 0;`)}\nswitch (x) {\n` +
  `${repeat(600, (i) => `case ${i}: v${i} = 1; break;`)}\n}\n` +
  `${repeat(600, (i) => `if (v${i}) g();`)}\n}\n`;

function watchWarnings() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy;
}

const call = (code) =>
  new Function(
    `${code.replace('export ', '')}; const o = { p9000: 7, m() { return this; } }; return f(3, o);`,
  )();

describe('the limits of the manual', () => {
  const manual = readFileSync('docs/limits.md', 'utf8');
  const numberOf = (text) => Number(text.replaceAll(',', ''));
  const rows = [...manual.matchAll(/^\| (.+?) \| ([\d,]+) \| ([\d,]+) \|$/gm)];
  /** Each shape at the depth that a column states, with a fault on its last line. */
  const filesAt = (column) =>
    rows.map((row) =>
      NESTED[row[1]](numberOf(row[column])).replace(/return r;\n}\n$/, 'return 0 ? 1 : r;\n}\n'),
    );

  test('name each kind of nesting', () => {
    expect(rows.map(([, name]) => name)).toEqual(Object.keys(NESTED));
  });

  // A process of its own has optimised nothing yet, and so has the largest stack frames.
  test.each(filesAt(2).map((source, index) => [rows[index][1], source]))(
    'hold in the API for %s',
    (_name, source) => {
      const line = lastLineOf(source);
      const script = `import { analyze } from 'chariot-flow';
        const analysis = analyze(${JSON.stringify(source)}, { filename: 'a.ts' });
        const slices = [{}, { modular: true }].map((options) => analysis.slice({ line: ${line} }, options).code);
        console.log(JSON.stringify({ slices, lines: analysis.findings().map(({ line }) => line) }));`;
      const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
        input: script,
        encoding: 'utf8',
      });
      expect(stderr).toBe('');
      const { slices, lines } = JSON.parse(stdout);
      expect(lines).toEqual([line]);
      for (const code of slices)
        expect(JSON.stringify(call(code))).toBe(JSON.stringify(call(source)));
    },
  );

  test('hold in the command', () => {
    const sources = filesAt(3);
    const cwd = folderWith(
      Object.fromEntries(sources.map((source, index) => [`${index}.ts`, source])),
    );
    const { findings, errors } = JSON.parse(chariot(['check', '-f', 'json'], { cwd }).stdout);
    expect(errors).toEqual([]);
    expect(findings.map(({ line }) => line)).toEqual(sources.map(lastLineOf));
    for (const [index, source] of sources.entries()) {
      const { stdout, status } = chariot(['slice', `${index}.ts:${lastLineOf(source)}`], { cwd });
      // Every line leads to the last.
      expect({ status, code: stdout.replace(/let r.*/, 'let r = 0;') }).toEqual({
        status: 0,
        code: source,
      });
    }
  });

  test('hold for the size of a picture', () => {
    const tests = 'if (a) f();\n'.repeat(298);
    const cwd = folderWith({
      'a.js': `${tests}do g(); while (b);`,
      'b.js': `${tests}while (b) g();`,
    });
    const draw = (name, format) => chariot(['graph', name, '-f', format], { cwd });
    const { nodes, edges } = JSON.parse(draw('a.js', 'json').stdout);
    expect(manual).toContain(
      `up to ${(nodes.length + edges.length).toLocaleString('en')} nodes and edges`,
    );
    expect(draw('a.js', 'svg')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('<svg'),
    });
    expect(draw('b.js', 'svg')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('SVG is limited'),
    });
  });

  test('hold for the size of a file and of a program', () => {
    const sizeOf = (unit) => numberOf(new RegExp(`([\\d,]+) ${unit}`).exec(manual)[1]);
    expect(analyze(FAULTY.padEnd(sizeOf('characters'))).findings()).toHaveLength(1);
    const main = "import { a } from './a.mjs';\nconsole.log(a);\n";
    const cwd = folderWith({
      'main.mjs': main,
      'a.mjs': FAULTY.padEnd(sizeOf('bytes') - main.length),
    });
    expect(chariot(['slice', 'main.mjs:2', '--program'], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('a.mjs'),
    });
  });
});

test('a slice through many cases that fall through keeps each that can reach it', () => {
  const source = WIDE['cases, falling through'](60).replace(
    'case 50: r += 50;',
    '$& break;\ncase 61: o.n = 1;',
  );
  for (const options of [{}, { kind: 'weak' }, { modular: true }]) {
    const { code } = analyze(source).slice({ line: lastLineOf(source) }, options);
    const [original, sliced] = [source, code].map((text) =>
      new Function(`${text.replace('export ', '')}; return f;`)(),
    );
    for (let x = 0; x < 63; x++) expect(sliced(x, {})).toBe(original(x, {}));
  }
});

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

  test.each([
    ['check -', '<stdin>'],
    ['why a.js:1', 'a.js'],
    ['focus -:1', '<stdin>'],
    ['slice a.js:1 -o out.js', 'a.js'],
    ['slice a.js:1 --program -o out', 'a.js'],
    ['graph a.js', 'a.js'],
    ['view a.js', 'a.js'],
  ])('`%s` refuses what does not fit in the heap', (command, name) => {
    const input = 'if (a) b(c.d, e);\n'.repeat(50_000);
    const cwd = folderWith({ 'a.js': input });
    const env = { NODE_OPTIONS: '--max-old-space-size=20 --max-semi-space-size=1' };
    expect(chariot(command.split(' '), { cwd, env, input })).toMatchObject({
      status: 2,
      stderr: `chariot: ${name}: out of memory; NODE_OPTIONS=--max-old-space-size=MB allows more\n`,
    });
    expect(readdirSync(cwd)).toEqual(['a.js']);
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
