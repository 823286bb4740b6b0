import type { Range } from '../syntax/location.js';
import { messageOf, type Category, type Check, type CheckContext } from './check.js';
import { noConditionalCall, type ConditionalCallOptions } from './conditional-calls.js';
import { noDeadBranch, type DeadBranchOptions } from './dead-branches.js';
import { suppressionsIn } from './directives.js';
import { noFixedComparison } from './fixed-comparisons.js';
import { noFailingAccess } from './failing-accesses.js';
import { noLateNullCheck } from './late-null-checks.js';
import { noInfiniteLoop, type InfiniteLoopOptions } from './infinite-loops.js';
import { objectOf, type BugOptions, type Schema } from './options.js';
import { requirePairedCall, type PairedCallOptions } from './paired-calls.js';
import type { Reason } from './reasons.js';
import { noUnreachable } from './unreachable.js';
import { noUselessBranch } from './useless-branches.js';
import { noSingleRoundLoop } from './single-round-loops.js';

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
}

export type RuleName = keyof RuleOptions;

/** The rules to run: each `true`, `false`, or its options. */
export type RuleChoices = { readonly [Name in RuleName]?: boolean | RuleOptions[Name] };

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
};

export const RULE_NAMES = Object.keys(CHECKS) as RuleName[];

export type Preset = 'bugs' | 'recommended' | 'react' | 'strict';

const RECOMMENDED = {
  'no-dead-branch': {},
  'no-unreachable': {},
  'no-infinite-loop': {},
  'no-useless-branch': {},
};
const BUGS: BugOptions = { onlyBugs: true, trustProperties: true, trustBounds: true };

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
  },
  recommended: RECOMMENDED,
  react: { ...RECOMMENDED, 'no-conditional-call': {} },
  strict: { ...RECOMMENDED, 'no-conditional-call': {}, 'require-paired-call': {} },
};

export function schemaOf(name: RuleName): Schema {
  return objectOf(CHECKS[name].options);
}

export interface Finding extends Range {
  readonly rule: RuleName;
  /** Whether code never runs, a check is merely redundant, or an operation must fail. */
  readonly category: Category;
  readonly messageId: string;
  /** What is wrong and why. */
  readonly message: string;
  /** The code that cannot run as a result. */
  readonly dead: Range | null;
  readonly reasons: readonly Reason[];
}

/** In source order, less those that an `eslint-disable` comment turns off. */
export function findingsOf(context: CheckContext, preset: Preset, choices: RuleChoices): Finding[] {
  const isSuppressed = suppressionsIn(context.file.source);
  const requests = RULE_NAMES.flatMap((rule) => {
    const inPreset = PRESETS[preset][rule];
    const choice = choices[rule] ?? inPreset;
    return choice
      ? [{ rule, check: CHECKS[rule], options: { ...inPreset, ...(choice !== true && choice) } }]
      : [];
  });
  return context
    .run(requests)
    .flatMap((reports, index) => {
      const { rule, check } = requests[index];
      return reports.map((report): Finding => {
        const { category, messageId, range, dead, reasons } = report;
        return {
          rule,
          category,
          messageId,
          message: messageOf(check, report),
          ...range,
          dead,
          reasons,
        };
      });
    })
    .filter((finding) => !isSuppressed(finding.rule, finding))
    .sort((a, b) => a.start - b.start);
}
