// This file finds the writes that a read of a local variable can see, since old and minified code
// uses one variable for many things. It follows only variables that no other function can assign.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step, StepOf } from '../../cfg/step.js';
import { cached } from '../../collections/maps.js';
import { FALSY, NULLISH, UNDEFINED } from '../../domain/value.js';
import { Digraph } from '../../graph/digraph.js';
import { Graph } from '../../graph/graph.js';
import { structureOf } from '../../graph/structure.js';
import { ReachingDefinitions, type Reaching } from '../../ssa/reaching.js';
import type { Binding } from '../../syntax/binding/scope.js';
import { ofPrimitives, without, type Refs } from '../model/refs.js';
import { guardsIn, type Guard } from './narrowing.js';

/** With more writes than this, listing them for each read would take quadratic time. */
const MAX_WRITES = 24;

const NO_GUARDS: readonly Guard[] = [];

export class Locals {
  readonly #reaching = new Map<Binding, ReachingDefinitions>();
  readonly #graphs = new Map<Graph, Graph>();
  readonly #guards = new Map<Cfg, Map<Binding, Guard[]>>();
  readonly #guardsOfReads = new Map<Step, readonly Guard[]>();
  readonly #sources = new Map<Step, readonly (Step | null)[]>();

  isFollowed(cfg: Cfg, binding: Binding): boolean {
    const { kind, owner, isWrittenByClosure, exposure, isVolatile, writeCount } = binding;
    if (
      owner !== cfg.body ||
      isWrittenByClosure ||
      exposure ||
      isVolatile ||
      kind === 'temporary' ||
      kind === 'import'
    )
      return false;
    return (kind === 'var' || writeCount > 1) && cfg.writesOf(binding).length <= MAX_WRITES;
  }

  /** The tests of the same value that every path to the read has passed. */
  guardsOf(cfg: Cfg, read: Step & StepOf<'read'>): readonly Guard[] {
    const { detail: binding } = read;
    const all = cached(this.#guards, cfg, () => guardsIn(cfg)).get(binding);
    if (!all || all.length > MAX_WRITES) return NO_GUARDS;
    return cached(this.#guardsOfReads, read, () => {
      const isFollowed = this.isFollowed(cfg, binding);
      if (!isFollowed && !binding.isConstant) return NO_GUARDS;
      const version = isFollowed ? this.#versionAt(cfg, read) : null;
      const { tree } = structureOf(this.#plainGraphOf(cfg)).predominance;
      return all.filter(
        ({ from, tested }) =>
          tree.has(read.node) &&
          tree.has(from) &&
          tree.isAncestor(from, read.node) &&
          (!isFollowed || this.#versionAt(cfg, tested) === version),
      );
    });
  }

  #versionAt(cfg: Cfg, read: Step & StepOf<'read'>): Reaching | undefined {
    const reaching = cached(
      this.#reaching,
      read.detail,
      () => new ReachingDefinitions(this.#plainGraphOf(cfg), cfg.writesOf(read.detail)),
    );
    return reaching.at(read.node, read.id);
  }

  /** No run takes a bypass. */
  #plainGraphOf({ graph }: Cfg): Graph {
    return cached(this.#graphs, graph, () => {
      const { from, to } = graph.digraph;
      const edges = graph.labels.flatMap((label, edge) =>
        label === 'bypass' || label === 'uncaught' ? [] : edge,
      );
      const digraph = new Digraph(
        graph.nodeCount,
        Int32Array.from(edges, (edge) => from[edge]),
        Int32Array.from(edges, (edge) => to[edge]),
      );
      return new Graph(
        digraph,
        edges.map((edge) => graph.labels[edge]),
        graph.start,
        graph.end,
      );
    });
  }

  /** Null stands for the start of the function. */
  sourcesOf(cfg: Cfg, read: Step & StepOf<'read'>): readonly (Step | null)[] {
    return cached(this.#sources, read, () => {
      const first = this.#versionAt(cfg, read);
      const reaching = this.#reaching.get(read.detail)!;
      const versions = new Set<Reaching>(first === undefined ? [] : [first]);
      for (const version of versions)
        if (typeof version === 'number')
          for (const operand of reaching.operandsOf(version)) versions.add(operand);
      return [...versions].filter((version) => typeof version !== 'number');
    });
  }
}

/**
 * In `a || b`, `a ?? b` and a default, the first value is stored as the result before it is tested.
 * It stays only if it passes.
 */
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
