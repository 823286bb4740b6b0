// The public API of `chariot-flow/program`.
import { expect, test } from 'vitest';
import { analyzeProgram } from '../../src/program.js';
import { projectWith } from '../support/projects.js';

const programOf = () =>
  analyzeProgram({
    entries: ['main.mjs'],
    cwd: projectWith({
      'main.mjs':
        "import { a } from './a.mjs';\nimport { b } from './b.mjs';\nconst x = a;\nconst y = b;\n",
      'a.mjs': 'export const a = 1;\n',
      'b.mjs': 'export const b = 2;\n',
      'apart.mjs': '1;\n',
    }),
  });

test('a program is sliced again and again, at one criterion or several', () => {
  const program = programOf();
  const filesAt = (criteria) =>
    program
      .slice(criteria)
      .files.map(({ file }) => file)
      .sort();
  const [x, y] = [3, 4].map((line) => ({ file: './main.mjs', line }));
  expect(filesAt(x)).toEqual(['a.mjs', 'main.mjs']);
  expect(filesAt(y)).toEqual(['b.mjs', 'main.mjs']);
  expect(filesAt([x, y])).toEqual(['a.mjs', 'b.mjs', 'main.mjs']);
});

test.each([
  [undefined, 'options must be an object'],
  [{ entries: 'a.js' }, 'options.entries must be a list'],
  [{ entries: [] }, 'at least one file'],
  [{ entries: ['gone.js'] }, 'gone.js: no such file'],
  [{ entries: ['a.js'], cwd: 'gone' }, 'gone: no such folder'],
])('analyzeProgram(%j) is refused', (options, message) => {
  expect(() => analyzeProgram(options)).toThrow(message);
});

test.each([
  [{ line: 3 }, {}, 'expected { file, line, column?, variable? } or { effects: true }'],
  [{ file: 'main.mjs', line: 3, colum: 1 }, {}, 'expected { file, line'],
  [[], {}, 'at least one criterion'],
  [{ file: 'apart.mjs', line: 1 }, {}, 'apart.mjs: no entry of the program leads to this file'],
  [{ file: 'a.mjs', line: 9 }, {}, 'a.mjs:9: no code starts on this line'],
  [{ effects: true }, { direction: 'forward' }, 'a forward slice starts at a position'],
  [{ effects: true }, { scope: 'function' }, 'options has no "scope"'],
])('slice(%j, %j) is refused', (criterion, options, message) => {
  expect(() => programOf().slice(criterion, options)).toThrow(message);
});
