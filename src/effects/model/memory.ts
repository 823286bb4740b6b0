// This file defines the records that an analysis of effects fills in: objects by where they are
// made, the places that hold them, and what each step reads, writes and calls. They are complete
// only once the analysis has finished.
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Part } from '../../cfg/part.js';
import type { Step } from '../../cfg/step.js';
import type { Module } from '../../modules/module.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import type { ObjectKind } from './kinds.js';
import { NO_REFS, type Refs } from './refs.js';
import type { Territory } from './territory.js';

/** Something that can change, and the sites to evaluate again when it does. */
export class Watched {
  /** Most have one watcher, which needs no set. */
  firstWatcher: Site | null = null;
  laterWatchers: Set<Site> | null = null;
}

/** A growing set of values. */
export class Holder extends Watched {
  refs: Refs = NO_REFS;
  /** Whether unknown code can see whatever is put here. */
  isEscaping = false;
  /** The site that made it so. */
  escapedBy: Site | null = null;
}

/** A piece of memory: a property of an object, a variable, or the state of the world outside. */
export class Place extends Holder {
  readonly object: HeapObject | null;
  readonly key: string;
  readonly binding: Binding | null;
  /** The members of a literal or class that give it a value as its object is made. */
  initializers: Site[] | null = null;
  /** Whether every such object has it from the start. */
  isAlwaysPresent = false;
  getters: Holder | null = null;
  setters: Holder | null = null;
  /**
   * The values that are assigned to it, apart from the one that it starts with. This is set only
   * where the analysis needs it.
   */
  assigned: Holder | null = null;

  constructor(object: HeapObject | null, key: string, binding: Binding | null = null) {
    super();
    this.object = object;
    this.key = key;
    this.binding = binding;
  }
}

/** All the objects made at one site. */
export class HeapObject extends Watched {
  readonly kind: ObjectKind;
  site: Site | null;
  readonly fields = new Map<string, Place>();
  readonly prototype = new Holder();
  /** Once unknown code can reach it, it is one with every other unknown object. */
  isEscaped = false;
  /** Whether it can refuse a write: it may be frozen, or have a read-only property. */
  isFrozen = false;
  /** Whether its prototype can be replaced after it is made. */
  isRelinked = false;
  hasAccessors = false;
  losesProperties = false;
  /** Whether something depends on all its properties, and so on their order. */
  isEnumerated = false;
  /** For a function or generator. */
  routine: Routine | null = null;
  /**
   * For an array or `arguments`, what it starts with, by position. It holds until the object is
   * written to.
   */
  tuple: Tuple | null = null;
  isWritten = false;
  /** For a module's namespace. */
  module: Module | null = null;
  /** For a built-in, such as 'Array.prototype.push'. */
  name = '';
  /** The set of this object alone. */
  alone: Refs | undefined;

  constructor(kind: ObjectKind, site: Site | null) {
    super();
    this.kind = kind;
    this.site = site;
  }
}

/** Lists of values, with each position kept apart. */
export class Tuple {
  readonly positions: Holder[] = [];
  readonly lengths = new Holder();
  /** What may stand at any position, where a list's length is not known. */
  readonly rest = new Holder();
}

export interface Access {
  readonly place: Place;
  /** The step that gives the very object accessed, where there is one. */
  readonly via: Step | null;
  /** Where `place` stands for several, the one that is meant. */
  readonly meant?: Place;
}

export interface Call {
  readonly site: Site;
  readonly callee: Routine;
  /**
   * The steps that give the function, `this` and the arguments, where they are handed over as they
   * are.
   */
  readonly calleeStep: Step | null;
  readonly receiver: Step | 'new' | 'super' | null;
  readonly args: readonly Step[] | null;
  /** 'caught' turns an exception into a rejection. 'later' does too, and runs in another task. */
  readonly timing: 'now' | 'caught' | 'later';
}

export interface ExportUse {
  readonly module: Module;
  readonly name: string;
}

/** Shared, and never added to. */
export const NO_EFFECTS: never[] = [];

/** One step: the values it gives, and its effects as of its latest evaluation. */
export class Site extends Holder {
  readonly routine: Routine;
  readonly step: Step;
  isQueued = false;
  /** What it allocates, by role. */
  objects: Map<string, HeapObject> | null = null;
  reads: Access[] = NO_EFFECTS;
  writes: Access[] = NO_EFFECTS;
  calls: Call[] = NO_EFFECTS;
  /** Functions whose source text it can see. */
  texts: HeapObject[] | null = null;
  /** The exports of other modules that it reads other than by an imported name. */
  exports: ExportUse[] = NO_EFFECTS;
  /** The modules that have to exist for it to succeed. */
  loads: Module[] = NO_EFFECTS;
  /** Whether it writes to the console. */
  prints = false;
  /** Unknown code reads all that has escaped, and unless it is pure, writes it. */
  unknown: 'none' | 'pure' | 'impure' = 'none';
  /** The user has said that this call has no side effects. */
  isDeclaredPure = false;
  /** By itself; its callees may throw or hang as well. */
  mayThrow = false;
  mayHang = false;
  mayExit = false;
  /** Whether its arguments matter to more than the parameters of `calls`. */
  usesArguments = false;
  /** Whether its value is sure to be an object that it has just made. */
  isFresh = false;

  constructor(routine: Routine, step: Step) {
    super();
    this.routine = routine;
    this.step = step;
  }
}

const PASSIVE_OPS = new Set<Step['op']>([
  'statement',
  'constant',
  'read',
  'check',
  'branch',
  'jump',
  'loop',
  'dispatch',
]);

export const needsSite = ({ op }: Step): boolean => !PASSIVE_OPS.has(op);

interface Shape {
  readonly cfg: Cfg;
  steps: readonly Step[];
  readonly parameters: Holder[];
  takesAllArguments: boolean;
  usesThis: boolean;
}

function shapeOf(routine: Routine): Shape {
  const { body, file, isRoot, territory } = routine;
  const cfg = file.slicingCfgOf(body);
  const steps =
    isRoot && territory.horizon ? cfg.steps.filter(({ part }) => routine.runs(part)) : cfg.steps;
  // A direct `eval` can see `this` and every argument.
  const hasEval = file.bindings.evalBodies.size > 0;
  const shape: Shape = {
    cfg,
    steps,
    parameters: [],
    takesAllArguments: hasEval,
    usesThis: hasEval,
  };
  for (const step of steps) {
    if (step.op === 'parameter') shape.parameters[step.detail] = new Holder();
    else if (step.op === 'arguments' || step.op === 'rest-parameter')
      shape.takesAllArguments = true;
    else if (
      step.op === 'this' ||
      step.op === 'super-call' ||
      (step.op === 'function' && step.detail.isArrow)
    )
      shape.usesThis = true;
  }
  return shape;
}

/**
 * One body, for all its calls together. In a program a body has several, each for some of its
 * calls, until they are merged.
 */
export class Routine {
  readonly body: Body;
  readonly file: LoweredFile;
  readonly territory: Territory;
  readonly isRoot: boolean;
  /** The routine that made its closure, whose variables it sees. */
  scope: Routine | null = null;
  /** The routine of the same closure that takes the calls which get none of their own. */
  origin: Routine = this;
  /** The function that it is the origin of. */
  closure: HeapObject | null = null;
  /** By step id. Steps that only pass values on have none, and nor do those that cannot run. */
  readonly sites: (Site | undefined)[] = [];
  /** Where branches are pruned: which nodes and edges some run may get to. */
  live: { readonly nodes: Uint8Array; readonly edges: Uint8Array } | null = null;
  /** Every argument again, by position. */
  passed: Tuple | null = null;
  /** Every argument, for `arguments` and a rest parameter. */
  readonly allArguments = new Holder();
  readonly receiver = new Holder();
  readonly newTarget = new Holder();
  /** The objects that it is a method of, for `super`. */
  readonly home = new Holder();
  /** For a constructor. */
  readonly ownClass = new Holder();
  /** What it returns or yields. */
  readonly returned = new Holder();
  /** What `next()` and its kin send into a generator. */
  readonly sent = new Holder();
  readonly callers: Call[] = [];
  promise: HeapObject | null = null;
  isReached = false;
  /**
   * Who calls it besides `callers`: an importer, any unknown code, or a caller supposed for the
   * sake of a criterion.
   */
  outsideCaller: 'none' | 'supposed' | 'importer' | 'unknown' = 'none';
  escapedBy: Site | null = null;
  /** Whether some of it runs in a later task. */
  isDeferred = false;
  #firstAccesses: Map<Binding, Step> | undefined;

  #shape: Shape | undefined;

  constructor(body: Body, file: LoweredFile, territory: Territory) {
    this.body = body;
    this.file = file;
    this.territory = territory;
    this.isRoot = body === territory.root;
  }

  /** Most functions of a program are never called, and so never lowered. */
  get #lowered(): Shape {
    return (this.#shape ??= shapeOf(this));
  }

  get cfg(): Cfg {
    return this.#lowered.cfg;
  }

  /** Those of its steps that lie within the horizon, and after `dropDeadSteps`, can run. */
  get steps(): readonly Step[] {
    return this.#lowered.steps;
  }

  get parameters(): readonly Holder[] {
    return this.#lowered.parameters;
  }

  get takesAllArguments(): boolean {
    return this.#lowered.takesAllArguments;
  }

  get usesThis(): boolean {
    return this.#lowered.usesThis;
  }

  isLive({ node }: Step): boolean {
    return this.live === null || this.live.nodes[node] === 1;
  }

  dropDeadSteps(): void {
    this.#lowered.steps = this.steps.filter((step) => this.isLive(step));
  }

  /** Whether the part lies within the horizon. */
  runs(part: Part): boolean {
    return !this.isRoot || (this.territory.horizon?.has(part) ?? true);
  }

  writesOf(binding: Binding): readonly Step[] {
    const writes = this.cfg.writesOf(binding);
    return this.steps === this.cfg.steps
      ? writes
      : writes.filter((write) => this.runs(write.part) && this.isLive(write));
  }

  /** Marks it as able to run, and gives a site to each step that does more than pass a value on. */
  createSites(): void {
    this.isReached = true;
    for (const step of this.cfg.steps) {
      const isActive = needsSite(step) && this.runs(step.part);
      this.sites.push(isActive ? new Site(this, step) : undefined);
    }
  }

  firstAccessOf(binding: Binding): Step | undefined {
    this.#firstAccesses ??= new Map(
      this.cfg.steps
        .toReversed()
        .flatMap((step) =>
          step.op === 'read' || step.op === 'write' ? [[step.detail, step]] : [],
        ),
    );
    return this.#firstAccesses.get(binding);
  }

  /** Whether it can run at times that no call in the file shows. */
  get isDetached(): boolean {
    return this.isDeferred || this.outsideCaller !== 'none';
  }
}
