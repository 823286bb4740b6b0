// The forms that a rule's setting may take, in a config and after --rule.
import { RULE_NAMES, schemaOf, type RuleName } from '../checks/catalogue.js';
import { severityNamed, type RuleSeverity } from '../checks/framework/severity.js';
import type { RuleSetting } from './config.js';
import type { Fail, JsonNode } from './json.js';
import { unknownName } from './spelling.js';
import { validateNode } from './validate.js';

const SEVERITIES = '"off", "warn", "error", "on", 0, 1, 2, true or false';

/** The rule of this name, with or without `chariot/`. */
export function ruleNamed(text: string, refuse: (cause: string) => never): RuleName {
  const name = text.replace(/^chariot\//, '');
  return RULE_NAMES.find((rule) => rule === name) ?? refuse(unknownName('rule', name, RULE_NAMES));
}

export function ruleSettingOf(rule: RuleName, node: JsonNode, fail: Fail): RuleSetting {
  const refuse = ({ start, value }: JsonNode, expected: string): never =>
    fail(start, `${rule} must be ${expected}; got ${JSON.stringify(value)}`);
  const optionsOf = (options: JsonNode): object => {
    validateNode(options, schemaOf(rule), rule, fail);
    return options.value as object;
  };
  if (typeof node.value !== 'object' || node.value === null)
    return { severity: severityOf(node) ?? refuse(node, `${SEVERITIES}, or options`) };
  if (!Array.isArray(node.value)) return { options: optionsOf(node) };
  const { children } = node;
  if (children.length < 1 || children.length > 2) refuse(node, '[severity] or [severity, options]');
  const severity = severityOf(children[0]) ?? refuse(children[0], SEVERITIES);
  return children.length > 1 ? { severity, options: optionsOf(children[1]) } : { severity };
}

function severityOf({ value }: JsonNode): RuleSeverity | undefined {
  if (value === true || value === 'on') return 'error';
  return value === false ? 'off' : severityNamed(value);
}
