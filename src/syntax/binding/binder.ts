// One walk finds a file's functions, scopes and declarations. It keeps its own stack, since
// generated code nests deeper than the call stack allows.
import type { SourceFile } from '../source/source-file.js';
import type { ClassNode, FunctionNode, Name, Node, NodeOf } from '../tree/ast.js';
import { childrenOf, isFunction } from '../tree/children.js';
import { dottedName, hasUseStrict, keyName, unwrap } from '../tree/dialect.js';
import {
  enumMembersOf,
  isTypeOnly,
  leftmostName,
  namespaceOf,
  parametersOf,
} from '../tree/erasure.js';
import { bySourceOrder, endOf } from '../tree/location.js';
import { decoratorsOf, membersOf, type Member } from '../tree/members.js';
import { forEachOperand } from '../tree/operands.js';
import { declaredNames, parameterDecorators, walkPattern } from '../tree/patterns.js';
import { decorationOf, namesAssignedInHeadsOf } from '../typescript/decorators.js';
import { ambientMembersOf, innerNamesOf } from '../typescript/namespaces.js';
import { hasExportFlag } from './imports.js';
import { jsxFactoriesOf } from './jsx-factories.js';
import { isReactiveDeclarator, markReactiveBindings } from './reactivity.js';
import { Resolver } from './resolver.js';
import {
  Body,
  Scope,
  type Binding,
  type BindingKind,
  type Bindings,
  type BodyKind,
  type ScopeKind,
} from './scope.js';

const COMMONJS_PARAMETERS = new Set([
  'exports',
  'require',
  'module',
  '__filename',
  '__dirname',
  'arguments',
]);

export function bind(file: SourceFile): Bindings {
  return new Binder().run(file);
}

class Binder {
  readonly #resolver = new Resolver();
  readonly #bodyOf = new Map<Node, Body>();
  readonly #pendingNodes: Node[] = [];
  readonly #pendingScopes: Scope[] = [];
  /** The declarations that namespaces export. */
  readonly #namespaceExports = new Set<Node>();
  /** Assignments whose order depends on which kind of decorators the file is compiled for. */
  readonly #unorderedWrites: Name[] = [];
  /** The names that anonymous functions take from where they stand. */
  readonly #givenNames = new Map<Node, string | null>();
  readonly #reactiveDeclarators: NodeOf<'VariableDeclarator'>[] = [];
  #scope!: Scope;

  run(file: SourceFile): Bindings {
    const { program, sourceType } = file;
    const top = new Scope('hoist', null, this.#newBody('top-level', program, null, null));
    top.isStrict = top.body.isStrict =
      sourceType === 'module' || file.isImpliedStrict || hasUseStrict(program);
    this.#laterAll(program.body, top);
    this.#shareAmbientMembers(program.body, false);
    for (let node = this.#pendingNodes.pop(); node; node = this.#pendingNodes.pop()) {
      this.#scope = this.#pendingScopes.pop()!;
      this.#visit(node, this.#scope);
    }
    const resolver = this.#resolver;
    resolver.finish(resolver.jsxScopes.size > 0 ? jsxFactoriesOf(file) : []);
    for (const binding of top.names?.values() ?? []) markTopLevel(binding, file);
    markReactiveBindings(file, this.#reactiveDeclarators, resolver.bindingOf);
    for (const name of this.#unorderedWrites) {
      const binding = resolver.bindingOf.get(name);
      if (binding) binding.isVolatile = true;
    }

    const [topLevel, ...rest] = this.#bodyOf.values();
    const bodies = [topLevel, ...rest.sort((a, b) => bySourceOrder(a.site, b.site))];
    const { bindingOf, dynamicNames, secondBindingOf, hoistBlockerOf, assignedGlobals } = resolver;
    const evalBodies = new Set(resolver.evalScopes.map(({ body }) => body));
    return {
      bodies,
      bodyOf: this.#bodyOf,
      bindingOf,
      dynamicNames,
      uncertainReads: resolver.uncertainReads,
      secondBindingOf,
      hoistBlockerOf,
      evalBodies,
      assignedGlobals,
    };
  }

  readonly #later = (node: Node | null | undefined, scope: Scope = this.#scope): void => {
    if (!node) return;
    this.#pendingNodes.push(node);
    this.#pendingScopes.push(scope);
  };

  /** Last first, so that they are visited in source order. */
  #laterAll(nodes: readonly Node[], scope: Scope): void {
    for (let index = nodes.length - 1; index >= 0; index--) this.#later(nodes[index], scope);
  }

  #visit(node: Node, scope: Scope): void {
    switch (node.type) {
      case 'Identifier':
        return this.#resolver.refer(node, scope, 'read');
      case 'CallExpression': {
        const callee = unwrap(node.callee);
        if (callee.type === 'Identifier' && callee.name === 'eval')
          this.#resolver.evalScopes.push(scope);
        break;
      }
      case 'AssignmentExpression':
        if (isFunction(node.right)) this.#givenNames.set(node.right, dottedName(node.left));
        this.#later(node.right);
        return this.#assign(node.left, scope);
      case 'UpdateExpression':
        return this.#assign(node.argument, scope);
      case 'BlockStatement':
        return this.#laterAll(node.body, inner('block', scope, node));
      case 'VariableDeclaration':
        return this.#variables(node, scope, null);
      case 'FunctionDeclaration':
        return this.#functionDeclaration(node, scope);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return void this.#function(node, scope, null);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.#class(node, scope);
      case 'ObjectExpression':
        for (const member of membersOf(node)) this.#member(member, scope, null);
        return;
      case 'IfStatement':
        // `if (x) function f() {}` acts as if the function stood in a block.
        for (const arm of [node.alternate, node.consequent])
          this.#later(
            arm,
            arm?.type === 'FunctionDeclaration' ? inner('block', scope, node) : scope,
          );
        return this.#later(node.test);
      case 'ForStatement':
        this.#scope = inner('block', scope, node);
        break;
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.#forEachLoop(node, inner('block', scope, node));
      case 'SwitchStatement':
        return this.#switch(node, scope);
      case 'CatchClause': {
        const caught = inner(node.param?.type === 'Identifier' ? 'catch' : 'block', scope, node);
        if (node.param) this.#declare(node.param, 'let', caught, endOf(node.param));
        return this.#later(node.body, caught);
      }
      case 'WithStatement':
        this.#later(node.body, inner('with', scope, node));
        return this.#later(node.object);
      case 'JSXOpeningElement':
      case 'JSXFragment':
        this.#resolver.jsxScopes.add(scope);
        break;
      case 'JSXIdentifier':
        return node.name === 'this' ? undefined : this.#resolver.refer(node, scope, 'read');
      case 'ImportDeclaration':
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
      case 'TSImportEqualsDeclaration':
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return isTypeOnly(node) ? undefined : this.#moduleItem(node, scope);
      default:
    }
    if (forEachOperand(node, this.#later) || isTypeOnly(node)) return;
    const opaque = inner('block', scope, node);
    opaque.isOpaque = true;
    this.#laterAll(childrenOf(node), opaque);
  }

  #assign(target: Node, scope: Scope): void {
    walkPattern(
      target,
      (name) => this.#resolver.refer(name, scope, 'write'),
      (expression) => this.#later(expression, scope),
    );
  }

  /**
   * A `var` is hoisted, but its initialiser assigns from where it is written, where a `catch` or
   * `with` may capture the name.
   */
  #declare(
    pattern: Node,
    kind: BindingKind,
    scope: Scope,
    initializedFrom: number,
    isAssigned = true,
  ): void {
    walkPattern(
      pattern,
      (name) => {
        const binding =
          kind === 'var'
            ? this.#hoisted(name.name, 'var', scope.hoistScope)
            : scope.declare(name.name, kind);
        if (!binding.declaration && kind !== 'var') binding.initializedFrom = initializedFrom;
        binding.declaration ??= name;
        if (isAssigned) this.#resolver.refer(name, scope, 'write');
        else this.#resolver.bindingOf.set(name, binding);
      },
      (expression) => this.#later(expression, scope),
    );
  }

  /**
   * If a function has default parameters, a `var x` in it is a copy of parameter x. Both get one
   * volatile binding.
   */
  #hoisted(name: string, kind: BindingKind, scope: Scope): Binding {
    const parameter =
      scope.parent?.kind === 'parameters' && scope.parent.body === scope.body
        ? scope.parent.names?.get(name)
        : undefined;
    if (!parameter) return scope.declare(name, kind);
    parameter.isVolatile = true;
    return parameter;
  }

  #variables(node: NodeOf<'VariableDeclaration'>, scope: Scope, iterated: Node | null): void {
    if (node.declare) return;
    // A constant that a namespace exports is a property, which anyone can assign.
    const isConstant = node.kind !== 'let' && !this.#namespaceExports.has(node);
    const kind = node.kind === 'var' ? 'var' : isConstant ? 'const' : 'let';
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      if (init && id.type === 'Identifier' && isFunction(init)) this.#givenNames.set(init, id.name);
      this.#declare(
        id,
        kind,
        scope,
        endOf(iterated ?? declarator),
        kind !== 'var' || !!init || !!iterated,
      );
      this.#later(init, scope);
      if (isReactiveDeclarator(declarator)) this.#reactiveDeclarators.push(declarator);
    }
  }

  #forEachLoop(
    { left, right, body }: NodeOf<'ForInStatement' | 'ForOfStatement'>,
    scope: Scope,
  ): void {
    this.#laterAll([right, body], scope);
    if (left.type === 'VariableDeclaration') this.#variables(left, scope, right);
    else this.#assign(left, scope);
  }

  #switch(node: NodeOf<'SwitchStatement'>, outer: Scope): void {
    const { discriminant, cases } = node;
    const scope = inner('block', outer, node);
    for (const clause of cases.toReversed()) {
      this.#laterAll(clause.consequent, scope);
      this.#later(clause.test, scope);
      // A jump to a later case skips this one's declarations.
      for (const statement of clause.consequent) {
        const isLexical =
          statement.type === 'ClassDeclaration' ||
          (statement.type === 'VariableDeclaration' && statement.kind !== 'var');
        if (!isLexical || isTypeOnly(statement)) continue;
        const kind =
          statement.type === 'ClassDeclaration' || statement.kind === 'let' ? 'let' : 'const';
        for (const { name } of declaredNames(statement))
          scope.declare(name, kind).initializedUntil = endOf(clause);
      }
    }
    this.#later(discriminant, outer);
  }

  #newBody(kind: BodyKind, ast: Node, parent: Body | null, member: Member | null): Body {
    const body = new Body(kind, ast, parent, member);
    this.#bodyOf.set(ast, body);
    return body;
  }

  #functionDeclaration(node: NodeOf<'FunctionDeclaration'>, scope: Scope): void {
    this.#function(node, scope, null);
    if (!node.id) return;
    this.#hoisted(node.id.name, 'function', scope).declaration ??= node.id;
    this.#resolver.refer(node.id, scope, 'write');
    if (scope.kind === 'block' && !scope.isStrict && !node.async && !node.generator)
      this.#resolver.blockFunctions.push({ node, scope });
  }

  #function(node: FunctionNode, outer: Scope, member: Member | null): Body {
    const body = this.#newBody('function', node, outer.body, member);
    const id = 'id' in node ? node.id : null;
    body.name = id?.name ?? member?.name ?? this.#givenNames.get(node) ?? null;
    body.isAsync = node.async ?? false;
    body.isGenerator = node.generator ?? false;
    body.isStrict =
      outer.isStrict || (node.body.type === 'BlockStatement' && hasUseStrict(node.body));
    if (id && node.type === 'FunctionExpression') {
      outer = new Scope('block', outer, body);
      this.#ownName(node, id, 'self', outer);
    }

    const parameters = parametersOf(node);
    const isSimple = parameters.every(({ type }) => type === 'Identifier');
    const head = new Scope(isSimple ? 'hoist' : 'parameters', outer, body);
    head.isStrict = body.isStrict;
    head.holdsParameters = true;
    if (isSimple && !body.isStrict) this.#resolver.mapsArguments.add(body);
    if (node.body.type === 'BlockStatement')
      this.#laterAll(node.body.body, isSimple ? head : inner('hoist', head, node));
    else this.#later(node.body, head);
    for (const parameter of parameters) {
      this.#declare(parameter, 'parameter', head, isSimple ? 0 : endOf(parameter));
      this.#laterAll(parameterDecorators(parameter), outer);
    }
    return body;
  }

  #ownName(node: Node, id: NodeOf<'Identifier'>, kind: BindingKind, scope: Scope): Binding {
    const binding = scope.declare(id.name, kind);
    binding.declaration = id;
    binding.writeCount = 1;
    this.#resolver.secondBindingOf.set(node, binding);
    return binding;
  }

  #class(node: ClassNode, outer: Scope): void {
    if (isTypeOnly(node)) return;
    const scope = inner('block', outer, node);
    scope.isStrict = true;
    if (node.id) {
      this.#ownName(node, node.id, 'const', scope).initializedFrom = endOf(node);
      if (node.type === 'ClassDeclaration') this.#declare(node.id, 'let', outer, endOf(node));
    }
    this.#laterAll(decoratorsOf(node), outer);
    this.#later(node.superClass, scope);
    for (const member of membersOf(node)) this.#member(member, scope, node);
    const decoration = decorationOf(node);
    if (!decoration) return;
    this.#laterAll(decoration.ofErasedFields, scope);
    this.#unorderedWrites.push(...namesAssignedInHeadsOf(node));
    for (const name of decoration.metadataNames)
      this.#resolver.refer(name, scope, 'uncertain-read');
  }

  #member(member: Member, scope: Scope, owner: ClassNode | null): void {
    const { kind, ast, value, name } = member;
    this.#later(member.computedKey, scope);
    this.#laterAll(member.decorators, scope);
    if (!value) return;
    if (kind === 'value' || kind === 'spread' || kind === 'field') {
      if (isFunction(value)) this.#givenNames.set(value, name);
      if (kind !== 'field') return this.#later(value, scope);
    }
    let body: Body;
    if (kind === 'field' || kind === 'static-block') {
      body = this.#newBody(kind, ast, scope.body, member);
      body.isStrict = true;
      this.#laterAll(
        ast.type === 'StaticBlock' ? ast.body : [value],
        new Scope('hoist', scope, body),
      );
    } else {
      body = this.#function(value as FunctionNode, scope, member);
      body.isDerivedConstructor = kind === 'constructor' && !!owner?.superClass;
    }
    body.name = owner?.id && name ? `${owner.id.name}.${name}` : name;
  }

  #moduleItem(node: Node, scope: Scope): void {
    switch (node.type) {
      case 'ImportDeclaration':
        // In a cycle of modules an import can be in its dead zone anywhere.
        for (const specifier of node.specifiers)
          if (!isTypeOnly(specifier)) this.#declare(specifier.local, 'import', scope, Infinity);
        return;
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        if (node.declaration) {
          if (scope.kind === 'namespace') this.#namespaceExports.add(node.declaration);
          this.#visit(node.declaration, scope);
          if (!node.declaration.type.endsWith('Declaration')) return;
          for (const name of declaredNames(node.declaration)) this.#export(name, scope);
        } else if (node.type === 'ExportNamedDeclaration' && !node.source) {
          for (const specifier of node.specifiers)
            if (specifier.type === 'ExportSpecifier' && !isTypeOnly(specifier))
              this.#export(specifier.local, scope);
        }
        return;
      case 'TSImportEqualsDeclaration': {
        const target = leftmostName(node.moduleReference);
        if (target.type === 'Identifier') {
          this.#resolver.refer(target, scope, 'uncertain-read');
          this.#resolver.aliases.push({ alias: node.id, target });
        }
        this.#declare(node.id, 'var', scope, 0);
        return hasExportFlag(node) ? this.#export(node.id, scope) : undefined;
      }
      case 'TSEnumDeclaration': {
        const members = inner('namespace', scope, node);
        for (const { id, initializer } of enumMembersOf(node)) {
          this.#resolver.memberNames.add(keyName(id, false) ?? '');
          this.#later(initializer, members);
        }
        this.#container(node.id, scope);
        // tsc writes a `const enum`'s values in place, so it can be used above its declaration.
        if (node.const) scope.names!.get(node.id.name)!.isVolatile = true;
        return;
      }
      case 'TSModuleDeclaration': {
        const { id, statements } = namespaceOf(node);
        for (const name of innerNamesOf(node)) this.#resolver.memberNames.add(name);
        this.#shareAmbientMembers(statements, true);
        this.#laterAll(statements, inner('namespace', scope, node));
        return this.#container(id, scope);
      }
      default:
    }
  }

  #export(name: NodeOf<'Identifier'>, scope: Scope): void {
    this.#resolver.refer(name, scope, 'export');
    if (scope.kind !== 'namespace') return;
    // It is a property of the namespace object.
    this.#resolver.memberNames.add(name.name);
    const binding = scope.names?.get(name.name);
    if (!binding) return;
    binding.exposure = 'namespace';
    // A merged namespace may have set the property already, and any property write may change it.
    binding.isVolatile ||= binding.kind !== 'function';
  }

  #shareAmbientMembers(statements: readonly Node[], areMembers: boolean): void {
    for (const statement of statements.filter(isTypeOnly))
      for (const name of ambientMembersOf(statement, areMembers))
        this.#resolver.memberNames.add(name);
  }

  /**
   * An enum or namespace compiles to `var X` at the top level and to `let X` elsewhere, or merges
   * into an earlier X.
   */
  #container(id: Node, scope: Scope): void {
    if (id.type !== 'Identifier') return;
    const binding = scope.declare(id.name, 'var');
    binding.declaration ??= id;
    if (scope.parent) binding.initializedFrom ||= binding.declaration === id ? endOf(id) : 0;
    this.#resolver.refer(id, scope, 'write');
  }
}

function inner(kind: ScopeKind, outer: Scope, extent: Node): Scope {
  return new Scope(kind, outer, outer.body, extent);
}

function markTopLevel(
  binding: Binding,
  { sourceType, hasTemplate, hasSeveralScripts }: SourceFile,
): void {
  // The scripts do not run in a row, and each may have its own variable of this name.
  if (
    hasSeveralScripts &&
    (binding.writeCount > 1 || binding.kind === 'let' || binding.kind === 'var')
  )
    binding.isVolatile = true;
  if (hasTemplate) binding.exposure ??= 'template';
  if (sourceType === 'script') binding.exposure ??= 'script';
  if (binding.kind === 'var' && (sourceType === 'script' || COMMONJS_PARAMETERS.has(binding.name)))
    binding.isVolatile = true;
}
