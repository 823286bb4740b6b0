// These entries describe what Node and browsers add to the language: the console, timers, URLs and
// paths. A host may lack any of them. entry.ts explains the terms.
import { ALL, BOOLEAN, FUNCTION, STRING, UNDEFINED } from '../../domain/value.js';
import { ALWAYS, IGNORE, PLAIN, type Entries } from './entry.js';

export const HOST: Entries = {
  '': [
    [
      'setTimeout setInterval',
      { special: 'timer', args: ['visit', 'convert', 'item'], safe: [FUNCTION, PLAIN, ALL] },
    ],
    ['setImmediate', { special: 'timer', args: ['visit', 'item'], safe: [FUNCTION, ALL] }],
    [
      'queueMicrotask',
      { special: 'timer', args: ['visit', 'ignore'], returns: UNDEFINED, safe: [FUNCTION, ALL] },
    ],
    [
      'clearTimeout clearInterval clearImmediate',
      { special: 'clear-timer', returns: UNDEFINED, safe: ALWAYS },
    ],
    ['URL', { returns: 'instance', invoked: 'new' }],
  ],
  console: [['log info warn error debug', { args: ['inspect'], returns: UNDEFINED, safe: ALWAYS }]],
  URL: [['canParse', { returns: BOOLEAN }]],
  'URL.prototype': [
    ['toString toJSON', { self: 'read', args: IGNORE, returns: STRING, safe: ALWAYS }],
  ],
  path: [
    ['join', { args: IGNORE, returns: STRING }],
    ['normalize dirname extname', { args: IGNORE, returns: STRING, safe: [STRING, ALL] }],
    ['basename', { args: IGNORE, returns: STRING, safe: [STRING, STRING | UNDEFINED] }],
    ['isAbsolute', { args: IGNORE, returns: BOOLEAN, safe: [STRING, ALL] }],
    ['resolve relative', { args: IGNORE, returns: STRING, reads: 'working folder' }],
    ['parse', { args: IGNORE, returns: 'json', safe: [STRING, ALL] }],
  ],
  url: [['fileURLToPath', { args: ['convert', 'primitive'], returns: STRING }]],
};
