// The dependences of one function. Keeping a part means that all its steps run just as in the
// original, so it needs all that they use. A step's value is a further need, since a part may run
// for its effects alone.
import type { Part } from '../../cfg/part.js';
import { firstArgumentOf, type Step } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import type { Call, Routine, Site } from '../../effects/model/memory.js';
import { setsPrototype } from '../../effects/proven/operations/members.js';
import { countWhile } from '../../graph/bisect.js';
import { isAlias, metadataUsesOf } from '../../syntax/binding/imports.js';
import type { Node } from '../../syntax/tree/ast.js';
import { contains, endOf, startOf } from '../../syntax/tree/location.js';
import { withoutExport } from '../../syntax/tree/patterns.js';
import { Control } from './control.js';
import type { FileGraph } from './file-graph.js';
import { FunctionMemory } from './function-memory.js';
import { Pruning } from './pruning.js';
import { StandIns } from './stand-ins.js';
import { Demand, Vertex } from './vertex.js';

export class FunctionGraph {
  readonly file: FileGraph;
  readonly routine: Routine;
  readonly memory: FunctionMemory;
  /** Set in a program. */
  readonly pruning: Pruning | null;
  /** Every part, outer ones first, with its own steps. */
  readonly stepsOf = new Map<Part, Step[]>();
  readonly #parts = new Map<Part, Vertex>();
  readonly #values: (Vertex | undefined)[] = [];
  readonly #parameters: (Vertex | undefined)[] = [];
  #control: Control | undefined;
  #standIns: StandIns | undefined;
  #invoked: Vertex | undefined;
  #allArguments: Vertex | undefined;
  #jumps: Step[] | undefined;
  #certainCases: Step[] | undefined;
  #children: Map<Part | null, Part[]> | undefined;
  #privateMembers: Map<string, Step[]> | undefined;

  /** What it returns or yields. */
  readonly result = new Vertex('data', () =>
    this.#steps('return', 'yield').flatMap((step) => [
      this.value(step),
      this.control.of(step.node),
    ]),
  );

  /** Needing this makes the slice call the function exactly when the original does. */
  readonly runs = new Vertex('call', () => this.file.causesOfRunning(this));

  /**
   * The function's jumps. Keeping them stops the slice from running code that the original never
   * reaches.
   */
  readonly #liveJumps = new Vertex('control', () =>
    this.#steps('jump', 'return', 'throw').map((step) => this.part(step.part)),
  );

  /** All its text. */
  readonly whole = new Vertex('structure', () => this.within(this.head));

  constructor(file: FileGraph, routine: Routine) {
    this.file = file;
    this.routine = routine;
    this.memory = new FunctionMemory(this);
    this.runs.ignoresCalls = true;
    const add = (part: Part): Step[] => {
      if (part.parent && !this.stepsOf.has(part.parent)) add(part.parent);
      return cached(this.stepsOf, part, () => []);
    };
    this.pruning = file.heap.program ? new Pruning(routine, file.showsTextOf(routine)) : null;
    for (const step of routine.cfg.steps)
      if (!this.pruning?.erases(step)) add(step.part).push(step);
  }

  get head(): Part {
    return this.stepsOf.keys().next().value!;
  }

  /** The parts directly inside this one. */
  childrenOf(part: Part): readonly Part[] {
    if (!this.#children) {
      this.#children = new Map();
      for (const child of this.stepsOf.keys()) append(this.#children, child.parent, child);
    }
    return this.#children.get(part) ?? [];
  }

  get control(): Control {
    return (this.#control ??= new Control(this));
  }

  get standIns(): StandIns {
    return (this.#standIns ??= new StandIns(this));
  }

  /** For each kept call: what decides that it is made, and that its callee is this function. */
  get invoked(): Vertex {
    return (this.#invoked ??= this.demand('call', ({ site: { routine, step }, calleeStep }) => {
      const caller = this.file.of(routine);
      return [
        caller.control.of(step.node),
        ...((calleeStep ?? step.inputs[0]) ? [caller.value(calleeStep ?? step.inputs[0])] : []),
      ];
    }));
  }

  demand(kind: Vertex['kind'], supply: (call: Call) => Vertex[]): Demand {
    return new Demand(
      kind,
      this.routine,
      () => this.routine.callers.map((call) => this.file.made(call)),
      ({ call }) => supply(call!),
    );
  }

  part(part: Part): Vertex {
    return this.#parts.get(part) ?? this.#newPart(part);
  }

  #newPart(part: Part): Vertex {
    const vertex = this.#vertexIn(part, 'structure', () => this.#needsOfPart(part));
    vertex.keepsPart = true;
    if (!part.parent && this.routine.outsideCaller !== 'none') vertex.answers = this.file.outside;
    this.#parts.set(part, vertex);
    return vertex;
  }

  value(step: Step): Vertex {
    return (this.#values[step.id] ??= this.#newValue(step));
  }

  #newValue(step: Step): Vertex {
    const vertex = this.#vertexIn(step.part, 'data', () => [
      this.part(step.part),
      ...this.#sourcesOf(step),
    ]);
    vertex.step = step;
    return vertex;
  }

  /** The part and all that is written inside it, nested functions included. */
  within(outer: Part): Vertex[] {
    return [...this.stepsOf]
      .filter(([part]) => !outer.parent || contains(outer.ast, part.ast))
      .flatMap(([part, steps]) => [
        this.part(part),
        ...steps.flatMap((step) =>
          step.op === 'function' && step.detail !== this.routine.body
            ? [this.file.ofBody(step.detail).whole]
            : step.op === 'write'
              ? [this.value(step)]
              : [],
        ),
      ]);
  }

  #vertexIn(part: Part, kind: Vertex['kind'], expand: () => Vertex[]): Vertex {
    const vertex = new Vertex(kind, expand);
    vertex.part = part;
    vertex.routine = this.routine;
    return vertex;
  }

  #steps(...ops: Step['op'][]): Step[] {
    return this.routine.steps.filter(({ op }) => ops.includes(op));
  }

  #needsOfPart(part: Part): Vertex[] {
    const needs = part.parent ? [this.part(part.parent)] : this.#needsOfHead();
    const steps = this.stepsOf.get(part) ?? [];
    for (const step of steps) this.#addNeedsOfStep(step, needs);
    if (this.routine.live && this.#holdsDeadCode(steps)) needs.push(this.#liveJumps);
    for (const test of this.pruning?.testsIn.get(part) ?? [])
      if (this.pruning!.outcomeOf(test) === null) needs.push(this.part(test));
    const { ast } = part;
    if (ast.type === 'SwitchStatement' && this.pruning)
      return needs.concat(this.#casesEntered(part));
    // A jump out of a `finally` cancels an exception that the slice may still throw.
    if (ast.type === 'TryStatement' && ast.finalizer)
      return needs.concat(this.#jumpsOutOf(ast.finalizer));
    // Any member of a namespace may be used through its object, and an emptied one would compile to
    // nothing.
    if (withoutExport(ast).type === 'TSModuleDeclaration') return needs.concat(this.within(part));
    if (ast.type === 'Program') return needs.concat(this.#aliases());
    const isImport = ast.type === 'ImportDeclaration' || ast.type === 'TSImportEqualsDeclaration';
    return isImport ? needs.concat(this.#metadataUsersOf(ast)) : needs;
  }

  /**
   * Whether a part never runs, or is a loop whose test never does. Such a test stays in the text.
   */
  #holdsDeadCode(steps: readonly Step[]): boolean {
    const areDead = (some: readonly Step[]): boolean =>
      some.length > 0 && !some.some((step) => this.routine.isLive(step));
    const isLoop = steps.some(({ op }) => op === 'loop');
    return areDead(steps) || (isLoop && areDead(steps.filter(({ op }) => op === 'branch')));
  }

  /** `import A = B.C` has no form that is only a type, so one that types may name has to run. */
  #aliases(): Vertex[] {
    return this.childrenOf(this.head)
      .filter(({ ast }) => isAlias(withoutExport(ast)))
      .map((part) => this.part(part));
  }

  /**
   * An import that only decorator metadata uses loads its module under `emitDecoratorMetadata`, so
   * that use has to stay.
   */
  #metadataUsersOf(declaration: Node): Vertex[] {
    const { bindings } = this.routine.file;
    const uses = metadataUsesOf(declaration, bindings);
    if (uses.length === 0) return [];
    return this.routine.steps.flatMap((step) => {
      if (step.op === 'read' && uses.some((name) => name === step.ast))
        return [this.part(step.part)];
      const holdsUse =
        step.op === 'function' && uses.some((name) => contains(step.detail.ast, name));
      return holdsUse ? this.within(step.part) : [];
    });
  }

  /**
   * The tests of cases that are sure to match and lead to the statement. Nothing is control
   * dependent on such a test, yet the statement needs it to be reached.
   */
  #casesEntered(statement: Part): Vertex[] {
    const { live, cfg } = this.routine;
    const isCertain = ({ node }: Step): boolean =>
      cfg.graph.edgesFrom(node).every((edge, side) => live?.edges[edge] === 1 - side);
    this.#certainCases ??= this.#steps('branch').filter(
      (step) => step.part.kind === 'case' && isCertain(step),
    );
    return this.#certainCases
      .filter(({ part }) => part.parent === statement)
      .map(({ part }) => this.part(part));
  }

  #jumpsOutOf(finalizer: Node): Vertex[] {
    const jumps = (this.#jumps ??= this.#steps('jump', 'return')
      .filter(({ part }) => part.parent)
      .sort((a, b) => startOf(a.ast) - startOf(b.ast)));
    const before = (offset: number): number =>
      countWhile(jumps.length, (index) => startOf(jumps[index].ast) < offset);
    return jumps
      .slice(before(startOf(finalizer)), before(endOf(finalizer)))
      .map((step) => this.part(step.part));
  }

  #needsOfHead(): Vertex[] {
    const { body, isRoot, isReached, isDeferred } = this.routine;
    if (isRoot) return body.isDerivedConstructor ? this.#superCalls() : [];
    if (!body.parent)
      return [
        this.runs,
        ...this.file.links!.needsOfModule(this),
        ...this.#steps('await').map((step) => this.part(step.part)),
      ];
    const outer = this.file.ofBody(body.parent);
    const needs = outer.routine.cfg.creationsOf(body).map((step) => outer.part(step.part));
    if (!isReached) return needs;
    // A function's `await`s and `yield`s decide when the rest of it runs. Those of the root decide
    // what has happened by then.
    if (body.isAsync || body.isGenerator)
      needs.push(...this.#steps('await', 'yield').map((step) => this.part(step.part)));
    if (isDeferred) needs.push(this.file.rootWaits);
    if (body.isDerivedConstructor) needs.push(this.result, ...this.#superCalls());
    return needs;
  }

  #superCalls(): Vertex[] {
    return this.routine.cfg.steps.flatMap((step) => {
      if (!this.routine.runs(step.part))
        return this.#callsSuper(step) ? [this.standIns.callingSuper(step.part)] : [];
      if (step.op === 'super-call')
        return [this.part(step.part), ...(this.routine.body.isArrow ? [this.runs] : [])];
      return step.op === 'function' && step.detail.isArrow && step.detail !== this.routine.body
        ? this.file.ofBody(step.detail).#superCalls()
        : [];
    });
  }

  /** Whether the step calls `super`, or makes an arrow that does. */
  #callsSuper(step: Step): boolean {
    if (step.op !== 'function' || !step.detail.isArrow) return step.op === 'super-call';
    return this.routine.file.cfgOf(step.detail).steps.some((inner) => this.#callsSuper(inner));
  }

  #addNeedsOfStep(step: Step, needs: Vertex[]): void {
    const { file, routine } = this;
    this.#addNeedsOfSyntax(step, needs);
    if (
      !routine.isReached ||
      !routine.runs(step.part) ||
      !routine.isLive(step) ||
      (routine.isRoot && routine.territory.horizon?.excludesCopyAt(step)) ||
      step.op === 'statement' ||
      (step.op === 'return' && !step.part.parent)
    )
      return;
    needs.push(this.control.of(step.node));
    const site = routine.sites[step.id];
    for (const input of usedInputs(step, site)) needs.push(this.value(input));
    for (const binding of file.heap.impliedReadsOf(step))
      needs.push(file.declared(binding), ...this.memory.variableAt(binding, step));
    if (step.op === 'read' || step.op === 'check')
      needs.push(...this.memory.initializationAt(step.detail, step));
    if (!site) return;

    this.memory.addReadsOf(site, needs);
    file.links?.addNeedsOfSite(site, needs);
    for (const call of site.calls) {
      const callee = file.of(call.callee);
      needs.push(file.made(call));
      // A field or static block that nothing else needs is cut, and then is not called.
      if (call.timing !== 'now' && !call.callee.body.parent)
        needs.push(file.into(call, callee.control.throws));
      if (call.callee.body.kind !== 'function') continue;
      needs.push(callee.part(callee.head));
      const isHandedOn =
        call.args !== null && call.timing === 'now' && (step.op === 'call' || step.op === 'invoke');
      if (!isHandedOn) needs.push(file.into(call, callee.result));
      if (call.timing !== 'now') needs.push(file.into(call, callee.control.throws));
    }
    for (const { routine: shown, site: made } of site.texts ?? []) {
      needs.push(
        ...(shown ? [file.of(shown).whole] : file.of(made!.routine).within(made!.step.part)),
      );
    }
    if (step.op === 'object' || step.op === 'class') {
      const isEscaped = [...(site.objects?.values() ?? [])].some((object) => object.isEscaped);
      for (const member of routine.cfg.membersOf(step)) {
        if (isEscaped || member.detail.kind === 'constructor' || setsPrototype(member))
          needs.push(this.value(member));
      }
    }
  }

  /** What the text needs to stay valid and mean the same, whether or not it runs. */
  #addNeedsOfSyntax(step: Step, needs: Vertex[]): void {
    const { file } = this;
    switch (step.op) {
      case 'read':
      case 'write':
      case 'check':
        if (step.detail.kind !== 'temporary') needs.push(file.declared(step.detail));
        return;
      case 'load':
      case 'store':
        if (step.detail.binding) needs.push(file.declared(step.detail.binding));
        return;
      case 'function': {
        const inner = file.ofBody(step.detail);
        const blocker = this.routine.file.bindings.hoistBlockerOf.get(step.detail.ast);
        needs.push(inner.part(inner.head), ...(blocker ? [file.declared(blocker)] : []));
        return;
      }
      case 'import':
        if (!this.routine.isRoot)
          needs.push(...file.links!.needsOfImport(this.routine.body, step.ast));
        return;
      case 'finish-class':
        if (step.inputs.length > 1) needs.push(...this.#decoratedMembers(step.inputs[0]));
        return;
      case 'get':
      case 'set':
      case 'constant':
        if (typeof step.detail === 'string' && step.detail.startsWith('#'))
          needs.push(...this.#privateMembersNamed(step.detail, step.ast));
        return;
      default:
    }
  }

  /**
   * Cutting a member would cut its decorators. Legacy ones also see all that the static
   * initialisers did.
   */
  #decoratedMembers(created: Step): Vertex[] {
    return this.routine.cfg.membersOf(created).flatMap(({ part, detail, inputs: [, value] }) => {
      const isInitializer =
        detail.isStatic && (detail.kind === 'field' || detail.kind === 'static-block');
      return isInitializer && value.op === 'function'
        ? [this.part(part), this.file.ofBody(value.detail).whole]
        : [this.part(part)];
    });
  }

  /** The private members of this name, in the classes around the mention. */
  #privateMembersNamed(name: string, mention: Node): Vertex[] {
    if (!this.#privateMembers) {
      this.#privateMembers = new Map();
      for (const step of this.routine.cfg.steps)
        if (step.op === 'define' && step.detail.name?.startsWith('#'))
          append(this.#privateMembers, step.detail.name, step);
    }
    const { body, isRoot } = this.routine;
    return [
      ...(this.#privateMembers.get(name) ?? [])
        .filter(({ inputs: [owner] }) => contains(owner.ast, mention))
        .map((step) => this.part(step.part)),
      ...(isRoot || !body.parent
        ? []
        : this.file.ofBody(body.parent).#privateMembersNamed(name, mention)),
    ];
  }

  #sourcesOf(step: Step): Vertex[] {
    const { file, routine } = this;
    if (!routine.isReached || !routine.runs(step.part) || !routine.isLive(step)) return [];
    switch (step.op) {
      case 'read':
        return this.memory.variableAt(step.detail, step);
      case 'write':
      case 'return':
      case 'array':
        return step.inputs.map((input) => this.value(input));
      case 'define': {
        const [, value] = step.inputs;
        return [
          this.value(value),
          ...(step.detail.kind === 'field' && value.op === 'function'
            ? [file.anywhere(file.ofBody(value.detail).result)]
            : []),
        ];
      }
      case 'parameter':
        return [this.#arguments(step.detail, step.detail + 1)];
      case 'rest-parameter':
      case 'arguments':
        return [this.#arguments(step.detail ?? 0, Infinity)];
      case 'this':
        return [file.of(file.heap.thisOwner(routine)).invoked];
      case 'call':
      case 'invoke':
      case 'new': {
        const { calls, isDeclaredPure } = routine.sites[step.id]!;
        return calls
          .filter(({ callee }) => callee.body.kind === 'function')
          .flatMap((call) => {
            const callee = file.of(call.callee);
            return [
              file.into(call, callee.result),
              ...(isDeclaredPure
                ? callee.memory.atExit(file.memory.world).map((effects) => file.into(call, effects))
                : []),
            ];
          });
      }
      default:
        return [];
    }
  }

  #arguments(first: number, end: number): Vertex {
    const make = (): Vertex =>
      this.demand('data', ({ site, args }) => {
        const caller = this.file.of(site.routine);
        return (args?.slice(first, end) ?? site.step.inputs).map((argument) =>
          caller.value(argument),
        );
      });
    return end === Infinity ? make() : (this.#parameters[first] ??= make());
  }

  /** Direct `eval` can see all the arguments. */
  get allArguments(): Vertex {
    return (this.#allArguments ??= this.#arguments(0, Infinity));
  }
}

/**
 * The inputs whose values a step needs just to run as it did. The others matter only if the step's
 * own value does.
 */
function usedInputs(step: Step, site: Site | undefined): readonly Step[] {
  switch (step.op) {
    case 'write':
    case 'return':
    case 'array':
      return [];
    case 'define':
      return step.inputs.slice(2);
    case 'call':
    case 'invoke':
    case 'new':
    case 'super-call':
      return site!.usesArguments ? step.inputs : step.inputs.slice(0, firstArgumentOf(step));
    default:
      return step.inputs;
  }
}
