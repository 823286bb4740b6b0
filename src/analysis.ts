import { Flow } from './cfg/flow.js';
import { LoweredFile } from './cfg/lowered-file.js';
import { select, type Position } from './cfg/selection.js';
import { findFixedTests, type DeadBranch, type FixedTest } from './checks/dead-branches.js';
import { guardsOf, nodesRunning, type Guard } from './checks/guards.js';
import { FileValues } from './dataflow/values/file-values.js';
import { DEPENDENCE_KINDS, type DependenceKind } from './graph/control-dependence.js';
import type { AstNode } from './syntax/ast.js';
import { ChariotError } from './syntax/errors.js';
import type { Body } from './syntax/scope.js';
import type { SourceFile } from './syntax/source-file.js';

export interface GuardOptions {
  /** Default: 'classical'. With 'weak', the loops that must end first count too. */
  readonly kind?: DependenceKind;
}

export class Analysis {
  /** @internal */
  readonly file: LoweredFile;
  readonly #values: FileValues;
  #functions: Flow[] | undefined;
  #fixedTests: FixedTest[] | undefined;

  /** @internal */
  constructor(source: SourceFile) {
    this.file = new LoweredFile(source);
    this.#values = new FileValues(this.file);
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
    return this.fixedTests.map(({ condition, always, dead, reasons, message }) => ({ condition, always, dead, reasons, message }));
  }

  /** @internal */
  get fixedTests(): readonly FixedTest[] {
    return (this.#fixedTests ??= findFixedTests(this.#values));
  }

  #flowOf(body: Body): Flow {
    return this.functions[this.file.bodies.indexOf(body)];
  }

  /** The first choice is the default. */
  #choice<Choice extends string>(options: object, key: string, choices: readonly Choice[]): Choice {
    const place = { filename: this.file.source.filename };
    if (typeof options !== 'object' || options === null) throw new ChariotError('input', 'options must be an object', place);
    const value = (options as Record<string, unknown>)[key] ?? choices[0];
    if (choices.includes(value as Choice)) return value as Choice;
    throw new ChariotError('input', `${key} must be ${choices.map((choice) => `"${choice}"`).join(' or ')}; got ${JSON.stringify(value)}`, place);
  }
}
