// Slices, removals and suggestions must print what the original does, once tsc has compiled both.
import typescript from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { transform } from '../babel/transform.js';
import { readCases } from '../support/cases.js';
import { lint, withSuggestion } from '../support/lint.js';
import { lineOf } from '../support/run.js';
import { compileWithTsc, outcomeOf } from './compilers.js';

const RULES = { 'no-dead-branch': true, 'no-unreachable': true, 'no-useless-branch': true };

describe.each(readCases('compiled.txt'))('$title', ({ title, lines }) => {
  const source = lines.join('\n');
  const filename = title.replaceAll('/', '-');
  const line = lineOf(source, 'console.log("@"');
  const isTyped = !filename.endsWith('js');
  const plugins = [
    ...(isTyped ? ['typescript'] : []),
    ...(filename.endsWith('x') ? ['jsx'] : []),
    filename.includes('.legacy') ? 'decorators-legacy' : 'decorators',
    'decoratorAutoAccessors',
  ];
  const babel = (options: object): string =>
    transform(source, options, { filename, parserOpts: { plugins } }).code;

  function expectSameOutcome(...rewrites: string[]): void {
    const original = outcomeOf(compileWithTsc(source, filename));
    expect(original).toEqual({ ending: 'normal', values: [expect.any(String)] });
    for (const code of rewrites)
      expect(outcomeOf(compileWithTsc(code, filename)), code).toEqual(original);
  }

  test('slices', () => {
    const analysis = analyze(source, { filename });
    expectSameOutcome(
      analysis.slice({ line }).code,
      analysis.slice({ line }, { kind: 'weak', keepLines: true }).code,
      babel({ slice: { line } }),
    );
  });

  test('removeDeadBranches', () => expectSameOutcome(babel({ removeDeadBranches: true })));

  test('suggestions', () => {
    const messages = lint(source, RULES, {
      filename: filename.replace(/cts$/, 'ts'),
      languageOptions: isTyped ? { parser: typescript.parser } : {},
    });
    expect(messages.filter(({ ruleId }) => !ruleId)).toEqual([]);
    expectSameOutcome(
      ...messages
        .filter(({ suggestions }) => suggestions?.length)
        .map((message) => withSuggestion(source, message)),
    );
  });
});
