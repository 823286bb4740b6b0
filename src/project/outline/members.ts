// Notes where a file stores its functions and objects: in literals and classes, by assignment, and
// by the usual ways to inherit. It also tells each method what its `this` is.
import type { Cfg } from '../../cfg/cfg.js';
import { firstArgumentOf, type Step, type StepOf } from '../../cfg/step.js';
import type { ClassNode } from '../../syntax/tree/ast.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { startOf } from '../../syntax/tree/location.js';
import { elementsOf, implementationsOf } from '../../syntax/typescript/class-elements.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import type { Draft } from './draft.js';
import { COMPUTED, COPIED, PARENT, UNKNOWN, type RefId } from './outline.js';
import { isModuleExports, type Sources } from './sources.js';

/** Vue calls the functions in these groups with the whole component as `this`. */
const VUE_GROUPS: ReadonlySet<unknown> = new Set(['methods', 'computed', 'watch']);

const COPIERS =
  /^(Object\.(assign|setPrototypeOf)|(_|lodash|\$|jQuery)\.(assign|extend|defaults))$/;
const OVERWRITERS = /\.(assign|extend)$/;

const MAX_PASSED_ON = 6;

export class MemberNotes {
  readonly #draft: Draft;
  readonly #sources: Sources;

  constructor(draft: Draft, sources: Sources) {
    this.#draft = draft;
    this.#sources = sources;
  }

  /** Outer functions must come first, so that a method's `this` is known by its turn. */
  note(cfg: Cfg, step: Step): void {
    const draft = this.#draft;
    const input = (index: number): RefId => this.#sources.of(cfg, step.inputs[index]);
    switch (step.op) {
      case 'class':
        return this.#class(cfg, step);
      case 'define':
        return this.#define(cfg, step);
      case 'set':
        return isModuleExports(step) ? undefined : this.#assign(cfg, step);
      case 'copy':
        return this.#spread(input(0), input(1));
      case 'export-default':
        return draft.store(draft.exportsRef, 'default', input(0));
      case 'call':
      case 'invoke':
        return this.#inherit(cfg, step);
      default:
    }
  }

  /** A spread can replace only what the literal has been given before it. */
  #spread(literal: RefId, source: RefId): void {
    const draft = this.#draft;
    const ref = draft.refs[literal];
    const members = ref.kind === 'thing' ? draft.things[ref.of].members : null;
    if (members && members.size > Number(members.has(PARENT))) draft.store(literal, COPIED, source);
    draft.store(literal, PARENT, source);
  }

  #class(cfg: Cfg, step: Step): void {
    const [draft, { types }] = [this.#draft, this.#sources];
    const made = this.#sources.of(cfg, step);
    const instance = draft.instanceOf(made);
    if (step.inputs.length > 0) {
      const parent = this.#sources.of(cfg, step.inputs[0]);
      draft.store(made, PARENT, parent);
      draft.store(instance, PARENT, draft.instanceOf(parent));
      if (!cfg.membersOf(step).some(({ detail }) => detail.kind === 'constructor'))
        this.#passOn(made, parent);
    }
    // Members that are only declared have no steps. An overload is no function of its own.
    const elements = elementsOf(step.ast as ClassNode);
    if (!elements.some(({ isErased }) => isErased)) return;
    const overloads = implementationsOf(elements);
    for (const { isErased, ast, name, kind, signature } of elements) {
      if (!isErased || name === null || overloads.has(ast)) continue;
      const value =
        kind === 'method'
          ? types.ofSignature(ast, name, signature!)
          : types.ofAnnotation(annotationOf(ast));
      draft.store(ast.static ? made : instance, name, value ?? UNKNOWN);
    }
  }

  /** A subclass with no constructor hands its arguments to its parent's. */
  #passOn(heir: RefId, callee: RefId): void {
    const draft = this.#draft;
    const args = Array.from({ length: MAX_PASSED_ON }, (_, index) =>
      draft.add({ kind: 'parameter', of: draft.thingAt(heir), index }),
    );
    draft.calls.push({
      at: 0,
      callee,
      manner: 'new',
      isChained: false,
      args,
      hasMore: false,
      uses: 0,
    });
  }

  #define(cfg: Cfg, { detail: member, inputs: [holder, value] }: StepOf<'define'>): void {
    const [draft, sources] = [this.#draft, this.#sources];
    const { kind, name, isStatic, ast } = member;
    const isField = kind === 'field';
    if (holder.op !== 'class' && isPrimitive(value)) return;
    const made = sources.of(cfg, holder);
    const owner = holder.op === 'class' && !isStatic ? draft.instanceOf(made) : made;
    if (value.op === 'function') sources.setSelf(value.detail, owner);
    if (value.op === 'object' && VUE_GROUPS.has(name))
      this.#joinComponent(cfg, owner, value, name!);
    if (name === null || kind === 'set') return;

    if (isField) draft.noteField(owner, name);
    const declared = isField
      ? (sources.types.ofAnnotation(annotationOf(ast)) ?? sources.types.ofDoc(startOf(ast), 'type'))
      : null;
    const given =
      value.op === 'function' && (isField || kind === 'get')
        ? draft.add({ kind: 'returned', of: sources.thingOf(value.detail) })
        : sources.of(cfg, value);
    if (kind !== 'constructor') draft.store(owner, name, declared ?? given);
    else if (value.op === 'function')
      draft.things[sources.thingOf(value.detail)].owner = draft.thingAt(made);
  }

  #joinComponent(cfg: Cfg, component: RefId, group: Step, name: string): void {
    if (name === 'methods') this.#draft.store(component, PARENT, this.#sources.of(cfg, group));
    this.#lendMethods(cfg, group, component);
  }

  /** The methods of a literal that is copied to another object run on that object. */
  #lendMethods(cfg: Cfg, literal: Step, self: RefId): void {
    for (const { inputs } of literal.op === 'object' ? cfg.membersOf(literal) : [])
      if (inputs[1].op === 'function') this.#sources.setSelf(inputs[1].detail, self);
  }

  #assign(cfg: Cfg, { detail: key, ast, inputs: [holder, value] }: StepOf<'set'>): void {
    const [draft, sources] = [this.#draft, this.#sources];
    const documented = holder.op === 'this' ? sources.types.ofDoc(startOf(ast), 'type') : null;
    if (documented === null && isPrimitive(value)) return;
    const owner = sources.of(cfg, holder);
    // A function with a capital is a constructor, wherever it is kept.
    if (value.op === 'function' && !/^[A-Z]/.test(key ?? '')) sources.setSelf(value.detail, owner);
    if (key === null) return draft.store(owner, COMPUTED, UNKNOWN);
    if (holder.op === 'this') draft.noteField(owner, key);
    if (key !== 'prototype') return draft.store(owner, key, documented ?? sources.of(cfg, value));
    draft.store(draft.instanceOf(owner), PARENT, sources.of(cfg, value));
    this.#lendMethods(cfg, value, draft.instanceOf(owner));
  }

  #inherit(cfg: Cfg, step: Step): void {
    const first = firstArgumentOf(step);
    if (step.inputs.length < first + 2) return;
    const [callee] = step.inputs;
    const name = dottedName(callee.ast) ?? '';
    const isOfClasses = (callee.op === 'get' ? callee.detail : name) === 'inherits';
    if (!isOfClasses && !COPIERS.test(name)) return;
    const refOf = (each: Step): RefId => {
      const ref = this.#sources.of(cfg, each);
      return isOfClasses ? this.#draft.instanceOf(ref) : ref;
    };
    const [heir, ...parents] = step.inputs.slice(first);
    for (const parent of parents) {
      this.#draft.store(refOf(heir), PARENT, refOf(parent));
      if (OVERWRITERS.test(name)) this.#draft.store(refOf(heir), COPIED, refOf(parent));
      this.#lendMethods(cfg, parent, refOf(heir));
    }
  }
}

const isPrimitive = ({ op }: Step): boolean =>
  op === 'constant' || op === 'unary' || op === 'binary' || op === 'concat';
