import type { ESLint, Linter, Rule } from 'eslint';
import noDeadBranch from '../rules/no-dead-branch.js';
import { version } from './version.js';

const rules = { 'no-dead-branch': noDeadBranch };

interface Plugin extends ESLint.Plugin {
  rules: Record<keyof typeof rules, Rule.RuleModule>;
  configs: Record<'recommended', Linter.Config>;
}

const plugin = { meta: { name: 'chariot-flow', namespace: 'chariot', version }, rules, configs: {} } as Plugin;

plugin.configs.recommended = { name: 'chariot/recommended', plugins: { chariot: plugin }, rules: { 'chariot/no-dead-branch': 'error' } };

export default plugin;
