import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { PRESETS } from '../../src/checks/catalogue.js';
import { analyze } from '../../src/index.js';
import { linesMarked, readCases } from '../support/cases.js';
import { lint } from '../support/lint.js';

test.each(readCases('loop-bugs.txt'))('$title', ({ title, lines }) => {
  const [rule, filename] = title.split(' ');
  const source = lines.join('\n');
  const findings = analyze(source, { filename })
    .findings({ preset: 'bugs' })
    .filter((finding) => finding.rule === rule);
  expect(findings.map(({ line }) => line)).toEqual(linesMarked(lines, 'report'));
  const messages = lint(
    source,
    { [rule]: PRESETS.bugs[rule] },
    { filename, languageOptions: { parser: typescript.parser } },
  );
  expect(messages.map(({ message }) => message)).toEqual(findings.map(({ message }) => message));
});

test.each([
  ['for (let i = 1n; i < 9n; i -= 2n) log(i);', 1],
  ['const text = String(raw); while (/a/g.test(text)) log();', 1],
  ['const text = String(raw); while (text.indexOf("x") >= 0) log();', 1],
  // Without trust, `raw` may be an object that gives a new number each time.
  ['for (let i = 0; i < raw; i--) log(i);', 0],
  ['for (let i = 0; i < raw.length; i--) log(i);', 0],
])('with no assumption: %s', (code, count) => {
  const findings = analyze(`export function f(raw, log) { ${code} }`).findings();
  expect(findings.filter(({ rule }) => rule === 'no-infinite-loop')).toHaveLength(count);
});
