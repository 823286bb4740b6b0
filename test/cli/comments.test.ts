// `eslint` comments, against ESLint with our plugin.
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import plugin from '../../src/eslint.js';
import { analyze } from '../../src/index.js';
import { chariot, folderWith } from '../support/cli.js';

const CODE = `const A = 0, B = 0;
export function f(o) {
  if (A) a();
  if (B) b();
  if (o) useThing();
  return;
  after();
}
`;

const COMMENTS = [
  '',
  '/* eslint chariot/no-dead-branch: off */',
  '/*eslint chariot/no-dead-branch:0, chariot/no-unreachable:1*/',
  "/* eslint 'chariot/no-dead-branch': 'warn', */",
  '/* eslint chariot/no-dead-branch: ["error"] */',
  '/* eslint chariot/no-dead-branch: [2, {}] */',
  '/* eslint chariot/no-dead-branch: [warn, { flags: [B], trustProperties: true }] */',
  '/* eslint "chariot/no-dead-branch": ["error", { "flags": ["A", "\\u0042"] }] */',
  '/* eslint { chariot/no-conditional-call: 2 } */',
  '/* eslint\n  chariot/no-conditional-call: [1]\n  chariot/no-unreachable: 0\n*/',
  '/* eslint chariot/no-conditional-call: 1 chariot/no-unreachable: 0 */',
  '/* eslint chariot/no-conditional-call: "warn" chariot/no-unreachable: "off" */',
  '/* eslint chariot/no-dead-branch: off chariot/no-unreachable: off */',
  '/* eslint no-console: 0 -- chariot/no-dead-branch: off */',
  '/* eslint chariot/no-dead-branch: 1\n ----\n chariot/no-unreachable: 0 */',
  '/* eslint other-chariot/no-dead-branch: off, @x/chariot/no-unreachable: 0 */',
  '/* eslint no-unreachable: off */',
  '/* eslint max-len: [0, { ignorePattern: "a, b]", x: http://a }], chariot/no-unreachable: 0 */',
  '/* eslint no-x: [0, { note: "chariot/no-dead-branch: off" }] */',
  '/* eslint chariot/no-dead-branch: 1 */ /* eslint chariot/no-dead-branch: 0 */',
  '/* eslint chariot/no-dead-branch: 3 */ /* eslint chariot/no-dead-branch: 0 */',
  '/* eslint chariot/no-dead-branch: [1, { flag: [B] }] */',
  '/* eslint chariot/no-dead-branch: [0, { flag: [B] }] */',
  '/* eslint chariot/no-dead-branch: [1, {}, {}] */',
  '/* eslint chariot/no-dead-branch: offer */',
  '/* eslint chariot/no-dead-branch: false */',
  '/* eslint chariot/no-dead-branch: [0 */',
  '/* eslint chariot/no-such-rule: 2, chariot/no-dead-branch: 0 */',
  '// eslint chariot/no-dead-branch: off',
  '/** eslint chariot/no-dead-branch: off */',
  '/* eslint chariot/no-conditional-call: 2 */ /* eslint-disable chariot/no-conditional-call */',
  '/* eslint-disable other-chariot/no-dead-branch -- chariot/no-unreachable */',
  '/* eslint-disable */ /* eslint-enable "chariot/no-unreachable" */',
  'if (0) x(); /* eslint-disable-line\n*/',
  '/* eslint-disable-next-line\n*/\nif (0) x();',
];

test.each([
  ['recommended', {}],
  ['recommended', { 'no-dead-branch': ['warn', { flags: ['A'] }] }],
  ['react', { 'no-dead-branch': ['off', { flags: ['A'] }] }],
  ['bugs', { 'no-unreachable': 'off' }],
])('check agrees with ESLint under %s and %j', (preset, own) => {
  const rules = Object.fromEntries(
    Object.entries(own).map(([name, setting]) => [`chariot/${name}`, setting]),
  );
  const cwd = folderWith({
    'chariot.config.json': JSON.stringify({ preset, rules }),
    ...Object.fromEntries(COMMENTS.map((text, index) => [`${index}.js`, `${text}\n${CODE}`])),
  });
  const { findings } = JSON.parse(chariot(['check', '-f', 'json'], { cwd }).stdout);
  COMMENTS.forEach((text, index) => {
    const expected = new Linter()
      .verify(`${text}\n${CODE}`, [plugin.configs[preset], { rules }])
      .filter(({ messageId }) => messageId)
      .map(({ ruleId, line, severity }) => [ruleId, line, severity]);
    const actual = findings
      .filter(({ file }) => file === `${index}.js`)
      .map(({ rule, line, severity }) => [`chariot/${rule}`, line, severity === 'error' ? 2 : 1]);
    expect.soft(actual, text).toEqual(expected);
  });
});

test('findings() honours them', () => {
  const source = `/* eslint chariot/no-conditional-call: warn, chariot/no-dead-branch: 0 */${CODE}`;
  const findings = analyze(source).findings({ rules: { 'no-unreachable': 'warn' } });
  expect(findings.map(({ rule, severity }) => [rule, severity])).toEqual([
    ['no-conditional-call', 'warning'],
    ['no-unreachable', 'warning'],
  ]);
});

test('a setting that has no effect is named', () => {
  const input = '\n/* eslint chariot/no-dead-branch: [2, { flag: [] }] */';
  expect(chariot(['check', '-'], { input }).stderr).toContain(
    '<stdin>:2: a setting in this eslint comment is ignored: chariot/no-dead-branch has no "flag"',
  );
});
