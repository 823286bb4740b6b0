// What a slice of one function takes from outside it.
import { ROOTS } from '../../builtins/names.js';
import { requiredBy, soleWriteOf } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step } from '../../cfg/step.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import { rangeOf, startOf, type Range } from '../../syntax/tree/location.js';
import type { FileGraph } from '../graph/file-graph.js';
import type { Vertex } from '../graph/vertex.js';

/** The range is where the function first mentions it, or calls a function that does. */
export interface SliceInput extends Range {
  readonly name: string;
  readonly kind: 'parameter' | 'this' | 'outer' | 'import' | 'global';
}

export function inputsOf(graph: FileGraph, vertices: readonly Vertex[]): SliceInput[] {
  const { heap } = graph;
  const { territory, root } = heap;
  if (!territory.isPartial) return [];
  const inputs = new Map<Binding | string, SliceInput>();
  const add = (key: Binding | string, kind: SliceInput['kind'], ast: Node): void => {
    if (startOf(ast) >= (inputs.get(key)?.start ?? Infinity)) return;
    inputs.set(key, { name: typeof key === 'string' ? key : key.name, kind, ...rangeOf(ast) });
  };
  const addIfOuter = (binding: Binding | null, { ast }: Step): void => {
    if (binding && territory.isOuter(binding))
      add(binding, isImported(graph.heap.file, binding) ? 'import' : 'outer', ast);
  };
  for (const { step, routine, part, keepsPart } of vertices) {
    if (keepsPart)
      for (const each of graph.of(routine!).stepsOf.get(part!)!)
        for (const { place } of routine!.sites[each.id]?.reads ?? [])
          if (place.binding && !isCode(heap.file, place.binding)) addIfOuter(place.binding, each);
    if (!step || !routine!.runs(step.part)) continue;
    if (step.op === 'read') addIfOuter(step.detail, step);
    else if (step.op === 'this' && heap.thisOwner(routine!) === root) add('this', 'this', step.ast);
    else if (step.op === 'load' && !ROOTS.has(step.detail.name))
      add(step.detail.name, 'global', step.ast);
    else if (
      step.op === 'write' &&
      routine === root &&
      !step.part.parent &&
      isParameter(step.detail)
    )
      add(step.detail, 'parameter', step.ast);
  }
  return [...inputs.values()].sort((a, b) => a.start - b.start);
}

const isParameter = ({ kind }: Binding): boolean => kind === 'parameter' || kind === 'arguments';

/** The step that gives a variable its one value, or the object that this is a property of. */
function originOf(file: LoweredFile, binding: Binding): Step | undefined {
  let step = binding.isAssignedOnce ? soleWriteOf(file, binding)?.step.inputs[0] : undefined;
  while (step?.op === 'get' || step?.op === 'require-object') step = step.inputs[0];
  return step;
}

function isImported(file: LoweredFile, binding: Binding): boolean {
  const origin = originOf(file, binding);
  return binding.kind === 'import' || (origin !== undefined && requiredBy(origin) !== null);
}

/**
 * Whether a variable holds a function, a class or an import. When a callee reads one, that does not
 * count as an input.
 */
function isCode(file: LoweredFile, binding: Binding): boolean {
  const op = originOf(file, binding)?.op;
  return op === 'function' || op === 'finish-class' || isImported(file, binding);
}
