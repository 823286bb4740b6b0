// The severities of a rule, as ESLint names and numbers them.
/** How a rule is set, in ESLint's words. */
export type RuleSeverity = 'off' | 'warn' | 'error';

/** In the order of their numbers. */
export const RULE_SEVERITIES: readonly RuleSeverity[] = ['off', 'warn', 'error'];

/** The severity that a word or a number stands for in ESLint, if any. */
export function severityNamed(value: unknown): RuleSeverity | undefined {
  return RULE_SEVERITIES.find((name, number) => value === name || value === number);
}
