import { Flow } from './cfg/flow.js';
import { LoweredFile } from './cfg/lowered-file.js';
import { select, type Position } from './cfg/selection.js';
import { deadBranchesIn, type DeadBranch } from './checks/dead-branches.js';
import { guardsOf, nodesRunning, type Guard } from './checks/guards.js';
import { FileValues } from './dataflow/values/file-values.js';
import { DEPENDENCE_KINDS, type DependenceKind } from './graph/control-dependence.js';
import { Slicer, type Criteria, type Slice, type SliceSettings } from './slice/slicer.js';
import type { AstNode } from './syntax/ast.js';
import { ChariotError } from './syntax/errors.js';
import type { Body } from './syntax/scope.js';
import type { SourceFile } from './syntax/source-file.js';

export interface GuardOptions {
  /** Default: 'classical'. With 'weak', the loops that must end first count too. */
  readonly kind?: DependenceKind;
}

export interface ChopOptions {
  /** Default: 'classical'. A 'weak' slice also keeps every loop and recursion that could stop the criterion from being reached. */
  readonly kind?: DependenceKind;
  /** Leaves blank lines where code is cut, so that line numbers stay the same. */
  readonly keepLines?: boolean;
  /** Further functions whose calls have no side effects, by the name they are called with, such as 'path.join'. */
  readonly pure?: readonly string[];
  /** Trusts the getters, proxies and conversions of unknown objects to have no side effects. */
  readonly pureReads?: boolean;
}

export interface SliceOptions extends ChopOptions {
  /** Default: 'backward', for what the criterion depends on. 'forward' gives what depends on it. */
  readonly direction?: 'backward' | 'forward';
}

export class Analysis {
  /** @internal */
  readonly file: LoweredFile;
  /** @internal */
  readonly values: FileValues;
  #functions: Flow[] | undefined;
  #slicer: Slicer | undefined;
  #deadBranches: DeadBranch[] | undefined;

  /** @internal */
  constructor(source: SourceFile) {
    this.file = new LoweredFile(source);
    this.values = new FileValues(this.file);
  }

  /** The top level first, then every function, field initialiser and static block, in source order. */
  get functions(): readonly Flow[] {
    return (this.#functions ??= this.file.bodies.map((body) => new Flow(this.file, body)));
  }

  /** The conditions, within its function, that decide whether the code runs. Nearest first. */
  guards(where: Position | AstNode, options: GuardOptions = {}): Guard[] {
    const kind = this.#choice(options, 'kind', DEPENDENCE_KINDS);
    const guards = new Map<string, Guard>();
    for (const { body, ast } of select(this.file, where)) {
      for (const guard of guardsOf(this.file.source, this.#flowOf(body), ast, kind)) {
        const key = `${guard.condition.start} ${guard.condition.end} ${guard.outcome}`;
        if (!guards.has(key)) guards.set(key, guard);
      }
    }
    return [...guards.values()].sort((a, b) => a.depth - b.depth);
  }

  /** Whether a path leads to the code from the start of its function. Unreachable code has no guards. */
  isReachable(where: Position | AstNode): boolean {
    return select(this.file, where).some(({ body, ast }) => nodesRunning(this.#flowOf(body), ast).length > 0);
  }

  /** The tests whose outcome is fixed, in source order. */
  deadBranches(): DeadBranch[] {
    return [...(this.#deadBranches ??= deadBranchesIn(this))];
  }

  /** The code that the criteria depend on, as a program that runs; or, going forward, the code that depends on them. */
  slice(criteria: Criteria, options: SliceOptions = {}): Slice {
    const direction = this.#choice(options, 'direction', ['backward', 'forward']);
    return (this.#slicer ??= new Slicer(this.file))[direction](criteria, this.#settings(options));
  }

  /** The code through which `from` affects `to`. */
  chop(from: Criteria, to: Criteria, options: ChopOptions = {}): Slice {
    return (this.#slicer ??= new Slicer(this.file)).chop(from, to, this.#settings(options));
  }

  #settings(options: ChopOptions): SliceSettings {
    const kind = this.#choice(options, 'kind', DEPENDENCE_KINDS);
    const { pure = [] } = options;
    if (!Array.isArray(pure) || !pure.every((name) => typeof name === 'string')) {
      throw new ChariotError('input', 'pure must be a list of function names', { filename: this.file.source.filename });
    }
    return { kind, pure, keepLines: this.#choice(options, 'keepLines', [false, true]), pureReads: this.#choice(options, 'pureReads', [false, true]) };
  }

  #flowOf(body: Body): Flow {
    return this.functions[this.file.bodies.indexOf(body)];
  }

  /** The first choice is the default. */
  #choice<const Choice extends string | boolean>(options: object, key: string, choices: readonly Choice[]): Choice {
    const place = { filename: this.file.source.filename };
    if (typeof options !== 'object' || options === null) throw new ChariotError('input', 'options must be an object', place);
    const value = (options as Record<string, unknown>)[key] ?? choices[0];
    if (choices.includes(value as Choice)) return value as Choice;
    throw new ChariotError('input', `${key} must be ${choices.map((choice) => JSON.stringify(choice)).join(' or ')}; got ${JSON.stringify(value)}`, place);
  }
}
