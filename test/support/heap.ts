// Runs the points-to analysis on source text, for tests that look at its results.
import { LoweredFile } from '../../src/cfg/lowered-file.js';
import { surveyOf } from '../../src/builtins/survey.js';
import { solveHeap } from '../../src/effects/proven/solve.js';
import { Territory } from '../../src/effects/model/territory.js';
import { sourceFileOf } from '../../src/syntax/source/source-file.js';

/** The points-to analysis of a whole CommonJS file, and the values of its top-level variables. */
export function heapOf(source) {
  const file = new LoweredFile(sourceFileOf(source, { filename: 'input.cjs' }));
  const [top] = file.bodies;
  const heap = solveHeap(
    file,
    surveyOf(file),
    new Territory(top),
    { pure: [], pureReads: false },
    false,
  );
  const valuesOf = (name) =>
    heap.variable(top.bindings.find((binding) => binding.name === name)).refs;
  return { heap, valuesOf };
}
