// tsc checks the slices of well-typed files, and what it compiles them to is run.
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/index.js';
import { readCases } from '../support/cases.js';
import { parsers } from '../support/parsers.js';
import { lineOf } from '../support/run.js';
import { compileWithTsc, outcomeOf } from './compilers.js';

const SHAPES = `export interface Shape { size: number }
export type Unit = 'cm' | 'in';
export function area(shape: Shape): number { return shape.size; }
export default area;`;
const GLOBALS = 'declare const console: { log(...values: unknown[]): void };';
const SIDE_EFFECT =
  'let effects = 0; function sideEffect(): number { return ++effects; } export {};';

const cases = readCases('typed-slices.txt').map(({ title, lines }) => {
  const source = [SIDE_EFFECT, ...lines].join('\n');
  const line = lineOf(source, 'console.log("@"');
  const options = { filename: 'input.ts', source };
  const estree = parsers['typescript-eslint'](source, { sourceType: 'module', ts: true });
  const slices = [
    analyze(source, options).slice({ line }).code,
    analyze(estree, options).slice({ line }, { keepLines: true }).code,
  ];
  return { title, source, slices };
});

const options: ts.CompilerOptions = { strict: true, types: [], lib: ['lib.es2015.d.ts'] };
const libraryHost = ts.createCompilerHost(options);
const libraries = new Map<string, ts.SourceFile | undefined>();

/** Each file gets a program of its own, so that no other can declare its globals. */
function typeErrorsIn(code: string): string[] {
  const files = new Map([
    ['/input.ts', code],
    ['/shapes.ts', SHAPES],
    ['/globals.d.ts', GLOBALS],
  ]);
  const program = ts.createProgram([...files.keys()], options, {
    ...libraryHost,
    fileExists: (path) => files.has(path),
    getSourceFile(path, version) {
      if (files.has(path)) return ts.createSourceFile(path, files.get(path)!, version);
      if (!libraries.has(path)) libraries.set(path, libraryHost.getSourceFile(path, version));
      return libraries.get(path);
    },
  });
  return ts
    .getPreEmitDiagnostics(program, program.getSourceFile('/input.ts'))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

test('tsc notices a lost declaration', () => {
  expect(typeErrorsIn('export const shape: Shape = 1;')).toEqual(["Cannot find name 'Shape'."]);
});

describe.each(cases)('$title', ({ source, slices }) => {
  test('is well typed', () => {
    for (const code of [source, ...slices]) expect(typeErrorsIn(code), code).toEqual([]);
  });

  test('prints the same, and runs no code for the sake of a type', () => {
    const original = outcomeOf(compileWithTsc(source, 'input.ts'));
    expect(original.ending).toBe('normal');
    for (const code of slices) {
      expect(outcomeOf(compileWithTsc(code, 'input.ts')), code).toEqual(original);
      expect(code).not.toContain('sideEffect');
    }
  });
});

test.each([
  ['a comment', 'class Unused {}\nconst size = 1;\nconsole.log(/* Unused */ size);'],
  ['a string', "interface Unused {}\nconst size = 'Unused';\nconsole.log(size);"],
  ['a property', 'type Unused = 1;\nconst size = { Unused: 1 };\nconsole.log(size.Unused);'],
])('a word in %s names no declaration', (_, source) => {
  expect(analyze(source, { filename: 'input.ts' }).slice({ line: 3 }).lines).toEqual([2, 3]);
});

describe('a JSX pragma', () => {
  const sourceWith = (first: string): string =>
    `${first}\nconst make = () => 1;\nconsole.log(<p />);\nexport {};`;

  test('counts in a comment, even if the AST comes without its comments', () => {
    const source = sourceWith('/** @jsx make */');
    const { program } = parsers.babel(source, { sourceType: 'module' });
    expect(analyze(program, { source }).slice({ line: 3 }).lines).toContain(2);
  });

  test('does not count in a string', () => {
    const source = sourceWith("const text = '@jsx make';");
    expect(analyze(source).slice({ line: 3 }).lines).not.toContain(2);
  });
});
