// `analyze` and its result: the one door to the graphs, findings and slices of a single file.
import { Flow } from '../cfg/flow.js';
import { LoweredFile } from '../cfg/lowered-file.js';
import { select, type Position } from '../cfg/selection.js';
import { deadBranchesIn, type DeadBranch } from '../checks/branches/dead-branches.js';
import { findingsOf, type Finding, type FullFinding } from '../checks/catalogue.js';
import { CheckContext, type Settings } from '../checks/framework/check.js';
import { guardsOfAll, nodesRunning, type Guard } from '../checks/paths/guards.js';
import { cached } from '../collections/maps.js';
import type { DependenceKind } from '../graph/control-dependence.js';
import { outlineOf } from '../project/outline/build.js';
import { linksWithin } from '../project/project-index.js';
import type { SliceSettings } from '../slice/graph/choose-graph.js';
import type { Slice } from '../slice/print/result.js';
import type { DirectDependence } from '../slice/search/dependences.js';
import { Slicer, type Criteria } from '../slice/slicer.js';
import type { Body } from '../syntax/binding/scope.js';
import { ChariotError } from '../syntax/source/errors.js';
import { withinLimits, type Notice } from '../syntax/source/limits.js';
import {
  sourceFileOf,
  type Input,
  type SourceFile,
  type SourceOptions,
} from '../syntax/source/source-file.js';
import type { AstNode, Node } from '../syntax/tree/ast.js';
import type { Links } from '../values/surroundings/facts.js';
import {
  CHOP_OPTIONS,
  DEAD_BRANCH_OPTIONS,
  findingSchemaFor,
  GUARD_OPTIONS,
  SLICE_OPTIONS,
  validate,
  type ChopOptions,
  type DeadBranchOptions,
  type FindingOptions,
  type GuardOptions,
  type SliceOptions,
} from './options.js';

/** It is called only if a rule looks at other files. With null, the file is a project by itself. */
type LinkFinder = () => Links | null;

export class Analysis {
  /** @internal */
  readonly file: LoweredFile;
  readonly #contexts = new Map<string, CheckContext>();
  #functions: Flow[] | undefined;
  #slicer: Slicer | undefined;

  /** @internal */
  constructor(source: SourceFile) {
    this.file = new LoweredFile(source);
  }

  /**
   * The top level first, then every function, field initialiser and static block, in source order.
   */
  get functions(): readonly Flow[] {
    return (this.#functions ??= this.file.bodies.map((body) => new Flow(this.file, body)));
  }

  /** Where `findings` or `deadBranches`, so far, ran out of budget and reported less. */
  get notices(): Notice[] {
    return this.file.notices;
  }

  /** The conditions, within its function, that decide whether the code runs. Nearest first. */
  guards(where: Position | AstNode, options: GuardOptions = {}): Guard[] {
    validate(options, GUARD_OPTIONS, this.file.source.filename);
    return this.#guarded(() =>
      guardsOfAll(this.file.source, this.#select(where), options.kind ?? 'classical'),
    );
  }

  /**
   * Whether a path leads to the code from the start of its function. Unreachable code has no
   * guards.
   */
  isReachable(where: Position | AstNode): boolean {
    return this.#select(where).some(({ flow, ast }) => nodesRunning(flow, ast).length > 0);
  }

  /** The tests whose outcome is fixed, in source order. */
  deadBranches(options: DeadBranchOptions = {}): DeadBranch[] {
    validate(options, DEAD_BRANCH_OPTIONS, this.file.source.filename);
    return this.#guarded(() => deadBranchesIn(this.contextFor(options), { ...options, flags: [] }));
  }

  /** What the lint rules report, in source order. */
  findings(options: FindingOptions = {}): Finding[] {
    return this.fullFindings(options).map(({ finding }) => finding);
  }

  /** @internal */
  fullFindings(options: FindingOptions, findLinks?: LinkFinder): FullFinding[] {
    validate(options, findingSchemaFor(options ?? undefined), this.file.source.filename);
    return this.#guarded(() => findingsOf(this.contextFor(options, findLinks), options));
  }

  /**
   * The code that the criteria depend on, as a program that runs; or, going forward, the code that
   * depends on them.
   */
  slice(criteria: Criteria, options: SliceOptions = {}): Slice {
    validate(options, SLICE_OPTIONS, this.file.source.filename);
    return this.#slicing((slicer) =>
      slicer[options.direction ?? 'backward'](criteria, this.#settings(options)),
    );
  }

  /** The code through which `from` affects `to`. */
  chop(from: Criteria, to: Criteria, options: ChopOptions = {}): Slice {
    validate(options, CHOP_OPTIONS, this.file.source.filename);
    return this.#slicing((slicer) => slicer.chop(from, to, this.#settings(options)));
  }

  /** @internal */
  dependencesIn(body: Body, kind: DependenceKind): DirectDependence[] {
    return this.#slicing((slicer) => slicer.dependencesIn(body, this.#settings({ kind })));
  }

  /** @internal */
  contextFor({ neverReturns = [], flags = [] }: Settings, findLinks?: LinkFinder): CheckContext {
    const links = (): Links => findLinks?.() ?? linksWithin(outlineOf(this.file));
    const make = (): CheckContext =>
      new CheckContext(this.file, { neverReturns, flags }, { links });
    // Other files may change while this one does not.
    return findLinks ? make() : cached(this.#contexts, JSON.stringify([neverReturns, flags]), make);
  }

  #settings(options: ChopOptions): SliceSettings {
    const { kind = 'classical', keepLines = false, pure = [], pureReads = false } = options;
    const { modular = false, scope = modular ? 'function' : 'file' } = options;
    if (modular && scope === 'file')
      throw new ChariotError(
        'input',
        'a modular slice is of one function, so its scope cannot be "file"',
        { filename: this.file.source.filename },
      );
    return { scope, modular, kind, keepLines, pure, pureReads };
  }

  #guarded<Result>(work: () => Result): Result {
    return withinLimits(this.file.source.filename, this.file.source.program, work);
  }

  #slicing<Result>(work: (slicer: Slicer) => Result): Result {
    return this.#guarded(() => work((this.#slicer ??= new Slicer(this.file))));
  }

  #select(where: Position | AstNode): { flow: Flow; ast: Node }[] {
    return select(this.file, where).map(({ body, ast }) => ({
      flow: this.functions[this.file.bodies.indexOf(body)],
      ast,
    }));
  }
}

export type AnalyzeOptions = SourceOptions;

/** Parses the input if it is text. All else is computed when it is first asked for, and kept. */
export function analyze(input: Input, options: AnalyzeOptions = {}): Analysis {
  return new Analysis(withinLimits(options?.filename, null, () => sourceFileOf(input, options)));
}
