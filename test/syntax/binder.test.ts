// The binder against eslint-scope and @babel/traverse, and on what can reach a variable.
import { readFileSync } from 'node:fs';
import babelTraverse from '@babel/traverse';
import * as eslintScope from 'eslint-scope';
import { describe, expect, test } from 'vitest';
import { bind } from '../../src/syntax/binding/binder.js';
import { sourceFileOf } from '../../src/syntax/source/source-file.js';
import { effectProgram } from '../support/effect-programs.js';
import { parsers } from '../support/parsers.js';
import { seeds } from '../support/random.js';

const traverse = babelTraverse.default ?? babelTraverse;
const libraries = ['lodash/lodash.js', 'three/build/three.module.js'].map((path) =>
  readFileSync(`node_modules/${path}`, 'utf8'),
);
// In a module, neither `with`, `eval` nor block functions blur what a name means.
const sources = [
  ...libraries,
  ...seeds(100)
    .map((seed) => effectProgram(seed).source)
    .filter((source) => !/with \(|eval/.test(source)),
];

test('names resolve as eslint-scope resolves them', () => {
  for (const source of sources) {
    const ast = parsers.espree(source, { sourceType: 'module' });
    const { bindingOf } = bind(sourceFileOf(ast, {}));
    const references = eslintScope
      .analyze(ast, { ecmaVersion: 2026, sourceType: 'module' })
      .scopes.flatMap((scope) => scope.references);
    const wrong = references.filter(({ identifier, resolved }) => {
      const binding = bindingOf.get(identifier);
      return resolved
        ? !binding ||
            (binding.kind !== 'arguments' && !resolved.identifiers.includes(binding.declaration))
        : binding;
    });
    expect(references.length).toBeGreaterThan(0);
    expect(wrong.map(({ identifier }) => `${identifier.name} at ${identifier.start}`)).toEqual([]);
  }
});

test('and as @babel/traverse does', () => {
  for (const source of sources) {
    const ast = parsers.babel(source, { sourceType: 'module' });
    const { bindingOf } = bind(sourceFileOf(ast, {}));
    const wrong = [];
    traverse(ast, {
      ReferencedIdentifier({ node, scope }) {
        const theirs = scope.getBinding(node.name);
        const ours = bindingOf.get(node);
        // Babel names the last of several `var`s, and we the first.
        const agrees =
          theirs?.kind === 'var'
            ? ours?.owner.ast === theirs.scope.block
            : ours?.declaration === theirs?.identifier;
        if (!agrees && node.name !== 'arguments') wrong.push(`${node.name} at ${node.start}`);
      },
    });
    expect(wrong).toEqual([]);
  }
});

describe('who else can touch a variable', () => {
  const bindingNamed = (source, name, options = { sourceType: 'commonjs' }) =>
    bind(sourceFileOf(source, options))
      .bodies.flatMap(({ bindings }) => bindings)
      .find((binding) => binding.name === name);

  test.each([
    ['let a; function f() { eval(""); }', 'eval'],
    ['let a; with (o) a;', 'with'],
    ['function f(a) { return () => arguments; }', 'arguments'],
    ['function f(a) { "use strict"; arguments; }', null],
    ['function f(a = 1) { arguments; }', null],
    ['function f(a) { return function () { arguments; }; }', null],
    ['{ let a; } eval("");', null],
  ])('%s', (source, exposure) => {
    expect(bindingNamed(source, 'a').exposure).toBe(exposure);
  });

  test('scripts and templates share the top level', () => {
    expect(bindingNamed('let a;', 'a', {}).exposure).toBe('script');
    expect(bindingNamed('let a = require("a");', 'a', {}).exposure).toBe(null);
    expect(
      bindingNamed('let a;', 'a', { filename: 'App.vue', sourceType: 'module' }).exposure,
    ).toBe('template');
  });
});
