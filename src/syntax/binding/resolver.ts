// The second half of binding: once every declaration is known, each name finds its variable.
import type { Name, Node, NodeOf } from '../tree/ast.js';
import { NameMap } from './name-map.js';
import type { Binding, Body, Exposure, Scope } from './scope.js';

export type Use = 'read' | 'uncertain-read' | 'write' | 'export';

export class Resolver {
  readonly bindingOf = new NameMap<Binding>();
  readonly dynamicNames = new Set<Name>();
  readonly uncertainReads = new Set<Name>();
  readonly secondBindingOf = new Map<Node, Binding>();
  readonly hoistBlockerOf = new Map<Node, Binding>();
  readonly assignedGlobals = new Set<string>();
  /** Names that some namespace or enum exports. */
  readonly memberNames = new Set<string>();
  /** Sloppy functions with simple parameters, whose `arguments` aliases them. */
  readonly mapsArguments = new Set<Body>();
  readonly evalScopes: Scope[] = [];
  readonly jsxScopes = new Set<Scope>();
  readonly blockFunctions: { node: NodeOf<'FunctionDeclaration'>; scope: Scope }[] = [];
  /** Each `import alias = target.…`, in source order. */
  readonly aliases: { alias: Name; target: Name }[] = [];
  readonly #names: Name[] = [];
  readonly #scopes: Scope[] = [];
  readonly #uses: Use[] = [];

  refer(name: Name, scope: Scope, use: Use): void {
    this.#names.push(name);
    this.#scopes.push(scope);
    this.#uses.push(use);
  }

  /** `jsxNames` are the variables that compiled JSX calls. */
  finish(jsxNames: readonly string[]): void {
    for (const { node, scope } of this.blockFunctions) this.#hoistBlockFunction(node, scope);
    for (const scope of this.evalScopes) this.#exposeToEval(scope);
    for (let index = 0; index < this.#names.length; index++)
      this.#resolve(this.#names[index], this.#scopes[index], this.#uses[index]);
    // An alias reads its target only if it is read itself.
    for (const { alias, target } of this.aliases.toReversed()) {
      const binding = this.bindingOf.get(target);
      if (binding && this.bindingOf.get(alias)?.isRead) binding.isRead = true;
    }
    for (const scope of this.jsxScopes) {
      for (const name of jsxNames) {
        const binding = lookUp(name, scope);
        if (binding) binding.exposure ??= 'jsx';
      }
    }
  }

  /** Annex B.3.2: in sloppy code a function in a block is also a `var`, unless that would clash. */
  #hoistBlockFunction(node: NodeOf<'FunctionDeclaration'>, block: Scope): void {
    const { name } = node.id!;
    const target = block.hoistScope;
    for (let scope = block.parent!; scope !== target; scope = scope.parent!) {
      const blocker = scope.kind === 'catch' ? undefined : scope.names?.get(name);
      if (blocker) return void this.hoistBlockerOf.set(node, blocker);
    }
    const existing =
      target.names?.get(name) ??
      (target.parent?.body === target.body ? target.parent.names?.get(name) : undefined);
    if (
      existing &&
      existing.kind !== 'var' &&
      existing.kind !== 'function' &&
      existing.kind !== 'self'
    )
      return void this.hoistBlockerOf.set(node, existing);
    const binding = target.declare(name, 'var');
    binding.declaration ??= node.id!;
    binding.writeCount++;
    binding.isVolatile ||= name === 'arguments';
    this.secondBindingOf.set(node, binding);
  }

  #exposeToEval(site: Scope): void {
    if (!site.isStrict) site.hoistScope.canGrow = true;
    for (let scope: Scope | null = site; scope; scope = scope.parent) {
      for (const binding of scope.names?.values() ?? []) binding.exposure = 'eval';
    }
  }

  #resolve(name: Name, site: Scope, use: Use): void {
    let binding: Binding | undefined;
    let detour: Exposure | null = null;
    const text = name.name;
    const isArguments = text === 'arguments';
    for (let scope: Scope | null = site; scope; scope = scope.parent) {
      binding = scope.names?.get(text);
      if (isArguments) binding = this.#argumentsOf(scope, binding);
      if (binding) break;
      if (scope.kind === 'with') detour = 'with';
      else if (scope.canGrow) detour = 'eval';
      // Syntax that is not known, such as Flow's `component`, may declare the name itself.
      else if (scope.isOpaque) detour = 'unknown syntax';
      else if (scope.kind === 'namespace' && this.memberNames.has(text)) detour = 'namespace';
    }
    if (detour) this.dynamicNames.add(name);
    if (!binding) {
      if (use === 'write') this.assignedGlobals.add(text);
      return;
    }
    this.bindingOf.set(name, binding);
    binding.exposure ??= detour ?? (site.isOpaque ? 'unknown syntax' : null);
    if (use === 'export') binding.isExported = true;
    if (use === 'write') binding.writeCount++;
    else if (use === 'uncertain-read') this.uncertainReads.add(name);
    else binding.isRead = true;
    if (site.body === binding.owner) return;
    binding.isCaptured = true;
    if (use === 'write') binding.isWrittenByClosure = true;
  }

  /** A function gets its `arguments` variable when something first mentions it. */
  #argumentsOf(scope: Scope, declared: Binding | undefined): Binding | undefined {
    const { body } = scope;
    if (body.kind !== 'function' || body.isArrow) return declared;
    // `var arguments` starts out as the arguments object, not as undefined.
    if (declared?.kind === 'var') declared.isVolatile = true;
    else if (declared || !scope.holdsParameters) return declared;
    if (this.mapsArguments.delete(body)) {
      for (const binding of body.bindings)
        if (binding.kind === 'parameter') binding.exposure ??= 'arguments';
    }
    if (declared) return declared;
    const binding = scope.declare('arguments', 'arguments');
    binding.writeCount = 1;
    if (this.evalScopes.length > 0) binding.exposure = 'eval';
    return binding;
  }
}

function lookUp(name: string, site: Scope): Binding | undefined {
  for (let scope: Scope | null = site; scope; scope = scope.parent) {
    const binding = scope.names?.get(name);
    if (binding) return binding;
  }
  return undefined;
}
