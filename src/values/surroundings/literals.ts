// Arrays and objects that are written as literals and that nothing can change, because every use of
// them is in sight and only reads.
import type { IntactBuiltins } from '../../builtins/intact.js';
import { leavesReceiverAlone, receiverIndexInCallback } from '../../builtins/table.js';
import type { Cfg } from '../../cfg/cfg.js';
import { soleWriteOf, type Located } from '../../cfg/definitions.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { append, cached } from '../../collections/maps.js';
import type { Binding } from '../../syntax/binding/scope.js';
import type { FunctionNode } from '../../syntax/tree/ast.js';

const ITERATION = ['Array.prototype.values', 'Iterator.prototype.next'];

/** What a read of a literal gives: the value of a step, a length, or undefined. */
export type Projection = Located | number | undefined;

export class Literals {
  readonly #file: LoweredFile;
  readonly #builtins: IntactBuiltins;
  #changeable: Set<Binding> | undefined;
  readonly #usersByCfg = new Map<Cfg, Map<Step, Step[]>>();

  constructor(file: LoweredFile, builtins: IntactBuiltins) {
    this.#file = file;
    this.#builtins = builtins;
  }

  /** For a `get`, or a `next` of a pattern. Null where it is no read of an unchanging literal. */
  project(cfg: Cfg, step: Step): { literal: Step; gives: Projection } | null {
    const isItem = step.op === 'next' && step.inputs[0].ast.type === 'ArrayPattern';
    if (!isItem && (step.op !== 'get' || step.detail === null)) return null;
    const source = this.literalBehind(cfg, isItem ? step.inputs[0].inputs[0] : step.inputs[0]);
    if (!source) return null;
    const { cfg: home, step: literal } = source;
    const key = isItem
      ? String(this.#usersIn(cfg).get(step.inputs[0])!.indexOf(step))
      : (step.detail as string);
    if (literal.op === 'array') {
      if (key === 'length') return { literal, gives: literal.inputs.length };
      if (!/^(0|[1-9]\d*)$/.test(key)) return null;
      const element = literal.inputs.at(Number(key));
      const isInherited = !element || element.ast === literal.ast;
      if (
        isInherited &&
        !['Array', 'Object'].every((type) => this.#builtins.has(`${type}.prototype.${key}`))
      )
        return null;
      return { literal, gives: element && { cfg: home, step: element } };
    }
    const member = isItem
      ? undefined
      : this.#membersOf(source).findLast(({ detail }) => detail.name === key);
    if (member) return { literal, gives: { cfg: home, step: member.inputs[1] } };
    return isItem || key in Object.prototype || !this.#builtins.has(`Object.prototype.${key}`)
      ? null
      : { literal, gives: undefined };
  }

  /**
   * The unchanging literal that a step gives. Through a `var`, the step may also give undefined.
   */
  literalBehind(cfg: Cfg, step: Step): Located | null {
    let source: Located = { cfg, step };
    if (step.op === 'read') {
      const binding = step.detail;
      const write =
        binding.holdsOneValue && !binding.exposure && !binding.isExported
          ? soleWriteOf(this.#file, binding)
          : null;
      if (!write) return null;
      source = { cfg: write.cfg, step: write.step.inputs[0] };
      if (!isLiteral(source.step) || (this.#changeable ??= this.#findChangeable()).has(binding))
        return null;
    }
    const { step: literal } = source;
    if (!isLiteral(literal)) return null;
    const isArray = literal.op === 'array';
    const users = this.#usersIn(source.cfg).get(literal) ?? [];
    const isPlain = (user: Step): boolean => {
      if (user.op === 'define' && user.inputs[0] === literal)
        return (
          user.detail.kind === 'value' &&
          user.inputs.length === 2 &&
          user.detail.name !== '__proto__'
        );
      return (
        (user.op === 'write' && step.op === 'read' && user.detail === step.detail) ||
        this.#onlyReads(user, literal, isArray)
      );
    };
    if (
      isArray &&
      (literal.inputs.some(({ op }) => op === 'drain') ||
        !ITERATION.every((name) => this.#builtins.has(name)))
    )
      return null;
    return users.every(isPlain) ? source : null;
  }

  #membersOf({ cfg, step }: Located): StepOf<'define'>[] {
    return (this.#usersIn(cfg).get(step) ?? []).filter((user) => user.op === 'define');
  }

  /** The users of each literal and of each pattern's iterator, in order. */
  #usersIn(cfg: Cfg): Map<Step, Step[]> {
    return cached(this.#usersByCfg, cfg, () => {
      const users = new Map<Step, Step[]>();
      for (const step of cfg.steps)
        for (const input of step.inputs)
          if (isLiteral(input) || input.op === 'iterate') append(users, input, step);
      return users;
    });
  }

  #findChangeable(): Set<Binding> {
    const changeable = new Set<Binding>();
    const literalOf = new Map<Binding, Step>();
    const cfgs = this.#file.bodies.map((body) => this.#file.cfgOf(body));
    for (const { steps } of cfgs)
      for (const step of steps)
        if (step.op === 'write' && isLiteral(step.inputs[0]))
          literalOf.set(step.detail, step.inputs[0]);
    for (const { steps } of cfgs) {
      for (const step of steps) {
        for (const input of step.inputs) {
          const literal = input.op === 'read' && literalOf.get(input.detail);
          if (literal && !this.#onlyReads(step, input, literal.op === 'array'))
            changeable.add(input.detail);
        }
      }
    }
    return changeable;
  }

  #onlyReads(user: Step, value: Step, isArray: boolean): boolean {
    const position = user.inputs.lastIndexOf(value);
    switch (user.op) {
      case 'get':
        return position === 0;
      case 'branch':
      case 'require-object':
        return true;
      case 'unary':
        return user.detail === '!' || user.detail === 'typeof';
      case 'binary':
        return (
          user.detail === '===' ||
          user.detail === '!==' ||
          (user.detail === 'in' && user.inputs[0] !== value)
        );
      case 'iterate':
        return isArray || user.detail === 'keys';
      case 'copy':
        return user.inputs[0] !== value;
      case 'invoke': {
        const [method, , callback] = user.inputs;
        if (
          !isArray ||
          position !== 1 ||
          method.op !== 'get' ||
          !this.#builtins.has(`Array.prototype.${method.detail}`)
        )
          return false;
        const name = `Array.prototype.${method.detail}`;
        const handedAt = receiverIndexInCallback(name);
        return (
          leavesReceiverAlone(name) &&
          (handedAt === null || (callback?.op === 'function' && seesAtMost(callback, handedAt)))
        );
      }
      default:
        return false;
    }
  }
}

function isLiteral({ op, ast }: Step): boolean {
  return (
    (op === 'array' && ast.type === 'ArrayExpression') ||
    (op === 'object' && ast.type === 'ObjectExpression')
  );
}

function seesAtMost({ detail: body }: StepOf<'function'>, count: number): boolean {
  const { params } = body.ast as FunctionNode;
  return (
    body.isArrow && params.length <= count && params.every(({ type }) => type !== 'RestElement')
  );
}
