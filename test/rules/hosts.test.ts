import { Linter } from 'eslint';
import { Linter as Linter9 } from 'eslint9';
import * as espree from 'espree';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { lint } from '../support/lint.js';
import { analyze as analyzeScopes } from 'eslint-scope';

const RULES = { 'no-dead-branch': true };
afterEach(() => vi.restoreAllMocks());

/** A parser that gives espree's AST after `change` has been at it. */
const parserThat = (change) => ({
  parseForESLint: (text, options) => ({
    ast: change(espree.parse(text, options)),
    visitorKeys: { Program: [] },
    scopeManager: analyzeScopes(espree.parse('', options), { ecmaVersion: 2022 }),
  }),
});

describe.each([
  [9, Linter9],
  [10, Linter],
])('ESLint %i', (_version, Host) => {
  const run = (source, languageOptions) =>
    lint(source, RULES, { linter: new Host(), languageOptions });

  test('a Program with no body, as of a template, is passed over in silence', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const parser = parserThat((ast) => ({ ...ast, body: undefined, templateNodes: [] }));
    expect(run('a;', { parser })).toEqual([]);
    expect(warn).not.toHaveBeenCalled();
  });

  test('an AST that the analysis fails on costs only its own file, with a warning', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const parser = parserThat((ast) => ({
      ...ast,
      body: [{ ...ast.body[0], declarations: null }],
    }));
    expect(run('let a;', { parser })).toEqual([]);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/input\.js: internal error: .*not checked/), 'ChariotWarning'],
    ]);
  });

  test('syntax that is not known may declare names of its own', () => {
    const source = 'const size = 0; function Box(size) { return () => size && g(); }';
    const parser = parserThat((ast) => {
      ast.body[1].type = 'ComponentDeclaration';
      return ast;
    });
    expect(run(source, { parser })).toEqual([]);
    expect(run(source.replace('Box(size)', 'Box()'), {})).toHaveLength(1);
  });

  test('`impliedStrict` parts `arguments` from the parameters', () => {
    const source = 'function f(a) { a = 0; g(arguments); if (a) h(); }';
    const countWith = (impliedStrict) =>
      run(source, { sourceType: 'script', parserOptions: { ecmaFeatures: { impliedStrict } } })
        .length;
    expect([countWith(false), countWith(true)]).toEqual([0, 1]);
  });
});
