// What the points-to analysis knows: objects by where they are made, the places that hold them,
// and what each step reads, writes and calls.
import type { Cfg } from '../../cfg/cfg.js';
import type { Part } from '../../cfg/part.js';
import type { Step } from '../../cfg/step.js';
import type { Binding, Body } from '../../syntax/scope.js';
import { NO_REFS, type Refs } from './refs.js';
import type { Territory } from './territory.js';
import type { ObjectKind } from './kinds.js';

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
  readonly site: Site | null;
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
  /** The steps that give the function, `this` and the arguments, where they are handed over as they are. */
  readonly calleeStep: Step | null;
  readonly receiver: Step | 'new' | 'super' | null;
  readonly args: readonly Step[] | null;
  /** 'caught' turns an exception into a rejection. 'later' does too, and runs in another task. */
  readonly timing: 'now' | 'caught' | 'later';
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

/** One body, for all its calls together. */
export class Routine {
  readonly cfg: Cfg;
  readonly territory: Territory;
  readonly isRoot: boolean;
  /** Those of its steps that lie within the horizon. */
  readonly steps: readonly Step[];
  /** By step id. Steps that only pass values on have none. */
  readonly sites: (Site | undefined)[] = [];
  readonly parameters: Holder[] = [];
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
  takesAllArguments: boolean;
  usesThis: boolean;
  isReached = false;
  /** Who calls it besides `callers`: an importer, any unknown code, or a caller supposed for the sake of a criterion. */
  outsideCaller: 'none' | 'supposed' | 'importer' | 'unknown' = 'none';
  escapedBy: Site | null = null;
  /** Whether some of it runs in a later task. */
  isDeferred = false;
  #firstAccesses: Map<Binding, Step> | undefined;

  /** A direct `eval` can see `this` and every argument. */
  constructor(cfg: Cfg, territory: Territory, hasEval: boolean) {
    this.cfg = cfg;
    this.territory = territory;
    this.isRoot = cfg.body === territory.root;
    this.steps =
      this.isRoot && territory.horizon
        ? cfg.steps.filter(({ part }) => this.runs(part))
        : cfg.steps;
    this.usesThis = this.takesAllArguments = hasEval;
    for (const step of this.steps) {
      if (step.op === 'parameter') this.parameters[step.detail] = new Holder();
      else if (step.op === 'arguments' || step.op === 'rest-parameter')
        this.takesAllArguments = true;
      else if (
        step.op === 'this' ||
        step.op === 'super-call' ||
        (step.op === 'function' && step.detail.isArrow)
      )
        this.usesThis = true;
    }
  }

  /** Whether the part lies within the horizon. */
  runs(part: Part): boolean {
    return !this.isRoot || (this.territory.horizon?.has(part) ?? true);
  }

  writesOf(binding: Binding): readonly Step[] {
    const writes = this.cfg.writesOf(binding);
    return this.steps === this.cfg.steps ? writes : writes.filter(({ part }) => this.runs(part));
  }

  /** Marks it as able to run, and gives a site to each step that does more than pass a value on. */
  createSites(): void {
    this.isReached = true;
    for (const step of this.cfg.steps) {
      const isActive = !PASSIVE_OPS.has(step.op) && this.runs(step.part);
      this.sites.push(isActive ? new Site(this, step) : undefined);
    }
  }

  get body(): Body {
    return this.cfg.body;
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
