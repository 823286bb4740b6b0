// Follows the built-ins that a file mentions through its variables, and notes what is done to them.
// One that goes anywhere else, such as into an object or to a function that is not known to be
// harmless, is "loose".
import type { Cfg } from '../cfg/cfg.js';
import { definitionOf } from '../cfg/definitions.js';
import type { LoweredFile } from '../cfg/lowered-file.js';
import { firstArgumentOf, type Step } from '../cfg/step.js';
import { thisBodyOf, type Binding } from '../syntax/binding/scope.js';
import { ANY_CONSTRUCTOR, ANY_PROTOTYPE, Changes, LOOSE_PROTOTYPE } from './changes.js';
import {
  builtinAt,
  GLOBAL_OBJECT,
  isPrototype,
  LAST_MATCH,
  memberOf,
  rootGivenBy,
  ROOTS,
} from './names.js';
import { leavesArgumentAlone, leavesReceiverAlone, redefinesBy } from './table.js';

export interface Survey {
  readonly changes: Changes;
  /**
   * The names that the file defines or assigns, the strings that it passes on, and those of
   * TELLING_KEYS that it reads.
   */
  readonly spelled: Set<string>;
}

/** Reading one of these says something of the whole file. */
const TELLING_KEYS = new Set(['callee', 'stdout', 'stderr', 'setUncaughtExceptionCaptureCallback']);

/**
 * The names that a step could make use of as keys. A string that is only compared or joined is
 * none.
 */
export function forEachSpelling(step: Step, visit: (name: string) => void): void {
  const { op, inputs } = step;
  if (step.op === 'get' && TELLING_KEYS.has(step.detail ?? '')) visit(step.detail!);
  if (op === 'get' || op === 'unary' || op === 'binary' || op === 'branch' || op === 'concat')
    return;
  for (const input of inputs)
    if (input.op === 'constant' && typeof input.detail === 'string') visit(input.detail);
  const key =
    step.op === 'define'
      ? step.detail.name
      : step.op === 'set' || step.op === 'delete'
        ? step.detail
        : null;
  if (key !== null) visit(key);
}

type Names = readonly string[];
const NO_NAMES: Names = [];

export function surveyOf(file: LoweredFile): Survey {
  return new Surveyor(file).run();
}

class Surveyor {
  readonly #file: LoweredFile;
  readonly #spelled = new Set<string>();
  readonly #changes = new Changes(this.#spelled);
  readonly #spell = (name: string): void => void this.#spelled.add(name);
  readonly #held = new Map<Binding, Names>();
  /** By step, for the body at hand. */
  readonly #names: Names[] = [];
  /** Whether a variable has gained a name since code that reads it may have been visited. */
  #isBodyStale = false;
  #isFileStale = false;

  constructor(file: LoweredFile) {
    this.#file = file;
  }

  run(): Survey {
    for (const key of this.#file.bindings.assignedGlobals) this.#changes.write(GLOBAL_OBJECT, key);
    do {
      this.#isFileStale = false;
      for (const body of this.#file.bodies) {
        do {
          this.#isBodyStale = false;
          this.#visit(this.#file.cfgOf(body));
        } while (this.#isBodyStale);
      }
    } while (this.#isFileStale);
    return { changes: this.#changes, spelled: this.#spelled };
  }

  #visit(cfg: Cfg): void {
    const names = this.#names;
    for (const step of cfg.steps) {
      names[step.id] = this.#namesOf(cfg, step, names);
      this.#noteUse(cfg, step, names);
    }
  }

  /** The built-ins that a step may give. */
  #namesOf(cfg: Cfg, step: Step, names: readonly Names[]): Names {
    switch (step.op) {
      case 'read':
        return this.#held.get(step.detail) ?? NO_NAMES;
      case 'this':
        return thisBodyOf(cfg.body).parent ? NO_NAMES : [GLOBAL_OBJECT];
      case 'get':
        return step.detail === null
          ? NO_NAMES
          : this.#membersOf(cfg, step.inputs[0], step.detail, names);
      case 'load':
      case 'imported':
      case 'call':
      case 'invoke': {
        const root = rootGivenBy(step);
        if (root) return [root];
        if (step.op === 'load')
          return (step.detail.binding && this.#held.get(step.detail.binding)) ?? NO_NAMES;
        return names[step.inputs[0].id].some((name) => name.startsWith('Object.getPrototypeOf'))
          ? [ANY_PROTOTYPE]
          : NO_NAMES;
      }
      default:
        return NO_NAMES;
    }
  }

  #membersOf(cfg: Cfg, owner: Step, key: string, names: readonly Names[]): Names {
    if (key === 'constructor') return [ANY_CONSTRUCTOR];
    // What all generators inherit is the `prototype` of their functions' prototype.
    if (key === 'prototype' && names[owner.id].includes(ANY_PROTOTYPE)) return [ANY_PROTOTYPE];
    if (key === '__proto__') return [ANY_PROTOTYPE];
    if (key === 'getPrototypeOf') return ['Object.getPrototypeOf'];
    const owners = names[owner.id];
    if (owners.length > 0) return owners.flatMap((name) => memberOf(name, key) ?? []);
    if (key !== 'prototype' && !ROOTS.has(key)) return NO_NAMES;
    if (this.#isOwn(cfg, owner)) return NO_NAMES;
    // An object that was not followed may be the global one.
    return [key === 'prototype' ? LOOSE_PROTOTYPE : key];
  }

  /** Whether the step gives an object that the file made, or the exports of its module. */
  #isOwn(cfg: Cfg, step: Step): boolean {
    const { op, detail } = definitionOf(this.#file, { cfg, step }).step;
    if (op === 'load' || op === 'get') return (op === 'load' ? detail.name : detail) === 'exports';
    return (
      op === 'object' ||
      op === 'array' ||
      op === 'function' ||
      op === 'class' ||
      op === 'finish-class'
    );
  }

  #noteUse(cfg: Cfg, step: Step, names: readonly Names[]): void {
    const { op, inputs } = step;
    // Once the file looks at the last match, every match is a change to RegExp.
    if (step.op === 'get' && names[inputs[0].id].includes('RegExp'))
      if (step.detail === null || LAST_MATCH.test(step.detail))
        this.#changes.write('RegExp', step.detail);
    forEachSpelling(step, this.#spell);
    if (op === 'get' || op === 'unary' || op === 'binary' || op === 'branch' || op === 'concat')
      return;
    switch (step.op) {
      case 'write':
        if (names[inputs[0].id].length > 0) this.#hold(cfg, step.detail, names[inputs[0].id]);
        return;
      case 'set':
      case 'delete':
        this.#noteWrite(cfg, inputs[0], step.detail, names);
        return step.op === 'set' ? this.#loosen(names[inputs[1].id]) : undefined;
      case 'define':
        return this.#loosen(names[inputs[1].id]);
      case 'call':
      case 'invoke':
      case 'new':
        for (const input of inputs)
          if (names[input.id].length > 0) return this.#noteCall(cfg, step, names);
        return;
      case 'class':
      case 'copy':
      case 'iterate':
      case 'require-object':
        return;
      default:
        for (const input of inputs) this.#loosen(names[input.id]);
    }
  }

  #hold(cfg: Cfg, binding: Binding, added: Names): void {
    const held = this.#held.get(binding) ?? NO_NAMES;
    const fresh = added.filter((name) => !held.includes(name));
    if (fresh.length === 0) return;
    this.#held.set(binding, [...held, ...fresh]);
    // A constant is not read before it is written, and the bodies inside its owner are still to
    // come.
    this.#isBodyStale ||= binding.kind !== 'const' && binding.kind !== 'temporary';
    this.#isFileStale ||= binding.owner !== cfg.body;
  }

  #loosen(names: Names): void {
    for (const name of names) this.#changes.loosen(name);
  }

  #noteWrite(cfg: Cfg, owner: Step, key: string | null, names: readonly Names[]): void {
    for (const target of names[owner.id]) this.#changes.write(target, key);
    if (key === null) return;
    this.#spelled.add(key);
    if (!this.#isOwn(cfg, owner)) this.#changes.assign(key);
  }

  #noteCall(cfg: Cfg, step: Step, names: readonly Names[]): void {
    const [callee, receiver] = step.inputs;
    const args = step.inputs.slice(firstArgumentOf(step));
    const method = step.op === 'invoke' && callee.op === 'get' ? callee.detail : null;
    const isLent = method === 'call' || method === 'apply' || method === 'bind';
    const called = builtinAt(this.#file, cfg, isLent ? receiver : callee);
    const self = isLent ? args.shift() : step.op === 'invoke' ? receiver : undefined;
    for (const name of self ? names[self.id] : NO_NAMES) {
      const isOwnMethod = isLent ? called?.startsWith(`${name}.`) : !isInherited(method);
      if (!leavesReceiverAlone(called) && (!isOwnMethod || isPrototype(name)))
        this.#changes.write(name, null);
    }
    args.forEach((argument, index) => {
      if (method === 'apply' || !leavesArgumentAlone(called, index))
        this.#loosen(names[argument.id]);
    });
    if (redefinesBy(called) && args.length > 1)
      for (const key of this.#keysGivenBy(cfg, args.slice(1), called!))
        this.#noteWrite(cfg, args[0], key, names);
  }

  /** The keys that a call such as `Object.defineProperty` or `Object.assign` is given. */
  #keysGivenBy(cfg: Cfg, args: readonly Step[], called: string): (string | null)[] {
    return (redefinesBy(called) === 'key' ? args.slice(0, 1) : args).flatMap((argument) => {
      const made = definitionOf(this.#file, { cfg, step: argument });
      if (made.step.op === 'constant') return [String(made.step.detail)];
      return made.step.op === 'object'
        ? made.cfg.membersOf(made.step).map(({ detail }) => detail.name)
        : [null];
    });
  }
}

/** The methods that every object has, and that change it or hand it on. */
function isInherited(method: string | null): boolean {
  return method === '__defineGetter__' || method === '__defineSetter__' || method === 'valueOf';
}
