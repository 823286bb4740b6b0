// The words in which messages say how a test went.
import type { EdgeLabel } from '../../cfg/step.js';

/** What an edge's label says of its condition, to follow the condition's text. */
export const OUTCOME_PHRASES: Record<EdgeLabel, string> = {
  truthy: 'is truthy',
  falsy: 'is falsy',
  nullish: 'is nullish',
  'non-nullish': 'is not nullish',
  undefined: 'is undefined',
  defined: 'is not undefined',
  matches: 'matches',
  'no-match': 'does not match',
  item: 'has another item',
  done: 'has no more items',
  exception: 'throws',
  uncaught: 'throws',
  next: 'completes',
  return: 'is left by a return',
  throw: 'is left by a throw',
  break: 'is left by a break',
  continue: 'is left by a continue',
  bypass: 'is removed',
};
