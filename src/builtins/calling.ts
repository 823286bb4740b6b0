// This file says how a call of a built-in uses its receiver, its arguments and its callback. The
// proven and the modular analysis both follow it, each on its own model of memory. It needs an
// entry of the table that is not `special`.
import type { ArgumentUse, Builtin } from './entries/entry.js';

/** What a built-in passes to its callback. */
export type CallbackParameter = 'item' | 'index' | 'receiver' | 'total';

export interface Callback {
  /** The index of the argument that is called. */
  readonly index: number;
  readonly use: ArgumentUse;
  readonly parameters: readonly CallbackParameter[];
}

const CALLBACK_PARAMETERS: Partial<Record<ArgumentUse, readonly CallbackParameter[]>> = {
  visit: ['item', 'index', 'receiver'],
  'visit-entry': ['item', 'item', 'receiver'],
  compare: ['item', 'item'],
  reduce: ['total', 'item', 'index', 'receiver'],
  // A replacer gets only the pieces of its match.
  replace: [],
};

export function callbackOf({ args }: Builtin): Callback | null {
  for (let index = 0; args && index < args.length; index++) {
    const parameters = CALLBACK_PARAMETERS[args[index]];
    if (parameters) return { index, use: args[index], parameters };
  }
  return null;
}

/** How many arguments to look at. A spread may fill every position that has a use of its own. */
export function argumentCountOf({ args }: Builtin, written: number, hasSpread: boolean): number {
  return hasSpread ? Math.max(written + 1, args?.length ?? 1) : written;
}

export function writesReceiver({ self }: Builtin): boolean {
  return self === 'write' || self === 'sort';
}

/** Only a global or sticky regular expression remembers where its last match ended. */
export function remembersLastMatch(flags: string): boolean {
  return /[gy]/.test(flags);
}
