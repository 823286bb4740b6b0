// Checks parsed JSON against a schema. It needs the places from json.ts to point at a mistake.
import { problemWith, type Schema } from '../checks/framework/options.js';
import type { Fail, JsonNode } from './json.js';
import { unknownName } from './spelling.js';

/** Fails at the innermost key or value that breaks the schema. `path` names the node. */
export function validateNode(node: JsonNode, schema: Schema, path: string, fail: Fail): void {
  const isList = Array.isArray(node.value);
  for (const child of node.children) {
    if (schema.type === 'array' && isList)
      validateNode(child, schema.items, `${path}[${child.key}]`, fail);
    else if (schema.type === 'object' && !isList) {
      const known = Object.keys(schema.properties);
      if (!known.includes(child.key))
        fail(child.keyStart, `${path}: ${unknownName('option', child.key, known)}`);
      validateNode(child, schema.properties[child.key], `${path}.${child.key}`, fail);
    }
  }
  const problem = problemWith(node.value, schema, path);
  if (problem) fail(node.start, problem);
}
