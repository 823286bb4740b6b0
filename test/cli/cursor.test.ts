// How the commands turn a position into criteria.
import { expect, test } from 'vitest';
import { focusAt } from '../../src/cursor/focus.js';
import { parsePosition } from '../../src/cli/shell/location.js';
import { analyze } from '../../src/index.js';

const SOURCE = `import { log } from 'log';
export class A {
  run(
    a: number,
    { b, c }: Options,
  ): number {
    const d: number = a + 1;
    if (b) return;
    log(c, d);
    return d;
  }
  field = (q) => {
    return q;
  };
  reset(to) {
    log(to);
  }
}
export const twice = (n) =>
  n * 2;
const o = {
  each: function* (z) {
    yield z;
  },
};
exports.show = function (a) { log(a); };
export default function outer(list) {
  function inner() {
    return 1;
  }
  list.forEach((item) => {
    return item;
  });
}
function empty() {}
`;
const analysis = analyze(SOURCE, { filename: 'a.ts' });
const focus = (position, direction) => focusAt(analysis.file, parsePosition(position), direction);

test.each([
  ['3', 'backward', 'The result', [10], 3],
  ['3:4', 'backward', 'The result', [10], 3],
  ['6', 'backward', 'The result', [10], 3],
  ['3', 'forward', 'The parameters', [4, 5, 5], 3],
  ['4', 'forward', 'The parameter `a`', [4], 3],
  ['5:10', 'forward', '`c` on line 5', [5], 3],
  ['7:11', 'backward', '`d` on line 7', [7], 3],
  ['7:15', 'backward', 'Line 7', [7], 3],
  ['9:12', 'backward', '`d` on line 9', [9], 3],
  ['9:1', 'backward', 'Line 9', [9], 3],
  ['9:c', 'backward', '`c` on line 9', [9], 3],
  ['12', 'backward', 'The result', [13], 12],
  ['15', 'forward', 'The parameter `to`', [15], 15],
  ['19', 'backward', 'The result', [20], 19],
  ['19:14', 'backward', 'The result', [20], 19],
  ['20', 'backward', 'Line 20', [20], 19],
  ['21', 'backward', 'Line 21', [21], 1],
  ['22', 'backward', 'The result', [23], 22],
  ['26', 'backward', 'Line 26', [26], 26],
  ['27', 'forward', 'The parameter `list`', [27], 27],
  ['28', 'backward', 'The result', [29], 28],
  ['31', 'backward', 'Line 31', [31], 27],
  ['31:23', 'backward', 'The result', [32], 31],
])('%s, going %s, means: %s', (position, direction, subject, lines, firstLine) => {
  const found = focus(position, direction);
  expect(found).toMatchObject({ subject, lines });
  expect(analysis.slice(found.criteria, { scope: 'function', direction }).extent.line).toBe(
    firstLine,
  );
});

test.each([
  ['15', 'backward', 'returns no value; choose a line inside it, such as 16, or go forward'],
  ['28', 'forward', '`inner` has no parameters; choose a line inside it, such as 29'],
  ['35', 'backward', '`empty` returns no value, and has no statements'],
])('%s, going %s, says what to do instead', (position, direction, message) => {
  expect(() => focus(position, direction)).toThrow(message);
});
