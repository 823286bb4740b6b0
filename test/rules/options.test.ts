import { expect, test } from 'vitest';
import * as vueParser from 'vue-eslint-parser';
import plugin from '../../src/eslint.js';
import { lint } from '../support/lint.js';

const count = (source, rule, options = true, more = {}) =>
  lint(source, { [rule]: options }, more).length;
const messageOf = (source, rule, options = true) =>
  lint(source, { [rule]: options })
    .map(({ message }) => message)
    .join('\n');

test('the presets', () => {
  const names = (preset) =>
    Object.keys(plugin.configs[preset].rules).map((name) => name.replace('chariot/', ''));
  const recommended = ['no-dead-branch', 'no-unreachable', 'no-infinite-loop', 'no-useless-branch'];
  expect(names('recommended')).toEqual(recommended);
  expect(names('react')).toEqual([...recommended, 'no-conditional-call']);
  expect(names('strict')).toEqual([...recommended, 'no-conditional-call', 'require-paired-call']);
  expect(new Set([...names('strict'), ...names('bugs')])).toEqual(
    new Set(Object.keys(plugin.rules)),
  );
});

test('flags count as unknown', () => {
  const source =
    'const DEBUG = false, config = { trace: 0 }, isDev = () => false;\nexport function f() { const on = DEBUG; if (on || config.trace || isDev()) log(); }';
  expect(count(source, 'no-dead-branch')).toBe(3);
  expect(count(source, 'no-dead-branch', { flags: ['DEBUG', 'config.trace', 'isDev'] })).toBe(0);
  const guard = 'const OFF = true;\nexport function f() { if (OFF) return; log(); }';
  expect([
    count(guard, 'no-unreachable'),
    count(guard, 'no-unreachable', true, { settings: { chariot: { flags: ['OFF'] } } }),
  ]).toEqual([1, 0]);
});

test('trustProperties holds only while there is no effect', () => {
  const findings = (between) =>
    count(
      `export function f(a, b) { if (!a.p.q) return; ${between}; if (a.p.q) log(); }`,
      'no-dead-branch',
      { trustProperties: true },
    );
  expect(['b.r + 1', 'b()', 'b.q = 0', 'a = b', 'delete b.q', '[...b]'].map(findings)).toEqual([
    1, 0, 0, 0, 0, 0,
  ]);
  expect(count('export function f(a) { if (a.p) { if (a.p) log(); } }', 'no-dead-branch')).toBe(0);
});

test('neverReturns names further calls', () => {
  const source = 'export function f(ctx) { ctx.throw(404); log(); }';
  expect([
    count(source, 'no-unreachable'),
    count(source, 'no-unreachable', true, {
      settings: { chariot: { neverReturns: ['ctx.throw'] } },
    }),
  ]).toEqual([0, 1]);
  expect(() =>
    count(source, 'no-unreachable', true, { settings: { chariot: { neverReturn: [] } } }),
  ).toThrow('settings.chariot has no "neverReturn"; it takes neverReturns, flags');
});

test('a Vue template can write the top-level variables', () => {
  const source =
    '<script setup>\nlet open = false;\nconst fixed = false;\nfunction f() { if (open) log(); if (fixed) log(); }\n</script>\n<template><a @click="open = true" /></template>';
  const messages = lint(
    source,
    { 'no-dead-branch': true },
    { filename: 'App.vue', languageOptions: { parser: vueParser } },
  );
  expect(messages.map(({ message }) => message.split(' ')[0])).toEqual(['`fixed`']);
});

test("ESLint's sourceType decides who else can write a top-level variable", () => {
  const source = 'let on = false; function f() { if (on) log(); }';
  expect(
    ['module', 'commonjs', 'script'].map((sourceType) =>
      count(source, 'no-dead-branch', true, { languageOptions: { sourceType } }),
    ),
  ).toEqual([1, 1, 0]);
});

test('allowDeliberate allows a literal loop, but not a trap in one', () => {
  expect(
    [true, { allowDeliberate: true }].map((options) =>
      count('for (;;) serve();', 'no-infinite-loop', options),
    ),
  ).toEqual([1, 0]);
  expect(
    count('export function f(done) { while (true) { if (done) break; } }', 'no-infinite-loop', {
      allowDeliberate: true,
    }),
  ).toBe(1);
});

test('an infinite loop names the path and the code that it starves', () => {
  expect(
    messageOf(
      'export function f(skip) {\nlet i = 0;\nwhile (i < 9) {\nif (skip) continue;\ni++;\n}\nlog();\n}',
      'no-infinite-loop',
    ),
  ).toBe(
    'Once `i < 9` is truthy on line 3 and `skip` is truthy on line 4, this loop never ends, unless something in it throws: ' +
      'the `continue` on line 4 skips the change to `i` on line 5. It starves the code on line 7.',
  );
});

test('no-conditional-call takes other calls, and the weak kind', () => {
  expect(
    count('export function f(a) { if (a) this.track(); if (a) useA(); }', 'no-conditional-call', {
      calls: ['\\.track$'],
    }),
  ).toBe(1);
  const source = 'export function f(a) {\nwhile (a());\nuseA();\n}';
  expect(count(source, 'no-conditional-call')).toBe(0);
  expect(messageOf(source, 'no-conditional-call', { kind: 'weak' })).toContain(
    'the loop on line 2 comes first, and may never end',
  );
});

test('require-paired-call takes pairs, exceptions and the weak kind, and names the exit', () => {
  const pairs = [{ open: 'begin', close: 'commit' }];
  expect(
    messageOf('export function f(db, a) {\ndb.begin();\nif (a) return;\n}', 'require-paired-call', {
      pairs,
    }),
  ).toBe(
    '`db.begin()` can be left without `db.commit`: line 3 returns and the function ends on line 4.',
  );
  const plain = 'export function f(a) {\nlock();\nwhile (a());\nunlock();\n}';
  expect(count(plain, 'require-paired-call')).toBe(0);
  expect(messageOf(plain, 'require-paired-call', { exceptions: true })).toContain(
    '`a()` on line 3 may throw',
  );
  expect(messageOf(plain, 'require-paired-call', { kind: 'weak' })).toContain(
    'the loop on line 3 may never end',
  );
  expect(
    count(
      'export function f(a) { lock(); try { a(); } finally { unlock(); } }',
      'require-paired-call',
      { exceptions: true },
    ),
  ).toBe(0);
  expect(
    count(
      'export function f(a) { lock(); try { a(); } finally { a(); } unlock(); }',
      'require-paired-call',
    ),
  ).toBe(0);
});
