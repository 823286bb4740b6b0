// This file adds to the proven analysis what it gains when all of a program is in view: modules,
// calling contexts, constants and dead branches. It needs a program whose modules are already
// linked.
import { GLOBAL_OBJECT } from '../../builtins/names.js';
import { propertyOf } from '../../builtins/properties.js';
import { forEachSpelling } from '../../builtins/survey.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { NUMBER, OBJECT, STRING, SYMBOL } from '../../domain/value.js';
import type { Module } from '../../modules/module.js';
import type { Program } from '../../modules/module-graph.js';
import type { Load } from '../../modules/order.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import { ANY_KEY, isNamed } from '../model/keys.js';
import {
  HeapObject,
  Tuple,
  Watched,
  type Place,
  type Routine,
  type Site,
} from '../model/memory.js';
import { NO_REFS, ofPrimitives, only, UNDEFINED_REFS, union, type Refs } from '../model/refs.js';
import { lookUp } from '../proven/operations/globals.js';
import type { Evaluation } from '../proven/state/evaluation.js';
import type { Heap } from '../proven/state/heap.js';
import { Symbols } from '../proven/state/symbols.js';
import type { WholeProgram } from '../proven/state/whole-program.js';
import { CommonJs } from './commonjs.js';
import { Contexts } from './contexts.js';
import { Hoisting } from './hoisting.js';
import { hostGlobal } from './host.js';
import { Liveness } from './liveness.js';
import { evaluateLink } from './loading.js';
import { Locals, survivorsOf } from './locals.js';
import { exportsIn, forEachExport } from './namespaces.js';
import { arraysOrNot, withinClasses } from './narrowing.js';

export interface ProgramPlan {
  readonly program: Program;
  /**
   * Whether constants decide branches. A forward slice asks what would change with another value,
   * so it must not.
   */
  readonly folds: boolean;
  readonly trustSideEffects: boolean;
  readonly browser: boolean;
  /** Whether an importer may use what the entries export. */
  readonly exportsEntries: boolean;
}

/**
 * The classes of primitive that a computed key may find on these prototypes, besides their methods.
 */
const INHERITED_VALUES = new Map([
  ['Object.prototype', 0],
  ['Number.prototype', 0],
  ['Boolean.prototype', 0],
  ['Array.prototype', NUMBER],
  ['String.prototype', NUMBER | STRING],
  ['Function.prototype', NUMBER | STRING],
]);

/**
 * The budget for following large sets of objects: a fixed amount for any program, and more for each
 * step of its code that runs.
 */
const BASE_BUDGET = 2_000_000;
const BUDGET_PER_STEP = 100;

/** Something that is false until it is found to be true. */
class Finding extends Watched {
  isFound = false;
}

export class LinkedProgram implements WholeProgram {
  readonly plan: ProgramPlan;
  readonly program: Program;
  readonly folds: boolean;
  readonly contexts: Contexts;
  readonly liveness: Liveness;
  readonly hoisting: Hoisting;
  readonly commonJs: CommonJs;
  readonly symbols = new Symbols();
  readonly loadedOutOfOrder = new Set<Load>();
  readonly computedLoads = new Map<Step, Body>();
  /** The variables of each routine that is no top level. */
  readonly variables = new Map<Routine, Map<Binding, Place>>();
  readonly #heap: Heap;
  readonly #locals = new Locals();
  readonly #started = new Set<Body>();
  #budget = BASE_BUDGET;
  readonly #needs = new Map<Module, Finding>();
  readonly #namespaces = new Map<Module, HeapObject>();
  readonly #foreignCode = new Finding();
  readonly #hooks = new Finding();
  /**
   * The methods that a computed key may find on `Object.prototype`, and on the prototypes of other
   * types.
   */
  readonly #ofObjects = new HeapObject('inherited', null);
  readonly #ofOtherTypes = new HeapObject('inherited', null);

  constructor(heap: Heap, plan: ProgramPlan) {
    this.#heap = heap;
    this.plan = plan;
    this.program = plan.program;
    this.folds = plan.folds;
    this.contexts = new Contexts(heap);
    this.hoisting = new Hoisting(heap);
    this.commonJs = new CommonJs(heap);
    const spell = (name: string): void => this.#spell(name);
    this.liveness = new Liveness(heap.solver, plan.folds, (step) => forEachSpelling(step, spell));
    this.#foreignCode.isFound = this.#hooks.isFound = plan.program.hasExternals;
    this.#ofObjects.name = 'of objects';
    for (const methods of [this.#ofObjects, this.#ofOtherTypes])
      methods.prototype.refs = heap.realm.prototypeFor('function');
  }

  get isWithinBudget(): boolean {
    return this.#heap.solver.looks <= this.#budget;
  }

  start(routine: Routine): void {
    if (!this.#started.has(routine.body))
      this.#budget += BUDGET_PER_STEP * routine.cfg.steps.length;
    this.#started.add(routine.body);
    if (this.folds && routine.takesAllArguments) routine.passed = new Tuple();
    this.liveness.start(routine);
    if (routine.body.parent || routine.isRoot) return;
    routine.isDeferred ||= this.program.waits(this.program.linker.moduleOf(routine.body));
    this.#heap.realm.addGlobalsOf(routine.file);
  }

  topLevelOf(module: Module): Routine {
    return this.#heap.routineOf(module.file.bodies[0]);
  }

  /**
   * Whether a module has to run. One with no side effects does only if something reads what it
   * exports.
   */
  isNeeded(module: Module, site: Site): boolean {
    const isOptional = this.plan.trustSideEffects && !module.hasSideEffects && !module.isCommonJs;
    return !isOptional || this.program.waits(module) || this.#ask(this.#needOf(module), site);
  }

  need(module: Module): void {
    this.#find(this.#needOf(module));
  }

  /** A variable that another module reads. */
  exported(binding: Binding): Place {
    this.need(this.program.linker.moduleOf(binding.owner));
    return this.#heap.variable(binding);
  }

  namespaceOf(module: Module, prototype: Refs): HeapObject {
    return cached(this.#namespaces, module, () => {
      const namespace = new HeapObject('namespace', null);
      namespace.module = module;
      namespace.prototype.refs = prototype;
      return namespace;
    });
  }

  variableIn(routine: Routine, binding: Binding): Place {
    if (!binding.owner.parent) return this.#heap.variable(binding);
    while (routine.body !== binding.owner) routine = routine.scope!;
    const variables = cached(this.variables, routine, () => new Map<Binding, Place>());
    return variables.get(binding) ?? this.#heap.newVariable(binding, variables);
  }

  read(at: Evaluation, step: Step & StepOf<'read'>, routine: Routine): Refs {
    let values = this.#unguarded(at, step, routine);
    for (const { passing } of this.folds ? this.#locals.guardsOf(routine.cfg, step) : []) {
      if (typeof passing === 'number') {
        values = withinClasses(values, passing);
        continue;
      }
      const { classes, objects } = at.refsOf(passing.callee, routine);
      if (!(classes & OBJECT) && objects.every(({ name }) => name === 'Array.isArray'))
        values = arraysOrNot(values, passing.holds);
    }
    return values;
  }

  #unguarded(at: Evaluation, step: Step & StepOf<'read'>, routine: Routine): Refs {
    const binding = this.#heap.targetOf(step.detail);
    const { cfg } = routine;
    if (!this.#locals.isFollowed(cfg, binding)) {
      const values = at.look(
        binding === step.detail ? this.variableIn(routine, binding) : this.exported(binding),
      );
      return this.hoisting.mayBeEarly(at, binding, routine, step)
        ? union(values, UNDEFINED_REFS)
        : values;
    }
    // A write that is not yet known to run has no site to watch. It changes its variable's version
    // once it does run, so that is watched.
    at.watch(this.variableIn(routine, binding));
    let values = NO_REFS;
    for (const write of this.#locals.sourcesOf(cfg, step)) {
      const site = write && routine.sites[write.id];
      values = union(
        values,
        site ? at.look(site) : !write && binding.kind === 'var' ? UNDEFINED_REFS : NO_REFS,
      );
    }
    return values;
  }

  /** Gives what the site has to hold for `read`. */
  write(at: Evaluation, step: Step & StepOf<'write'>, values: Refs): Refs {
    const { routine } = at.site;
    const { detail: binding } = step;
    const variable = this.variableIn(routine, binding);
    at.put(variable, survivorsOf(routine.cfg, step, values));
    if (!this.#locals.isFollowed(routine.cfg, binding)) return NO_REFS;
    if (at.site.refs === NO_REFS && values !== NO_REFS) at.changed(variable);
    return values;
  }

  evaluateLink(at: Evaluation): Refs | null {
    return evaluateLink(at, this);
  }

  exportsIn(at: Evaluation, module: Module, key: string): Refs {
    return exportsIn(at, this, module, key);
  }

  forEachExport(at: Evaluation, module: Module, visit: (key: string, values: Refs) => void): void {
    forEachExport(at, this, module, visit);
  }

  /** Where a program says more of a built-in's property than a single file can. Otherwise null. */
  propertyOfBuiltin(at: Evaluation, { name }: HeapObject, key: string, self: Refs): Refs | null {
    if (name === GLOBAL_OBJECT) {
      if (!isNamed(key) || key.startsWith('@@')) return at.observe();
      return (
        hostGlobal(at, this, key, true) ??
        lookUp(at, { name: key, isDynamic: false, binding: null }, null)
      );
    }
    const values =
      key === ANY_KEY && self.objects.every(({ kind }) => kind !== 'builtin')
        ? INHERITED_VALUES.get(name)
        : undefined;
    if (values !== undefined) {
      at.site.mayThrow ||= name === 'Function.prototype';
      return union(
        ofPrimitives(values),
        only(name === 'Object.prototype' ? this.#ofObjects : this.#ofOtherTypes),
      );
    }
    const property = this.folds && name === 'Symbol' ? propertyOf(name, key) : null;
    return property?.kind === 'value' && property.classes === SYMBOL
      ? this.symbols.named(key)
      : null;
  }

  /** Whether code may run that is neither in sight nor the host's. */
  hasForeignCode(site: Site): boolean {
    return this.#ask(this.#foreignCode, site);
  }

  /**
   * Whether reading from an unknown object can run anything but the host's own getters, which have
   * no effects.
   */
  hasHooks(site: Site): boolean {
    return this.#ask(this.#hooks, site);
  }

  admitHooks(): void {
    this.#find(this.#hooks);
  }

  noteComputedLoad(step: Step, body: Body): void {
    this.computedLoads.set(step, body);
    this.#find(this.#foreignCode);
    this.admitHooks();
  }

  #spell(name: string): void {
    const { spelled, realm } = this.#heap;
    if (spelled.has(name)) return;
    spelled.add(name);
    realm.reconsider(name === 'stdout' || name === 'stderr' ? 'write' : name);
  }

  #needOf(module: Module): Finding {
    return cached(this.#needs, module, () => new Finding());
  }

  #ask(finding: Finding, site: Site): boolean {
    if (!finding.isFound) this.#heap.solver.watch(finding, site);
    return finding.isFound;
  }

  #find(finding: Finding): void {
    if (!finding.isFound) this.#heap.solver.changed(finding);
    finding.isFound = true;
  }
}
