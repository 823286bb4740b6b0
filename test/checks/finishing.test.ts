// The model-labelled cases about finishing, the suggestions, and the fact about helpers.
import { Linter } from 'eslint';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LoweredFile } from '../../src/cfg/lowered-file.js';
import { findingsOf } from '../../src/checks/catalogue.js';
import { finishesOf } from '../../src/checks/finishing/finishes.js';
import { CheckContext } from '../../src/checks/framework/check.js';
import chariot from '../../src/eslint.js';
import { analyze } from '../../src/index.js';
import { sourceFileOf } from '../../src/syntax/source/source-file.js';
import { Callees } from '../../src/values/surroundings/callees.js';
import { linesMarked, readCases } from '../support/cases.js';

const contextOf = (source: string): CheckContext =>
  new CheckContext(new LoweredFile(sourceFileOf(source, { filename: 'a.mjs' })), {});

test.each(readCases('finishing.txt'))('$title', ({ lines }) => {
  const source = lines.join('\n');
  const findings = analyze(source, { filename: 'a.mjs' }).findings({ preset: 'bugs' });
  const linesOf = (name: string): number[] =>
    findings.filter(({ rule }) => rule === name).map(({ line }) => line);
  expect(linesOf('no-double-finish')).toEqual(linesMarked(lines, 'twice'));
  expect(linesOf('no-missing-finish')).toEqual(linesMarked(lines, 'never'));
  expect(findings.filter(({ category }) => category !== 'path')).toEqual([]);
  const messages = new Linter().verify(source, [chariot.configs.bugs], 'a.mjs');
  expect(messages.map(({ message }) => message)).toEqual(findings.map(({ message }) => message));
});

test.each([
  ['if (error) cb(error); cb();', 'if (error) { cb(error); return; } cb();'],
  ['if (error) {\n  cb(error)\n}\ncb()', 'if (error) {\n  cb(error)\n  return\n}\ncb()'],
  ['if (error) { cb(error) } cb();', 'if (error) { cb(error); return } cb();'],
  ['if (error) cb(error); file.close(); cb();', null],
  ['if (error) cb(error); cb(); return file;', null],
  ['if (!file.up) return file; f(file.up);', 'if (!file.up) return file; return f(file.up);'],
])('the suggestion for %j', (code, expected) => {
  const wrap = (body: string): string => `export function f(file, error, cb) { ${body} }`;
  const source = wrap(code);
  const [{ suggest }] = findingsOf(contextOf(source), { preset: 'bugs' });
  const edit = suggest()?.edits[0];
  const edited = edit ? source.slice(0, edit.start) + edit.text + source.slice(edit.end) : null;
  expect(edited).toBe(expected && wrap(expected));
});

test.each([
  ['(res) => { res.status(403).send("no"); }', [{ index: 0, kind: 'response' }]],
  ['(x, cb) => { if (!x) throw x; if (cb) cb(x); }', [{ index: 1, kind: 'callback' }]],
  ['(x, res) => { if (x) res.end(); else deny(res); }', [{ index: 1, kind: 'response' }]],
  ['(x, res) => { if (x) res.end(); }', []],
  ['(res) => { res.status(403); }', []],
  ['(res) => res.json()', []],
  ['({ cb }) => cb()', []],
  ['(cb) => { later(cb); }', []],
  ['(cb) => f(cb)', []],
])('what %s finishes', (code, expected) => {
  const context = contextOf(`const f = ${code}; function deny(res) { res.sendStatus(403); }`);
  const { file } = context;
  expect(finishesOf(file.cfgOf(file.bodies[1]), context.values().surroundings)).toEqual(expected);
});

test('a helper that is known to finish its argument counts as a finish', () => {
  const facts = { canReturn: true, finishes: [{ index: 0, kind: 'response' }] };
  const spy = vi
    .spyOn(Callees.prototype, 'factsAt')
    .mockImplementation((_, { op }) => (op === 'call' ? facts : null));
  onTestFinished(() => spy.mockRestore());
  const source = 'export const f = (req, res) => { if (!req.user) deny(res); res.json({}); };';
  expect(
    findingsOf(contextOf(source), { preset: 'bugs' }).map(({ finding }) => finding.message),
  ).toEqual([
    'The response is sent by `deny` here, and the response is sent by `res.json` on line 1, on the path where `req.user` is falsy on line 1.',
  ]);
});
