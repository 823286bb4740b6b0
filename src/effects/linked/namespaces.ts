// This file gives the values that modules export, for an import and for a namespace object. It
// needs a program whose modules are already linked.
import { moduleNamed, PURE_MODULES } from '../../builtins/names.js';
import { extended } from '../../collections/maps.js';
import { NULL } from '../../domain/value.js';
import type { Origin } from '../../modules/linker.js';
import type { Module } from '../../modules/module.js';
import { alwaysReplacesExports } from '../../modules/requires.js';
import { ANY_KEY, isNamed, namedKey } from '../model/keys.js';
import {
  NO_REFS,
  ofConstant,
  ofPrimitives,
  only,
  UNDEFINED_REFS,
  union,
  UNKNOWN,
  type Refs,
} from '../model/refs.js';
import { moduleValue } from '../proven/operations/globals.js';
import { getProperty } from '../proven/operations/properties.js';
import type { Evaluation } from '../proven/state/evaluation.js';
import type { LinkedProgram } from './linked-program.js';

/**
 * A module has one namespace, which belongs to no site. A site that gets it stands for its use by
 * unknown code.
 */
export function namespaceOf(at: Evaluation, whole: LinkedProgram, module: Module): Refs {
  const namespace = whole.namespaceOf(module, ofPrimitives(NULL));
  if (!at.isKnown(namespace))
    forEachExport(at, whole, module, (_name, values) => at.escape(values));
  return only(namespace);
}

export function exportsIn(at: Evaluation, whole: LinkedProgram, module: Module, key: string): Refs {
  if (key === '@@toStringTag') return ofConstant('Module');
  if (key.startsWith('@@')) return UNDEFINED_REFS;
  if (isNamed(key)) return exportNamed(at, whole, module, key.replace(/^"/, ''));
  let all = UNDEFINED_REFS;
  forEachExport(
    at,
    whole,
    module,
    (name, values) => (all = key === ANY_KEY || name === key ? union(all, values) : all),
  );
  return all;
}

export function forEachExport(
  at: Evaluation,
  whole: LinkedProgram,
  module: Module,
  visit: (key: string, values: Refs) => void,
): void {
  const { names, isOpen } = at.heap.program!.linker.namesOf(module);
  for (const name of names) visit(namedKey(name, at.folds), exportNamed(at, whole, module, name));
  // No export is named '*', so this finds the modules that are out of sight.
  if (isOpen) visit(ANY_KEY, exportNamed(at, whole, module, '**'));
}

export function exportNamed(
  at: Evaluation,
  whole: LinkedProgram,
  module: Module,
  name: string,
): Refs {
  const program = at.heap.program!;
  at.site.exports = extended(at.site.exports, { module, name });
  // In a cycle, it may not have a value yet.
  at.site.mayThrow ||= !module.isCommonJs && program.mayBeCyclic(module);
  if (module.isCommonJs)
    return name === 'default' || program.commonJsNamesOf(module).includes(name)
      ? propertyOfExports(at, whole, module, name)
      : UNDEFINED_REFS;
  const origin = program.linker.resolveExport(module, name)?.origin;
  return origin ? valueOfOrigin(at, whole, origin) : UNDEFINED_REFS;
}

export function valueOfOrigin(at: Evaluation, whole: LinkedProgram, origin: Origin): Refs {
  switch (origin.kind) {
    case 'variable':
      return at.look(whole.exported(origin.binding));
    case 'namespace':
      return namespaceOf(at, whole, origin.module);
    case 'property':
      return propertyOfExports(at, whole, origin.module, origin.name);
    case 'unknown': {
      const { edge, name } = origin;
      const known = edge.target === 'builtin' ? moduleNamed(edge.specifier) : null;
      if (known === null || !(PURE_MODULES.has(known) || known === 'console')) {
        if (edge.target === 'external') at.readWorld();
        return UNKNOWN;
      }
      const module = moduleValue(at, known);
      return name === 'default' || name === '*' ? module : getProperty(at, module, name);
    }
  }
}

/** What `require` gives. */
export function exportsOfCommonJs(at: Evaluation, whole: LinkedProgram, module: Module): Refs {
  const { program, commonJs } = whole;
  const { module: self, assigned } = commonJs.of(module);
  const all = getProperty(at, self, 'exports');
  const [object] = self.objects;
  const isPlain =
    at.isKnown(object) &&
    !object.hasAccessors &&
    !object.losesProperties &&
    at.look(at.field(object, ANY_KEY)) === NO_REFS;
  const requirer = program.linker.moduleOf(at.site.routine.body);
  // Only a module that is loaded on the way can see the exports before they are replaced.
  return isPlain && alwaysReplacesExports(module) && !program.leadsTo(module, requirer)
    ? at.look(assigned)
    : all;
}

function propertyOfExports(
  at: Evaluation,
  whole: LinkedProgram,
  module: Module,
  name: string,
): Refs {
  const all = exportsOfCommonJs(at, whole, module);
  if (name !== 'default') return getProperty(at, all, namedKey(name, at.folds));
  // For a module that was itself compiled, TypeScript's output imports its `default` property. Node
  // imports the whole of `module.exports`.
  const isCompiled =
    at.site.routine.file.source.isTypeScript() &&
    getProperty(at, all, '__esModule').classes !== UNDEFINED_REFS.classes;
  return union(all, isCompiled ? getProperty(at, all, 'default') : NO_REFS);
}
