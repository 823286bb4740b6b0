// The options of the checks, as JSON Schema. ESLint validates them itself; the other hosts do it
// here.
export type Schema = { readonly description?: string } & (
  | { readonly type: 'boolean' }
  | { readonly type: 'string'; readonly enum?: readonly string[]; readonly format?: 'regex' }
  | { readonly type: 'array'; readonly items: Schema }
  | {
      readonly type: 'object';
      readonly properties: Readonly<Record<string, Schema>>;
      readonly required?: readonly string[];
      readonly additionalProperties: false;
    }
);

export function objectOf(
  properties: Readonly<Record<string, Schema>>,
  required?: readonly string[],
): Schema {
  return { type: 'object', properties, additionalProperties: false, ...(required && { required }) };
}

export function namesOption(description: string): Schema {
  return { type: 'array', items: { type: 'string' }, description };
}

export function kindOption(description: string): Schema {
  return { type: 'string', enum: ['classical', 'weak'], description };
}

export const FLAGS_OPTION = namesOption(
  'Variables, properties and functions that count as unknown, whatever they are set to.',
);

/** The options of every rule in the `bugs` preset. */
export interface BugOptions {
  /** Leaves alone what is harmless or written on purpose, and generated files. Default: false. */
  readonly onlyBugs?: boolean;
  /**
   * Trusts a property to keep its value between two reads with no effect between them. Default:
   * false.
   */
  readonly trustProperties?: boolean;
  /**
   * Trusts a bound, and what is compared with it by size, to be an ordinary number. Default: false.
   */
  readonly trustBounds?: boolean;
  /** Trusts the project index to say which function a call runs. Default: false. */
  readonly trustProject?: boolean;
}

export const BUG_OPTIONS = {
  onlyBugs: {
    type: 'boolean',
    description: 'Leave alone what is harmless or written on purpose, and generated files.',
  },
  trustProperties: {
    type: 'boolean',
    description:
      'Trust a property to keep its value between two reads with no effect between them.',
  },
  trustBounds: {
    type: 'boolean',
    description: 'Trust a bound, and what is compared with it by size, to be an ordinary number.',
  },
  trustProject: {
    type: 'boolean',
    description: 'Trust the project index to say which function a call runs.',
  },
} as const;

export const SETTINGS_PROPERTIES = {
  neverReturns: namesOption('Calls that never return.'),
  flags: FLAGS_OPTION,
};

/** What is wrong with the value, or null. `path` names it. */
export function problemWith(value: unknown, schema: Schema, path: string): string | null {
  const mismatch = (expected: string): string =>
    `${path} must be ${expected}; got ${JSON.stringify(value) ?? 'undefined'}`;
  switch (schema.type) {
    case 'boolean':
      return typeof value === 'boolean' ? null : mismatch('true or false');
    case 'string':
      if (typeof value !== 'string') return mismatch('a string');
      if (schema.enum && !schema.enum.includes(value))
        return mismatch(schema.enum.map((choice) => `"${choice}"`).join(' or '));
      return schema.format === 'regex' && !isRegExpSource(value)
        ? mismatch('a regular expression')
        : null;
    case 'array':
      if (!Array.isArray(value)) return mismatch('a list');
      return (
        value
          .map((item, index) => problemWith(item, schema.items, `${path}[${index}]`))
          .find(Boolean) ?? null
      );
    case 'object': {
      if (typeof value !== 'object' || value === null || Array.isArray(value))
        return mismatch('an object');
      const { properties, required = [] } = schema;
      const given = Object.entries(value).filter(([, item]) => item !== undefined);
      const unknown = given.find(([key]) => !Object.hasOwn(properties, key));
      if (unknown)
        return `${path} has no "${unknown[0]}"; it takes ${Object.keys(properties).join(', ') || 'nothing'}`;
      const missing = required.find((key) => !(key in value));
      return missing
        ? `${path} needs "${missing}"`
        : (given
            .map(([key, item]) => problemWith(item, properties[key], `${path}.${key}`))
            .find(Boolean) ?? null);
    }
  }
}

function isRegExpSource(source: string): boolean {
  try {
    return new RegExp(source) instanceof RegExp;
  } catch {
    return false;
  }
}
