// What a chariot.config.json says, and how it becomes the options of an analysis.
import { RULE_NAMES, type Preset, type RuleChoices, type RuleName } from '../checks/catalogue.js';
import type { Settings } from '../checks/framework/check.js';
import type { RuleSeverity } from '../checks/framework/severity.js';

export const CONFIG_FILENAME = 'chariot.config.json';

/** The newest version of the format that this code reads. */
export const CONFIG_VERSION = 1;

export interface RuleSetting {
  /** Absent when only options are given, which turn the rule on. */
  readonly severity?: RuleSeverity;
  /** They add to the preset's. */
  readonly options?: object;
}

/** A key that is not given is absent, so that one config can be laid over another. */
export interface Config {
  readonly preset?: Preset;
  readonly rules?: Readonly<Partial<Record<RuleName, RuleSetting>>>;
  readonly ignores?: readonly string[];
  readonly flags?: readonly string[];
  readonly neverReturns?: readonly string[];
  readonly pure?: readonly string[];
}

/** Each key of `over` replaces that of `base`, except that rules are merged one by one. */
export function mergeConfigs(base: Config, over: Config): Config {
  const given = Object.entries(over).filter(([, value]) => value !== undefined);
  const rules = { ...base.rules };
  for (const name of RULE_NAMES) {
    const setting = over.rules?.[name];
    if (!setting) continue;
    const before = rules[name];
    rules[name] = {
      severity: setting.severity ?? (before?.severity === 'warn' ? 'warn' : 'error'),
      options: setting.options ?? before?.options,
    };
  }
  return { ...base, ...Object.fromEntries(given), rules };
}

/** For `analysis.findings()`, which then gives each finding its `severity`. */
export function findingOptionsOf(
  config: Config,
): Settings & { preset?: Preset; rules: RuleChoices } {
  const { preset, flags, neverReturns, rules = {} } = config;
  const choices = Object.entries(rules).map(
    ([name, { severity, options }]) => [name, { ...options, severity }] as const,
  );
  return { preset, flags, neverReturns, rules: Object.fromEntries(choices) };
}
