import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import babelParser from '@babel/eslint-parser';
import { Linter } from 'eslint';
import { Linter as Linter9 } from 'eslint9';
import typescript from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import * as vueParser from 'vue-eslint-parser';
import { analyze } from '../../src/index.js';
import { linesMarked, readCases } from '../support/cases.js';
import { folderWith } from '../support/cli.js';
import { lint } from '../support/lint.js';

const cases = readCases('rules.txt', 'more-rules.txt', 'idioms.txt', 'builtin-rules.txt').map(
  ({ title, lines }) => {
    const [rule, filename] = title.split(' ');
    return {
      title,
      rule,
      filename,
      source: lines.join('\n'),
      expected: linesMarked(lines, 'report'),
      isTypeScript: filename.endsWith('.ts'),
    };
  },
);

const babelOptions = (plugins) => ({
  parser: babelParser,
  parserOptions: { requireConfigFile: false, babelOptions: { parserOpts: { plugins } } },
});

describe.each(cases)('$title', ({ rule, filename, source, expected, isTypeScript }) => {
  const hosts = {
    'ESLint 10 with typescript-eslint': [Linter, { parser: typescript.parser }],
    'ESLint 9 with typescript-eslint': [Linter9, { parser: typescript.parser }],
    'ESLint 10 with vue-eslint-parser': [
      Linter,
      { parser: vueParser, parserOptions: isTypeScript ? { parser: typescript.parser } : {} },
    ],
    ...(!isTypeScript && {
      'ESLint 10 with espree': [Linter, {}],
      'ESLint 9 with espree': [Linter9, {}],
      'ESLint 9 with @babel/eslint-parser': [Linter9, babelOptions(['jsx'])],
    }),
  };

  test('reports the marked lines, the same in every host', () => {
    const findings = analyze(source, { filename, sourceType: 'module' })
      .findings({ preset: 'strict' })
      .filter((finding) => finding.rule === rule);
    expect([...new Set(findings.map(({ line }) => line))]).toEqual(expected);
    // A reason that lies in other code names its line.
    for (const { message, reasons, start } of findings)
      expect(message).toMatch(
        reasons.every((reason) => reason.start === start) ? /lines? \d+|: \S.{8,}/ : /lines? \d+/,
      );
    for (const [name, [Host, languageOptions]] of Object.entries(hosts)) {
      const messages = lint(
        source,
        { [rule]: true },
        { filename, linter: new Host(), languageOptions },
      );
      expect(
        messages.map(({ line, message }) => [line, message]),
        name,
      ).toEqual(findings.map(({ line, message }) => [line, message]));
    }
  });
});

test('oxlint reports the marked lines too', () => {
  const rules = Object.fromEntries(cases.map(({ rule }) => [`chariot/${rule}`, 'error']));
  const config = {
    categories: { correctness: 'off' },
    jsPlugins: [resolve('dist/src/eslint.js')],
    rules,
  };
  const cwd = folderWith({
    '.oxlintrc.json': JSON.stringify(config),
    ...Object.fromEntries(
      cases.map(({ rule, filename, source }) => [`${rule}/${filename}`, source]),
    ),
  });
  const { stdout } = spawnSync(
    process.execPath,
    [resolve('node_modules/oxlint/bin/oxlint'), '--format', 'json', '.'],
    { cwd, encoding: 'utf8' },
  );
  const reported = JSON.parse(stdout)
    .diagnostics.filter(
      ({ code, filename }) => !code || code === `chariot(${filename.split('/')[0]})`,
    )
    .map(({ filename, labels, message }) => `${filename}:${labels[0]?.span.line ?? message}`);
  expect([...new Set(reported)].sort()).toEqual(
    cases
      .flatMap(({ rule, filename, expected }) =>
        expected.map((line) => `${rule}/${filename}:${line}`),
      )
      .sort(),
  );
});
