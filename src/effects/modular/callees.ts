// This file finds the functions of the file that a name or a method stands for. It needs only the
// lowered file, since it looks at declarations alone and trusts methods to stay where they are
// defined.
import type { Cfg } from '../../cfg/cfg.js';
import { requiredBy, soleWriteOf, type Located } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import { thisBodyOf, type Binding, type Body } from '../../syntax/binding/scope.js';
import type { Node } from '../../syntax/tree/ast.js';
import { dottedName } from '../../syntax/tree/dialect.js';

const MAX_HOPS = 8;
const NO_BODIES: readonly Body[] = [];

/**
 * Something with methods: a class or an object literal, or else the name that they are assigned
 * under.
 */
type Owner = { readonly made: Located; readonly isStatic: boolean } | string;

export interface Origin {
  readonly kind: 'module' | 'global';
  readonly name: string;
}

export interface Construction {
  readonly bodies: readonly Body[];
  /** Whether a parent's constructor that is out of sight runs too. */
  readonly isPartlyUnknown: boolean;
}

export class Callees {
  readonly #file: LoweredFile;
  /** By the last key of their names. */
  readonly #methods = new Map<string, Body[]>();
  readonly #found = new Map<Step, readonly Body[]>();

  constructor(file: LoweredFile) {
    this.#file = file;
    for (const body of file.bodies) {
      const key = body.member?.name ?? body.name?.split('.').at(-1);
      if (key) append(this.#methods, key, body);
    }
  }

  /** The step that made the value of a variable, if it has only one. */
  valueOf(binding: Binding, hops = 0): Located | null {
    if (!binding.isAssignedOnce || hops > MAX_HOPS) return null;
    const cfg = this.#file.cfgOf(binding.owner);
    const [write] = cfg.writesOf(binding);
    return write ? this.#made(cfg, write.inputs[0], hops + 1) : null;
  }

  #made(cfg: Cfg, step: Step, hops = 0): Located {
    if (step.op === 'finish-class') return { cfg, step: step.inputs[0] };
    return (step.op === 'read' ? this.valueOf(step.detail, hops) : null) ?? { cfg, step };
  }

  /** The module or the global that a value is, or is a property of. */
  originOf(step: Step, hops = 0): Origin | null {
    while (step.op === 'get') step = step.inputs[0];
    const [first] = step.inputs;
    if (step.op === 'load') return { kind: 'global', name: step.detail.name };
    if (step.op === 'imported' && first.op === 'import')
      return { kind: 'module', name: first.detail };
    const required = requiredBy(step);
    if (required !== null) return { kind: 'module', name: required };
    if (step.op !== 'read' || hops > MAX_HOPS) return null;
    const { detail: binding } = step;
    const value =
      binding.kind === 'import'
        ? soleWriteOf(this.#file, binding)?.step.inputs[0]
        : this.valueOf(binding)?.step;
    return value ? this.originOf(value, hops + 1) : null;
  }

  /** The flags of a regular expression that is written at the step, or held by a constant. */
  patternFlagsOf(step: Step): string | null {
    const { op, detail } = (step.op === 'read' && this.valueOf(step.detail)?.step) || step;
    return op === 'regexp' ? detail : null;
  }

  /** The class that a body is a member of. */
  classAround(body: Body): Node | null {
    const made = this.#definitionOf(thisBodyOf(body))?.step.inputs[0];
    return made?.op === 'class' ? made.ast : null;
  }

  /** Whether the file has a method of that name, on anything. */
  hasMethod(key: string): boolean {
    return this.#methods.has(key);
  }

  /** The methods, getters or setters that a `get` or a `set` finds. */
  membersAt(cfg: Cfg, step: StepOf<'get' | 'set'> & Step): readonly Body[] {
    const {
      detail: key,
      inputs: [subject],
    } = step;
    if (key === null || !this.hasMethod(key)) return NO_BODIES;
    return cached(this.#found, step, () => {
      const owner = this.#ownerOf(cfg, subject);
      const found = owner === null ? [] : this.#lookUp(owner, key);
      const all =
        subject.op === 'this' && owner !== null
          ? [...found, ...this.#overrides(owner, key)]
          : found;
      return all.filter(({ member }) => (member?.kind === 'set') === (step.op === 'set'));
    });
  }

  /** What `new` runs for a class. With `isSuper`, what `super(…)` runs in its constructor. */
  constructionOf(made: Located, isSuper = false, hops = 0): Construction {
    const { cfg, step } = made;
    if (step.op === 'function') return { bodies: [step.detail], isPartlyUnknown: false };
    if (step.op !== 'class' || hops > MAX_HOPS) return { bodies: NO_BODIES, isPartlyUnknown: true };
    const own = isSuper
      ? []
      : cfg
          .membersOf(step)
          .flatMap(({ detail: { kind, isStatic }, inputs: [, value] }) =>
            value.op === 'function' && (kind === 'constructor' || (kind === 'field' && !isStatic))
              ? [value.detail]
              : [],
          );
    const parent = this.#parentOf(made);
    if (!parent || own.some(({ kind }) => kind === 'function'))
      return { bodies: own, isPartlyUnknown: false };
    const inherited = this.constructionOf(parent, false, hops + 1);
    return { ...inherited, bodies: [...own, ...inherited.bodies] };
  }

  superOf(body: Body): Construction {
    const definition = this.#definitionOf(thisBodyOf(body))!;
    return this.constructionOf({ cfg: definition.cfg, step: definition.step.inputs[0] }, true);
  }

  /** Every function of the file that the steps of one body can lead to directly. */
  namedIn(cfg: Cfg): Body[] {
    return cfg.steps.flatMap((step) => {
      if (step.op === 'get' || step.op === 'set') return this.membersAt(cfg, step);
      if (step.op === 'super-call') return this.superOf(cfg.body).bodies;
      if (step.op === 'function') return step.detail;
      const made =
        step.op === 'read' && step.detail.owner !== cfg.body ? this.valueOf(step.detail) : null;
      return made ? this.constructionOf(made).bodies : NO_BODIES;
    });
  }

  /** The step that puts a function in a class or an object literal. */
  #definitionOf(body: Body): Located | null {
    if (!body.parent) return null;
    const cfg = this.#file.cfgOf(body.parent);
    const [creation] = cfg.creationsOf(body);
    const step = creation && cfg.steps[creation.id + 1];
    return step?.op === 'define' && step.inputs[1] === creation ? { cfg, step } : null;
  }

  #parentOf({ cfg, step }: Located): Located | null {
    return step.op === 'class' && step.inputs.length > 0 ? this.#made(cfg, step.inputs[0]) : null;
  }

  #ownerOfThis(body: Body): Owner | null {
    const definition = this.#definitionOf(body);
    if (definition?.step.op === 'define') {
      const { cfg, step } = definition;
      return { made: { cfg, step: step.inputs[0] }, isStatic: step.detail.isStatic };
    }
    if (!body.name) return null;
    return body.name.includes('.')
      ? body.name.slice(0, body.name.lastIndexOf('.'))
      : `${body.name}.prototype`;
  }

  #ownerOf(cfg: Cfg, subject: Step): Owner | null {
    if (subject.op === 'super') {
      const own = this.#ownerOfThis(thisBodyOf(cfg.body));
      if (own === null || typeof own === 'string') return null;
      const parent = this.#parentOf(own.made);
      return parent && { made: parent, isStatic: own.isStatic };
    }
    const made = this.#made(cfg, subject);
    const { step } = made;
    if (step.op === 'this') return this.#ownerOfThis(thisBodyOf(made.cfg.body));
    if (step.op === 'class' || step.op === 'object') return { made, isStatic: step.op === 'class' };
    if (step.op === 'function') return dottedName(subject.ast);
    const type = step.op === 'new' ? this.#made(made.cfg, step.inputs[0]) : null;
    if (type?.step.op === 'function') return `${type.step.detail.name}.prototype`;
    return type?.step.op === 'class' ? { made: type, isStatic: false } : null;
  }

  #lookUp(owner: Owner, key: string): Body[] {
    if (typeof owner === 'string')
      return this.#methods
        .get(key)!
        .filter(({ name, member }) => !member && name === `${owner}.${key}`);
    let made: Located | null = owner.made;
    for (let hops = 0; made && hops < MAX_HOPS; made = this.#parentOf(made), hops++) {
      const members = made.cfg
        .membersOf(made.step)
        .filter(({ detail }) => detail.name === key && detail.isStatic === owner.isStatic);
      if (members.length > 0)
        return members.flatMap(({ inputs: [, value] }) => this.#functionIn(value));
    }
    return [];
  }

  /** A field counts as a method if its initialiser is a function. */
  #functionIn(value: Step): Body[] {
    if (value.op !== 'function') return [];
    const { kind, member } = value.detail;
    const body = kind === 'field' ? this.#file.bindings.bodyOf.get(member!.value!) : value.detail;
    return body ? [body] : [];
  }

  /** The methods that subclasses in this file put in its place. */
  #overrides(owner: Owner, key: string): Body[] {
    if (typeof owner === 'string') return [];
    return this.#methods.get(key)!.filter((body) => {
      const definition = body.member && body.kind === 'function' ? this.#definitionOf(body) : null;
      let made =
        definition && this.#parentOf({ cfg: definition.cfg, step: definition.step.inputs[0] });
      for (let hops = 0; made && hops < MAX_HOPS; made = this.#parentOf(made), hops++)
        if (made.step === owner.made.step) return true;
      return false;
    });
  }
}
