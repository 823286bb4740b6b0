// The list of the rules and their presets, and the findings of one file under a choice of them.
import type { SourceFile } from '../syntax/source/source-file.js';
import type { Range } from '../syntax/tree/location.js';
import { noDeadBranch, type DeadBranchOptions } from './branches/dead-branches.js';
import { noFixedComparison } from './branches/fixed-comparisons.js';
import { noUnreachable } from './branches/unreachable.js';
import { noUselessBranch } from './branches/useless-branches.js';
import { noConditionalCall, type ConditionalCallOptions } from './calls/conditional-calls.js';
import { requirePairedCall, type PairedCallOptions } from './calls/paired-calls.js';
import { noDoubleFinish } from './finishing/double-finishes.js';
import { noMissingFinish } from './finishing/missing-finishes.js';
import {
  messageOf,
  needsIndex,
  type Category,
  type Check,
  type CheckContext,
  type TextEdit,
} from './framework/check.js';
import { settingsIn, suppressionsIn, type CommentSettings } from './framework/directives.js';
import type { PathOptions } from './framework/linked.js';
import { objectOf, type BugOptions, type Schema } from './framework/options.js';
import type { Reason } from './framework/reasons.js';
import type { RuleSeverity } from './framework/severity.js';
import { noInfiniteLoop, type InfiniteLoopOptions } from './loops/infinite-loops.js';
import { noSingleRoundLoop } from './loops/single-round-loops.js';
import { noFailingAccess } from './nulls/failing-accesses.js';
import { noLateNullCheck } from './nulls/late-null-checks.js';
import { noUncheckedResult } from './nulls/unchecked-result.js';
import { noUncoveredRead } from './nulls/uncovered-read.js';
import { noDroppedPromise } from './promises/dropped-promise.js';
import { noPromiseAsValue } from './promises/promise-as-value.js';

export interface RuleOptions {
  'no-dead-branch': DeadBranchOptions;
  'no-unreachable': BugOptions;
  'no-infinite-loop': InfiniteLoopOptions;
  'no-useless-branch': BugOptions;
  'no-conditional-call': ConditionalCallOptions;
  'require-paired-call': PairedCallOptions;
  'no-fixed-comparison': BugOptions;
  'no-failing-access': BugOptions;
  'no-late-null-check': BugOptions;
  'no-single-round-loop': BugOptions;
  'no-promise-as-value': PathOptions;
  'no-dropped-promise': PathOptions;
  'no-unchecked-result': PathOptions;
  'no-uncovered-read': PathOptions;
  'no-double-finish': BugOptions;
  'no-missing-finish': BugOptions;
}

export type RuleName = keyof RuleOptions;

/**
 * The rules to run: each `true`, `false`, a severity, or its options, which may have a `severity`
 * too.
 */
export type RuleChoices = {
  readonly [Name in RuleName]?:
    boolean | RuleSeverity | (RuleOptions[Name] & { readonly severity?: RuleSeverity });
};

export const CHECKS: { readonly [Name in RuleName]: Check<RuleOptions[Name]> } = {
  'no-dead-branch': noDeadBranch,
  'no-unreachable': noUnreachable,
  'no-infinite-loop': noInfiniteLoop,
  'no-useless-branch': noUselessBranch,
  'no-conditional-call': noConditionalCall,
  'require-paired-call': requirePairedCall,
  'no-fixed-comparison': noFixedComparison,
  'no-failing-access': noFailingAccess,
  'no-late-null-check': noLateNullCheck,
  'no-single-round-loop': noSingleRoundLoop,
  'no-promise-as-value': noPromiseAsValue,
  'no-dropped-promise': noDroppedPromise,
  'no-unchecked-result': noUncheckedResult,
  'no-uncovered-read': noUncoveredRead,
  'no-double-finish': noDoubleFinish,
  'no-missing-finish': noMissingFinish,
};

export const RULE_NAMES = Object.keys(CHECKS) as RuleName[];

export type Preset = 'bugs' | 'recommended' | 'react' | 'strict';

const RECOMMENDED = {
  'no-dead-branch': {},
  'no-unreachable': {},
  'no-infinite-loop': {},
  'no-useless-branch': {},
};
const TRUSTING = { onlyBugs: true, trustProperties: true, trustBounds: true };
const BUGS: BugOptions = { ...TRUSTING, trustProject: true };
const PATHS: PathOptions = { ...TRUSTING, trustNames: true };

/** The rules of each preset, with their options. */
export const PRESETS: Readonly<Record<Preset, Partial<RuleOptions>>> = {
  bugs: {
    'no-dead-branch': BUGS,
    'no-unreachable': BUGS,
    'no-infinite-loop': { ...BUGS, allowDeliberate: true },
    'no-useless-branch': BUGS,
    'no-fixed-comparison': BUGS,
    'no-failing-access': BUGS,
    'no-late-null-check': BUGS,
    'no-single-round-loop': BUGS,
    'no-promise-as-value': PATHS,
    'no-dropped-promise': PATHS,
    'no-unchecked-result': PATHS,
    'no-uncovered-read': PATHS,
    'no-double-finish': BUGS,
    'no-missing-finish': BUGS,
  },
  recommended: RECOMMENDED,
  react: { ...RECOMMENDED, 'no-conditional-call': {} },
  strict: { ...RECOMMENDED, 'no-conditional-call': {}, 'require-paired-call': {} },
};

export function schemaOf(name: RuleName): Schema {
  return objectOf(CHECKS[name].options);
}

const SCHEMAS = new Map(RULE_NAMES.map((name) => [name, schemaOf(name)]));

export function commentSettingsOf(file: SourceFile): CommentSettings {
  return settingsIn(file, SCHEMAS);
}

export interface Finding extends Range {
  readonly rule: RuleName;
  /** 'warning' where the rule is set to 'warn'. */
  readonly severity: 'error' | 'warning';
  /** Whether code never runs, a check is merely redundant, or an operation must fail. */
  readonly category: Category;
  readonly messageId: string;
  /** What is wrong and why. */
  readonly message: string;
  /** The code that cannot run as a result. */
  readonly dead: Range | null;
  readonly reasons: readonly Reason[];
}

/** A choice's options add to those of the preset. */
function settingOf(
  choice: RuleChoices[RuleName],
  inPreset: object | undefined,
): { severity: RuleSeverity; options: object } {
  if (typeof choice === 'object') {
    const { severity = 'error', ...options } = choice;
    return { severity, options: { ...inPreset, ...options } };
  }
  const severity = typeof choice === 'string' ? choice : (choice ?? inPreset) ? 'error' : 'off';
  return { severity, options: { ...inPreset } };
}

/** Whether a rule that is on looks at other files. A file's own `eslint` comments are not asked. */
export function usesIndex({ preset = 'recommended', rules = {} }: Choices): boolean {
  return RULE_NAMES.some((rule) => {
    const { severity, options } = settingOf(rules[rule], PRESETS[preset][rule]);
    return severity !== 'off' && needsIndex({ check: CHECKS[rule], options });
  });
}

interface Choices {
  readonly preset?: Preset;
  readonly rules?: RuleChoices;
}

/** A finding, with the edit that its rule may suggest. */
export interface FullFinding {
  readonly finding: Finding;
  readonly suggest: () => { title: string; edits: readonly TextEdit[] } | null;
}

/** In source order. The file's `eslint` comments have the last word on each rule. */
export function findingsOf(
  context: CheckContext,
  { preset = 'recommended', rules: choices = {} }: Choices,
): FullFinding[] {
  const isSuppressed = suppressionsIn(context.file.source);
  const { byRule } = commentSettingsOf(context.file.source);
  const requests = RULE_NAMES.flatMap((rule) => {
    const configured = settingOf(choices[rule], PRESETS[preset][rule]);
    const { severity, options = configured.options } = byRule.get(rule) ?? configured;
    return severity === 'off' ? [] : [{ rule, severity, check: CHECKS[rule], options }];
  });
  return context
    .run(requests)
    .flatMap((reports, index) => {
      const { rule, severity, check } = requests[index];
      return reports.map((report): FullFinding => {
        const { category, messageId, range, dead, reasons } = report;
        const finding: Finding = {
          rule,
          severity: severity === 'warn' ? 'warning' : 'error',
          category,
          messageId,
          message: messageOf(check, report),
          ...range,
          dead,
          reasons,
        };
        const suggest: FullFinding['suggest'] = () => {
          const edits = report.suggest?.();
          return edits
            ? { title: messageOf(check, { messageId: 'suggestion', data: report.data }), edits }
            : null;
        };
        return { finding, suggest };
      });
    })
    .filter(({ finding }) => !isSuppressed(finding.rule, finding))
    .sort((a, b) => a.finding.start - b.finding.start);
}
