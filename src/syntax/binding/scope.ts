// Bodies, variables and scopes: the data that the binder fills in and later layers read.
import type { Name, Node } from '../tree/ast.js';
import { endOf, startOf } from '../tree/location.js';
import type { Member } from '../tree/members.js';
import type { NameMap } from './name-map.js';

export type BodyKind = 'top-level' | 'function' | 'field' | 'static-block';

/** Code that runs as one activation, and so gets one graph. */
export class Body {
  readonly kind: BodyKind;
  /** The program, function, class field or static block. */
  readonly ast: Node;
  readonly parent: Body | null;
  /** The object or class member that this body belongs to. */
  readonly member: Member | null;
  name: string | null = null;
  isStrict = false;
  isAsync = false;
  isGenerator = false;
  isDerivedConstructor = false;
  /** The variables that each activation has its own copy of. */
  readonly bindings: Binding[] = [];

  constructor(kind: BodyKind, ast: Node, parent: Body | null, member: Member | null) {
    this.kind = kind;
    this.ast = ast;
    this.parent = parent;
    this.member = member;
  }

  get isArrow(): boolean {
    return this.ast.type === 'ArrowFunctionExpression';
  }

  /** The same stretch of source in both dialects: a method starts at its name. */
  get site(): Node {
    return this.member?.ast ?? this.ast;
  }
}

/** The body whose `this` a body sees. */
export function thisBodyOf(body: Body): Body {
  while (body.isArrow) body = body.parent!;
  return body;
}

export type BindingKind =
  | 'var'
  | 'let'
  | 'const'
  | 'function'
  | 'parameter'
  | 'import'
  | 'arguments'
  /** The name of a function expression, as its own body sees it. */
  | 'self'
  /** Made by the lowering, to carry a value across a join. */
  | 'temporary';

/** What can read and write a variable without naming it in this file's code. */
export type Exposure =
  'eval' | 'with' | 'arguments' | 'script' | 'template' | 'namespace' | 'unknown syntax' | 'jsx';

export class Binding {
  readonly name: string;
  readonly kind: BindingKind;
  readonly owner: Body;
  /** The syntax within which its name is in scope. */
  readonly extent: Node;
  /** The name in its first declaration. */
  declaration: Node | null = null;
  /** Code between these offsets runs only after the temporal dead zone. */
  initializedFrom = 0;
  initializedUntil = Infinity;
  /** How many places assign it, its declaration included. */
  writeCount = 0;
  /** Whether some code reads it, however the file is compiled. */
  isRead = false;
  isCaptured = false;
  isWrittenByClosure = false;
  isExported = false;
  exposure: Exposure | null = null;
  /**
   * Set where even a read straight after a write may see another value, as with `var name` in a
   * browser.
   */
  isVolatile = false;
  /**
   * Vue or Svelte state: the framework may change it, `const` or not, and a read subscribes to it.
   */
  isReactive = false;

  constructor(name: string, kind: BindingKind, owner: Body, extent: Node = owner.ast) {
    this.name = name;
    this.kind = kind;
    this.owner = owner;
    this.extent = extent;
  }

  /** Whether an assignment fails, or is ignored. */
  get isImmutable(): boolean {
    return this.kind === 'const' || this.kind === 'self' || this.kind === 'import';
  }

  /** Whether every read that succeeds sees the one value that its declaration gave it. */
  get isConstant(): boolean {
    if (this.isReactive) return false;
    if (this.kind === 'const' || this.kind === 'self') return !this.isVolatile;
    return this.kind !== 'var' && this.holdsOneValue;
  }

  /** Whether it is assigned in at most one place, and that place is in its own function. */
  get isAssignedOnce(): boolean {
    return (
      this.writeCount <= 1 &&
      this.kind !== 'temporary' &&
      this.kind !== 'import' &&
      !this.isWrittenByClosure
    );
  }

  /** As `isConstant`, but a `var` also counts, although it is undefined at first. */
  get holdsOneValue(): boolean {
    if (this.isReactive) return false;
    return (
      !this.isVolatile &&
      (this.kind === 'const' || this.kind === 'self' || (this.isAssignedOnce && !this.exposure))
    );
  }

  /** Whether a use at `reference`, in `body`, is sure to be past the temporal dead zone. */
  isInitializedAt(reference: Node, body: Body): boolean {
    if (this.initializedFrom === 0) return true;
    if (startOf(reference) < this.initializedFrom || endOf(reference) > this.initializedUntil)
      return false;
    // A hoisted function can be called from above the declaration.
    while (body.parent && body !== this.owner && body.parent !== this.owner) body = body.parent;
    return body === this.owner || body.ast.type !== 'FunctionDeclaration';
  }
}

export type ScopeKind =
  /** Where `var`s land: the top level, a function's body, a static block. */
  | 'hoist'
  /** Parameters with defaults or patterns, which cannot see the body's variables. */
  | 'parameters'
  | 'block'
  | 'catch'
  | 'with'
  /**
   * The inside of a TypeScript namespace or enum, where members of merged declarations are visible
   * too.
   */
  | 'namespace';

export class Scope {
  readonly kind: ScopeKind;
  readonly parent: Scope | null;
  readonly body: Body;
  readonly extent: Node;
  isStrict: boolean;
  /** Inside a node of an unknown type. */
  isOpaque: boolean;
  /** A sloppy direct `eval` may add variables here. */
  canGrow = false;
  holdsParameters = false;
  names: Map<string, Binding> | null = null;

  constructor(kind: ScopeKind, parent: Scope | null, body: Body, extent: Node = body.ast) {
    this.kind = kind;
    this.parent = parent;
    this.body = body;
    this.extent = extent;
    this.isStrict = parent?.isStrict ?? false;
    this.isOpaque = parent?.body === body && parent.isOpaque;
  }

  /** The scope that a `var` written here belongs to. */
  get hoistScope(): Scope {
    return this.kind === 'block' || this.kind === 'catch' || this.kind === 'with'
      ? this.parent!.hoistScope
      : this;
  }

  /** Declaring a name again gives the binding it already has. */
  declare(name: string, kind: BindingKind): Binding {
    let binding = (this.names ??= new Map<string, Binding>()).get(name);
    if (!binding) {
      this.names.set(name, (binding = new Binding(name, kind, this.body, this.extent)));
      this.body.bindings.push(binding);
    }
    return binding;
  }
}

/** What the binder found in one file. */
export interface Bindings {
  /** The top level first, then the rest in source order. */
  readonly bodies: readonly Body[];
  readonly bodyOf: ReadonlyMap<Node, Body>;
  /** The variable that a name refers to. Globals have no entry. */
  readonly bindingOf: Pick<NameMap<Binding>, 'get'>;
  /**
   * Names that `with`, `eval` or a merged namespace may capture before they reach their binding.
   */
  readonly dynamicNames: ReadonlySet<Name>;
  /**
   * Names that are read only under some compiler options: types in decorator metadata, and the
   * targets of `import A = B.C`.
   */
  readonly uncertainReads: ReadonlySet<Name>;
  /**
   * The other variable that a function or class creates: its own view of its name, or the `var` of
   * a sloppy block function.
   */
  readonly secondBindingOf: ReadonlyMap<Node, Binding>;
  /** For a sloppy block function, the variable whose name keeps it from being a `var` too. */
  readonly hoistBlockerOf: ReadonlyMap<Node, Binding>;
  /** The functions that contain a direct `eval`. */
  readonly evalBodies: ReadonlySet<Body>;
  /** Globals that this file assigns. */
  readonly assignedGlobals: ReadonlySet<string>;
}
