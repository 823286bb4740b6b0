// Says of each step of a file where its value comes from, as a ref. Refs are made when they are
// asked for, so a value that no call, store or result uses costs nothing.
import type { Cfg } from '../../cfg/cfg.js';
import { requiredBy, type Located } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import { firstArgumentOf, type Step, type StepOf } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import { thisBodyOf, type Binding, type Body } from '../../syntax/binding/scope.js';
import { dottedName, importArguments, keyName } from '../../syntax/tree/dialect.js';
import { startOf } from '../../syntax/tree/location.js';
import { annotationOf } from '../../syntax/typescript/declared-types.js';
import type { Draft } from './draft.js';
import { PARENT, PRIMITIVE, UNKNOWN, type CallId, type RefId, type ThingId } from './outline.js';
import { Types } from './types.js';

/** Longer chains of calls and copies are cut, which bounds the stack. */
const MAX_DEPTH = 200;

export class Sources {
  readonly types: Types;
  readonly #file: LoweredFile;
  readonly #draft: Draft;
  readonly #callIdOf: (step: Step) => CallId;
  readonly #ofStep = new Map<Step, RefId>();
  readonly #ofVariable = new Map<Binding, RefId>();
  readonly #things = new Map<Body, ThingId>();
  /** For each function, the objects that it is a method of. They are added as they are met. */
  readonly #selves = new Map<Body, RefId>();
  #writesByClosures: Map<Binding, Located[]> | undefined;
  #topLevel: Map<string, Binding> | undefined;
  #exported: RefId | undefined;
  #depth = 0;

  constructor(file: LoweredFile, draft: Draft, callIdOf: (step: Step) => CallId) {
    this.#file = file;
    this.#draft = draft;
    this.#callIdOf = callIdOf;
    this.types = new Types(file.source, draft, (name) => {
      this.#topLevel ??= new Map(file.bodies[0].bindings.map((each) => [each.name, each]));
      const binding = this.#topLevel.get(name);
      return binding ? this.ofVariable(binding) : null;
    });
  }

  thingOf(body: Body): ThingId {
    return cached(this.#things, body, () => this.#draft.newThing());
  }

  /** Must be called before the method's `this` is asked for. */
  setSelf(method: Body, self: RefId): void {
    this.#selves.set(method, self);
  }

  /** What `module.exports` may be, once the top level has run. */
  get exported(): RefId {
    if (this.#exported !== undefined) return this.#exported;
    const [file, first] = [this.#file, this.#draft.exportsRef];
    this.#exported = first;
    const [atTop, ...inFunctions] = file.bodies.map((body) => {
      const cfg = file.cfgOf(body);
      return cfg.steps
        .filter(replacesExports)
        .map((step) => this.of(cfg, step.inputs[step.op === 'set' ? 1 : 0]));
    });
    const values = [...(atTop.length > 0 ? atTop : [first]), ...inFunctions.flat()];
    return (this.#exported = this.#draft.any(values));
  }

  of(cfg: Cfg, step: Step): RefId {
    switch (step.op) {
      case 'constant':
      case 'unary':
      case 'binary':
      case 'concat':
      case 'regexp':
        return PRIMITIVE;
      case 'read':
        return this.ofVariable(step.detail);
      default:
    }
    let ref = this.#ofStep.get(step);
    if (ref !== undefined || this.#depth > MAX_DEPTH) return ref ?? UNKNOWN;
    this.#depth++;
    ref = this.#compute(cfg, step);
    this.#depth--;
    // On a cycle of variables the step may have got its ref meanwhile, and a thing must have only
    // one.
    if (!this.#ofStep.has(step)) this.#ofStep.set(step, ref);
    return this.#ofStep.get(step)!;
  }

  ofVariable(binding: Binding): RefId {
    const known = this.#ofVariable.get(binding);
    if (known !== undefined || this.#depth > MAX_DEPTH) return known ?? UNKNOWN;
    const writes = this.#writesOf(binding);
    // A variable with several writes may be among its own sources, so its ref is made first.
    const of: RefId[] = [];
    const isSingle = writes.length <= 1;
    this.#ofVariable.set(binding, isSingle ? UNKNOWN : this.#draft.add({ kind: 'any', of }));
    this.#depth++;
    for (const { cfg, step } of writes) of.push(this.#written(binding, cfg, step.inputs[0]));
    this.#depth--;
    if (isSingle) this.#ofVariable.set(binding, of[0] ?? UNKNOWN);
    return this.#ofVariable.get(binding)!;
  }

  /** A declared type counts where the value is not made on the spot. */
  #written({ declaration, kind }: Binding, cfg: Cfg, value: Step): RefId {
    const isOpen = /^(call|invoke|await|get|next|opaque)$/.test(value.op) && kind !== 'parameter';
    const declared =
      isOpen && declaration
        ? (this.types.ofAnnotation(annotationOf(declaration)) ??
          this.types.ofDoc(startOf(declaration), 'type'))
        : null;
    return declared ?? this.of(cfg, value);
  }

  #writesOf(binding: Binding): readonly Located[] {
    const file = this.#file;
    if (!binding.isWrittenByClosure) {
      const cfg = file.cfgOf(binding.owner);
      return cfg.writesOf(binding).map((step) => ({ cfg, step }));
    }
    if (!this.#writesByClosures) {
      this.#writesByClosures = new Map();
      for (const cfg of file.bodies.map((body) => file.cfgOf(body)))
        for (const step of cfg.steps)
          if (step.op === 'write' && step.detail.isWrittenByClosure)
            append(this.#writesByClosures, step.detail, { cfg, step });
    }
    return this.#writesByClosures.get(binding) ?? [];
  }

  #compute(cfg: Cfg, step: Step): RefId {
    const draft = this.#draft;
    const input = (index: number): RefId => this.of(cfg, step.inputs[index]);
    switch (step.op) {
      case 'function':
        return draft.refTo(this.thingOf(step.detail));
      case 'object':
      case 'class':
        return draft.refTo(draft.newThing());
      case 'finish-class':
        return input(0);
      case 'parameter':
        return this.#parameter(cfg.body, step);
      case 'this':
        return draft.selfOf(this.selfOf(cfg.body));
      case 'load':
        if (step.detail.name === 'exports') return this.exported;
        return step.detail.isDynamic ? UNKNOWN : draft.global(step.detail.name);
      case 'imported':
        return draft.import(step.inputs[0].detail as string, 'import', step.detail);
      case 'await':
        return draft.add({ kind: 'await', of: input(0) });
      case 'get':
        if (isModuleExports(step)) return this.exported;
        if (step.detail === null) return UNKNOWN;
        if (step.inputs[0].op !== 'super') return draft.get(input(0), step.detail);
        return draft.add({ kind: 'super', of: this.selfOf(cfg.body), key: step.detail });
      case 'call':
      case 'invoke':
      case 'new':
        return this.#result(cfg, step);
      case 'opaque':
        return this.#loaded(step);
      default:
        return UNKNOWN;
    }
  }

  selfOf(body: Body): RefId {
    const owner = thisBodyOf(body);
    if (!owner.parent) return UNKNOWN;
    // A function that is no method may be a constructor.
    return (
      this.#selves.get(owner) ?? this.#draft.instanceOf(this.#draft.refTo(this.thingOf(owner)))
    );
  }

  #parameter(body: Body, { ast, detail: index }: StepOf<'parameter'>): RefId {
    const target = ast.type === 'AssignmentPattern' ? ast.left : ast;
    const documented = (): RefId | null =>
      target.type === 'Identifier'
        ? this.types.ofDoc(startOf(body.site), 'param', target.name)
        : null;
    return (
      this.types.ofAnnotation(annotationOf(ast)) ??
      documented() ??
      this.#draft.add({ kind: 'parameter', of: this.thingOf(body), index })
    );
  }

  #result(cfg: Cfg, step: Step): RefId {
    const draft = this.#draft;
    const [callee, receiver] = step.inputs;
    const specifier = requiredBy(step);
    if (specifier !== null) return specifier ? draft.import(specifier, 'require', '*') : UNKNOWN;
    const first = step.inputs.at(firstArgumentOf(step));
    // Bound arguments would move the others, so such a function is not followed.
    if (step.op === 'invoke' && callee.detail === 'bind')
      return step.inputs.length > firstArgumentOf(step) + 1 ? UNKNOWN : this.of(cfg, receiver);
    const name = first && /^(get|read)$/.test(callee.op) ? dottedName(callee.ast) : null;
    if (name !== null && GIVES_ITS_ARGUMENT.test(name)) return this.of(cfg, first!);
    if (name !== 'Object.create') return draft.add({ kind: 'result', of: this.#callIdOf(step) });
    const made = draft.refTo(draft.newThing());
    draft.store(made, PARENT, this.of(cfg, first!));
    return made;
  }

  /** For `import('x')` and `import x = require('x')`. */
  #loaded({ ast, inputs: [name] }: Step): RefId {
    if (importArguments(ast) && typeof name?.detail === 'string' && name.op === 'constant')
      return this.#draft.import(name.detail, 'import', '*');
    if (ast.type !== 'TSImportEqualsDeclaration') return UNKNOWN;
    const { moduleReference } = ast;
    return moduleReference.type === 'TSExternalModuleReference'
      ? this.#draft.import(keyName(moduleReference.expression, true) ?? '', 'require', '*')
      : UNKNOWN;
  }
}

const GIVES_ITS_ARGUMENT = /^(Object\.(assign|freeze|seal)|defineComponent|Vue\.extend)$/;

function replacesExports(step: Step): boolean {
  return step.op === 'set'
    ? isModuleExports(step)
    : step.op === 'export-default' && step.ast.type === 'TSExportAssignment';
}

export function isModuleExports({ detail, inputs: [owner] }: Step): boolean {
  return detail === 'exports' && owner.op === 'load' && owner.detail.name === 'module';
}
