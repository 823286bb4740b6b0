// This file joins the entries into one table, which says what each built-in function reads, writes,
// calls back and returns, and when it cannot throw. One that is not listed is unknown code. An
// entry holds only while its built-in is intact. test/values/builtins.test.ts checks every entry
// against Node.
import { callbackOf, writesReceiver } from './calling.js';
import { COLLECTIONS } from './entries/collections.js';
import {
  useAt,
  type ArgumentUse,
  type Builtin,
  type Entries,
  type Special,
} from './entries/entry.js';
import { HOST } from './entries/host.js';
import { OBJECTS } from './entries/objects.js';
import { PRIMITIVES } from './entries/primitives.js';

/** The global or type that a built-in belongs to: 'Map' for 'Map.prototype.get'. */
export function rootOf(name: string): string {
  const end = name.indexOf('.');
  return end < 0 ? name : name.slice(0, end);
}

function byName(entries: Entries): (readonly [string, Builtin])[] {
  return Object.entries(entries).flatMap(([owner, groups]) =>
    groups.flatMap(([names, builtin]) =>
      names.split(' ').map((name) => [owner ? `${owner}.${name}` : name, builtin] as const),
    ),
  );
}

/** By full name, such as 'Array.prototype.push'. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  [PRIMITIVES, COLLECTIONS, OBJECTS, HOST].flatMap(byName),
);

/** The names at the top that the language does not promise, so that a host may lack them. */
export const HOST_ROOTS: ReadonlySet<string> = new Set(byName(HOST).map(([name]) => rootOf(name)));

/**
 * The functions that change their first argument. Their second is one key, or an object of keys.
 */
const REDEFINERS: Partial<Record<Special, 'key' | 'keys'>> = {
  assign: 'keys',
  'define-all': 'keys',
  define: 'key',
  set: 'key',
  delete: 'key',
};

export function redefinesBy(name: string | null): 'key' | 'keys' | undefined {
  const special = BUILTINS.get(name ?? '')?.special;
  return special && REDEFINERS[special];
}

/** The uses that keep an argument, or hand it to other code. */
const KEEPING_USES = new Set<ArgumentUse>(['item', 'concat', 'this']);
const LOOKING = new Set<Special>([
  'create',
  'get-prototype',
  'is-prototype',
  'has',
  'has-instance',
  'tag',
  'source',
  'error-text',
]);

/** Whether a built-in neither changes this argument nor lets it go anywhere. */
export function leavesArgumentAlone(name: string | null, index: number): boolean {
  const builtin = BUILTINS.get(name ?? '');
  if (!builtin) return false;
  return builtin.special ? LOOKING.has(builtin.special) : !KEEPING_USES.has(useAt(builtin, index));
}

export function leavesReceiverAlone(name: string | null): boolean {
  const builtin = BUILTINS.get(name ?? '');
  if (!builtin) return false;
  const { special, returns } = builtin;
  return special ? LOOKING.has(special) : !writesReceiver(builtin) && returns !== 'self';
}

/**
 * Which argument of a method's callback is the receiver itself. Null if it is handed to no
 * callback.
 */
export function receiverIndexInCallback(name: string): number | null {
  const callback = callbackOf(BUILTINS.get(name) ?? {});
  const index = callback?.index === 0 ? callback.parameters.indexOf('receiver') : -1;
  return index < 0 ? null : index;
}

const LANGUAGE_ROOTS: ReadonlySet<string> = new Set(
  [...BUILTINS.keys()].map(rootOf).filter((root) => !HOST_ROOTS.has(root)),
);

/** Whether ECMAScript defines the built-in, and not a host. */
export function isOfLanguage(name: string): boolean {
  return LANGUAGE_ROOTS.has(rootOf(name));
}
