// The JSON schema of chariot.config.json, made from the rules.
// `npx vitest run test/cli/config.test.ts -u` writes it to schema/.
import { CHECKS, RULE_NAMES, schemaOf } from '../../src/checks/catalogue.js';
import { CONFIG_FILENAME, CONFIG_VERSION } from '../../src/config/config.js';
import { PLAIN_KEYS } from '../../src/config/parse.js';

const definition = (name) => ({ $ref: `#/definitions/${name}` });

function settingSchemaOf(name) {
  const [severity, options] = [definition('severity'), definition(`${name}-options`)];
  return {
    description: CHECKS[name].description,
    anyOf: [
      severity,
      options,
      { type: 'array', items: [severity, options], minItems: 1, maxItems: 2 },
    ],
  };
}

export function configSchema() {
  const names = RULE_NAMES.flatMap((name) =>
    [name, `chariot/${name}`].map((key) => [key, definition(name)]),
  );
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: CONFIG_FILENAME,
    type: 'object',
    properties: {
      version: { enum: [CONFIG_VERSION], description: 'The version of this format.' },
      ...PLAIN_KEYS,
      ignores: { ...PLAIN_KEYS.ignores, items: { type: 'string', not: { enum: ['', '!'] } } },
      rules: {
        type: 'object',
        description: 'Changes to the preset.',
        properties: Object.fromEntries(names),
        additionalProperties: false,
      },
    },
    additionalProperties: false,
    definitions: {
      severity: { enum: ['off', 'warn', 'error', 'on', 0, 1, 2, true, false] },
      ...Object.fromEntries(
        RULE_NAMES.flatMap((name) => [
          [name, settingSchemaOf(name)],
          [`${name}-options`, schemaOf(name)],
        ]),
      ),
    },
  };
}
