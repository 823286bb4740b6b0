// Only the first `require` of a module runs it. This finds the modules whose first `require` is
// certain, so that the others can be treated as running nothing.
import { requiredBy } from '../cfg/definitions.js';
import type { Part } from '../cfg/part.js';
import type { Step } from '../cfg/step.js';
import { walk } from '../syntax/tree/children.js';
import { dottedName, isCall, keyName } from '../syntax/tree/dialect.js';
import { Module, type Target } from './module.js';
import type { Load } from './order.js';

/**
 * The specifier of a `require` or an `import … = require`: '' if it is computed, and null for any
 * other step.
 */
export function specifierRequiredBy(step: Step): string | null {
  const { op, ast } = step;
  if (op !== 'opaque' || ast.type !== 'TSImportEqualsDeclaration') return requiredBy(step);
  const { moduleReference } = ast;
  return moduleReference.type === 'TSExternalModuleReference'
    ? keyName(moduleReference.expression, true)
    : null;
}

export class Requires {
  /**
   * For each module that is sure to be loaded: its one certain first `require`, or null if an
   * `import` comes first.
   */
  readonly #firstOf = new Map<Module, Step | null>();
  /** The modules that some other `require` may load sooner. */
  readonly #uncertain = new Set<Module>();

  /** `loads` is the order of the ES modules, which has the CommonJS ones that they import. */
  constructor(loads: readonly Load[], modules: readonly Module[]) {
    const visit = (module: Module, first: Step | null): void => {
      if (this.#firstOf.has(module)) return;
      this.#firstOf.set(module, first);
      if (module.required.size === 0) return;
      // An ES module gets its `require` in ways that are not followed here.
      const { certain, others } = module.isCommonJs
        ? requiresIn(module)
        : { certain: [], others: module.required.values() };
      // A module that was loaded before this one started cannot be loaded by it.
      for (const target of others)
        if (target instanceof Module && !this.#firstOf.has(target)) this.#uncertain.add(target);
      for (const { step, target } of certain) {
        if (target instanceof Module && target.isCommonJs) visit(target, step);
        else if (target instanceof Module && !this.#firstOf.has(target))
          this.#uncertain.add(target);
      }
    };
    for (const load of loads) if (load instanceof Module) visit(load, null);
    for (const module of modules) if (!this.#firstOf.has(module)) this.#uncertain.add(module);
    for (const { required, imported } of this.#uncertain)
      for (const target of [...required.values(), ...imported.values()])
        if (target instanceof Module && target.isCommonJs) this.#uncertain.add(target);
  }

  /** Whether this `require` may be the one that runs the module. */
  mayRun(step: Step, target: Module): boolean {
    return this.#uncertain.has(target) || this.#firstOf.get(target) === step;
  }
}

/** The `require`s of the top level that always run, in order, and the targets of all the others. */
function requiresIn(module: Module): {
  certain: { step: Step; target: Target | undefined }[];
  others: (Target | undefined)[];
} {
  const { file, required } = module;
  const certain: { step: Step; target: Target | undefined }[] = [];
  const others: (Target | undefined)[] = [];
  let branching: Part | null = null;
  let mayHaveLeft = false;
  for (const step of file.slicingCfgOf(file.bodies[0]).steps) {
    let statement = step.part;
    while (statement.parent?.parent) statement = statement.parent;
    if (step.op === 'branch') branching = statement;
    mayHaveLeft ||= step.op === 'return';
    const specifier = specifierRequiredBy(step);
    if (!specifier) continue;
    const { type } = statement.ast;
    const isCertain =
      !mayHaveLeft &&
      branching !== statement &&
      (type === 'VariableDeclaration' || type === 'ExpressionStatement');
    if (isCertain) certain.push({ step, target: required.get(specifier) });
    else others.push(required.get(specifier));
  }
  // Lowering every function to look for a `require` would cost too much.
  const top = file.source.program;
  const inFunctions = file.bodies.filter(({ parent }) => parent?.ast === top);
  for (const { site } of inFunctions)
    walk(site, (node) => {
      if (isCall(node) && dottedName(node.callee) === 'require' && node.arguments.length > 0)
        others.push(required.get(keyName(node.arguments[0], true) ?? ''));
    });
  return { certain, others };
}

/** Whether the top level is sure to assign `module.exports`. */
export function alwaysReplacesExports({ file }: Module): boolean {
  const { steps } = file.slicingCfgOf(file.bodies[0]);
  const isReplacement = ({ op, detail, inputs: [owner], part: { ast, parent } }: Step): boolean =>
    op === 'set' &&
    detail === 'exports' &&
    owner.op === 'load' &&
    owner.detail.name === 'module' &&
    !parent?.parent &&
    ast.type === 'ExpressionStatement' &&
    ast.expression.type === 'AssignmentExpression' &&
    ast.expression.operator === '=' &&
    dottedName(ast.expression.left) === 'module.exports';
  const end = steps.findIndex((step) => step.op === 'return' || isReplacement(step));
  return steps[end]?.op === 'set' && !file.bindings.assignedGlobals.has('module');
}
