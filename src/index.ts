// The package's main entry: `analyze`, and the types of its results.
export { analyze, type AnalyzeOptions } from './api/analysis.js';
export type { Analysis } from './api/analysis.js';
export type { Flow } from './cfg/flow.js';
export type { Position } from './cfg/selection.js';
export type { EdgeLabel } from './cfg/step.js';
export type { Finding, Preset, RuleChoices, RuleName, RuleOptions } from './checks/catalogue.js';
export type { Category } from './checks/framework/check.js';
export type { DeadBranch, FixedOutcome } from './checks/branches/dead-branches.js';
export type { Guard } from './checks/paths/guards.js';
export type { Reason } from './checks/framework/reasons.js';
export type { DependenceKind } from './graph/control-dependence.js';
export type {
  ChopOptions,
  DeadBranchOptions,
  FindingOptions,
  GuardOptions,
  SliceOptions,
} from './api/options.js';
export type { Link } from './slice/search/chain.js';
export type { Criterion, ExportName } from './slice/graph/seeds.js';
export type { SliceInput } from './slice/search/inputs.js';
export type { Slice, SourceMap } from './slice/print/result.js';
export type { Criteria } from './slice/slicer.js';
export type { AstNode } from './syntax/tree/ast.js';
export { ChariotError, type ErrorCode } from './syntax/source/errors.js';
export type { Notice } from './syntax/source/limits.js';
export type { Range } from './syntax/tree/location.js';
export type { SourceType } from './syntax/source/parse.js';
export type { Input } from './syntax/source/source-file.js';
