// Calls such as `Object.defineProperty` count as unknown code, which is trusted to leave the built-ins alone. These may not.
import type { Step } from '../../cfg/step.js';
import type { Heap } from './heap.js';
import { ownPlaces } from './properties.js';
import { hasUnknown } from './refs.js';

const REDEFINERS = new Set<unknown>([
  'assign',
  'defineProperty',
  'defineProperties',
  'deleteProperty',
  'setPrototypeOf',
]);

function isRedefiner(callee: Step): boolean {
  if (callee.op !== 'get') return callee.op === 'read' && REDEFINERS.has(callee.detail.name);
  const [owner] = callee.inputs;
  return (
    REDEFINERS.has(callee.detail) ||
    (callee.detail === 'set' && owner.op === 'load' && owner.detail.name === 'Reflect')
  );
}

export function noteRedefinitions(heap: Heap, call: Step, args: readonly Step[]): void {
  if (args.length < 2 || !isRedefiner(call.inputs[0])) return;
  const target = heap.refsOf(args[0]);
  for (const object of target.objects) if (object.kind === 'builtin') heap.realm.change(object);
  if (!hasUnknown(target)) return;
  // The target may be the global object. The names are a key, or the keys of an object.
  if (args[1].op === 'constant') return heap.realm.noteAssignment(String(args[1].detail));
  for (const object of args.slice(1).flatMap((argument) => heap.refsOf(argument).objects)) {
    for (const { key } of ownPlaces(heap, object)) heap.realm.noteAssignment(key);
  }
}
