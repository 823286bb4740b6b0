// The ESLint plugin, `chariot-flow/eslint`: a rule for each check, and a config for each preset.
import type { ESLint, Linter, Rule } from 'eslint';
import { version } from './api/version.js';
import { PRESETS, RULE_NAMES, type Preset, type RuleName } from './checks/catalogue.js';
import { ruleFor } from './eslint/rule.js';

interface Plugin extends ESLint.Plugin {
  rules: Record<RuleName, Rule.RuleModule>;
  configs: Record<Preset, Linter.Config>;
}

const plugin: Plugin = {
  meta: { name: 'chariot', namespace: 'chariot', version },
  rules: Object.fromEntries(RULE_NAMES.map((name) => [name, ruleFor(name)])) as Plugin['rules'],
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

// `require` has to give the very object that the presets register, or ESLint sees two plugins of
// one name.
Object.defineProperty(plugin, 'default', { value: plugin });
export { plugin as 'module.exports' };
export const configs: Plugin['configs'] = plugin.configs;
export const rules: Plugin['rules'] = plugin.rules;
