// These entries describe numbers, strings and the other primitives, with regular expressions,
// dates, errors and JSON. entry.ts explains the terms.
import {
  ALL,
  BIGINT,
  BOOLEAN,
  FUNCTION,
  NAN,
  NUMBER,
  OBJECT,
  ofRange,
  ORDERED,
  STRING,
  SYMBOL,
  UNDEFINED,
} from '../../domain/value.js';
import { ALWAYS, IF_PLAIN, IGNORE, PLAIN, testFor, type Builtin, type Entries } from './entry.js';

export const ERRORS = [
  'Error',
  'TypeError',
  'RangeError',
  'SyntaxError',
  'ReferenceError',
  'EvalError',
  'URIError',
];

/** The types that wrap a primitive, with the classes of that primitive. */
export const PRIMITIVE_TYPES: ReadonlyMap<string, number> = new Map([
  ['String', STRING],
  ['Number', NUMBER],
  ['Boolean', BOOLEAN],
  ['Symbol', SYMBOL],
  ['BigInt', BIGINT],
]);

const TO_NUMBER: Builtin = { returns: NUMBER, safe: IF_PLAIN };
const TO_TEXT: Builtin = { self: 'convert', returns: STRING, safe: IF_PLAIN };
const FOR_LOCALE: Builtin = { self: 'convert', args: ['primitive'], returns: STRING };

const ownValue = (returns: number): Builtin => ({
  self: 'convert',
  args: IGNORE,
  returns,
  safe: ALWAYS,
});
const ofDate = (parts: string): string =>
  ['FullYear', 'Month', 'Date', 'Hours', 'Minutes', 'Seconds', 'Milliseconds']
    .map((part) => `${parts}${part} ${parts}UTC${part}`)
    .join(' ');

export const PRIMITIVES: Entries = {
  '': [
    ['parseInt parseFloat Number', TO_NUMBER],
    ['isNaN isFinite', { returns: BOOLEAN, safe: IF_PLAIN }],
    ['String', { returns: STRING, safe: IF_PLAIN }],
    ['escape unescape', { returns: STRING, safe: IF_PLAIN }],
    ['Boolean', { args: IGNORE, returns: BOOLEAN, safe: ALWAYS }],
    ['Symbol', { returns: SYMBOL, safe: IF_PLAIN, varies: true }],
    ['BigInt', { returns: BIGINT }],
    ['encodeURI encodeURIComponent decodeURI decodeURIComponent', { returns: STRING }],
    ['RegExp', { args: ['primitive'], returns: 'instance', invoked: 'either' }],
    [
      'Date',
      { returns: 'instance', safe: IF_PLAIN, invoked: 'new', varies: true, reads: 'time zone' },
    ],
    [
      ERRORS.join(' '),
      { args: ['convert', 'primitive'], returns: 'instance', safe: IF_PLAIN, invoked: 'either' },
    ],
  ],
  Math: [
    [
      'acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround',
      TO_NUMBER,
    ],
    [
      'hypot imul log log10 log1p log2 max min pow round sign sin sinh sqrt tan tanh trunc',
      TO_NUMBER,
    ],
    ['abs', { ...TO_NUMBER, range: ofRange(0, Infinity, false, NAN) }],
    [
      'random',
      {
        args: IGNORE,
        returns: NUMBER,
        safe: ALWAYS,
        varies: true,
        range: ofRange(0, 1 - Number.EPSILON / 2, false),
      },
    ],
  ],
  JSON: [
    ['parse', { args: ['convert', 'primitive'], returns: 'json' }],
    [
      'stringify',
      { args: ['serialize', 'primitive'], returns: STRING | UNDEFINED, safe: IF_PLAIN },
    ],
  ],
  Number: [
    ['isFinite isInteger isSafeInteger', testFor({ classes: ORDERED, isExact: false })],
    ['isNaN', testFor({ classes: NAN, isExact: true })],
    ['parseInt parseFloat', TO_NUMBER],
  ],
  'Number.prototype': [
    ['toString toFixed toPrecision toExponential', { ...TO_TEXT, safe: [UNDEFINED] }],
    ['toLocaleString', FOR_LOCALE],
    ['valueOf', ownValue(NUMBER)],
  ],
  'Boolean.prototype': [
    ['toString', ownValue(STRING)],
    ['valueOf', ownValue(BOOLEAN)],
  ],
  BigInt: [['asIntN asUintN', { returns: BIGINT }]],
  'BigInt.prototype': [
    ['toString', { ...TO_TEXT, safe: [UNDEFINED] }],
    ['toLocaleString', FOR_LOCALE],
    ['valueOf', ownValue(BIGINT)],
  ],
  Symbol: [
    ['for', { returns: SYMBOL, safe: IF_PLAIN }],
    ['keyFor', { args: IGNORE, returns: STRING | UNDEFINED, safe: [SYMBOL, ALL] }],
  ],
  'Symbol.prototype': [
    ['toString', ownValue(STRING)],
    ['valueOf @@toPrimitive', ownValue(SYMBOL)],
  ],
  String: [
    ['fromCharCode', { returns: STRING, safe: IF_PLAIN }],
    ['fromCodePoint', { returns: STRING }],
  ],
  'String.prototype': [
    ['at', { ...TO_TEXT, returns: STRING | UNDEFINED }],
    ['charAt concat slice substr substring toLowerCase toUpperCase toWellFormed', TO_TEXT],
    ['toString valueOf trim trimEnd trimStart trimLeft trimRight', ownValue(STRING)],
    ['@@iterator', { self: 'convert', args: IGNORE, returns: 'iterator', safe: ALWAYS }],
    ['normalize padEnd padStart repeat', { self: 'convert', returns: STRING }],
    ['toLocaleLowerCase toLocaleUpperCase', FOR_LOCALE],
    ['charCodeAt indexOf lastIndexOf', { ...TO_TEXT, returns: NUMBER }],
    ['codePointAt', { ...TO_TEXT, returns: NUMBER | UNDEFINED }],
    [
      'localeCompare',
      {
        self: 'convert',
        args: ['convert', 'primitive'],
        returns: NUMBER,
        safe: [PLAIN, UNDEFINED],
      },
    ],
    [
      'endsWith includes startsWith isWellFormed',
      { ...TO_TEXT, args: ['primitive'], returns: BOOLEAN },
    ],
    ['search', { self: 'convert', args: ['pattern'], returns: NUMBER, safe: [OBJECT] }],
    ['match', { self: 'convert', args: ['pattern'], returns: 'match', safe: [OBJECT] }],
    [
      'split',
      {
        self: 'convert',
        args: ['pattern', 'convert'],
        returns: 'strings',
        safe: [PLAIN | OBJECT, PLAIN],
      },
    ],
    [
      'replace',
      {
        self: 'convert',
        args: ['pattern', 'replace'],
        returns: STRING,
        safe: [PLAIN | OBJECT, PLAIN | FUNCTION],
      },
    ],
    [
      'replaceAll',
      {
        self: 'convert',
        args: ['pattern', 'replace'],
        returns: STRING,
        safe: [PLAIN, PLAIN | FUNCTION],
      },
    ],
  ],
  'RegExp.prototype': [
    ['test', { self: 'pattern', returns: BOOLEAN, safe: IF_PLAIN }],
    ['exec', { self: 'pattern', returns: 'match', safe: IF_PLAIN }],
    ['toString', { self: 'read', args: IGNORE, returns: STRING, safe: ALWAYS, isGeneric: true }],
  ],
  Date: [
    ['now', { args: IGNORE, returns: NUMBER, safe: ALWAYS, varies: true }],
    ['UTC', TO_NUMBER],
    ['parse', { ...TO_NUMBER, reads: 'time zone' }],
  ],
  'Date.prototype': [
    [
      `${ofDate('get')} getDay getUTCDay getTime getTimezoneOffset valueOf`,
      { self: 'read', args: IGNORE, returns: NUMBER, safe: ALWAYS, reads: 'time zone' },
    ],
    [
      `${ofDate('set')} setTime`,
      { self: 'write', returns: NUMBER, safe: IF_PLAIN, reads: 'time zone' },
    ],
    [
      'toString toDateString toTimeString toUTCString',
      { self: 'read', args: IGNORE, returns: STRING, safe: ALWAYS, reads: 'time zone' },
    ],
    [
      'toLocaleString toLocaleDateString toLocaleTimeString',
      { self: 'read', args: ['primitive'], returns: STRING, reads: 'time zone' },
    ],
    ['toISOString', { self: 'read', args: IGNORE, returns: STRING }],
    [
      'toJSON @@toPrimitive',
      { self: 'read', args: IGNORE, returns: PLAIN, reads: 'time zone', isGeneric: true },
    ],
  ],
  Error: [['captureStackTrace', { special: 'stack-trace' }]],
  'Error.prototype': [['toString', { special: 'error-text' }]],
};
