import type { ESLint, Linter, Rule } from 'eslint';
import noConditionalCall from '../rules/no-conditional-call.js';
import noDeadBranch from '../rules/no-dead-branch.js';
import noInfiniteLoop from '../rules/no-infinite-loop.js';
import noFixedComparison from '../rules/no-fixed-comparison.js';
import noFailingAccess from '../rules/no-failing-access.js';
import noLateNullCheck from '../rules/no-late-null-check.js';
import noSingleRoundLoop from '../rules/no-single-round-loop.js';
import noUnreachable from '../rules/no-unreachable.js';
import noUselessBranch from '../rules/no-useless-branch.js';
import requirePairedCall from '../rules/require-paired-call.js';
import { PRESETS, type Preset, type RuleName } from './checks/catalogue.js';
import { version } from './version.js';

interface Plugin extends ESLint.Plugin {
  rules: Record<RuleName, Rule.RuleModule>;
  configs: Record<Preset, Linter.Config>;
}

const plugin: Plugin = {
  meta: { name: 'chariot', namespace: 'chariot', version },
  rules: {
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
  },
  configs: { bugs: {}, recommended: {}, react: {}, strict: {} },
};

for (const [preset, choices] of Object.entries(PRESETS)) {
  const rules = Object.fromEntries(
    Object.entries(choices).map(([name, options]): [string, Linter.RuleEntry] => [
      `chariot/${name}`,
      Object.keys(options).length > 0 ? ['error', { ...options }] : 'error',
    ]),
  );
  plugin.configs[preset as Preset] = {
    name: `chariot/${preset}`,
    plugins: { chariot: plugin },
    rules,
  };
}

export default plugin;

// `require` has to give the very object that the presets register, or ESLint sees two plugins of one name.
Object.defineProperty(plugin, 'default', { value: plugin });
export { plugin as 'module.exports' };
export const configs: Plugin['configs'] = plugin.configs;
export const rules: Plugin['rules'] = plugin.rules;
