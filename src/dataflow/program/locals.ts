// The writes that a read of a local variable can see. Old and minified code uses one variable for many things.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import type { Binding } from '../../syntax/scope.js';
import { ofPrimitives, without, type Refs } from '../heap/refs.js';
import { ReachingDefinitions, type Reaching } from '../reaching.js';
import { FALSY, NULLISH, UNDEFINED } from '../values/value.js';

/** With more, listing them for each read would take quadratic time. */
const MAX_WRITES = 24;

export class Locals {
  readonly #reaching = new Map<Binding, ReachingDefinitions>();
  readonly #sources = new Map<Step, readonly (Step | null)[]>();

  isFollowed(cfg: Cfg, binding: Binding): boolean {
    const { kind, owner, isCaptured, isExported, exposure, isVolatile, writeCount } = binding;
    if (
      owner !== cfg.body ||
      isCaptured ||
      isExported ||
      exposure ||
      isVolatile ||
      kind === 'temporary' ||
      kind === 'import'
    )
      return false;
    return (kind === 'var' || writeCount > 1) && cfg.writesOf(binding).length <= MAX_WRITES;
  }

  /** Null stands for the start of the function. */
  sourcesOf(cfg: Cfg, read: Step & StepOf<'read'>): readonly (Step | null)[] {
    return cached(this.#sources, read, () => {
      const reaching = cached(
        this.#reaching,
        read.detail,
        () => new ReachingDefinitions(cfg.graph, cfg.writesOf(read.detail)),
      );
      const first = reaching.at(read.node, read.id);
      const versions = new Set<Reaching>(first === undefined ? [] : [first]);
      for (const version of versions)
        if (typeof version === 'number')
          for (const operand of reaching.operandsOf(version)) versions.add(operand);
      return [...versions].filter((version) => typeof version !== 'number');
    });
  }
}

/** In `a || b`, `a ?? b` and a default, the first value is stored as the result before it is tested. It stays only if it passes. */
export function survivorsOf({ steps }: Cfg, write: Step & StepOf<'write'>, values: Refs): Refs {
  const next = steps.at(write.id + 1);
  if (
    write.detail.kind !== 'temporary' ||
    next?.op !== 'branch' ||
    next.inputs[0] !== write.inputs[0]
  )
    return values;
  const { test, construct } = next.detail;
  if (test === 'undefined') return without(values, UNDEFINED);
  const operator =
    construct.type === 'LogicalExpression' || construct.type === 'AssignmentExpression'
      ? construct.operator.slice(0, 2)
      : null;
  if (operator === '??') return without(values, NULLISH);
  if (operator === '||') return without(values, FALSY);
  return operator === '&&' ? ofPrimitives(values.classes & FALSY) : values;
}
