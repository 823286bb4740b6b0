// The format of chariot.config.json, and how the command applies it.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { build } from 'esbuild';
import { format, resolveConfig } from 'prettier';
import { describe, expect, test } from 'vitest';
import { isIgnored } from '../../src/config/ignores.js';
import { parseConfig } from '../../src/config/parse.js';
import { chariot, folderWith } from '../support/cli.js';
import { configSchema } from '../support/config-schema.js';

const CONFIG = 'chariot.config.json';
const SCHEMA = resolve('schema/chariot.config.schema.json');
const VERSION_1 = readFileSync('fixtures/config/version-1.json', 'utf8');
const FAULTY = 'export const a = 0 ? f() : g();\n';
const WARN = '{ "rules": { "no-dead-branch": "warn" } }';

function findings(cwd, args = [], input?) {
  const { stdout } = chariot(['check', '-f', 'json', ...args], { cwd, input });
  return JSON.parse(stdout).findings.map(({ file, rule, severity }) =>
    [file, rule, severity].join(' '),
  );
}

describe('the format', () => {
  test('version 1 opens whole', () => {
    expect(parseConfig(VERSION_1, CONFIG)).toEqual({
      preset: 'react',
      rules: {
        'no-dead-branch': { severity: 'warn', options: { trustProperties: true } },
        'no-unreachable': { severity: 'error' },
        'no-infinite-loop': { options: { allowDeliberate: true } },
        'no-useless-branch': { severity: 'off' },
        'no-conditional-call': { severity: 'warn' },
        'require-paired-call': {
          severity: 'error',
          options: { pairs: [{ open: 'begin', close: 'end' }] },
        },
        'no-fixed-comparison': { severity: 'error' },
        'no-failing-access': { severity: 'off' },
        'no-late-null-check': { severity: 'error' },
        'no-single-round-loop': { severity: 'off' },
      },
      ignores: ['generated', '**/*.min.js', '!generated/kept.js'],
      flags: ['DEBUG'],
      neverReturns: ['fail', 'ctx.throw'],
      pure: ['path.join'],
    });
  });

  test.each([
    ['', '1:1: expected a value; got the end of the file'],
    ['{\r\n  "flags": [],\r\n}', '2:14: JSON allows no comma before "}"'],
    ['{\n  // why\n}', '2:3: JSON allows no comments'],
    ['{ preset: 1 }', '1:3: expected a key in double quotes; got "preset"'],
    ['{"flags":["a" "b"]}', '1:15: expected "," or "]"'],
    ['{"ignores":["a\\d"]}', '1:13: this string has a control character, or a \\'],
    ['{} {}', '1:4: expected the end of the file'],
    ['['.repeat(200), '1:102: the values are nested too deeply'],
    ['{"pure":[],"pure":[]}', '1:12: "pure" is given twice'],
    [
      '{"rules":{"no-unreachable":0,"chariot/no-unreachable":1}}',
      '1:30: "no-unreachable" is given',
    ],
  ])('malformed: %j', (text, message) => {
    expect(() => parseConfig(text, CONFIG)).toThrow(`${CONFIG}:${message}`);
  });

  const INVALID = [
    ['[]', '1:1: the config must be an object'],
    ['\ufeff{"ignore":[]}', '1:2: unknown key "ignore"; did you mean "ignores"?'],
    ['{"__proto__":{}}', '1:2: unknown key "__proto__"; expected one of'],
    ['{"extends":1,"version":2}', '1:24: this config was made for a newer chariot'],
    ['{"version":"1"}', '1:12: version must be a whole number'],
    ['{"preset":"all"}', '1:11: preset must be "bugs" or'],
    ['{"flags":"DEBUG"}', '1:10: flags must be a list'],
    ['{"pure":["a",1]}', '1:14: pure[1] must be a string'],
    ['{"ignores":[""]}', '1:13: ignores[0] is an empty glob'],
    ['{"rules":[]}', '1:10: rules must be an object'],
    ['{"rules":{"dead-branch":1}}', '1:11: unknown rule "dead-branch"; did you mean "no-dead-b'],
    ['{"rules":{"no-dead-branch":3}}', '1:28: no-dead-branch must be "off", "warn"'],
    ['{"rules":{"no-dead-branch":null}}', '1:28: no-dead-branch must be "off", "warn"'],
    ['{"rules":{"no-dead-branch":[]}}', '1:28: no-dead-branch must be [severity] or'],
    ['{"rules":{"no-dead-branch":[1,{},{}]}}', '1:28: no-dead-branch must be [severity] or'],
    ['{"rules":{"no-dead-branch":[{}]}}', '1:29: no-dead-branch must be "off"'],
    ['{"rules":{"no-dead-branch":[1,{"flag":[]}]}}', '1:32: no-dead-branch: unknown option "flag"'],
    ['{"rules":{"no-dead-branch":{"onlyBugs":1}}}', '1:40: no-dead-branch.onlyBugs must be true'],
    [
      '{"rules":{"require-paired-call":{"pairs":[{}]}}}',
      '1:43: require-paired-call.pairs[0] needs',
    ],
  ];

  test.each(INVALID)('invalid: %j', (text, message) => {
    expect(() => parseConfig(text, CONFIG)).toThrow(`${CONFIG}:${message}`);
  });

  test('the shipped schema is that of the rules, and agrees with the parser', async () => {
    const options = { ...(await resolveConfig(SCHEMA)), parser: 'json' };
    const text = await format(JSON.stringify(configSchema()), options);
    await expect(text).toMatchFileSnapshot(SCHEMA);
    const isValid = addFormats(new Ajv({ strictTuples: false })).compile(JSON.parse(text));
    expect(isValid(JSON.parse(VERSION_1))).toBe(true);
    expect(INVALID.filter(([json]) => isValid(JSON.parse(json.trim())))).toEqual([]);
  });

  test.each([
    [['dist'], ['dist/a.js', 'dist/.b/c.js'], ['src/dist/a.js', 'distant.js']],
    [['./a.js/', '/b/'], ['a.js/x.js', 'b/x.js'], ['a.js']],
    [['*.js'], ['a.js'], ['src/a.js', '../a.js']],
    [['**/*.{gen,min}.js'], ['a.gen.js', '.x/a.min.js', '../a.min.js'], ['a.js']],
    [['lib/**', '!lib/own', 'lib/own/x.js'], ['lib/a.js', 'lib/own/x.js'], ['lib/own/a.js']],
  ])('ignores %j', (ignores, ignored, kept) => {
    expect([...ignored, ...kept].filter((path) => isIgnored({ ignores }, path))).toEqual(ignored);
  });

  test('the code that reads it bundles for a browser', async () => {
    const entryPoints = ['parse', 'config', 'ignores'].map((name) => `src/config/${name}.ts`);
    const { errors } = await build({
      entryPoints,
      bundle: true,
      write: false,
      outdir: 'unused',
      alias: { 'node:module': './src/explorer/bundled-parser.ts' },
      logLevel: 'silent',
    });
    expect(errors).toEqual([]);
  });
});

describe('the command', () => {
  const project = {
    [CONFIG]: '{ "ignores": ["gen", "!gen/kept.js"] }',
    'a.js': FAULTY,
    'gen/b.js': FAULTY,
    'gen/kept.js': FAULTY,
    [`lib/${CONFIG}`]: Buffer.from(`\ufeff${WARN}\r\n`, 'utf16le'),
    'lib/gen/c.js': FAULTY,
    'ci/other.json': '{ "ignores": ["../lib", "../gen"], "rules": { "no-dead-branch": 1 } }',
  };

  test.each(['1', '2'])('the nearest config holds, on %s threads', (threads) => {
    expect(findings(folderWith(project), ['--threads', threads])).toEqual([
      'a.js no-dead-branch error',
      'gen/kept.js no-dead-branch error',
      'lib/gen/c.js no-dead-branch warning',
    ]);
  });

  test('it is found above the working folder, and for standard input', () => {
    const cwd = join(folderWith(project), 'gen');
    expect(findings(cwd, ['.', '-', '--stdin-filename', '../lib/new/x.js'], FAULTY)).toEqual([
      'kept.js no-dead-branch error',
      '../lib/new/x.js no-dead-branch warning',
    ]);
  });

  test('--config takes the place of them all, and does not hide a named file', () => {
    expect(findings(folderWith(project), ['--config', 'ci/other.json', '.', 'gen/b.js'])).toEqual([
      'a.js no-dead-branch warning',
      'gen/b.js no-dead-branch warning',
    ]);
  });

  test('--ignore-pattern and !globs have the last word', () => {
    const patterns = ['--ignore-pattern', 'lib', '--ignore-pattern', '!gen/b.js'];
    expect(findings(folderWith(project), [...patterns, '.', 'a.js', '!{a,gen/kept}.js'])).toEqual([
      'gen/b.js no-dead-branch error',
    ]);
  });

  test('a folder whose files are all ignored is an error', () => {
    expect(chariot(['check', '!**/*.js'], { cwd: folderWith(project) })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('.: all its files are ignored'),
    });
  });

  test('flags override it, and keep the options of a rule', () => {
    const cwd = folderWith({
      [CONFIG]: JSON.stringify({
        preset: 'react',
        neverReturns: ['fail'],
        flags: ['B'],
        rules: { 'no-dead-branch': ['off', { flags: ['A'] }] },
      }),
      'a.js':
        'const A = 0, B = 0;\nexport function f(o) {\n  if (A) a();\n  if (B) b();\n' +
        '  if (o) useThing();\n}\nfail();\nafter();\n',
    });
    expect(findings(cwd)).toEqual(['a.js no-conditional-call error', 'a.js no-unreachable error']);
    const flags = '--preset recommended --never-returns die --flags C --rule no-dead-branch=warn';
    expect(findings(cwd, flags.split(' '))).toEqual(['a.js no-dead-branch warning']);
  });

  test('a bad config stops the run', () => {
    const cwd = folderWith({ 'a.js': FAULTY, [`b/${CONFIG}`]: '{\n "rule": {} }', 'b/b.js': '' });
    expect(chariot(['check'], { cwd })).toEqual({
      status: 2,
      stdout: '',
      stderr: `chariot: b/${CONFIG}:2:2: unknown key "rule"; did you mean "rules"?\n`,
    });
  });

  test.each([
    ['slice', 'src/a.js:4'],
    ['slice', 'src/a.js:4', '--program'],
    ['focus', 'src/a.js:4'],
  ])('`pure` holds for %s (%#), unless --pure is given', (...args) => {
    const cwd = folderWith({
      [CONFIG]: '{ "pure": ["inspect"] }',
      'src/a.js': 'export {};\nconst o = { n: 1 };\ninspect(o);\nconsole.log(o.n);\n',
    });
    const lines = (...more) => {
      const slice = JSON.parse(chariot([...args, '-f', 'json', ...more], { cwd }).stdout);
      return (slice.files?.[0] ?? slice).lines;
    };
    expect(lines()).not.toContain(3);
    expect(lines('--pure', 'other')).toContain(3);
  });
});
