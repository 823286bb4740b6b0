// These entries describe the built-ins for objects, functions, reflection and promises. entry.ts
// explains the terms. Each `special` needs code in the proven analysis.
import {
  ALL,
  BOOLEAN,
  FUNCTION,
  NULL,
  NULLISH,
  OBJECT,
  STRING,
  SYMBOL,
  UNDEFINED,
} from '../../domain/value.js';
import { ALWAYS, ANY_OBJECT, IF_OBJECT, IGNORE, PLAIN, type Entries } from './entry.js';

const KEY = PLAIN | SYMBOL;
const IF_PRESENT = [ALL & ~NULLISH, ALL];

export const OBJECTS: Entries = {
  '': [
    ['Object', { special: 'box', safe: ALWAYS, invoked: 'either' }],
    ['Promise', { special: 'new-promise', safe: [FUNCTION, ALL], invoked: 'new' }],
  ],
  Object: [
    ['is', { args: IGNORE, returns: BOOLEAN, safe: ALWAYS }],
    [
      'keys getOwnPropertyNames',
      { args: ['keys', 'ignore'], returns: 'strings', safe: IF_PRESENT },
    ],
    ['getOwnPropertySymbols', { args: ['keys', 'ignore'], returns: 'keys', safe: IF_PRESENT }],
    ['hasOwn', { args: ['keys', 'convert'], returns: BOOLEAN, safe: [ALL & ~NULLISH, KEY] }],
    [
      'isFrozen isSealed isExtensible',
      { args: ['keys', 'ignore'], returns: BOOLEAN, safe: ALWAYS },
    ],
    ['values', { args: ['values', 'ignore'], returns: 'items', safe: IF_PRESENT }],
    ['entries', { args: ['values', 'ignore'], returns: 'pairs', safe: IF_PRESENT }],
    ['fromEntries', { args: ['pairs', 'ignore'], returns: 'record' }],
    ['assign', { special: 'assign', safe: IF_OBJECT }],
    ['create', { special: 'create', safe: [ANY_OBJECT | NULL, UNDEFINED] }],
    ['freeze seal preventExtensions', { special: 'freeze', safe: ALWAYS }],
    ['getPrototypeOf', { special: 'get-prototype', safe: IF_PRESENT }],
    ['setPrototypeOf', { special: 'set-prototype' }],
    ['defineProperty', { special: 'define' }],
    ['defineProperties', { special: 'define-all' }],
    ['getOwnPropertyDescriptor', { special: 'describe', safe: [ANY_OBJECT, KEY] }],
    ['getOwnPropertyDescriptors', { special: 'describe-all', safe: IF_OBJECT }],
  ],
  'Object.prototype': [
    ['hasOwnProperty propertyIsEnumerable', { self: 'keys', returns: BOOLEAN, safe: [KEY] }],
    ['isPrototypeOf', { special: 'is-prototype', returns: BOOLEAN, safe: ALWAYS }],
    ['toString', { special: 'tag', returns: STRING, safe: ALWAYS }],
    ['valueOf', { args: IGNORE, returns: 'self', safe: ALWAYS }],
    ['__defineGetter__', { special: 'define-getter', returns: UNDEFINED }],
    ['__defineSetter__', { special: 'define-setter', returns: UNDEFINED }],
  ],
  Reflect: [
    ['apply', { special: 'apply-to', safe: [FUNCTION, ALL, OBJECT] }],
    ['construct', { special: 'construct' }],
    ['get', { special: 'get', safe: [ANY_OBJECT, KEY] }],
    ['has', { special: 'has', returns: BOOLEAN, safe: [ANY_OBJECT, KEY] }],
    ['set', { special: 'set', returns: BOOLEAN, safe: [ANY_OBJECT, KEY, ALL] }],
    ['deleteProperty', { special: 'delete', returns: BOOLEAN, safe: [ANY_OBJECT, KEY] }],
    ['defineProperty', { special: 'define', returns: BOOLEAN }],
    ['getOwnPropertyDescriptor', { special: 'describe', safe: [ANY_OBJECT, KEY] }],
    ['getPrototypeOf', { special: 'get-prototype', safe: IF_OBJECT }],
    ['setPrototypeOf', { special: 'set-prototype', returns: BOOLEAN }],
    ['preventExtensions', { special: 'freeze', returns: BOOLEAN, safe: IF_OBJECT }],
    ['isExtensible', { args: ['keys', 'ignore'], returns: BOOLEAN, safe: IF_OBJECT }],
    ['ownKeys', { args: ['keys', 'ignore'], returns: 'keys', safe: IF_OBJECT }],
  ],
  'Function.prototype': [
    ['call', { special: 'call', safe: ALWAYS }],
    ['apply', { special: 'apply', safe: [ALL, NULLISH | OBJECT, ALL] }],
    ['bind', { special: 'bind', safe: ALWAYS }],
    ['toString', { special: 'source', returns: STRING, safe: ALWAYS }],
    ['@@hasInstance', { special: 'has-instance', returns: BOOLEAN }],
  ],
  Promise: [
    ['resolve', { special: 'resolve', safe: ALWAYS, isFactory: true }],
    ['reject', { special: 'reject', safe: ALWAYS, isFactory: true }],
    ['all', { special: 'all', safe: ALWAYS, isFactory: true }],
    ['race', { special: 'race', safe: ALWAYS, isFactory: true }],
  ],
  'Promise.prototype': [
    ['then', { special: 'then', safe: ALWAYS }],
    ['catch', { special: 'catch', safe: ALWAYS }],
    ['finally', { special: 'finally', safe: ALWAYS }],
  ],
};
