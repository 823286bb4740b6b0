// The parsers under which tests repeat their cases.
import { parse } from '@babel/parser';
import * as espree from 'espree';
import typescript from 'typescript-eslint';

/** Each gives the AST of the same text, in its own dialect. */
export const parsers = {
  babel: (source, { sourceType = 'script', ts = false } = {}) =>
    parse(source, {
      sourceType,
      plugins: ts ? ['typescript', 'decorators-legacy', 'decoratorAutoAccessors'] : ['jsx'],
    }),
  'babel with parentheses': (source, { sourceType = 'script', ts = false } = {}) =>
    parse(source, {
      sourceType,
      createParenthesizedExpressions: true,
      plugins: ts ? ['typescript', 'decorators-legacy', 'decoratorAutoAccessors'] : ['jsx'],
    }),
  espree: (source, { sourceType = 'script' } = {}) =>
    espree.parse(source, {
      ecmaVersion: 'latest',
      sourceType,
      range: true,
      loc: true,
      comment: true,
      ecmaFeatures: { jsx: true },
    }),
  'typescript-eslint': (source, { sourceType = 'script', ts = false } = {}) =>
    typescript.parser.parseForESLint(source, {
      sourceType,
      range: true,
      loc: true,
      filePath: ts ? 'input.ts' : 'input.jsx',
    }).ast,
};
