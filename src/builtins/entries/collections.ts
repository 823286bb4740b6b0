// These entries describe arrays, maps, sets and typed arrays, with their iterators. entry.ts
// explains the terms.
import {
  ALL,
  BIGINT,
  BOOLEAN,
  FUNCTION,
  NULLISH,
  NUMBER,
  OBJECT,
  STRING,
  UNDEFINED,
} from '../../domain/value.js';
import {
  ALWAYS,
  IF_OBJECT,
  IF_PLAIN,
  IGNORE,
  PLAIN,
  testFor,
  VISIT,
  type Builtin,
  type Entries,
} from './entry.js';

const NUMBER_TYPES = ['Int8', 'Uint8', 'Int16', 'Uint16', 'Int32', 'Uint32', 'Float32', 'Float64'];
export const TYPED_ARRAYS = [...NUMBER_TYPES, 'Uint8Clamped'].map((type) => `${type}Array`);
/** The types whose prototypes have the methods of buffers and their views. */
export const BYTE_TYPES = ['ArrayBuffer', 'DataView', 'TypedArray'];

const IF_CALLABLE = [FUNCTION, ALL];
const IF_COMPARER = [FUNCTION | UNDEFINED, ALL];
const LOOK: Builtin = { self: 'read', args: IGNORE, safe: ALWAYS };
const VISITING: Builtin = { self: 'read', args: VISIT, safe: IF_CALLABLE };
const REMOVE: Builtin = { self: 'write', args: IGNORE, returns: BOOLEAN, safe: ALWAYS };

/** What arrays and typed arrays share. */
const LIST: Entries[string] = [
  ['reverse copyWithin', { self: 'write', returns: 'self', safe: IF_PLAIN }],
  ['sort', { self: 'sort', args: ['compare', 'ignore'], returns: 'self', safe: IF_COMPARER }],
  ['at', { self: 'read', returns: 'item', safe: IF_PLAIN }],
  ['includes', { self: 'read', args: ['ignore', 'convert'], returns: BOOLEAN, safe: [ALL, PLAIN] }],
  [
    'indexOf lastIndexOf',
    { self: 'read', args: ['ignore', 'convert'], returns: NUMBER, safe: [ALL, PLAIN] },
  ],
  ['join toString', { self: 'join', returns: STRING, safe: IF_PLAIN }],
  ['forEach', { ...VISITING, returns: UNDEFINED }],
  ['every some', { ...VISITING, returns: BOOLEAN }],
  ['find findLast', { ...VISITING, returns: 'item' }],
  ['findIndex findLastIndex', { ...VISITING, returns: NUMBER }],
  ['reduce reduceRight', { self: 'read', args: ['reduce', 'item'], returns: 'total' }],
  ['keys values @@iterator', { ...LOOK, returns: 'iterator' }],
  ['entries', { ...LOOK, returns: 'pair-iterator' }],
];

const KEYED: Entries[string] = [
  ['has', { ...LOOK, returns: BOOLEAN }],
  ['delete', REMOVE],
];

const LISTED: Entries[string] = [
  ...KEYED,
  ['clear', { ...REMOVE, returns: UNDEFINED }],
  ['forEach', { ...VISITING, args: ['visit-entry', 'this', 'ignore'], returns: UNDEFINED }],
  ['keys values', { ...LOOK, returns: 'iterator' }],
  ['entries', { ...LOOK, returns: 'pair-iterator' }],
];

const ADD: Builtin = { self: 'write', args: ['item'], returns: 'self' };
const ofTypes = (verb: string, types: readonly string[]): string =>
  types.map((type) => verb + type).join(' ');

export const COLLECTIONS: Entries = {
  '': [
    ['Array', { args: ['item'], returns: 'items', invoked: 'either' }],
    [
      'Map WeakMap',
      { args: ['pairs', 'ignore'], returns: 'instance', safe: [NULLISH, ALL], invoked: 'new' },
    ],
    [
      'Set',
      {
        args: ['iterate', 'ignore'],
        returns: 'instance',
        safe: [NULLISH | STRING | OBJECT, ALL],
        invoked: 'new',
      },
    ],
    [
      'WeakSet',
      { args: ['iterate', 'ignore'], returns: 'instance', safe: [NULLISH, ALL], invoked: 'new' },
    ],
    ['ArrayBuffer', { args: ['convert', 'primitive'], returns: 'instance', invoked: 'new' }],
    [`${TYPED_ARRAYS.join(' ')} DataView`, { special: 'new-view', invoked: 'new' }],
  ],
  Array: [
    ['isArray', testFor({ classes: OBJECT, isExact: false })],
    ['of', { args: ['item'], returns: 'items', safe: ALWAYS, isFactory: true }],
    [
      'from',
      {
        args: ['list', ...VISIT],
        returns: 'results',
        safe: [STRING | OBJECT, FUNCTION | UNDEFINED, ALL],
        isFactory: true,
      },
    ],
  ],
  'Array.prototype': [
    ...LIST,
    ['push unshift', { self: 'write', args: ['item'], returns: NUMBER, safe: ALWAYS }],
    ['pop shift', { self: 'write', args: IGNORE, returns: 'item', safe: ALWAYS }],
    ['fill', { self: 'write', args: ['item', 'convert'], returns: 'self', safe: [ALL, PLAIN] }],
    [
      'splice',
      {
        self: 'write',
        args: ['convert', 'convert', 'item'],
        returns: 'items',
        safe: [PLAIN, PLAIN, ALL],
      },
    ],
    ['slice toReversed', { self: 'read', returns: 'items', safe: IF_PLAIN }],
    [
      'toSorted',
      { self: 'read', args: ['compare', 'ignore'], returns: 'items', safe: IF_COMPARER },
    ],
    [
      'toSpliced',
      {
        self: 'read',
        args: ['convert', 'convert', 'item'],
        returns: 'items',
        safe: [PLAIN, PLAIN, ALL],
      },
    ],
    ['with', { self: 'read', args: ['convert', 'item'], returns: 'items' }],
    ['concat', { self: 'read', args: ['concat'], returns: 'items', safe: ALWAYS }],
    ['flat', { self: 'read', returns: 'flat-items', safe: IF_PLAIN }],
    ['filter', { ...VISITING, returns: 'items' }],
    ['map', { ...VISITING, returns: 'results' }],
    ['flatMap', { ...VISITING, returns: 'flat-results' }],
  ],
  'Map.prototype': [
    ...LISTED,
    ['set', { ...ADD, safe: ALWAYS }],
    ['get', { ...LOOK, returns: 'item' }],
    ['@@iterator', { ...LOOK, returns: 'pair-iterator' }],
  ],
  'Set.prototype': [
    ...LISTED,
    ['add', { ...ADD, safe: ALWAYS }],
    ['@@iterator', { ...LOOK, returns: 'iterator' }],
  ],
  'WeakMap.prototype': [
    ...KEYED,
    ['set', { ...ADD, safe: IF_OBJECT }],
    ['get', { ...LOOK, returns: 'item' }],
  ],
  'WeakSet.prototype': [...KEYED, ['add', { ...ADD, safe: IF_OBJECT }]],
  'TypedArray.prototype': [
    ...LIST,
    ['fill', { self: 'write', returns: 'self', safe: IF_PLAIN }],
    ['set', { self: 'write', args: ['list', 'convert'], returns: UNDEFINED }],
    ['subarray', { self: 'read', returns: 'view', safe: IF_PLAIN }],
    ['slice toReversed', { self: 'read', returns: 'instance', safe: IF_PLAIN }],
    [
      'toSorted',
      { self: 'read', args: ['compare', 'ignore'], returns: 'instance', safe: IF_COMPARER },
    ],
    ['with', { self: 'read', returns: 'instance' }],
    ['filter map', { ...VISITING, returns: 'instance' }],
  ],
  ArrayBuffer: [['isView', { args: IGNORE, returns: BOOLEAN, safe: ALWAYS }]],
  'ArrayBuffer.prototype': [['slice', { self: 'read', returns: 'instance', safe: IF_PLAIN }]],
  'DataView.prototype': [
    [ofTypes('get', NUMBER_TYPES), { self: 'read', args: ['convert', 'ignore'], returns: NUMBER }],
    ['getBigInt64 getBigUint64', { self: 'read', args: ['convert', 'ignore'], returns: BIGINT }],
    [
      ofTypes('set', [...NUMBER_TYPES, 'BigInt64', 'BigUint64']),
      { self: 'write', args: ['convert', 'convert', 'ignore'], returns: UNDEFINED },
    ],
  ],
  'Iterator.prototype': [
    ['next return throw', { special: 'step' }],
    ['@@iterator', { args: IGNORE, returns: 'self', safe: ALWAYS }],
  ],
};
