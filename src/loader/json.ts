// Parses JSON files, and turns one into code so that it can be analysed like any other module.
import { ChariotError } from '../syntax/source/errors.js';
import { Lines } from '../syntax/tree/location.js';

/** A longer file is a table of data, whose analysis would cost more than it could save. */
const MAX_ANALYSED_LENGTH = 50_000;

const withoutMark = (text: string): string => text.replace(/^\ufeff/, ' ');

export function parseJson(text: string, filename: string): unknown {
  try {
    return JSON.parse(withoutMark(text));
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = /at position (\d+)/.exec(message)?.[1];
    const place = offset ? new Lines(text).range(Number(offset), Number(offset)) : {};
    const cause = message.replace(/( in JSON)? at position \d+.*|, (\.{3})?".*/s, '');
    throw new ChariotError('syntax', `this is not JSON: ${cause}`, { filename, ...place });
  }
}

/** A CommonJS program that exports the value of a JSON file, or an unknown value in its place. */
export function programOfJson(text: string, filename: string): string {
  const value = parseJson(text, filename);
  // In an object literal, this key would set the prototype.
  const isLiteral =
    text.length <= MAX_ANALYSED_LENGTH && !JSON.stringify(value).includes('"__proto__":');
  return `module.exports = ${isLiteral ? withoutMark(text) : 'JSON.parse("")'}`;
}
