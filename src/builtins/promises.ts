// The functions of the language, of Node and of the web that give a promise. A function of a module
// is named after it, with dots for slashes: 'fs.promises.readFile'.
import { useAt } from './entries/entry.js';
import { BUILTINS } from './table.js';

const BY_OWNER: Readonly<Record<string, string>> = {
  '': 'fetch createImageBitmap',
  Promise: 'all allSettled any race reject resolve try',
  Array: 'fromAsync',
  WebAssembly: 'compile compileStreaming instantiate instantiateStreaming',
  Response: 'arrayBuffer blob bytes formData json text',
  caches: 'delete has keys match open',
  'crypto.subtle':
    'decrypt deriveBits deriveKey digest encrypt exportKey generateKey importKey sign unwrapKey ' +
    'verify wrapKey',
  'navigator.clipboard': 'read readText write writeText',
  'navigator.mediaDevices': 'enumerateDevices getDisplayMedia getUserMedia',
  'navigator.permissions': 'query',
  'navigator.serviceWorker': 'getRegistration getRegistrations register',
  'navigator.storage': 'estimate getDirectory persist persisted',
  'fs.promises':
    'access appendFile chmod chown copyFile cp lchown link lstat lutimes mkdir mkdtemp open ' +
    'opendir readdir readFile readlink realpath rename rm rmdir stat statfs symlink truncate ' +
    'unlink utimes writeFile',
  FileHandle:
    'appendFile chmod chown close datasync read readFile readv stat sync truncate utimes write ' +
    'writeFile writev',
  'dns.promises':
    'lookup lookupService resolve resolve4 resolve6 resolveAny resolveCname resolveMx resolveNs ' +
    'resolveSrv resolveTxt reverse',
  'stream.promises': 'finished pipeline',
  'stream.consumers': 'arrayBuffer blob buffer json text',
  'timers.promises': 'setImmediate setTimeout',
  events: 'once',
};

/** Stands for any function that `util.promisify` makes. */
const PROMISIFIED = '(promisified)';

export const PROMISING: ReadonlySet<string> = new Set([
  PROMISIFIED,
  ...Object.entries(BY_OWNER).flatMap(([owner, names]) =>
    names.split(' ').map((name) => (owner ? `${owner}.${name}` : name)),
  ),
]);

/** What some calls give, once they are awaited. */
export const RESULTS: ReadonlyMap<string, string> = new Map([
  ['fetch', 'Response'],
  ['fs.promises.open', 'FileHandle'],
  ['util.promisify', PROMISIFIED],
]);

/** Every name on the way to one of those above, such as 'fs' and 'fs.promises'. */
export const ON_THE_WAY: ReadonlySet<string> = new Set(
  [...PROMISING, ...RESULTS.keys()].flatMap((name) =>
    name.split('.').map((_, index, keys) => keys.slice(0, index + 1).join('.')),
  ),
);

const MODULES = /^(?:node:)?((?:fs|dns|stream|timers|events|util|crypto)(?:\/\w+)?)$/;

/** The name of a module of Node that has such functions. */
export function promisingModule(specifier: string): string | null {
  return MODULES.exec(specifier)?.[1].replace('/', '.') ?? null;
}

/** The name of a global that has such functions. A module's name may be anything as a global. */
export function promisingGlobal(name: string): string | null {
  const isGlobal = name === 'crypto' || (promisingModule(name) === null && name !== 'FileHandle');
  return isGlobal && name !== 'Response' && ON_THE_WAY.has(name) ? name : null;
}

export const PROMISE_METHODS: ReadonlySet<unknown> = new Set(['then', 'catch', 'finally']);

/** The methods of arrays that take the result of their callback for yes or no. */
export const TESTING_METHODS: ReadonlySet<string> = new Set(
  'every filter find findIndex findLast findLastIndex some'.split(' '),
);

/**
 * Whether a built-in of the language converts an argument or reads what it holds, and never waits
 * for it.
 */
export function looksInto(name: string | null, index: number): boolean {
  const builtin = BUILTINS.get(name ?? '');
  if (!builtin) return false;
  return builtin.special
    ? builtin.special === 'all' || builtin.special === 'race'
    : /^(convert|keys|values|serialize|iterate|pairs|list)$/.test(useAt(builtin, index));
}
