// The words of the findings about finishing: what is done with a duty, and on which path.
import type { Cfg } from '../../cfg/cfg.js';
import type { Step } from '../../cfg/step.js';
import type { EdgeId } from '../../graph/ids.js';
import type { Body } from '../../syntax/binding/scope.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { FunctionNode } from '../../syntax/tree/ast.js';
import { lineOf, rangeOf, type Range } from '../../syntax/tree/location.js';
import { quote } from '../framework/describe.js';
import { clausesOf, reason, type Reason } from '../framework/reasons.js';
import { outcomesDeciding, reasonsOfOutcomes } from '../paths/explain.js';
import type { Paths } from '../paths/paths.js';
import type { Path } from '../paths/search.js';
import { isLogging, type Duty } from './duties.js';
import { closureOf, type Use } from './uses.js';

export function sourceOf(cfg: Cfg, edge: EdgeId): Step {
  return cfg.lastStep(cfg.graph.digraph.from[edge])!;
}

/** A reader would not believe in a path on which a mere read, or logging, throws. */
export function isUnlikelyException(cfg: Cfg, edge: EdgeId): boolean {
  if (!cfg.isException(edge)) return false;
  const step = sourceOf(cfg, edge);
  return !/^(call|invoke|new|await)$/.test(step.op) || isLogging(step);
}

/** What on the path has a say in whether these steps run, in source order. */
export function reasonsOfPath(
  file: SourceFile,
  paths: Paths,
  path: Path,
  steps: readonly Step[],
): Reason[] {
  const { cfg } = paths;
  const exceptions = path.legs
    .flat()
    .filter((edge) => cfg.isException(edge))
    .map((edge) => sourceOf(cfg, edge).ast)
    .map((ast) =>
      reason('call', ast, `${quote(file, ast, 'a call')} throws on line ${lineOf(ast)}`),
    );
  return [...exceptions, ...reasonsOfOutcomes(file, outcomesDeciding(paths, path, steps))].sort(
    (a, b) => a.start - b.start,
  );
}

/** What a call does with the closure or the parameter that it is given. */
export function fateOf(file: SourceFile, { step: { inputs }, argument }: Use): string {
  return argument === inputs[0] ? 'run' : `handed to ${quote(file, inputs[0].ast, 'a function')}`;
}

/** Such as "`done` is called". */
export function clauseOf(file: SourceFile, duty: Duty, use: Use): string {
  const name = `\`${use.binding.name}\``;
  if (closureOf(use)) return `a function that uses ${name} is ${fateOf(file, use)}`;
  if (use.role === 'hands on') return `${name} is ${fateOf(file, use)}`;
  const callee = quote(file, use.step.inputs[0].ast, 'a function');
  if (duty.kind === 'response' && use.binding === duty.bindings[0])
    return `the response is sent by ${callee}`;
  return use.argument ? `${name} is called by ${callee}` : `${name} is called`;
}

/** A function up to its opening brace. It stands for a path that runs off the end. */
export function headOf({ ast, site }: Body): Range {
  const { start, line, column } = rangeOf((ast as FunctionNode).body);
  return { ...rangeOf(site), end: start + 1, endLine: line, endColumn: column + 1 };
}

/** Ends a sentence. It is empty for a path with no test. */
export function whereClauseOf(reasons: readonly Reason[]): string {
  return reasons.length > 0 ? `, on the path where ${clausesOf(reasons)}` : '';
}
