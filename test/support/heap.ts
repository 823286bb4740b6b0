import { LoweredFile } from '../../src/cfg/lowered-file.js';
import { surveyOf } from '../../src/dataflow/builtins/survey.js';
import { solveHeap } from '../../src/dataflow/heap/solve.js';
import { Territory } from '../../src/dataflow/heap/territory.js';
import { sourceFileOf } from '../../src/syntax/source-file.js';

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
