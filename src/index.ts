import { Analysis } from './analysis.js';
import { withinLimits } from './syntax/limits.js';
import { sourceFileOf, type Input, type SourceOptions } from './syntax/source-file.js';

export type { Analysis } from './analysis.js';
export type { Flow } from './cfg/flow.js';
export type { Position } from './cfg/selection.js';
export type { EdgeLabel } from './cfg/step.js';
export type { Finding, Preset, RuleChoices, RuleName, RuleOptions } from './checks/catalogue.js';
export type { Category } from './checks/check.js';
export type { DeadBranch, FixedOutcome } from './checks/dead-branches.js';
export type { Guard } from './checks/guards.js';
export type { Reason } from './checks/reasons.js';
export type { DependenceKind } from './graph/control-dependence.js';
export type {
  ChopOptions,
  DeadBranchOptions,
  FindingOptions,
  GuardOptions,
  SliceOptions,
} from './options.js';
export type { Link } from './slice/chain.js';
export type { Criterion, ExportName } from './slice/seeds.js';
export type { SliceInput } from './slice/inputs.js';
export type { Slice, SourceMap } from './slice/result.js';
export type { Criteria } from './slice/slicer.js';
export type { AstNode } from './syntax/ast.js';
export { ChariotError, type ErrorCode } from './syntax/errors.js';
export type { Notice } from './syntax/limits.js';
export type { Range } from './syntax/location.js';
export type { SourceType } from './syntax/parse.js';
export type { Input } from './syntax/source-file.js';

export type AnalyzeOptions = SourceOptions;

/** Parses the input if it is text. All else is computed when it is first asked for, and kept. */
export function analyze(input: Input, options: AnalyzeOptions = {}): Analysis {
  return new Analysis(withinLimits(options?.filename, null, () => sourceFileOf(input, options)));
}
