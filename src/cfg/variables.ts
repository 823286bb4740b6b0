// Lowers reads and writes of variables, using the bindings to tell which of them can throw.
import type { Name } from '../syntax/tree/ast.js';
import type { Builder } from './builder.js';
import type { Lookup, Step } from './step.js';

// These globals cannot be assigned.
const CONSTANT_GLOBALS = new Map([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

function lookupOf({ bindings }: Builder, name: Name): Lookup {
  return {
    name: name.name,
    isDynamic: bindings.dynamicNames.has(name),
    binding: bindings.bindingOf.get(name) ?? null,
  };
}

export function readVariable(b: Builder, name: Name): Step {
  const binding = b.bindings.bindingOf.get(name);
  const isDynamic = b.bindings.dynamicNames.has(name);
  if (binding && !isDynamic)
    return b.emit(
      'read',
      name,
      binding,
      undefined,
      b.jumps.followsExceptions &&
        (!binding.isInitializedAt(name, b.body) || (b.isForProgram && binding.kind === 'import')),
    );
  if (!isDynamic && CONSTANT_GLOBALS.has(name.name))
    return b.constant(name, CONSTANT_GLOBALS.get(name.name));
  return b.emit('load', name, lookupOf(b, name));
}

/**
 * A declaration initialises its variable; any other write may find it constant or in its dead zone.
 */
export function writeVariable(
  b: Builder,
  name: Name,
  value: Step,
  isInitialization: boolean,
): void {
  const binding = b.bindings.bindingOf.get(name);
  if (!binding || b.bindings.dynamicNames.has(name))
    return void b.emit('store', name, lookupOf(b, name), [value]);
  if (!isInitialization) {
    if (binding.isImmutable || !binding.isInitializedAt(name, b.body))
      b.emit('check', name, binding);
    if (binding.isImmutable) return;
  }
  // A script's `var` may be a read-only property of the global object.
  b.emit('write', name, binding, [value], binding.isVolatile);
}
