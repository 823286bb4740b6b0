import type { Range } from '../syntax/location.js';
import { messageOf, type Check, type CheckContext } from './check.js';
import { noConditionalCall, type ConditionalCallOptions } from './conditional-calls.js';
import { noDeadBranch, type DeadBranchOptions } from './dead-branches.js';
import { suppressionsIn } from './directives.js';
import { noInfiniteLoop, type InfiniteLoopOptions } from './infinite-loops.js';
import { objectOf, type Schema } from './options.js';
import { requirePairedCall, type PairedCallOptions } from './paired-calls.js';
import type { Reason } from './reasons.js';
import { noUnreachable } from './unreachable.js';
import { noUselessBranch } from './useless-branches.js';

export interface RuleOptions {
  'no-dead-branch': DeadBranchOptions;
  'no-unreachable': Record<string, never>;
  'no-infinite-loop': InfiniteLoopOptions;
  'no-useless-branch': Record<string, never>;
  'no-conditional-call': ConditionalCallOptions;
  'require-paired-call': PairedCallOptions;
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
};

export const RULE_NAMES = Object.keys(CHECKS) as RuleName[];

const RECOMMENDED: readonly RuleName[] = [
  'no-dead-branch',
  'no-unreachable',
  'no-infinite-loop',
  'no-useless-branch',
];

export const PRESETS = {
  recommended: RECOMMENDED,
  react: [...RECOMMENDED, 'no-conditional-call'],
  strict: RULE_NAMES,
} as const satisfies Record<string, readonly RuleName[]>;

export type Preset = keyof typeof PRESETS;

export function schemaOf(name: RuleName): Schema {
  return objectOf(CHECKS[name].options);
}

export interface Finding extends Range {
  readonly rule: RuleName;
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
    const choice = choices[rule] ?? (PRESETS[preset] as readonly RuleName[]).includes(rule);
    return choice ? [{ rule, check: CHECKS[rule], options: choice === true ? {} : choice }] : [];
  });
  return context
    .run(requests)
    .flatMap((reports, index) => {
      const { rule, check } = requests[index];
      return reports.map((report): Finding => {
        const { messageId, range, dead, reasons } = report;
        return { rule, messageId, message: messageOf(check, report), ...range, dead, reasons };
      });
    })
    .filter((finding) => !isSuppressed(finding.rule, finding))
    .sort((a, b) => a.start - b.start);
}
