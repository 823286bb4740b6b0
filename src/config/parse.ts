// From the text of a chariot.config.json to a config, or to an error that names the place.
import { PRESETS, type RuleName } from '../checks/catalogue.js';
import { namesOption, SETTINGS_PROPERTIES, type Schema } from '../checks/framework/options.js';
import { ChariotError } from '../syntax/source/errors.js';
import { Lines } from '../syntax/tree/location.js';
import { CONFIG_VERSION, type Config, type RuleSetting } from './config.js';
import { parseJson, type Fail, type JsonNode } from './json.js';
import { ruleNamed, ruleSettingOf } from './rules.js';
import { unknownName } from './spelling.js';
import { validateNode } from './validate.js';

/** The keys other than `version` and `rules`, which take more than these schemas can say. */
export const PLAIN_KEYS: Readonly<Record<string, Schema>> = {
  $schema: { type: 'string', description: 'Where an editor finds this schema.' },
  preset: { type: 'string', enum: Object.keys(PRESETS), description: 'The rules to start from.' },
  ignores: namesOption("Globs of files to skip, from this file's folder. `!` takes files back."),
  ...SETTINGS_PROPERTIES,
  pure: namesOption('For slices: functions whose calls have no side effects.'),
};
const KEYS = [...Object.keys(PLAIN_KEYS), 'rules', 'version'];

/** Throws a ChariotError for the first mistake. */
export function parseConfig(text: string, filename: string): Config {
  const json = text.replace(/^\ufeff/, '');
  const fail: Fail = (offset, cause) => {
    const { line, column } = new Lines(json).range(offset, offset);
    throw new ChariotError('input', cause, { filename, line, column });
  };
  const root = parseJson(json, fail);
  requireObject(root, 'the config', fail);
  // The version comes first, since a newer format may have keys that this one lacks.
  const version = root.children.find(({ key }) => key === 'version');
  if (version) checkVersion(version, fail);

  const config: Record<string, unknown> = {};
  for (const child of root.children) {
    const { key, keyStart, value } = child;
    if (!KEYS.includes(key)) fail(keyStart, unknownName('key', key, KEYS));
    if (key === 'rules') config.rules = rulesOf(child, fail);
    else if (key !== 'version') {
      validateNode(child, PLAIN_KEYS[key], key, fail);
      if (key === 'ignores') refuseEmptyGlobs(child, fail);
      if (key !== '$schema') config[key] = value;
    }
  }
  return config;
}

function requireObject({ value, start }: JsonNode, name: string, fail: Fail): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    fail(start, `${name} must be an object; got ${JSON.stringify(value)}`);
}

function checkVersion({ value, start }: JsonNode, fail: Fail): void {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 1)
    fail(start, `version must be a whole number from 1; got ${JSON.stringify(value)}`);
  if (value > CONFIG_VERSION)
    fail(
      start,
      `this config was made for a newer chariot: it has version ${value}, and this one reads ` +
        `version ${CONFIG_VERSION}; update chariot-flow`,
    );
}

function refuseEmptyGlobs({ children }: JsonNode, fail: Fail): void {
  const empty = children.find(({ value }) => value === '' || value === '!');
  if (empty) fail(empty.start, `ignores[${empty.key}] is an empty glob`);
}

function rulesOf(node: JsonNode, fail: Fail): Config['rules'] {
  requireObject(node, 'rules', fail);
  const rules: Partial<Record<RuleName, RuleSetting>> = {};
  for (const child of node.children) {
    const rule = ruleNamed(child.key, (cause) => fail(child.keyStart, cause));
    if (rules[rule]) fail(child.keyStart, `"${rule}" is given twice`);
    rules[rule] = ruleSettingOf(rule, child, fail);
  }
  return rules;
}
