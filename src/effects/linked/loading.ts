// This file evaluates the steps that load a module or reach outside one. Loading counts as a call
// of the module's top level. It needs a program whose modules are already linked.
import { moduleNamed, PURE_MODULES } from '../../builtins/names.js';
import { soleWriteOf } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Lookup, Step } from '../../cfg/step.js';
import { extended } from '../../collections/maps.js';
import { STRING, UNDEFINED } from '../../domain/value.js';
import { Module } from '../../modules/module.js';
import type { Load } from '../../modules/order.js';
import { specifierRequiredBy } from '../../modules/requires.js';
import { dottedName, importArguments, isCall } from '../../syntax/tree/dialect.js';
import type { Call } from '../model/memory.js';
import { NO_REFS, ofPrimitives, UNKNOWN, type Refs } from '../model/refs.js';
import { enter } from '../proven/operations/calls.js';
import { isRealRequire, moduleValue, withExit } from '../proven/operations/globals.js';
import { arrayOf } from '../proven/operations/iteration.js';
import { newPromise } from '../proven/operations/promises.js';
import type { Evaluation } from '../proven/state/evaluation.js';
import { hostGlobal } from './host.js';
import type { LinkedProgram } from './linked-program.js';
import {
  exportNamed,
  exportsOfCommonJs,
  forEachExport,
  namespaceOf,
  valueOfOrigin,
} from './namespaces.js';

/** Null for a step that means the same in a program as in a single file. */
export function evaluateLink(at: Evaluation, whole: LinkedProgram): Refs | null {
  const { step, routine } = at.site;
  switch (step.op) {
    case 'import':
      // A module's own imports have been loaded by the time it starts.
      if (routine.isRoot) loadForRoot(at, whole, whole.program.rootLoads[Number(step.detail)]);
      return NO_REFS;
    case 'imported':
      return importedBy(at, whole, step);
    case 'load':
    case 'store':
      return lookUpInModule(at, whole, step.detail);
    case 'call':
      if (isRealRequire(at, step.inputs[0])) return required(at, whole, specifierRequiredBy(step)!);
      return isCreatedRequire(routine.file, step.inputs[0])
        ? required(at, whole, literalSpecifier(step.inputs[1]))
        : null;
    case 'opaque':
      if (step.ast.type === 'TemplateLiteral') return templateStrings(at);
      if (importArguments(step.ast)) return importedLater(at, whole, step.inputs[0]);
      return specifierRequiredBy(step) ? required(at, whole, specifierRequiredBy(step)!) : null;
    default:
      return null;
  }
}

/** The first argument of a tag. */
function templateStrings(at: Evaluation): Refs {
  const [cooked, raw] = ['cooked', 'raw'].map((role) =>
    arrayOf(at, ofPrimitives(STRING | UNDEFINED), role),
  );
  at.put(at.field(cooked.objects[0], 'raw'), raw);
  for (const { objects } of [cooked, raw]) objects[0].isFrozen = true;
  return cooked;
}

/** As in `const require = createRequire(import.meta.url)`. */
function isCreatedRequire(file: LoweredFile, callee: Step): boolean {
  if (callee.op !== 'read' || callee.detail.name !== 'require' || !callee.detail.holdsOneValue)
    return false;
  const made = soleWriteOf(file, callee.detail)?.step.inputs[0].ast;
  return !!made && isCall(made) && dottedName(made.callee)?.split('.').at(-1) === 'createRequire';
}

const literalSpecifier = (step: Step | undefined): string =>
  step?.op === 'constant' ? String(step.detail) : '';

function loadForRoot(at: Evaluation, whole: LinkedProgram, load: Load): void {
  if (whole.program.order) run(at, whole, load, 'now');
  else loadWithImports(at, whole, load as Module, 'now');
  if (
    !whole.plan.exportsEntries ||
    !(load instanceof Module) ||
    !whole.program.entries.includes(load)
  )
    return;
  const handOver = (values: Refs): void => at.heap.escape.export(values, at.site);
  if (load.isCommonJs) handOver(exportsOfCommonJs(at, whole, load));
  else forEachExport(at, whole, load, (_name, values) => handOver(values));
}

function run(at: Evaluation, whole: LinkedProgram, load: Load, timing: Call['timing']): void {
  if (!(load instanceof Module)) return void at.unknown();
  if (whole.isNeeded(load, at.site))
    enter(at, whole.topLevelOf(load), NO_REFS, null, { timing, args: [] });
}

/** Loads a module that the root does not, after all that it imports. */
function loadWithImports(
  at: Evaluation,
  whole: LinkedProgram,
  module: Module,
  timing: Call['timing'],
): void {
  const { program } = whole;
  whole.need(module);
  at.site.loads = extended(at.site.loads, module);
  for (const load of program.orderFrom(module).loads) {
    if (program.isOrdered(load)) continue;
    whole.loadedOutOfOrder.add(load);
    run(at, whole, load, timing);
  }
}

function importedBy(at: Evaluation, whole: LinkedProgram, step: Step): Refs {
  const { ast } = step;
  const binding = 'local' in ast ? at.site.routine.file.bindings.bindingOf.get(ast.local)! : null;
  // A read of it goes straight to the variable that is exported.
  if (!binding || at.heap.targetOf(binding) !== binding) return NO_REFS;
  const origin = whole.program.linker.resolveImport(binding)?.origin;
  return origin ? withExit(at, step, valueOfOrigin(at, whole, origin)) : UNKNOWN;
}

function lookUpInModule(at: Evaluation, whole: LinkedProgram, lookup: Lookup): Refs | null {
  const { step, routine } = at.site;
  if (lookup.isDynamic || lookup.binding) return null;
  const module = whole.program.linker.moduleOf(routine.body);
  const variable = module.isCommonJs
    ? whole.commonJs.of(module).variables.get(lookup.name)
    : undefined;
  if (!variable)
    return step.op === 'load' && !isRealRequire(at, step)
      ? hostGlobal(at, whole, lookup.name)
      : null;
  if (step.op === 'load') return at.read(variable);
  at.write(variable, at.refsOf(step.inputs[0]));
  return NO_REFS;
}

function required(at: Evaluation, whole: LinkedProgram, specifier: string): Refs {
  const { site } = at;
  const { program } = whole;
  const target = program.linker.moduleOf(site.routine.body).required.get(specifier);
  site.usesArguments = true;
  if (target === 'builtin') {
    const name = moduleNamed(specifier);
    return name && (PURE_MODULES.has(name) || name === 'console') ? moduleValue(at, name) : UNKNOWN;
  }
  if (!(target instanceof Module)) return loadUnknown(at, whole, target === undefined);
  if (target.isCommonJs) {
    site.loads = extended(site.loads, target);
    if (program.requires.mayRun(site.step, target)) run(at, whole, target, 'now');
    return exportsOfCommonJs(at, whole, target);
  }
  loadWithImports(at, whole, target, 'now');
  return program.linker.interfaceOf(target).isAssigned
    ? exportNamed(at, whole, target, 'default')
    : namespaceOf(at, whole, target);
}

function importedLater(at: Evaluation, whole: LinkedProgram, specifier: Step): Refs {
  const { site } = at;
  const target = whole.program.linker
    .moduleOf(site.routine.body)
    .imported.get(literalSpecifier(specifier));
  if (!(target instanceof Module)) return loadUnknown(at, whole, target === undefined);
  site.usesArguments = true;
  loadWithImports(at, whole, target, 'later');
  return newPromise(at, namespaceOf(at, whole, target));
}

function loadUnknown(at: Evaluation, whole: LinkedProgram, isComputed: boolean): Refs {
  const { step, routine } = at.site;
  if (isComputed) whole.noteComputedLoad(step, routine.body);
  return at.unknown(...step.inputs.map((input) => at.refsOf(input)));
}
