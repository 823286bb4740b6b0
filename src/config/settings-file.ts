// The one parser of the JSON files that belong to other tools: package.json and tsconfig.json.
// What has only one meaning, such as a trailing comma, is read as it was meant.
import { ChariotError } from '../syntax/source/errors.js';
import { Lines } from '../syntax/tree/location.js';
import { parseLooseJson, type JsonNode } from './json.js';

export interface SettingsFile extends JsonNode {
  readonly value: Record<string, unknown>;
  readonly errorAt: (offset: number, cause: string) => ChariotError;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Throws a ChariotError unless the text holds an object. */
export function parseSettings(text: string, filename: string): SettingsFile {
  const errorAt = (offset: number, cause: string): ChariotError => {
    const { line, column } = new Lines(text).range(offset, offset);
    return new ChariotError('syntax', cause, { filename, line, column });
  };
  // TypeScript takes an empty config, but Node takes no empty package.json.
  if (filename.endsWith('package.json') && text.trim() === '')
    throw errorAt(0, 'the file is empty');
  const { value, start, children } = parseLooseJson(text, (offset, cause) => {
    throw errorAt(offset, `this is not JSON: ${cause}`);
  });
  if (!isRecord(value)) throw errorAt(start, 'expected an object, in { }');
  return { value, start, children, errorAt };
}
