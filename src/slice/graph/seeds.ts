// From a criterion to the vertices that stand for it.
import type { Cfg } from '../../cfg/cfg.js';
import type { LoweredFile } from '../../cfg/lowered-file.js';
import type { Part } from '../../cfg/part.js';
import { select, type Position, type Selected } from '../../cfg/selection.js';
import type { Step } from '../../cfg/step.js';
import { hasUnknown, type Refs } from '../../effects/model/refs.js';
import type { Binding, Body } from '../../syntax/binding/scope.js';
import { ChariotError } from '../../syntax/source/errors.js';
import type { AstNode, Node } from '../../syntax/tree/ast.js';
import { dottedName, isCall, literalValue, NOT_LITERAL } from '../../syntax/tree/dialect.js';
import { exportsOf, type Export } from '../../syntax/tree/exports.js';
import { contains } from '../../syntax/tree/location.js';
import { declaredNames, withoutExport } from '../../syntax/tree/patterns.js';
import type { FileGraph } from './file-graph.js';
import type { FunctionGraph } from './function-graph.js';
import { Vertex } from './vertex.js';

/** An export of the file, by the name that importers use. */
export interface ExportName {
  readonly export: string;
}

export type Criterion = Position | ExportName | AstNode;

export interface Target extends Selected {
  /** Whether its value is wanted as an importer would see it. */
  readonly isExport?: boolean;
}

export function targetsOf(file: LoweredFile, criteria: Criterion | readonly Criterion[]): Target[] {
  const list = Array.isArray(criteria) ? (criteria as Criterion[]) : [criteria as Criterion];
  if (list.length === 0)
    throw new ChariotError('criterion', 'the list of criteria is empty', {
      filename: file.source.filename,
    });
  return list.flatMap((criterion) => {
    if (typeof criterion === 'object' && criterion !== null && 'export' in criterion)
      return exportNamed(file, criterion.export);
    // `export { a }` does nothing itself, so it stands for what it exports.
    return select(file, criterion).flatMap((selected) => {
      const { ast } = selected;
      const isList = ast.type === 'ExportNamedDeclaration' && !ast.declaration && !ast.source;
      return isList
        ? exportsOf(file.source.program)
            .filter(({ statement }) => statement === ast)
            .map((each) => targetOf(file, each))
        : [selected];
    });
  });
}

function exportNamed(file: LoweredFile, name: string): Target[] {
  const exports = exportsOf(file.source.program);
  const found = exports.filter((each) => each.name === name);
  if (found.length === 0) {
    const names = [...new Set(exports.map((each) => each.name))];
    const known =
      names.length > 0
        ? `the file exports ${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : ''}`
        : 'the file has no exports';
    throw new ChariotError(
      'criterion',
      `nothing is exported as ${JSON.stringify(name)}; ${known}`,
      { filename: file.source.filename },
    );
  }
  return found.map((each) => targetOf(file, each));
}

function targetOf(file: LoweredFile, { statement, local }: Export): Target {
  const variable = local && file.bindings.bindingOf.get(local);
  return { body: file.bodies[0], ast: statement, isExport: true, ...(variable && { variable }) };
}

/** The steps that a target stands for, in the graph of its body. */
export function stepsOf({ steps }: Cfg, { body, ast, variable }: Target): Step[] {
  if (!variable)
    return steps.filter(
      (step) => step.ast !== body.site && contains(ast, step.ast) && isOwnPart(step.part, ast),
    );
  const here = steps.filter(
    (step) =>
      step.ast === ast && (step.op === 'read' || step.op === 'write' || step.op === 'statement'),
  );
  const writes = here.filter(({ op }) => op === 'write');
  return writes.length > 0 ? writes : here;
}

export interface Seeds {
  readonly vertices: Vertex[];
  /**
   * Statements that stand for a variable's value. If nothing else keeps one, the slice has just the
   * name in its place.
   */
  readonly probes: Map<Node, string[]>;
  /** The names in those statements that the criteria point at. */
  readonly mentions: Node[];
  /** Whether some of the criterion is in a function that nothing calls. */
  isUncalled: boolean;
}

export function seedsOf(
  file: FileGraph,
  targets: readonly Target[],
  direction: 'backward' | 'forward',
): Seeds {
  const seeds: Seeds = { vertices: [], probes: new Map(), mentions: [], isUncalled: false };
  for (const target of targets) {
    const first = seeds.vertices.length;
    new Seeding(file, seeds, direction === 'backward').add(target);
    if (direction === 'backward')
      gatherNeeds(file.ofBody(target.body), target, seeds.vertices, first);
  }
  return seeds;
}

/**
 * Puts the seeds from `first` on that have no part under one vertex for the criterion, so that
 * every chain of dependences ends there.
 */
function gatherNeeds(graph: FunctionGraph, target: Target, seeds: Vertex[], first: number): void {
  const needs = seeds.splice(first);
  const criterion = new Vertex('structure', () => needs.filter(({ part }) => !part));
  criterion.routine = graph.routine;
  criterion.part = stepsOf(graph.routine.cfg, target).at(-1)?.part ?? null;
  seeds.push(criterion);
  for (const need of needs) if (need.part) seeds.push(need);
}

class Seeding {
  readonly #file: FileGraph;
  readonly #seeds: Seeds;
  readonly #isBackward: boolean;

  constructor(file: FileGraph, seeds: Seeds, isBackward: boolean) {
    this.#file = file;
    this.#seeds = seeds;
    this.#isBackward = isBackward;
  }

  add(target: Target): void {
    const { body, ast, variable, isExport } = target;
    const graph = this.#enter(body);
    if (isExport) this.#need(this.#file.outside.behaviours);
    if (variable && isExport) return this.#addExportedVariable(graph, variable);
    const own = stepsOf(graph.routine.cfg, target);
    if (variable) return own.forEach((step) => this.#addVariable(graph, variable, step));
    // Arguments of inner calls are kept only if they matter to the values that the criterion itself
    // shows.
    for (const step of own)
      if (!this.#isBackward || step.op === 'function' || valueDepth(step.part, ast) <= 1)
        this.#addStep(graph, step);
    if (!this.#isBackward) return;
    const used = new Set(own.flatMap(({ inputs }) => inputs));
    for (const step of own)
      if (!used.has(step) && valueDepth(step.part, ast) <= 1) this.#addContents(graph, step);
    for (const name of declaredNames(withoutExport(ast))) {
      const binding = graph.routine.file.bindings.bindingOf.get(name);
      if (binding) this.#need(this.#file.declared(binding));
    }
  }

  #enter(body: Body): FunctionGraph {
    const graph = this.#file.ofBody(body);
    this.#seeds.isUncalled ||= !graph.routine.isReached;
    this.#need(graph.runs);
    return graph;
  }

  /** Only a backward slice needs these. */
  #need(...vertices: Vertex[]): void {
    if (this.#isBackward) for (const vertex of vertices) this.#seeds.vertices.push(vertex);
  }

  /** A function written in the criterion is part of it, whole. */
  #addStep(graph: FunctionGraph, step: Step): void {
    if (graph.pruning?.erases(step)) return;
    this.#seeds.vertices.push(graph.value(step), graph.part(step.part));
    const isHoisted =
      step.op === 'statement' && withoutExport(step.ast).type === 'FunctionDeclaration';
    if (!isHoisted && step.ast !== graph.routine.body.site) this.#need(graph.control.of(step.node));
    if (step.op !== 'function' || step.detail === graph.routine.body) return;
    const inner = this.#enter(step.detail);
    for (const innerStep of inner.routine.cfg.steps) this.#addStep(inner, innerStep);
  }

  #addVariable(graph: FunctionGraph, binding: Binding, step: Step): void {
    const { vertices, probes } = this.#seeds;
    if (step.op === 'write' || !this.#isBackward) {
      vertices.push(
        ...(step.op === 'statement' ? graph.memory.variableAt(binding, step) : [graph.value(step)]),
      );
      return this.#addContents(graph, step);
    }
    let statement = step.part;
    while (statement.kind !== 'statement' && statement.parent) statement = statement.parent;
    this.#addContents(
      graph,
      step,
      this.#file.heap.variable(this.#file.heap.targetOf(binding)).refs,
    );
    // In a function's head there is no statement to put a name in place of.
    if (!statement.parent || isLoneArgumentOfLog(step, statement.ast))
      return this.#need(graph.value(step), graph.control.of(step.node));
    this.#need(
      graph.part(statement.parent),
      graph.control.of(step.node),
      this.#file.declared(binding),
      ...graph.memory.variableAt(binding, step),
    );
    if (step.op === 'read') this.#seeds.mentions.push(step.ast);
    probes.set(statement.ast, [...new Set([...(probes.get(statement.ast) ?? []), binding.name])]);
  }

  #addExportedVariable(graph: FunctionGraph, binding: Binding): void {
    const file = this.#file;
    for (const write of graph.routine.cfg.writesOf(binding))
      this.#seeds.vertices.push(graph.value(write));
    this.#need(file.declared(binding), file.places.everyWrite(file.heap.variable(binding)));
    const { refs } = file.heap.variable(binding);
    // An exported object has escaped, so any effect may have changed it. An exported function needs
    // only what its own demands ask for.
    if (hasUnknown(refs) || refs.objects.some(({ kind }) => kind !== 'function'))
      this.#need(file.outside.everything);
  }

  /** The value of an object is all that can be reached from it. */
  #addContents(
    graph: FunctionGraph,
    step: Step,
    refs: Refs = this.#refsShownBy(graph, step),
  ): void {
    if (!this.#isBackward || !graph.routine.isReached) return;
    const { places, isEscaped } = this.#file.heap.contentsOf(refs);
    for (const place of places) {
      this.#need(...graph.memory.placeAt(place, step, 'any', true));
      if (this.#file.memory.of(place).isSingle) this.#need(this.#file.places.everyWrite(place));
    }
    if (isEscaped) this.#need(...graph.memory.outsideAt(step, true));
  }

  #refsShownBy({ routine }: FunctionGraph, step: Step): Refs {
    const isCarrier =
      step.op === 'write' ||
      step.op === 'return' ||
      step.op === 'throw' ||
      step.op === 'export-default';
    return this.#file.heap.valuesOf(
      step.op === 'set' ? step.inputs[1] : isCarrier ? (step.inputs[0] ?? step) : step,
      routine,
    );
  }
}

/** Whether a part is in the criterion itself, and not in a statement nested there. */
function isOwnPart(part: Part, criterion: Node): boolean {
  for (
    let each: Part | null = part;
    each && each.ast !== criterion && contains(criterion, each.ast);
    each = each.parent
  ) {
    // Without its semicolon, a statement has the range of the expression that it holds.
    if (each.ast.type === 'ExpressionStatement' && contains(each.ast, criterion)) return true;
    if (each.kind === 'statement' || each.kind === 'case' || each.kind === 'catch')
      return each.kind === 'statement' && withoutExport(each.ast) === criterion;
  }
  return true;
}

function valueDepth({ kind, ast, parent }: Part, criterion: Node): number {
  return parent && ast !== criterion && contains(criterion, ast)
    ? Number(kind === 'value') + valueDepth(parent, criterion)
    : 0;
}

/** `console.log('total', total)` shows nothing but the variable, so it may as well stay. */
function isLoneArgumentOfLog({ ast }: Step, statement: Node): boolean {
  if (statement.type !== 'ExpressionStatement' || !isCall(statement.expression)) return false;
  const { callee, arguments: args } = statement.expression;
  return (
    (dottedName(callee)?.startsWith('console.') ?? false) &&
    args.every((argument) => argument === ast || literalValue(argument) !== NOT_LITERAL)
  );
}
