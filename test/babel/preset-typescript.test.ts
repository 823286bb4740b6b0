// Babel's own TypeScript preset compiles each case with the plugin and without it, and both are
// run.
import typescript from '@babel/preset-typescript';
import { expect, test } from 'vitest';
import { outcomeOf } from '../typescript/compilers.js';
import { transform } from './transform.js';

const PRINT =
  'console.log("@", loaded, typeof Tools, typeof Tools === "object" && Object.keys(Tools));';

/** The preset turns a `.cts` file into CommonJS. */
function compile(source: string, options: object, presetOptions: object): string {
  return transform(source, options, {
    filename: 'input.cts',
    presets: [[typescript, presetOptions]],
  }).code;
}

const cases = [
  ['a named import', "import { trace } from 'trace'; if (DEBUG) trace();"],
  ['a default import', "import trace from 'trace'; DEBUG && trace();"],
  ['a namespace import', "import * as log from 'log'; const level = DEBUG ? log.trace : 0;"],
  [
    'an import that is a type too',
    "import { Trace } from 'trace'; let last: Trace; while (DEBUG) new Trace();",
  ],
  [
    'the order of imports',
    "import { a } from 'a'; import 'b'; import { c } from 'c'; if (DEBUG) a(c);",
  ],
  ['an import of a type only', "import { Level } from 'log'; if (DEBUG) { let level: Level; }"],
  ['a required import', "import trace = require('trace'); if (DEBUG) trace();"],
  ['an alias', "import * as log from 'log'; import trace = log.trace; if (DEBUG) trace();"],
  ['a namespace', 'namespace Tools { if (DEBUG) trace(); }'],
  ['a namespace with types', 'namespace Tools { export type Id = 1; if (DEBUG) trace(); }'],
  ['a nested namespace', 'namespace Tools { export namespace Inner { if (DEBUG) trace(); } }'],
  ['a dotted namespace', 'namespace Tools.Inner { if (DEBUG) trace(); }'],
];

test.each(cases)('removing a dead branch does not change %s', (_, code) => {
  const source = `const DEBUG = false;\n${code}\n${PRINT}`;
  for (const presetOptions of [{}, { onlyRemoveTypeImports: true }]) {
    const original = outcomeOf(compile(source, {}, presetOptions));
    expect(original.ending).toBe('normal');
    const removed = compile(source, { removeDeadBranches: true }, presetOptions);
    expect(removed).not.toMatch(/if \(DEBUG|DEBUG [&?]|new \S*Trace/);
    expect(outcomeOf(removed), removed).toEqual(original);
  }
});

test.each(cases)('slicing does not change %s', (_, code) => {
  const source = `const DEBUG = false;\n${code}\n${PRINT}`;
  const sliced = compile(source, { slice: { line: 3 } }, {});
  expect(outcomeOf(sliced), sliced).toEqual(outcomeOf(compile(source, {}, {})));
});
