// Words for values and source, as messages use them.
import {
  BIGINT,
  BOOLEAN,
  constantsOf,
  FALSY,
  FUNCTION,
  isOnly,
  NAN,
  NULL,
  NULLISH,
  NUMBER,
  OBJECT,
  REFERENCE,
  STRING,
  TEXT,
  TRUTHY,
  UNDEFINED,
  ZERO,
  type Value,
} from '../../domain/value.js';
import type { SourceFile } from '../../syntax/source/source-file.js';
import type { Node, Primitive } from '../../syntax/tree/ast.js';
import { dottedName } from '../../syntax/tree/dialect.js';
import { endOf, startOf } from '../../syntax/tree/location.js';

const MAX_QUOTE_LENGTH = 48;

export function shorten(text: string): string {
  const characters = [...text.slice(0, 8 * MAX_QUOTE_LENGTH).replace(/\s+/g, ' ')];
  return characters.length > MAX_QUOTE_LENGTH
    ? `${characters.slice(0, MAX_QUOTE_LENGTH - 1).join('')}…`
    : characters.join('');
}

/** The node's source in backticks, on one line; `fallback` where there is no source to quote. */
export function quote({ source }: SourceFile, node: Node, fallback = 'the test'): string {
  const text =
    (node.type === 'Identifier' ? node.name : source?.slice(startOf(node), endOf(node))) ||
    dottedName(node);
  return text ? `\`${shorten(text)}\`` : fallback;
}

export function listOf(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function describeConstant(constant: Primitive): string {
  if (typeof constant === 'string') return shorten(JSON.stringify(constant));
  return typeof constant === 'bigint' ? `${constant}n` : String(constant);
}

const TYPE_NAMES: readonly [number, string][] = [
  [FUNCTION, 'a function'],
  [OBJECT | FUNCTION, 'an object'],
  [TEXT, 'a non-empty string'],
  [STRING, 'a string'],
  [BIGINT, 'a BigInt'],
  [BOOLEAN, 'a boolean'],
  [TRUTHY, 'a truthy value'],
  [FALSY, 'a falsy value'],
  [~NULLISH, 'a non-nullish value'],
  [~REFERENCE, 'a primitive'],
  [~NULL, 'a value other than null'],
  [~UNDEFINED, 'a value other than undefined'],
  [~ZERO, 'a value other than 0'],
];

/** Null where there is nothing short to say. */
export function describeValue(value: Value): string | null {
  const constants = [...new Set(constantsOf(value)?.map(describeConstant))];
  if (constants.length > 0 && constants.length <= 4) return listOf(constants, 'or');
  if (!isOnly(value, NUMBER))
    return TYPE_NAMES.find(([classes]) => isOnly(value, classes))?.[1] ?? null;
  const { min, max } = value;
  const round = (bound: number): number =>
    Number.isInteger(bound) ? bound : Number(bound.toFixed(9));
  const bounds =
    min === -Infinity
      ? max === Infinity
        ? ''
        : ` of at most ${round(max)}`
      : max === Infinity
        ? ` of at least ${round(min)}`
        : ` from ${round(min)} to ${round(max)}`;
  return `a number${bounds}${bounds && value.classes & NAN ? ', or NaN' : ''}`;
}
